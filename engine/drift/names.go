package drift

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A nameFault is a word of the fix that would not mean at the twin what it means in the edited copy.
type nameFault struct {
	kind faultKind
	word string
}

type faultKind uint8

// The kinds of fault, the gravest last.
const (
	noFault  faultKind = iota
	guessed            // The twin seems to have its own word for it.
	captured           // The twin has the word, for something else.
	unknown            // Nothing shows that it exists there.
	missing            // It belongs to the edited copy alone.
)

func (f nameFault) String() string {
	return fmt.Sprintf([...]string{
		guessed:  "the twin's word for %s would be a guess",
		captured: "the twin already uses %s for something else",
		unknown:  "%s is not known to exist at the twin",
		missing:  "the twin has no %s",
	}[f.kind], "`"+f.word+"`")
}

// checkNames returns the gravest fault, and notes the imports that the fix needs.
func (m *match) checkNames() nameFault {
	var gravest nameFault
	ownParts, patterns := m.ownParts(), m.namePatterns()
	for _, c := range m.carried {
		for i := c.inserted.From; i < c.inserted.To; i++ {
			if kind := m.checkToken(c, i, ownParts, patterns); kind > gravest.kind {
				gravest = nameFault{kind, string(c.new.Text(i))}
			}
		}
	}
	return gravest
}

func (m *match) checkToken(c candidate, i int32, ownParts map[string]bool, patterns []namePattern) faultKind {
	t := c.new.Tokens[i]
	if t.Kind < token.String || t.Kind == token.Number || t.Kind == token.Type && c.language().IsBuiltIn(string(c.new.Text(i))) && !c.old.has(c.deleted, c.new.key(i)) || t.Use() == token.Self && m.twin.has(m.theirs.Span, c.new.key(i)) {
		return noFault
	}
	if known, ok := m.translate(c, i); ok {
		return m.checkTranslated(c, i, known)
	}
	kind := noFault
	switch {
	case !t.IsWord() || t.Kind == token.Word:
	case c.new.isSelected(i):
		kind = m.checkMember(c, i)
	case c.new.isLabel(i):
	case m.isDeclaredByFix(c, i):
		return m.checkDeclared(c, i)
	default:
		kind = m.checkFree(c, i)
	}
	parts := partsOf(c.new.Text(i))
	isMirrored := slices.ContainsFunc(parts, func(part string) bool { return ownParts[part] })
	fitsPattern := t.IsWord() && slices.ContainsFunc(patterns, func(p namePattern) bool { return p.fits(parts) })
	if (isMirrored || fitsPattern) && !m.twin.has(m.theirs.Span, c.new.key(i)) {
		return max(kind, guessed)
	}
	return kind
}

func (m *match) checkTranslated(c candidate, i int32, known translation) faultKind {
	key := c.new.key(i)
	isRenamed := !sameText(c.new.Tokens[i], m.twin.Tokens[known.at])
	switch {
	case !known.isSure || isRenamed && (c.new.isShorthand(i) || m.mergesVariables(c, i)):
		return guessed
	case isRenamed && m.twin.namesFunction(known.at) && c.new.declares(i) && !c.new.namesFunction(i): // A variable, named like the function.
		return guessed
	case isRenamed && c.new.isSelected(i) && m.twin.isOfPackage(known.at) && !m.selectsAlike(c, i):
		return guessed
	case key.isMember && c.new.isSelected(i) && !m.selectsAlike(c, i):
		return m.checkMember(c, i)
	case key.isMember || c.new.Tokens[i].Kind != token.Local:
		return noFault
	}
	return m.checkScope(c, i, m.twin.key(known.at))
}

// mergesVariables reports whether a variable of the edit gets the twin's name that another one keeps.
func (m *match) mergesVariables(c candidate, i int32) bool {
	name := token.Hash(m.spelling(c, i))
	return c.new.Tokens[i].Kind == token.Local && !c.new.key(i).isMember &&
		c.new.hasWhere(c.inserted, nameKey{hash: name}, func(k int32) bool { return token.Hash(m.spelling(c, k)) == name })
}

// checkScope asks that a variable be in scope at the twin just if it was in the edited copy.
func (m *match) checkScope(c candidate, i int32, theirs nameKey) faultKind {
	ownSees := c.old.sees(c.before.Span, c.deleted.From, c.new.key(i))
	twinSees := m.twin.sees(m.theirs.Span, c.at, theirs)
	switch isDeclared := m.isDeclaredByFix(c, i); {
	case ownSees && !twinSees && c.new.declares(i):
		return unknown
	case ownSees && !twinSees && !isDeclared && !m.twin.isImportedKey(theirs):
		return missing
	case !ownSees && twinSees && c.new.declares(i) && !c.old.has(c.deleted, c.new.key(i)):
		return captured
	}
	return noFault
}

func (m *match) isDeclaredByFix(c candidate, i int32) bool {
	return slices.ContainsFunc(m.carried, func(other candidate) bool {
		return slices.ContainsFunc(c.new.occurrences(other.inserted, c.new.key(i)), func(k int32) bool {
			return c.new.declares(k) || k < c.new.headerOf(c.after).end && c.new.isParameter(k)
		})
	})
}

func (m *match) checkDeclared(c candidate, i int32) faultKind {
	key := c.new.key(i)
	switch {
	case c.new.is(i, "_"):
		return noFault
	case c.old.has(c.before.Span, key):
		return m.checkVariable(c, i)
	case m.twin.isImportedKey(key):
		return captured
	case m.twin.has(m.theirs.Span, key) && !m.gainedToo(key):
		return captured
	}
	return noFault
}

// gainedToo reports whether the twin has a name only from edits that the change made there as well.
func (m *match) gainedToo(key nameKey) bool {
	if m.revised == nil {
		return false
	}
	return !slices.ContainsFunc(m.twin.occurrences(m.theirs.Span, key), func(i int32) bool {
		return len(m.revised.editsOn(m.twin.Line(i), m.twin.Line(i))) == 0
	})
}

// redeclares reports whether the edit declares a name for a whole folder, and the twin is in that folder.
func (c candidate) redeclares() bool {
	if c.language().Reach() != token.InFolder || folderOf(c.new.Path) != folderOf(c.twin.Path) {
		return false
	}
	for i := c.inserted.From; i < c.inserted.To; i++ {
		isDeclared := i > 0 && c.new.Tokens[i-1].Use() == token.Declares && c.new.Tokens[i].IsWord() && !c.new.is(i, "_")
		if isDeclared && c.new.openers[i] < 0 && !c.old.has(c.deleted, c.new.key(i)) && c.twin.openers[c.at] < 0 {
			return true
		}
	}
	return false
}

// checkVariable is for one of the edited function that the alignment has not paired.
func (m *match) checkVariable(c candidate, i int32) faultKind {
	key := c.new.key(i)
	for pair := range m.whole.pairs {
		if m.twin.key(pair.twin) == key && m.old.key(pair.own) != key {
			return captured
		}
	}
	if !m.twin.has(m.theirs.Span, key) && c.new.sees(c.after.Span, c.inserted.From, key) {
		return missing
	}
	return m.checkScope(c, i, key)
}

// checkFree is for a word that is no member, and that the fix does not declare.
func (m *match) checkFree(c candidate, i int32) faultKind {
	key, word := c.new.key(i), string(c.new.Text(i))
	if binding, ok := c.new.Imports.Find(word); ok && !c.new.isVariable(c.after, key) {
		return m.bring(binding, key)
	}
	if c.new.isVariable(c.after, key) {
		if !m.twin.has(m.theirs.Span, key) {
			return missing
		}
		return m.checkVariable(c, i)
	}
	language := c.language()
	isSameFolder := folderOf(c.new.Path) == folderOf(m.twin.Path)
	isReached := language.Reach() == token.InFolder && isSameFolder
	switch {
	case language.IsBuiltIn(word):
		return noFault
	case m.twin.isVariable(m.theirs, key):
		return captured
	case m.twin.Path == c.new.Path || m.twin.names()[key] || m.twin.isImportedKey(key):
		return noFault
	case c.new.defines(key) && (!isReached || c.new.isInContainer(c.after)):
		return missing
	case language.Reach() == token.InFolder && !isSameFolder, c.new.is(i-1, "'"): // The latter is a lifetime.
		return unknown
	case language.Reach() != token.InFolder:
		return m.bringUnlisted(c)
	}
	return noFault
}

func folderOf(name string) string {
	return path.Dir(filepath.ToSlash(name))
}

// isVariable reports whether a name is a parameter of a function, or is declared in it.
func (f *file) isVariable(s scope, key nameKey) bool {
	h := f.headerOf(s)
	return s.function != nil && f.hasWhere(s.Span, key, func(i int32) bool {
		isLabel := f.StartsLine(i) && f.is(i+1, ":") && f.StartsLine(i+2)
		if i < h.end {
			return f.isParameter(i)
		}
		return f.Tokens[i].Kind == token.Local && (isLabel || f.declares(i))
	})
}

// isParameter tells, in a function's header, a parameter from its type and its default.
func (f *file) isParameter(i int32) bool {
	if f.Tokens[i].Kind != token.Local || f.openers[i] < 0 || f.opener(i) == '[' || f.is(i+1, ".") {
		return false
	}
	for k := f.itemAround(i).From; k < i; k++ {
		if f.is(k, ":") || f.is(k, "=") {
			return false
		}
	}
	return true
}

// defines reports whether the file gives a name its meaning, outside any function's body.
func (f *file) defines(key nameKey) bool {
	return f.hasWhere(f.All(), key, func(i int32) bool {
		if f.namesFunction(i) {
			return true
		}
		return f.functionOn(f.Line(i)) == nil && (f.declares(i) || f.is(i-1, "define") || f.is(i-1, "struct") && f.is(i+1, "{"))
	})
}

func (f *file) isImportedKey(key nameKey) bool {
	return slices.ContainsFunc(f.Imports.Bindings, func(b token.Binding) bool { return token.Hash(b.Name) == key.hash })
}

// sees reports whether a variable stands before a token of a function, in a block that is still open there.
func (f *file) sees(function code.Span, at int32, key nameKey) bool {
	return f.hasWhere(span(function.From, at), key, func(i int32) bool {
		block := f.blockOf(i)
		return block < function.From || f.closer(block) >= at
	})
}

// blockOf returns the brace of the block that a variable lives in. For one that a header declares, that is the block
// after it.
func (f *file) blockOf(i int32) int32 {
	line := f.OnLines(f.Line(i), 1)
	if f.is(line.To-1, "{") && f.Tokens[line.From].Kind <= token.Keyword && slices.ContainsFunc(f.occurrences(line, f.key(i)), f.declares) {
		if f.is(line.From, "}") || f.Tokens[line.From].Decides() && !f.is(line.From, "guard") {
			return line.To - 1
		}
	}
	block := f.openers[i]
	for block >= 0 && (!f.is(block, "{") || f.isLiteral(block) || f.is(f.closer(block)+1, "=")) {
		block = f.openers[block]
	}
	return block
}
