package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// namesOtherSubject reports whether the edit changes the package or the star before a name, and the twin has another
// name there. That os has a ReadFile does not show that it has a ReadAll, and one type's pointer is not another's.
func (c candidate) namesOtherSubject() bool {
	if c.addsLines() || c.newLines.Len() == 0 {
		return false
	}
	own, now := c.old.nameAfter(c.deleted), c.new.nameAfter(c.inserted)
	theirs := own + c.at - c.deleted.From
	if own < 0 || now < 0 || theirs >= c.twin.All().To || sameText(c.old.Tokens[own], c.twin.Tokens[theirs]) {
		return false
	}
	if c.old.is(c.deleted.To-1, "*") != c.new.is(c.inserted.To-1, "*") {
		return c.old.Tokens[own].Kind == token.Type || c.old.isOfPackage(own)
	}
	touchesPackage := own <= c.deleted.To+1 && (c.old.isOfPackage(own) || c.new.isOfPackage(now))
	return touchesPackage && !c.hasPathAlready(now, theirs)
}

// nameAfter returns the word that follows some tokens, past a dot or its package, or else -1.
func (f *file) nameAfter(s code.Span) int32 {
	isWord := func(i int32) bool { return i < f.All().To && f.Tokens[i].IsWord() }
	switch {
	case isWord(s.To+2) && f.isOfPackage(s.To+2):
		return s.To + 2
	case isWord(s.To+1) && f.isSelected(s.To+1):
		return s.To + 1
	case isWord(s.To):
		return s.To
	}
	return -1
}

// isOfPackage reports whether a word is selected from an imported name.
func (f *file) isOfPackage(i int32) bool {
	return i >= 2 && f.isSelected(i) && f.isImported(i-2)
}

// hasPathAlready reports whether either file has the twin's name the way that the edit would leave it.
func (c candidate) hasPathAlready(now, theirs int32) bool {
	name := c.twin.Tokens[theirs].Hash
	if !c.new.isSelected(now) {
		return c.twin.names()[nameKey{hash: name}] || c.twin.isImportedKey(nameKey{hash: name})
	}
	from := c.new.Tokens[max(now-2, 0)].Hash
	return c.twin.selects(c.twin.All(), from, name) || c.new.selects(c.new.All(), from, name)
}

// A namePattern is a name of a function, a field or a type that the twin has another for, such as keyFromQuery beside
// tokenFromQuery.
type namePattern struct {
	parts      []string
	ownParts   []string // Those that the twin's name lacks.
	isReplaced bool     // By one of the edits.
}

func (m *match) namePatterns() []namePattern {
	var patterns []namePattern
	seen := map[nameKey]bool{}
	add := func(ours, theirs int32, isReplaced bool) {
		name, key := m.old.Tokens[ours], m.old.key(ours)
		if name.Kind != token.Name && name.Kind != token.Type || sameText(name, m.twin.Tokens[theirs]) || seen[key] {
			return
		}
		seen[key] = true
		parts, theirParts := partsOf(m.old.Text(ours)), partsOf(m.twin.Text(theirs))
		ownParts := slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return slices.Contains(theirParts, part) })
		patterns = append(patterns, namePattern{parts, ownParts, isReplaced})
	}
	for _, c := range m.carried {
		for i := c.deleted.From; i < c.deleted.To; i++ {
			add(i, i+c.at-c.deleted.From, true)
		}
	}
	for pair := range m.whole.pairs {
		add(pair.own, pair.twin, false)
	}
	return patterns
}

// fits reports whether a new name is made after the pattern, so that the twin would call it otherwise. It keeps a part
// that sets the pattern apart, and either takes its place or differs from it in one part alone, as keyFromCookie does.
func (p namePattern) fits(parts []string) bool {
	if !slices.ContainsFunc(parts, func(part string) bool { return slices.Contains(p.ownParts, part) }) {
		return false
	}
	if p.isReplaced || len(parts) != len(p.parts) {
		return p.isReplaced
	}
	differing := 0
	for k := range parts {
		if parts[k] != p.parts[k] {
			differing++
		}
	}
	return differing == 1
}
