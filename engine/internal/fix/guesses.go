package fix

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// namesOtherSubject reports whether the edit changes the package or the star before a name, and the twin has another
// name there. That os has a ReadFile does not show that it has a ReadAll, and one type's pointer is not another's.
func namesOtherSubject(c match.Candidate) bool {
	if c.AddsLines() || c.DeletesLines() {
		return false
	}
	own, now := nameAfter(c.Old, c.Deleted), nameAfter(c.New, c.Inserted)
	theirs := c.InTwin(own)
	if own < 0 || now < 0 || theirs >= c.Twin.All().To || syntax.SameText(c.Old.Tokens[own], c.Twin.Tokens[theirs]) {
		return false
	}
	if c.Old.Is(c.Deleted.To-1, "*") != c.New.Is(c.Inserted.To-1, "*") {
		return c.Old.Tokens[own].Kind == token.Type || isOfPackage(c.Old, own)
	}
	touchesPackage := own <= c.Deleted.To+1 && (isOfPackage(c.Old, own) || isOfPackage(c.New, now))
	return touchesPackage && !hasPathAlready(c, now, theirs)
}

// nameAfter returns the word that follows some tokens, past a dot or its package, or else -1.
func nameAfter(f *syntax.File, s code.Span) int32 {
	isWord := func(i int32) bool { return i < f.All().To && f.Tokens[i].IsWord() }
	switch {
	case isWord(s.To+2) && isOfPackage(f, s.To+2):
		return s.To + 2
	case isWord(s.To+1) && f.IsSelected(s.To+1):
		return s.To + 1
	case isWord(s.To):
		return s.To
	}
	return -1
}

// isOfPackage reports whether a word is selected from an imported name.
func isOfPackage(f *syntax.File, i int32) bool {
	return i >= 2 && f.IsSelected(i) && f.IsImported(i-2)
}

// hasPathAlready reports whether either file has the twin's name the way that the edit would leave it.
func hasPathAlready(c match.Candidate, now, theirs int32) bool {
	name := c.Twin.Tokens[theirs].Hash
	if !c.New.IsSelected(now) {
		return c.Twin.Names()[syntax.Free(name)] || isImportedKey(c.Twin, syntax.Free(name))
	}
	from := c.New.Tokens[max(now-2, 0)].Hash
	return selects(c.Twin, c.Twin.All(), from, name) || selects(c.New, c.New.All(), from, name)
}

// A namePattern is a name of a function, a field or a type that the twin has another for, such as keyFromQuery beside
// tokenFromQuery.
type namePattern struct {
	parts      []string
	ownParts   []string // Those that the twin's name lacks.
	isReplaced bool     // By one of the edits.
}

func (n *Names) namePatterns() []namePattern {
	var patterns []namePattern
	seen := map[syntax.NameKey]bool{}
	add := func(ours, theirs int32, isReplaced bool) {
		name, key := n.match.Old.Tokens[ours], n.match.Old.Key(ours)
		isNameOrType := name.Kind == token.Name || name.Kind == token.Type
		if !isNameOrType || syntax.SameText(name, n.twin.Tokens[theirs]) || seen[key] {
			return
		}
		seen[key] = true
		parts, theirParts := syntax.PartsOf(n.match.Old.Text(ours)), syntax.PartsOf(n.twin.Text(theirs))
		ownParts := slices.DeleteFunc(slices.Clone(parts), isAmong(theirParts))
		patterns = append(patterns, namePattern{parts, ownParts, isReplaced})
	}
	for _, c := range n.carried {
		for i := c.Deleted.From; i < c.Deleted.To; i++ {
			add(i, c.InTwin(i), true)
		}
	}
	for pair := range n.match.Whole.Pairs {
		add(pair.Own, pair.Twin, false)
	}
	return patterns
}

// fits reports whether a new name is made after the pattern, so that the twin would call it otherwise. It keeps a part
// that sets the pattern apart, and either takes its place or differs from it in one part alone, as keyFromCookie does.
func (p namePattern) fits(parts []string) bool {
	if !slices.ContainsFunc(parts, isAmong(p.ownParts)) {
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

func isAmong(parts []string) func(string) bool {
	return func(part string) bool { return slices.Contains(parts, part) }
}
