package drift

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/kindred-diff/kindred/engine/token"
)

// A dictionary gives, for the names of the old function, the pairs in which they meet the twin's.
type dictionary map[nameKey][]tokenPair

func (m *match) newDictionary() dictionary {
	names := dictionary{}
	for pair := range m.whole.pairs {
		if m.old.Tokens[pair.own].IsWord() && m.twin.Tokens[pair.twin].IsWord() {
			key := m.old.key(pair.own)
			names[key] = append(names[key], pair)
		}
	}
	return names
}

// A translation is the twin's token for a name or literal of the edit.
type translation struct {
	at     int32
	isSure bool
}

// translate looks up a token of the new text. What the edit itself deletes settles it; else the nearest pair counts.
func (m *match) translate(c candidate, i int32) (translation, bool) {
	key := c.new.key(i)
	if former, ok := c.formerName(c.new.Tokens[i]); ok && !key.isMember {
		key = c.old.key(former)
	}
	if c.new.Tokens[i].Kind < token.String {
		return translation{}, false
	}
	for _, other := range slices.Concat([]candidate{c}, m.carried) {
		isOwnOrWord := other.edit == c.edit || c.new.Tokens[i].IsWord() || other.newLines.Len() == 0
		if deleted := c.old.occurrences(other.deleted, key); len(deleted) > 0 && isOwnOrWord {
			return translation{deleted[0] + other.at - other.deleted.From, true}, true
		}
	}
	pairs := m.dictionary[key]
	if c.new.Tokens[i].Kind == token.Local { // It is not the type in "struct cart *cart".
		pairs = slices.DeleteFunc(slices.Clone(pairs), func(p tokenPair) bool { return m.old.Tokens[p.own].Kind == token.Type })
	}
	if len(pairs) == 0 {
		return translation{}, false
	}
	return m.byNearest(pairs, c.deleted.From), true
}

func (m *match) byNearest(pairs []tokenPair, near int32) translation {
	next, _ := slices.BinarySearchFunc(pairs, near, func(p tokenPair, near int32) int { return int(p.own - near) })
	nearest := pairs[max(next-1, 0)]
	own, twin := m.old.Tokens[nearest.own], m.twin.Tokens[nearest.twin]
	agreeing := 0
	for _, pair := range pairs {
		if sameText(m.twin.Tokens[pair.twin], twin) {
			agreeing++
		}
	}
	if own.Kind != token.Local && !sameText(own, twin) && agreeing == 1 && !m.old.namesFunction(nearest.own) {
		return translation{nearest.twin, false}
	}
	isEnclosed := next > 0 && next < len(pairs) && sameText(m.twin.Tokens[pairs[next].twin], twin)
	return translation{nearest.twin, isEnclosed || 3*agreeing > 2*len(pairs)}
}

// spelling returns a token of the new text as the twin would have it.
func (m *match) spelling(c candidate, i int32) []byte {
	if t, ok := m.translate(c, i); ok {
		return m.twin.Text(t.at)
	}
	return c.new.Text(i)
}

// ownParts returns the parts of names that set the edited copy apart, as "left" does where the twin has "top".
func (m *match) ownParts() map[string]bool {
	parts := map[string]bool{}
	add := func(own, twin []byte, needsCommonPart bool) {
		ours, theirs := partsOf(own), partsOf(twin)
		if !needsCommonPart || slices.ContainsFunc(ours, func(part string) bool { return slices.Contains(theirs, part) }) {
			for _, part := range ours {
				parts[part] = true
			}
		}
	}
	for pair := range m.whole.pairs {
		if own := m.old.Tokens[pair.own]; own.IsWord() && !sameText(own, m.twin.Tokens[pair.twin]) {
			add(m.old.Text(pair.own), m.twin.Text(pair.twin), own.Kind == token.Local)
		}
	}
	add([]byte(m.before.name()), []byte(m.theirs.name()), true)
	for i := m.theirs.From; i < m.theirs.To && len(parts) > 0; i++ {
		for _, part := range partsOf(m.twin.Text(i)) {
			delete(parts, part)
		}
	}
	return parts
}

// partsOf splits a name or a string into its words, in lower case.
func partsOf(text []byte) []string {
	var parts []string
	for _, word := range bytes.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		letters := []rune(string(word))
		start := 0
		for i := 1; i <= len(letters); i++ {
			if i == len(letters) || beginsPart(letters, i) {
				parts = append(parts, strings.ToLower(string(letters[start:i])))
				start = i
			}
		}
	}
	return parts
}

func beginsPart(letters []rune, i int) bool {
	endsAcronym := i+1 < len(letters) && unicode.IsLower(letters[i+1])
	return unicode.IsUpper(letters[i]) && (!unicode.IsUpper(letters[i-1]) || endsAcronym)
}
