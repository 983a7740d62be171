package hunks

import (
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/view"
)

// A Reverter knows which edits of a file can only be undone together.
type Reverter struct {
	file      *view.File
	edits     []diff.Edit
	trades    []trade // Of each edit.
	elsewhere trade   // Of all other files of the change.
	imbalance []int   // For each edit, the brackets that it opens more than the old lines did.
}

// NewReverter takes the edits from one text to another, that file as the change explains it, and the other files.
func NewReverter(f *view.File, oldText, newText []byte, edits []diff.Edit, others []*view.File) *Reverter {
	r := &Reverter{file: f, edits: edits, elsewhere: newTrade()}
	for _, other := range others {
		for _, e := range other.Diff.Edits {
			r.elsewhere.add(other.Diff.Old, other.Diff.New, e)
		}
	}
	oldDepth, newDepth := depths(f.Language(), oldText), depths(f.Language(), newText)
	for _, e := range edits {
		r.trades = append(r.trades, newTrade().add(oldText, newText, e))
		opened := newDepth(e.New.End) - newDepth(e.New.Start) - oldDepth(e.Old.End) + oldDepth(e.Old.Start)
		r.imbalance = append(r.imbalance, opened)
	}
	return r
}

// depths returns a function that tells how many brackets of code are open at an offset.
func depths(language *token.Language, text []byte) func(offset int) int {
	if language.Content() != token.Code {
		return func(int) int { return 0 }
	}
	offsets, open := []int{}, []int{0}
	for _, t := range language.Tokens(nil, text) {
		mark := string(text[t.Start])
		step := strings.Count("([{", mark) - strings.Count(")]}", mark)
		if t.Kind == token.Punctuation && step != 0 {
			offsets, open = append(offsets, int(t.Start)), append(open, open[len(open)-1]+step)
		}
	}
	return func(offset int) int {
		before, _ := slices.BinarySearch(offsets, offset)
		return open[before]
	}
}

// A Revert is the edits that are undone with one, in order.
type Revert struct {
	Edits     []*diff.Edit
	MovesBack bool // Else any others only hold the halves of its brackets.
}

// Of returns what goes with an edit: all that its lines have moved to or from, and the other halves of its brackets. To
// undo one end alone would lose code, double it, or leave it unbalanced. It fails if an end is in another file.
func (r *Reverter) Of(first *diff.Edit) (revert Revert, ok bool) {
	together := []int{slices.IndexFunc(r.edits, func(e diff.Edit) bool { return e.New == first.New })}
	for i := 0; i < len(together); i++ {
		partners, arePartnersHere := r.partnersOf(together[i])
		traders, areTradersHere := r.tradersOf(together[i])
		if !arePartnersHere || !areTradersHere {
			return revert, false
		}
		moved := slices.Concat(partners, traders)
		revert.MovesBack = revert.MovesBack || slices.ContainsFunc(moved, func(k int) bool { return k != together[i] })
		for _, k := range append(moved, r.otherHalves(together[i])...) {
			if !slices.Contains(together, k) {
				together = append(together, k)
			}
		}
	}
	slices.Sort(together)
	for _, k := range together {
		revert.Edits = append(revert.Edits, &r.edits[k])
	}
	return revert, true
}

// partnersOf returns the edits at the other ends of the moves of the k-th.
func (r *Reverter) partnersOf(k int) (partners []int, isWithinFile bool) {
	f := r.file
	for side, run := range [...]diff.Range{r.edits[k].Old, r.edits[k].New} {
		for number := run.Line; number < run.Line+run.Count; number++ {
			line := [...]func(int) *diff.Line{f.DeletedLine, f.InsertedLine}[side](number)
			if line == nil || line.Change == diff.Whole || line.Move == nil && !line.Displaced {
				continue
			}
			if line.Partner.File != f.Index {
				return nil, false
			}
			other := slices.IndexFunc(r.edits, func(e diff.Edit) bool {
				end := [...]diff.Range{e.New, e.Old}[side]
				return end.Line <= line.Partner.Line && line.Partner.Line < end.Line+end.Count
			})
			if other >= 0 {
				partners = append(partners, other)
			}
		}
	}
	return partners, true
}

// tradersOf returns the edits that lose a paragraph which the k-th gains, or the other way round.
func (r *Reverter) tradersOf(k int) (traders []int, isWithinFile bool) {
	for other := range r.edits {
		if other != k && r.trades[k].meets(r.trades[other]) {
			traders = append(traders, other)
		}
	}
	return traders, !r.trades[k].meets(r.elsewhere)
}

// otherHalves returns the nearest edits that make up for the brackets which the k-th leaves open or closes, if any do.
func (r *Reverter) otherHalves(k int) []int {
	for distance := 1; r.imbalance[k] != 0 && distance < len(r.edits); distance++ {
		for _, span := range [...][2]int{{k, k + distance}, {k - distance, k}} {
			if halves, areAll := r.unbalanced(span[0], span[1]); areAll {
				return halves
			}
		}
	}
	return nil
}

// unbalanced returns those among the edits from first to last, and whether they are balanced together.
func (r *Reverter) unbalanced(first, last int) (edits []int, isBalanced bool) {
	if first < 0 || last >= len(r.edits) || r.imbalance[first] == 0 || r.imbalance[last] == 0 {
		return nil, false
	}
	sum := 0
	for k := first; k <= last; k++ {
		if sum += r.imbalance[k]; r.imbalance[k] != 0 {
			edits = append(edits, k)
		}
	}
	return edits, sum == 0
}
