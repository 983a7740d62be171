package fix

import (
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
)

// repeats reports whether some tokens say again what can be said only once.
func repeats(f *syntax.File, s code.Span) bool {
	for i := s.From; i < s.To; i++ {
		if repeatsLabel(f, i) || repeatsCase(f, i) || repeatsCaseValue(f, i) || repeatsVariable(f, i) {
			return true
		}
	}
	return repeatsLineAbove(f, s)
}

// hasRival reports whether a token stands a second time directly in its brackets, at a place that passes a test.
func hasRival(f *syntax.File, i int32, passes func(k int32) bool) bool {
	opener := f.Openers[i]
	isRival := func(k int32) bool { return k != i && f.Openers[k] == opener && passes(k) }
	return opener >= 0 && f.HasWhere(syntax.Range(opener, f.Closer(opener)), f.Key(i), isRival)
}

func repeatsLabel(f *syntax.File, i int32) bool {
	return f.Tokens[i].IsWord() && f.IsLabel(i) && hasRival(f, i, f.IsLabel)
}

func repeatsCase(f *syntax.File, i int32) bool {
	isEqual := func(k int32) bool { return areLinesEqual(f, i, k) }
	return f.Is(i, lang.CaseWord) && f.StartsLine(i) && hasRival(f, i, isEqual)
}

func repeatsCaseValue(f *syntax.File, i int32) bool {
	endsValue := func(k int32) bool {
		return (f.Is(k+1, ",") || f.Is(k+1, ":")) && f.Bracket(k) == 0 && f.Is(f.LineOf(k).From, lang.CaseWord)
	}
	return f.Opener(i) == '{' && endsValue(i) && hasRival(f, i, endsValue)
}

// repeatsVariable allows for the clauses of a switch, which share their braces.
func repeatsVariable(f *syntax.File, i int32) bool {
	isNew := func(k int32) bool { return f.StartsLine(k) && f.Is(k+1, lang.ShortDeclarer) }
	return isNew(i) && !f.Is(f.Openers[i]+1, lang.CaseWord) && hasRival(f, i, isNew)
}

func repeatsLineAbove(f *syntax.File, s code.Span) bool {
	if s.Len() == 0 || s.From == 0 {
		return false
	}
	line := f.LineOf(s.From)
	return line.From == s.From && line.To <= s.To && line.Len() > 1 && areLinesEqual(f, s.From, s.From-1)
}

func areLinesEqual(f *syntax.File, i, k int32) bool {
	return syntax.SameTexts(f.Slice(f.LineOf(i)), f.Slice(f.LineOf(k)))
}
