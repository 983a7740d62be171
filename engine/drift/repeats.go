package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
)

// repeats reports whether some tokens say again what can be said only once.
func (f *file) repeats(s code.Span) bool {
	for i := s.From; i < s.To; i++ {
		if f.repeatsLabel(i) || f.repeatsCase(i) || f.repeatsCaseValue(i) || f.repeatsVariable(i) {
			return true
		}
	}
	return f.repeatsLineAbove(s)
}

// hasRival reports whether a token stands a second time directly in its brackets, at a place that passes a test.
func (f *file) hasRival(i int32, passes func(k int32) bool) bool {
	opener := f.openers[i]
	isRival := func(k int32) bool { return k != i && f.openers[k] == opener && passes(k) }
	return opener >= 0 && f.hasWhere(span(opener, f.closer(opener)), f.key(i), isRival)
}

func (f *file) repeatsLabel(i int32) bool {
	return f.Tokens[i].IsWord() && f.isLabel(i) && f.hasRival(i, f.isLabel)
}

func (f *file) repeatsCase(i int32) bool {
	return f.is(i, "case") && f.StartsLine(i) && f.hasRival(i, func(k int32) bool { return f.areLinesEqual(i, k) })
}

func (f *file) repeatsCaseValue(i int32) bool {
	endsValue := func(k int32) bool {
		return (f.is(k+1, ",") || f.is(k+1, ":")) && f.bracket(k) == 0 && f.is(f.OnLines(f.Line(k), 1).From, "case")
	}
	return f.opener(i) == '{' && endsValue(i) && f.hasRival(i, endsValue)
}

// repeatsVariable allows for the clauses of a switch, which share their braces.
func (f *file) repeatsVariable(i int32) bool {
	isNew := func(k int32) bool { return f.StartsLine(k) && f.is(k+1, ":=") }
	return isNew(i) && !f.is(f.openers[i]+1, "case") && f.hasRival(i, isNew)
}

func (f *file) repeatsLineAbove(s code.Span) bool {
	if s.Len() == 0 || s.From == 0 {
		return false
	}
	line := f.OnLines(f.Line(s.From), 1)
	return line.From == s.From && line.To <= s.To && line.Len() > 1 && f.areLinesEqual(s.From, s.From-1)
}

func (f *file) areLinesEqual(i, k int32) bool {
	return slices.EqualFunc(f.Slice(f.OnLines(f.Line(i), 1)), f.Slice(f.OnLines(f.Line(k), 1)), sameText)
}
