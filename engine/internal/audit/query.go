package audit

import (
	"slices"
	"sync/atomic"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/token"
)

// A query is a past edit, as far as it can be told without parsing the old text as a whole. It finds the files that
// have, close together, many rare grams of its surroundings and what the edit deleted.
type query struct {
	change   int
	path     string
	language *token.Language
	edited   code.Span // Its lines in today's file,
	own      code.Span // and their surroundings.

	old               []token.Token // Its surroundings with the edit undone.
	oldLines, deleted code.Span     // Of old.
	inserted          []token.Token

	hits []hit
	seen atomic.Int32 // It counts them while files are still being searched.
}

// A hit is a place that may be a twin.
type hit struct {
	query    *query
	path     string
	file     func() *syntax.File
	lines    code.Span // What stands for the query's old lines.
	likeness float64
}

func (q *query) isInIdiom() bool {
	return q.seen.Load() > tuned.MaxTwinsWeighed
}

// concerns reports whether a file has the edit, or another of the same change near a place that it found.
func (q *query) concerns(f *editedFile) bool {
	return q.path == f.Path || slices.ContainsFunc(q.hits, func(s hit) bool {
		at := min(s.lines.From, f.All().To-1)
		return s.path == f.Path && slices.ContainsFunc(f.edits[q.change], f.isNear(f.Line(at)))
	})
}

// queriesOf returns those for the edits of one change.
func (f *editedFile) queriesOf(edits []PastEdit) []*query {
	parser := code.NewParser()
	defer parser.Release()
	var queries []*query
	for _, e := range edits {
		newLines := f.OnLines(e.Line, e.Count)
		isTooLarge := newLines.Len() > tuned.MaxLinesTokens || len(e.Old) > tuned.MaxQueryBytes
		if e.Rewritten || isTooLarge || f.isRewritten(e.Line, edits) {
			continue
		}
		language := f.LanguageOn(e.Line)
		oldLines := parser.Parse(f.Path, language, language.Whole(e.Old), false).Tokens
		if q := f.newQuery(e, oldLines, newLines); q != nil {
			queries = append(queries, q)
		}
	}
	return queries
}

// newQuery returns nil for an edit that no twin can need.
func (f *editedFile) newQuery(e PastEdit, oldLines []token.Token, newLines code.Span) *query {
	stays := func(i, k int32) bool { return syntax.SameText(oldLines[i], f.Tokens[k]) }
	deleted, inserted := edit.Trimmed(syntax.Range(0, int32(len(oldLines))), newLines, stays)
	size := max(deleted.Len(), inserted.Len())
	mayIndent := f.Depths != nil && newLines.Len() > 0
	if size > tuned.MaxEditTokens || size == 0 && !mayIndent || edit.CoversFunction(f.File, inserted) {
		return nil
	}
	q := &query{change: e.Change, path: f.Path, language: f.LanguageOn(e.Line), edited: newLines}
	q.own = surroundingsOf(f.File, e.Line, newLines)
	above := f.Slice(syntax.Range(q.own.From, newLines.From))
	q.old = slices.Concat(above, oldLines, f.Slice(syntax.Range(newLines.To, q.own.To)))
	q.deleted = syntax.Range(int32(len(above))+deleted.From, int32(len(above))+deleted.To)
	q.oldLines = syntax.Range(int32(len(above)), int32(len(above)+len(oldLines)))
	q.inserted = f.Slice(inserted)
	return q
}

// surroundingsOf returns about what the surroundings of an edit will be.
func surroundingsOf(f *syntax.File, line int, lines code.Span) code.Span {
	bounds := f.All()
	function := f.FunctionOn(line)
	if lines.Len() == 0 && line > 0 && f.FunctionOn(line-1) != function { // What was deleted may have ended a function.
		function = nil
	}
	if function != nil {
		bounds = f.TokensOf(function)
	}
	return edit.Around(lines, bounds)
}

// bestIn returns the place among some tokens of a file that is most like the edit's, or one with a likeness of 0.
func (q *query) bestIn(f *code.File, within code.Span) hit {
	best := hit{query: q, path: f.Path}
	for at := within.From; at+q.deleted.Len() <= within.To; at++ {
		shift := at - q.deleted.From
		if !q.fits(f, shift) {
			continue
		}
		if likeness := q.likenessAt(f, shift); likeness > best.likeness {
			best.likeness = likeness
			best.lines = syntax.Range(max(q.oldLines.From+shift, 0), q.oldLines.To+shift)
		}
	}
	return best
}

// fits reports whether a file has the deleted tokens and those beside them, so far from where they are in old, and not
// the inserted ones. Names may differ.
func (q *query) fits(f *code.File, shift int32) bool {
	bounds := q.oldLines
	if bounds.Len() == 0 {
		bounds = syntax.Range(0, int32(len(q.old)))
	}
	from, to := max(q.deleted.From-tuned.Anchor, bounds.From), min(q.deleted.To+tuned.Anchor, bounds.To)
	if from+shift < 0 || to+shift > f.All().To {
		return false
	}
	for i := from; i < to; i++ {
		own, twin := &q.old[i], &f.Tokens[i+shift]
		if own.Hash == twin.Hash {
			continue
		}
		isDropped := q.deleted.From <= i && i < q.deleted.To && !syntax.Contains(q.inserted, *own)
		if !code.AreOfAKind(*own, *twin) || isDropped && !own.IsWord() {
			return false
		}
	}
	at := q.deleted.From + shift
	if q.oldLines.Len() == 0 && !f.StartsLine(at) {
		return false
	}
	there := f.Tokens[at:min(int(at)+len(q.inserted), len(f.Tokens))]
	return len(q.inserted) < max(int(q.deleted.Len()), 1) || !syntax.SameTexts(there, q.inserted)
}

// likenessAt is the share of the surroundings that a file has in order, on their own side of the edit.
func (q *query) likenessAt(f *code.File, shift int32) float64 {
	var own, theirs [3 * tuned.ContextTokens]uint32
	shared, all := 0, 0
	above, below := syntax.Range(0, q.deleted.From), syntax.Range(q.deleted.To, int32(len(q.old)))
	for _, side := range [...]code.Span{above, q.deleted, below} {
		there := syntax.Range(side.From+shift, side.To+shift)
		if side.From == 0 {
			there.From -= tuned.TwinSlack / 2
		}
		if int(side.To) == len(q.old) {
			there.To += tuned.TwinSlack / 2
		}
		symbols := code.AppendSymbols(own[:0], q.old[side.From:side.To])
		tokens := f.Tokens[max(there.From, 0):min(there.To, f.All().To)]
		shared += lcs.Length(symbols, code.AppendSymbols(theirs[:0], tokens))
		all += len(symbols)
	}
	return float64(shared) / float64(max(all, 1))
}
