package drift

import (
	"math"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/token"
)

// Signs are what the model and the reasons go by, besides the evidence.
type signs struct {
	above, below float64 // How far the words of the lines on that side agree literally.
	sameLines    bool    // The twin has the very lines that were replaced.
	newNames     int     // Names that the edit writes, and that its file had nowhere.
}

func (m *match) readSigns() signs {
	s := signs{sameLines: m.hasSameLines()}
	theirs := m.counterpart(m.oldLines)
	theirs = span(min(max(theirs.From, 0), m.at), max(min(theirs.To, m.twin.All().To), m.at))
	s.above = agreement(m.old.wordsBeside(m.oldLines.From, -1), m.twin.wordsBeside(theirs.From, -1))
	s.below = agreement(m.old.wordsBeside(m.oldLines.To, 1), m.twin.wordsBeside(theirs.To, 1))
	var seen []uint32
	for _, t := range m.insertedTokens() {
		if t.IsWord() && !m.old.mentions(t.Hash) && !slices.Contains(seen, t.Hash) {
			seen = append(seen, t.Hash)
		}
	}
	s.newNames = len(seen)
	return s
}

// wordsBeside returns those of some lines before a token, for a step of -1, or from it on, for a step of 1.
func (f *file) wordsBeside(at, step int32) []uint32 {
	far := at
	for lines := 0; lines < literalLines && far+step >= 0 && far+step <= f.All().To; {
		far += step
		if f.StartsLine(far) {
			lines++
		}
	}
	return f.wordsIn(span(min(at, far), max(at, far)))
}

func (f *file) wordsIn(s code.Span) []uint32 {
	var words []uint32
	for _, t := range f.Slice(s) {
		if t.Kind >= token.Keyword {
			words = append(words, t.Hash)
		}
	}
	return words
}

func agreement(a, b []uint32) float64 {
	return float64(2*lcs.Length(a, b)) / float64(max(len(a)+len(b), 2*leastLiteralWords))
}

// countMended counts the other edits of the same shape, in surroundings like this one's.
func (m *match) countMended() int {
	same := m.judge.shapes[m.shape()]
	own := code.AppendSymbols(nil, m.old.Slice(m.surroundings))
	count := 0
	for _, e := range same[:min(len(same), maxMendedSought)] {
		if e != m.edit && agreement(own, code.AppendSymbols(nil, e.old.Slice(e.surroundings))) >= mendedSimilarity {
			count++
		}
	}
	return count
}

// features returns the model's inputs. Each is about 0 to 1, or a count on a scale of doublings.
func (m *match) features(s signs) []Feature {
	return []Feature{
		{"better-side", max(s.above, s.below)},
		{"worse-side", min(s.above, s.below)},
		{"surroundings", m.overall},
		{"best-block", m.block},
		{"function-similarity", m.whole.similarity},
		{"whole-copy", oneIf(m.whole.similarity >= sameFunctions && m.before.function != nil)},
		{"copied-words", doublings(m.whole.copiedWords() / 8)},
		{"agreeing-names", doublings(m.agreeing)},
		{"mismatched-names", float64(m.mismatched) / float64(max(m.agreeing+m.mismatched, 1))},
		{"same-lines", oneIf(s.sameLines)},
		{"same-names-on-lines", doublings(m.sameNamesOnLines())},
		{"one-sided", oneIf(!m.canPair(m.anchored()))},
		{"changes-header", oneIf(slices.ContainsFunc(m.carried, candidate.changesHeader))},
		{"changes-arguments", oneIf(m.old.callee(m.deleted.From) >= 0 && m.old.commas(m.deleted) != m.new.commas(m.inserted))},
		{"new-in-change", oneIf(m.usesNewName())},
		{"same-folder", oneIf(folderOf(m.twin.Path) == folderOf(m.new.Path))},
		{"other-twins", doublings(m.rivals)},
		{"twin-edited", oneIf(m.isTwinEdited())},
		{"within-function", oneIf(m.isInSameFunction())},
		{"same-file", oneIf(m.twin.Path == m.new.Path)},
		{"same-name", oneIf(m.theirs.function != nil && m.theirs.name() == m.before.name())},
		{"outside-functions", oneIf(m.isCode() && m.before.function == nil)},
		{"not-code", oneIf(!m.isCode())},
		{"test", oneIf(m.isTest())},
		{"adds-lines", oneIf(m.addsLines())},
		{"adds-to-test", oneIf(m.addsLines() && m.isTest())},
		{"deletes-lines", oneIf(m.newLines.Len() == 0)},
		{"literals-only", oneIf(m.changesOnlyLiterals())},
		{"adds-condition", oneIf(slices.ContainsFunc(m.insertedTokens(), token.Token.Decides))},
		{"new-names", doublings(s.newNames)},
		{"tokens-written", doublings(int(m.inserted.Len()) / 8)},
		{"edits-in-function", doublings(len(m.parts) - 1)},
		{"edits-in-change", doublings(m.judge.editCount / 4)},
		{"unknown-name", oneIf(m.nameFault.kind == unknown || m.nameFault.kind == guessed)},
		{"left-over", oneIf(m.leftOver != "")},
	}
}

// sameNamesOnLines counts the names and strings of the edited lines that the twin has in the same place. For added lines
// it looks at the neighbours.
func (m *match) sameNamesOnLines() int {
	lines := m.oldLines
	if m.addsLines() {
		lines = m.old.widened(lines, loneAnchorTokens)
	}
	count := 0
	for i := lines.From; i < lines.To; i++ {
		own, theirs := m.old.Tokens[i], m.counterpart(span(i, i+1))
		if own.Kind >= token.String && own.Kind != token.Local && theirs.From >= 0 && theirs.To <= m.twin.All().To && sameText(own, m.twin.Tokens[theirs.From]) {
			count++
		}
	}
	return count
}

// usesNewName reports whether the edit writes a name that is new to its file, and that the change brings in elsewhere
// by another kind of edit. It then belongs to a feature.
func (m *match) usesNewName() bool {
	return slices.ContainsFunc(m.insertedTokens(), func(t token.Token) bool {
		if !t.IsWord() || m.old.mentions(t.Hash) {
			return false
		}
		return slices.ContainsFunc(m.edits, func(e *edit) bool {
			return e.update != m.update && holds(e.insertedTokens(), t) && e.shape() != m.shape()
		})
	})
}

// isTwinEdited reports whether the change has edited the twin's function elsewhere, so that its author has seen it.
func (m *match) isTwinEdited() bool {
	if m.theirs.Len() == 0 || m.isInSameFunction() {
		return false
	}
	edits := m.revised.editsOn(m.twin.Line(m.theirs.From), m.twin.Line(m.theirs.To-1))
	return slices.ContainsFunc(edits, func(e *edit) bool { return !e.keepsMeaning() })
}

func doublings(count int) float64 {
	return math.Log2(float64(count + 1))
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
