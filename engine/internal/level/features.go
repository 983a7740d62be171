package level

import (
	"math"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/fix"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/token"
)

// Signs are what the model and the reasons go by, besides the evidence.
type signs struct {
	above, below float64 // How far the words of the lines on that side agree literally.
	sameLines    bool    // The twin has the very lines that were replaced.
	newNames     int     // Names that the edit writes, and that its file had nowhere.
}

func readSigns(m *match.Match) signs {
	s := signs{sameLines: m.HasSameLines()}
	theirs := m.Counterpart(m.OldLines)
	theirs = syntax.Range(min(max(theirs.From, 0), m.At), max(min(theirs.To, m.Twin.All().To), m.At))
	s.above = agreement(wordsBeside(m.Old, m.OldLines.From, -1), wordsBeside(m.Twin, theirs.From, -1))
	s.below = agreement(wordsBeside(m.Old, m.OldLines.To, 1), wordsBeside(m.Twin, theirs.To, 1))
	var seen []uint32
	for _, t := range m.InsertedTokens() {
		if t.IsWord() && !m.Old.Mentions(t.Hash) && !slices.Contains(seen, t.Hash) {
			seen = append(seen, t.Hash)
		}
	}
	s.newNames = len(seen)
	return s
}

// wordsBeside returns those of some lines before a token, for a step of -1, or from it on, for a step of 1.
func wordsBeside(f *syntax.File, at, step int32) []uint32 {
	far := at
	for lines := 0; lines < tuned.LiteralLines && far+step >= 0 && far+step <= f.All().To; {
		far += step
		if f.StartsLine(far) {
			lines++
		}
	}
	return wordsIn(f, syntax.Range(min(at, far), max(at, far)))
}

func wordsIn(f *syntax.File, s code.Span) []uint32 {
	var words []uint32
	for _, t := range f.Slice(s) {
		if t.Kind >= token.Keyword {
			words = append(words, t.Hash)
		}
	}
	return words
}

func agreement(a, b []uint32) float64 {
	return float64(2*lcs.Length(a, b)) / float64(max(len(a)+len(b), 2*tuned.LeastLiteralWords))
}

// countMended counts the other edits of the same shape, in surroundings like this one's.
func countMended(m *match.Match, change *edit.Set) int {
	same := change.Shapes[m.Shape()]
	own := code.AppendSymbols(nil, m.Old.Slice(m.Surroundings))
	count := 0
	for _, e := range same[:min(len(same), tuned.MaxMendedSought)] {
		theirs := code.AppendSymbols(nil, e.Old.Slice(e.Surroundings))
		if e != m.Edit && agreement(own, theirs) >= tuned.MendedSimilarity {
			count++
		}
	}
	return count
}

// A feature is one input of the model.
type feature struct {
	Name  string
	Value float64
}

// features returns the model's inputs. Each is about 0 to 1, or a count on a scale of doublings.
func features(m *match.Match, s signs, fault fix.FaultKind, r *match.Round) []feature {
	editCount := len(r.Change.Edits) + r.EditsElsewhere
	names := m.Evidence.Agreeing + m.Evidence.Mismatched
	return []feature{
		{"better-side", max(s.above, s.below)},
		{"worse-side", min(s.above, s.below)},
		{"surroundings", m.Evidence.Overall},
		{"best-block", m.Evidence.Block},
		{"function-similarity", m.Whole.Similarity},
		{"whole-copy", OneIf(m.Whole.Similarity >= tuned.SameFunctions && m.Before.Function != nil)},
		{"copied-words", doublings(m.Whole.CopiedWords() / 8)},
		{"agreeing-names", doublings(m.Evidence.Agreeing)},
		{"mismatched-names", float64(m.Evidence.Mismatched) / float64(max(names, 1))},
		{"same-lines", OneIf(s.sameLines)},
		{"same-names-on-lines", doublings(sameNamesOnLines(m))},
		{"one-sided", OneIf(!m.CanPair(m.Anchored()))},
		{"changes-header", OneIf(m.ChangesSignature())},
		{"changes-arguments", OneIf(m.Old.Callee(m.Deleted.From) >= 0 && m.ChangesItemCount())},
		{"new-in-change", OneIf(usesNewName(m))},
		{"same-folder", OneIf(m.IsInSameFolder())},
		{"other-twins", doublings(m.Evidence.Rivals)},
		{"twin-edited", OneIf(m.IsTwinEdited())},
		{"within-function", OneIf(m.IsInSameFunction())},
		{"same-file", OneIf(m.IsInSameFile())},
		{"same-name", OneIf(m.Theirs.Function != nil && m.Theirs.Name() == m.Before.Name())},
		{"outside-functions", OneIf(isCode(m) && m.Before.Function == nil)},
		{"not-code", OneIf(!isCode(m))},
		{"test", OneIf(m.IsTest)},
		{"adds-lines", OneIf(m.AddsLines())},
		{"adds-to-test", OneIf(m.AddsLines() && m.IsTest)},
		{"deletes-lines", OneIf(m.DeletesLines())},
		{"literals-only", OneIf(m.ChangesOnlyLiterals())},
		{"adds-condition", OneIf(slices.ContainsFunc(m.InsertedTokens(), token.Token.Decides))},
		{"new-names", doublings(s.newNames)},
		{"tokens-written", doublings(int(m.Inserted.Len()) / 8)},
		{"edits-in-function", doublings(len(m.Update.Parts) - 1)},
		{"edits-in-change", doublings(editCount / 4)},
		{"unknown-name", OneIf(fault == fix.Unknown || fault == fix.Guessed)},
		{"left-over", OneIf(m.LeftOver != "")},
	}
}

// sameNamesOnLines counts the names and strings of the edited lines that the twin has in the same place. For added
// lines it looks at the neighbours.
func sameNamesOnLines(m *match.Match) int {
	lines := m.OldLines
	if m.AddsLines() {
		lines = m.Old.Widened(lines, tuned.LoneAnchor)
	}
	count := 0
	for i := lines.From; i < lines.To; i++ {
		own, at := m.Old.Tokens[i], m.InTwin(i)
		isTelling := own.Kind >= token.String && own.Kind != token.Local
		if isTelling && at >= 0 && at < m.Twin.All().To && syntax.SameText(own, m.Twin.Tokens[at]) {
			count++
		}
	}
	return count
}

// usesNewName reports whether the edit writes a name that is new to its file, and that the change brings in elsewhere
// by another kind of edit. It then belongs to a feature.
func usesNewName(m *match.Match) bool {
	return slices.ContainsFunc(m.InsertedTokens(), func(t token.Token) bool {
		if !t.IsWord() || m.Old.Mentions(t.Hash) {
			return false
		}
		return slices.ContainsFunc(m.Revision.Edits, func(e *edit.Edit) bool {
			return e.Update != m.Update && e.Inserts(t) && e.Shape() != m.Shape()
		})
	})
}

func doublings(count int) float64 {
	return math.Log2(float64(count + 1))
}

// OneIf returns 1 or 0.
func OneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
