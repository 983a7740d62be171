package repeat

import (
	"bytes"
	"context"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/ends"
	"github.com/kindred-diff/kindred/engine/mcs"
)

// widened returns a rule with all that its places share: a hole that is the same everywhere is filled, and the words
// around it that all places have join it.
func (r *rule) widened() template {
	var lefts, rights [][]word
	var room [mostContext]word
	seen := map[[2]string]bool{}
	for _, use := range r.uses {
		around := [2]string{string(use.left), string(use.right)}
		if seen[around] {
			continue
		}
		seen[around] = true
		left, right := slices.Clone(appendWords(room[:0], use.left)), slices.Clone(appendWords(room[:0], use.right))
		slices.Reverse(left) // So both read away from the rule.
		lefts, rights = append(lefts, left), append(rights, right)
	}
	holes := len(r.uses[0].holes)
	left := sharedContext(lefts, &holes, -1)
	slices.Reverse(left)
	right := sharedContext(rights, &holes, 1)
	left, right = worthShowing(left, r.old, right)
	if len(right) == 0 && r.endsUnseen() {
		right = pattern{holeAt(holes)}
	}
	return renumbered(slices.Concat(left, r.filled(r.old), right), slices.Concat(left, r.filled(r.new), right))
}

// endsUnseen reports whether a side ends in a space within a line, or in a break that would pass for whole lines.
func (r *rule) endsUnseen() bool {
	place := r.uses[0].place
	replaces := place.Old.Count > 0 && place.New.Count > 0
	goesOn := slices.ContainsFunc(r.uses, func(u *use) bool { return len(u.right) > 0 })
	return slices.ContainsFunc([]pattern{r.old, r.new}, func(p pattern) bool {
		return goesOn && len(p) > 0 && isSpace(p[len(p)-1]) || replaces && p.isWholeLines()
	})
}

// filled puts text for the holes that stand for the same at all places.
func (r *rule) filled(p pattern) (whole pattern) {
	holes := r.uses[0].holes
	var text []byte
	for _, w := range p {
		differs := func(u *use) bool { return !bytes.Equal(u.holes[w.symbol], holes[w.symbol]) }
		if isHole(w) && slices.ContainsFunc(r.uses, differs) {
			whole, text = append(appendWords(whole, text), w), nil
		} else {
			text = append(text, pattern{w}.fill(holes)...)
		}
	}
	return appendWords(whole, text)
}

// sharedContext returns the words that all contexts have, in order, with a new hole wherever they differ between those.
// It ends before a hole that would not be balanced. Contexts on the left run backwards, which direction says with -1.
func sharedContext(contexts [][]word, holes *int, direction int) pattern {
	shared := slices.Clone(contexts[0])
	for _, words := range contexts {
		shared = shared[:ends.Prefix(shared, words, word.equals)]
	}
	rests := make([][]word, len(contexts))
	for i, words := range contexts {
		rests[i] = words[len(shared):]
	}
	for _, run := range commonRuns(rests) {
		for i, words := range rests {
			gap := balancedGap(words, run, direction)
			if gap < 0 {
				return shared
			}
			rests[i] = words[gap+len(run):]
		}
		shared = append(append(shared, holeAt(*holes)), run...)
		*holes++
	}
	return shared
}

// commonRuns returns the runs of a longest common subsequence of a sample of the contexts. It leaves out those of
// spaces and separators alone, of which any two lines share some.
func commonRuns(contexts [][]word) (runs [][]word) {
	var sample [][]uint32
	count := min(len(contexts), mostSampled)
	for i := range count {
		sample = append(sample, appendSymbols(nil, contexts[i*len(contexts)/count]))
	}
	positions, _ := mcs.Core(context.Background(), sample, alignSteps)
	start := 0
	for k, at := range positions[0] {
		endsRun := func(p []int) bool { return k+1 == len(p) || p[k+1] > p[k]+1 }
		if !slices.ContainsFunc(positions, endsRun) {
			continue
		}
		run := contexts[0][positions[0][start] : at+1]
		if slices.ContainsFunc(run, func(w word) bool { return w.kind >= number || w.nesting() != 0 }) {
			runs = append(runs, run)
		}
		start = k + 1
	}
	return runs
}

// balancedGap returns how many words stand before the first of a run that is outside their own brackets, or -1.
func balancedGap(words, run []word, direction int) int {
	for i, depth := 0, 0; i+len(run) <= len(words) && depth >= 0; i++ {
		if depth == 0 && beginsWith(words[i:], run) {
			return i
		}
		depth += direction * words[i].nesting()
	}
	return -1
}

// worthShowing cuts the context of a rule down to its names, and to the other halves of the brackets among those.
// Past one hole on a side, what places share is mostly chance.
func worthShowing(left, core, right pattern) (pattern, pattern) {
	if holes := indexesOf(left, isHole); len(holes) > 1 {
		left = left[holes[len(holes)-2]+1:]
	}
	if holes := indexesOf(right, isHole); len(holes) > 1 {
		right = right[:holes[1]]
	}
	isWord := func(w word) bool { return w.kind == name || w.kind == number }
	start, end := len(left), 0
	if words := indexesOf(left, isWord); len(words) > 0 {
		start = words[0]
	}
	if words := indexesOf(right, isWord); len(words) > 0 {
		end = words[len(words)-1] + 1
	}
	isClosed := slices.ContainsFunc(right, func(w word) bool { return w.is(")") })
	if end == 0 && isClosed && right[0].is("(") { // A call is shown as one.
		end = 1
	}
	lacksHalf := func(end int) bool {
		shown := slices.Concat(left[start:], core, right[:end])
		_, opened := imbalance(shown)
		return opened > 0 || shown.count(func(w word) bool { return w.is(quotes) })%2 == 1
	}
	for closed := end; closed <= len(right); closed++ {
		if !lacksHalf(closed) {
			end = closed
			break
		}
	}
	return left[start:], right[:end]
}

func indexesOf(p pattern, wanted func(word) bool) (indexes []int) {
	for i, w := range p {
		if wanted(w) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// renumbered counts the holes in the order of the old side.
func renumbered(before, after pattern) template {
	var order []uint32
	for _, p := range [...]pattern{before, after} {
		for i, w := range p {
			if !isHole(w) {
				continue
			}
			if !slices.Contains(order, w.symbol) {
				order = append(order, w.symbol)
			}
			p[i] = holeAt(slices.Index(order, w.symbol))
		}
	}
	return template{old: before, new: after}
}
