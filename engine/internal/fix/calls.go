package fix

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// usesResultOfOtherCall reports whether the edit takes the result of what was only a call, and the twin calls another
// function, which may have none.
func usesResultOfOtherCall(c match.Candidate) bool {
	if c.AddsLines() || c.Inserted.Len() == 0 {
		return false
	}
	own, theirs := calledBy(c.Old, c.Deleted.From), calledBy(c.Twin, c.At)
	if own < 0 || theirs < 0 || syntax.SameText(c.Old.Tokens[own], c.Twin.Tokens[theirs]) {
		return false
	}
	now := calledBy(c.New, c.Inserted.From)
	isKept := own >= c.Deleted.To || c.Inserts(c.Old.Tokens[own])
	return isKept && (now < 0 || !syntax.SameText(c.New.Tokens[now], c.Old.Tokens[own]))
}

// calledBy returns the last function that a statement calls, or -1 unless one begins there that is only a call.
func calledBy(f *syntax.File, first int32) int32 {
	if first >= f.All().To || !f.StartsLine(first) {
		return -1
	}
	name := int32(-1)
	for i := first; i < f.All().To && !f.Is(i, ";") && (i == first || !f.StartsLine(i)); i++ {
		switch {
		case f.Is(i, "(") && i > first:
			name = i - 1
			i = f.Closer(i)
		case !f.Tokens[i].IsWord() && !f.Is(i, ".") && !f.Is(i, lang.PointerArrow):
			return -1
		}
	}
	return name
}

// passesOtherType reports whether the edit passes a parameter to a function of its own folder, and the twin's
// parameter has another type.
func passesOtherType(c match.Candidate, names *Names) bool {
	if c.Language().Reach() != token.InFolder {
		return false
	}
	for i := c.Inserted.From; i < c.Inserted.To; i++ {
		callee := c.New.Callee(i)
		isArgument := callee >= c.Inserted.From && c.New.ItemAround(i).Len() == 1
		if !isArgument || c.Old.Has(c.Deleted, c.New.Key(callee)) || !mayBeOfFolder(c.New, callee) {
			continue
		}
		known, ok := names.translate(c, i)
		if !ok {
			continue
		}
		own := parameterType(c.New, c.After, c.New.Key(i))
		theirs := parameterType(names.twin, names.theirs, names.twin.Key(known.at))
		if own != nil && theirs != nil && !slices.Equal(own, theirs) {
			return true
		}
	}
	return false
}

func mayBeOfFolder(f *syntax.File, name int32) bool {
	return !f.IsSelected(name) && !f.IsImported(name) && !f.Language.IsBuiltIn(string(f.Text(name)))
}

// parameterType returns the words of a parameter's type, or nil.
func parameterType(f *syntax.File, s syntax.Scope, key syntax.NameKey) []uint32 {
	if !f.HasWhere(f.HeaderOf(s).Parameters, key, f.IsParameter) {
		return nil
	}
	return typeWords(f, s, key)
}
