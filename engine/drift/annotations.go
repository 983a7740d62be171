package drift

import (
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// isAnnotation reports whether the edit only changes decorators or attributes, or types that the language ignores.
func (c candidate) isAnnotation() bool {
	if c.onlyIndents() {
		return false
	}
	inserted := c.new.isAnnotation(c.inserted, c.after, c.language())
	return inserted && c.old.isAnnotation(c.deleted, c.before, c.language())
}

func (f *file) isAnnotation(s code.Span, in scope, language *token.Language) bool {
	for i := s.From; i < s.To; i++ {
		isDecorator := f.isOnDecorator(i, in)
		isIgnoredType := language.HasOptionalTypes() && f.isInType(i, in)
		if !isDecorator && !isIgnoredType {
			return false
		}
	}
	return true
}

func (f *file) isOnDecorator(i int32, in scope) bool {
	first := f.OnLines(f.Line(i), 1).From
	isField := f.is(first+2, "=") || f.is(first+2, ".") // As in "@total = 0".
	return f.is(first, "#") && f.is(first+1, "[") || f.is(first, "@") && (!isField || i < in.From)
}

// partsDecorator reports whether new lines would take over a decorator that only the twin has above that place.
func (c candidate) partsDecorator() bool {
	if !c.addsLines() || c.isAnnotation() {
		return false
	}
	return c.twin.followsDecorator(c.at) && !c.new.followsDecorator(c.inserted.From)
}

func (f *file) followsDecorator(at int32) bool {
	if at == 0 {
		return false
	}
	last := at - 1
	if f.bracket(last) < 0 && f.openers[last] >= 0 { // Its arguments may take several lines.
		last = f.openers[last]
	}
	in := f.scopeAround(at)
	isInBody := in.function != nil && last >= f.headerOf(in).end
	return !isInBody && f.isOnDecorator(last, scope{Span: span(at, at)})
}

// isInType reports whether a token is in a function's header, in a cast, or in the type of a variable that is declared.
func (f *file) isInType(i int32, in scope) bool {
	if in.function != nil && i >= in.From && i < f.headerOf(in).end {
		return true
	}
	line := f.OnLines(f.Line(i), 1)
	for k := i; k >= line.From && !f.is(k, "="); k-- {
		isDeclaration := k-1 == line.From && f.opener(k) == 0 || k >= 2 && f.Tokens[k-2].Use() == token.Declares && !f.is(k-2, "lambda")
		if f.is(k, ":") && isDeclaration && f.Tokens[k-1].IsWord() || f.is(k, "as") && f.depths == nil {
			return true
		}
		if f.is(k, ":") && k >= 3 && f.Tokens[k-3].Use() == token.Self && k-3 == line.From {
			return true
		}
	}
	return false
}
