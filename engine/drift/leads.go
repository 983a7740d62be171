package drift

import (
	"slices"
	"sync/atomic"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/token"
)

// A lead is a past edit, as far as it can be told without parsing the old text as a whole. It leads to the files that
// have, close together, many rare grams of its surroundings and what the edit deleted.
type lead struct {
	change   int
	path     string
	language *token.Language
	edited   code.Span // Its lines in today's file,
	own      code.Span // and their surroundings.

	old               []token.Token // Its surroundings with the edit undone.
	oldLines, deleted code.Span     // Of old.
	inserted          []token.Token

	sightings []sighting
	seen      atomic.Int32 // It counts them while files are still being searched.
	likeness  float64      // Of the best.
	handicap  float64      // For being of a kind that seldom ends in a warning.
}

// A sighting is a place that may be a twin.
type sighting struct {
	lead     *lead
	path     string
	file     func() *file
	lines    code.Span // What stands for the lead's old lines.
	likeness float64
}

func (l *lead) strength() float64 {
	return l.likeness - l.handicap
}

func (l *lead) isInIdiom() bool {
	return l.seen.Load() > maxTwinsWeighed
}

// concerns reports whether a file has the edit, or another of the same change near a place that it leads to.
func (l *lead) concerns(f *editedFile) bool {
	return l.path == f.Path || slices.ContainsFunc(l.sightings, func(s sighting) bool {
		return s.path == f.Path && slices.ContainsFunc(f.edits[l.change], f.isNear(f.Line(min(s.lines.From, f.All().To-1))))
	})
}

// leadsOf returns those for the edits of one change.
func (f *editedFile) leadsOf(edits []PastEdit) []*lead {
	parser := code.NewParser()
	defer parser.Release()
	var leads []*lead
	for _, e := range edits {
		newLines := f.OnLines(e.Line, e.Count)
		if e.Rewritten || newLines.Len() > maxLinesTokens || len(e.Old) > maxLeadBytes || f.isRewritten(e.Line, edits) {
			continue
		}
		language := f.LanguageOn(e.Line)
		oldLines := parser.Parse(f.Path, language, language.Whole(e.Old), false).Tokens
		if l := f.newLead(e, oldLines, newLines); l != nil {
			leads = append(leads, l)
		}
	}
	return leads
}

// newLead returns nil for an edit that no twin can need.
func (f *editedFile) newLead(e PastEdit, oldLines []token.Token, newLines code.Span) *lead {
	deleted, inserted := span(0, int32(len(oldLines))), newLines
	for min(deleted.Len(), inserted.Len()) > 0 && sameText(oldLines[deleted.From], f.Tokens[inserted.From]) {
		deleted.From++
		inserted.From++
	}
	for min(deleted.Len(), inserted.Len()) > 0 && sameText(oldLines[deleted.To-1], f.Tokens[inserted.To-1]) {
		deleted.To--
		inserted.To--
	}
	size := max(deleted.Len(), inserted.Len())
	mayIndent := f.depths != nil && newLines.Len() > 0
	if size > maxEditTokens || size == 0 && !mayIndent || coversFunction(f.file, inserted) {
		return nil
	}
	l := &lead{change: e.Change, path: f.Path, language: f.LanguageOn(e.Line), edited: newLines, own: f.surroundingsOf(e.Line, newLines)}
	above := f.Slice(span(l.own.From, newLines.From))
	l.old = slices.Concat(above, oldLines, f.Slice(span(newLines.To, l.own.To)))
	l.deleted = span(int32(len(above))+deleted.From, int32(len(above))+deleted.To)
	l.oldLines = span(int32(len(above)), int32(len(above)+len(oldLines)))
	l.inserted = f.Slice(inserted)
	return l
}

// surroundingsOf returns about what the surroundings of an edit will be.
func (f *file) surroundingsOf(line int, lines code.Span) code.Span {
	bounds := f.All()
	function := f.functionOn(line)
	if lines.Len() == 0 && line > 0 && f.functionOn(line-1) != function { // What was deleted may have ended a function.
		function = nil
	}
	if function != nil {
		bounds = f.tokensOf(function)
	}
	return around(lines, bounds)
}

func gramsOf(tokens []token.Token) []uint32 {
	grams := make([]uint32, 0, len(tokens))
	code.EachGram(tokens, func(gram uint32, _ int, _ bool) { grams = append(grams, gram) })
	return grams
}

// bestIn returns the place among some tokens of a file that is most like the edit's. Its likeness is 0 if there is none.
func (l *lead) bestIn(f *code.File, within code.Span) sighting {
	best := sighting{lead: l, path: f.Path}
	for at := within.From; at+l.deleted.Len() <= within.To; at++ {
		shift := at - l.deleted.From
		if !l.fits(f, shift) {
			continue
		}
		if likeness := l.likenessAt(f, shift); likeness > best.likeness {
			best.likeness = likeness
			best.lines = span(max(l.oldLines.From+shift, 0), l.oldLines.To+shift)
		}
	}
	return best
}

// fits reports whether a file has the deleted tokens and those beside them, so far from where they are in old, and not
// the inserted ones. Names may differ.
func (l *lead) fits(f *code.File, shift int32) bool {
	bounds := l.oldLines
	if bounds.Len() == 0 {
		bounds = span(0, int32(len(l.old)))
	}
	from, to := max(l.deleted.From-anchorTokens, bounds.From), min(l.deleted.To+anchorTokens, bounds.To)
	if from+shift < 0 || to+shift > f.All().To {
		return false
	}
	for i := from; i < to; i++ {
		own, twin := &l.old[i], &f.Tokens[i+shift]
		if own.Hash == twin.Hash {
			continue
		}
		isDropped := l.deleted.From <= i && i < l.deleted.To && !holds(l.inserted, *own)
		if !code.AreOfAKind(*own, *twin) || isDropped && !own.IsWord() {
			return false
		}
	}
	at := l.deleted.From + shift
	if l.oldLines.Len() == 0 && !f.StartsLine(at) {
		return false
	}
	there := f.Tokens[at:min(int(at)+len(l.inserted), len(f.Tokens))]
	return len(l.inserted) < max(int(l.deleted.Len()), 1) || !slices.EqualFunc(there, l.inserted, sameText)
}

// likenessAt is the share of the surroundings that a file has in order, on their own side of the edit.
func (l *lead) likenessAt(f *code.File, shift int32) float64 {
	var own, theirs [3 * contextTokens]uint32
	shared, all := 0, 0
	for _, side := range [...]code.Span{span(0, l.deleted.From), l.deleted, span(l.deleted.To, int32(len(l.old)))} {
		there := span(side.From+shift, side.To+shift)
		if side.From == 0 {
			there.From -= twinSlack / 2
		}
		if int(side.To) == len(l.old) {
			there.To += twinSlack / 2
		}
		symbols := code.AppendSymbols(own[:0], l.old[side.From:side.To])
		shared += lcs.Length(symbols, code.AppendSymbols(theirs[:0], f.Tokens[max(there.From, 0):min(there.To, f.All().To)]))
		all += len(symbols)
	}
	return float64(shared) / float64(max(all, 1))
}
