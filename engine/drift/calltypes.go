package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// usesResultOfOtherCall reports whether the edit takes the result of what was only a call, and the twin calls another
// function, which may have none.
func (c candidate) usesResultOfOtherCall() bool {
	if c.addsLines() || c.inserted.Len() == 0 {
		return false
	}
	own, theirs := c.old.calledBy(c.deleted.From), c.twin.calledBy(c.at)
	if own < 0 || theirs < 0 || sameText(c.old.Tokens[own], c.twin.Tokens[theirs]) {
		return false
	}
	now := c.new.calledBy(c.inserted.From)
	isKept := own >= c.deleted.To || holds(c.insertedTokens(), c.old.Tokens[own])
	return isKept && (now < 0 || !sameText(c.new.Tokens[now], c.old.Tokens[own]))
}

// calledBy returns the last function that a statement calls, or -1 unless one begins there that is only a call.
func (f *file) calledBy(first int32) int32 {
	if first >= f.All().To || !f.StartsLine(first) {
		return -1
	}
	name := int32(-1)
	for i := first; i < f.All().To && !f.is(i, ";") && (i == first || !f.StartsLine(i)); i++ {
		switch {
		case f.is(i, "(") && i > first:
			name = i - 1
			i = f.closer(i)
		case !f.Tokens[i].IsWord() && !f.is(i, ".") && !f.is(i, "->"):
			return -1
		}
	}
	return name
}

// passesOtherType reports whether the edit passes a parameter to a function of its own folder, and the twin's
// parameter has another type.
func (m *match) passesOtherType(c candidate) bool {
	if c.language().Reach() != token.InFolder {
		return false
	}
	for i := c.inserted.From; i < c.inserted.To; i++ {
		callee := c.new.callee(i)
		isArgument := callee >= c.inserted.From && c.new.itemAround(i).Len() == 1
		if !isArgument || c.old.has(c.deleted, c.new.key(callee)) || !c.new.mayBeOfFolder(callee) {
			continue
		}
		known, ok := m.translate(c, i)
		if !ok {
			continue
		}
		own, theirs := c.new.parameterType(c.after, c.new.key(i)), m.twin.parameterType(m.theirs, m.twin.key(known.at))
		if own != nil && theirs != nil && !slices.Equal(own, theirs) {
			return true
		}
	}
	return false
}

func (f *file) mayBeOfFolder(name int32) bool {
	return !f.isSelected(name) && !f.isImported(name) && !f.Language.IsBuiltIn(string(f.Text(name)))
}

// parameterType returns the words of a parameter's type, or nil.
func (f *file) parameterType(s scope, key nameKey) []uint32 {
	if !f.hasWhere(f.headerOf(s).parameters, key, f.isParameter) {
		return nil
	}
	return f.typeWords(s, key)
}
