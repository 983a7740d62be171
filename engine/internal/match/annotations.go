package match

import (
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// IsAnnotation reports whether the edit only changes decorators or attributes, or types that the language ignores.
func (c Candidate) IsAnnotation() bool {
	if c.OnlyIndents() {
		return false
	}
	inserted := isAllAnnotation(c.New, c.Inserted, c.After, c.Language())
	return inserted && isAllAnnotation(c.Old, c.Deleted, c.Before, c.Language())
}

func isAllAnnotation(f *syntax.File, s code.Span, in syntax.Scope, language *token.Language) bool {
	for i := s.From; i < s.To; i++ {
		isDecorator := f.IsOnDecorator(i, in)
		isIgnoredType := language.HasOptionalTypes() && isInType(f, i, in)
		if !isDecorator && !isIgnoredType {
			return false
		}
	}
	return true
}

// isInType reports whether a token is in a function's header, in a cast, or in the type of a variable that is declared.
func isInType(f *syntax.File, i int32, in syntax.Scope) bool {
	if in.Function != nil && i >= in.From && i < f.HeaderOf(in).End {
		return true
	}
	line := f.LineOf(i)
	for k := i; k >= line.From && !f.Is(k, "="); k-- {
		followsDeclarer := k >= 2 && f.Tokens[k-2].Use() == token.Declares && !f.Is(k-2, lang.LambdaWord)
		isDeclaration := k-1 == line.From && f.Opener(k) == 0 || followsDeclarer
		if f.Is(k, ":") && isDeclaration && f.Tokens[k-1].IsWord() || f.Is(k, lang.CastWord) && f.Depths == nil {
			return true
		}
		if f.Is(k, ":") && k >= 3 && f.Tokens[k-3].Use() == token.Self && k-3 == line.From {
			return true
		}
	}
	return false
}
