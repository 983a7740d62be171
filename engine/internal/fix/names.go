package fix

import (
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Fault is a word of the fix that would not mean at the twin what it means in the edited copy.
type Fault struct {
	Kind FaultKind
	word string
}

// A FaultKind says what is wrong with a word.
type FaultKind uint8

// The kinds of fault, the gravest last.
const (
	NoFault  FaultKind = iota
	Guessed            // The twin seems to have its own word for it.
	Captured           // The twin has the word, for something else.
	Unknown            // Nothing shows that it exists there.
	Missing            // It belongs to the edited copy alone.
)

func (f Fault) String() string {
	return fmt.Sprintf([...]string{
		Guessed:  "the twin's word for %s would be a guess",
		Captured: "the twin already uses %s for something else",
		Unknown:  "%s is not known to exist at the twin",
		Missing:  "the twin has no %s",
	}[f.Kind], "`"+f.word+"`")
}

// CheckNames looks up at the twin each word that the carried edits write.
func CheckNames(m *match.Match) *Names {
	n := &Names{match: m, twin: m.Twin, theirs: m.Theirs, carried: m.Carried}
	n.dictionary = map[syntax.NameKey][]match.TokenPair{}
	for pair := range m.Whole.Pairs {
		if key := m.Old.Key(pair.Own); m.Old.Tokens[pair.Own].IsWord() && m.Twin.Tokens[pair.Twin].IsWord() {
			n.dictionary[key] = append(n.dictionary[key], pair)
		}
	}
	traits, _ := m.Traits()
	for _, c := range n.carried {
		for i := c.Inserted.From; i < c.Inserted.To; i++ {
			if kind := n.checkToken(c, i, traits); kind > n.Fault.Kind {
				n.Fault = Fault{kind, string(c.New.Text(i))}
			}
		}
	}
	return n
}

func (n *Names) checkToken(c match.Candidate, i int32, traits []string) FaultKind {
	t := c.New.Tokens[i]
	isBuiltIn := t.Kind == token.Type && c.Language().IsBuiltIn(string(c.New.Text(i)))
	isNewBuiltIn := isBuiltIn && !c.Old.Has(c.Deleted, c.New.Key(i))
	isTwinsSelf := t.Use() == token.Self && n.twin.Has(n.theirs.Span, c.New.Key(i))
	if t.Kind < token.String || t.Kind == token.Number || isNewBuiltIn || isTwinsSelf {
		return NoFault
	}
	if known, ok := n.translate(c, i); ok {
		return n.checkTranslated(c, i, known)
	}
	kind := NoFault
	switch {
	case !t.IsWord() || t.Kind == token.Word:
	case c.New.IsSelected(i):
		kind = n.checkMember(c, i)
	case c.New.IsLabel(i):
	case n.isDeclaredByFix(c, i):
		return n.checkDeclared(c, i)
	case n.isHidden(c, i):
		return Missing
	default:
		kind = n.checkFree(c, i)
	}
	if match.SharesPart(syntax.PartsOf(c.New.Text(i)), traits) && !n.twin.Has(n.theirs.Span, c.New.Key(i)) {
		return max(kind, Guessed)
	}
	return kind
}

func (n *Names) checkTranslated(c match.Candidate, i int32, known translation) FaultKind {
	key := c.New.Key(i)
	isRenamed := !syntax.SameText(c.New.Tokens[i], n.twin.Tokens[known.at])
	switch {
	case isRenamed && n.twin.Is(known.at, lang.Blank) && !c.New.Declares(i): // The twin discards that value.
		return Missing
	case !known.isSure || isRenamed && (c.New.IsShorthand(i) || n.mergesVariables(c, i)):
		return Guessed
	case isRenamed && n.twin.NamesFunction(known.at) && c.New.Declares(i) && !c.New.NamesFunction(i):
		return Guessed // It is a variable, named like the function.
	case key.IsMember && c.New.IsSelected(i) && !n.selectsAlike(c, i):
		return n.checkMember(c, i)
	case key.IsMember || c.New.Tokens[i].Kind != token.Local:
		return NoFault
	}
	return n.checkScope(c, i, n.twin.Key(known.at))
}

// mergesVariables reports whether a variable of the edit gets the twin's name that another one keeps.
func (n *Names) mergesVariables(c match.Candidate, i int32) bool {
	name := token.Hash(n.spelling(c, i))
	keepsName := func(k int32) bool { return token.Hash(n.spelling(c, k)) == name }
	isVariable := c.New.Tokens[i].Kind == token.Local && !c.New.Key(i).IsMember
	return isVariable && c.New.HasWhere(c.Inserted, syntax.Free(name), keepsName)
}

// checkScope asks that a variable be in scope at the twin just if it was in the edited copy.
func (n *Names) checkScope(c match.Candidate, i int32, theirs syntax.NameKey) FaultKind {
	ownSees := sees(c.Old, c.Before.Span, c.Deleted.From, c.New.Key(i))
	twinSees := sees(n.twin, n.theirs.Span, c.At, theirs)
	switch isDeclared := n.isDeclaredByFix(c, i); {
	case ownSees && !twinSees && c.New.Declares(i):
		return Unknown
	case ownSees && !twinSees && !isDeclared && !isImportedKey(n.twin, theirs):
		return Missing
	case !ownSees && twinSees && c.New.Declares(i) && !c.Old.Has(c.Deleted, c.New.Key(i)):
		return Captured
	}
	return NoFault
}

func (n *Names) isDeclaredByFix(c match.Candidate, i int32) bool {
	return slices.ContainsFunc(n.carried, func(other match.Candidate) bool {
		return slices.ContainsFunc(c.New.Occurrences(other.Inserted, c.New.Key(i)), func(k int32) bool {
			return c.New.Declares(k) || k < c.New.HeaderOf(c.After).End && c.New.IsParameter(k)
		})
	})
}

func (n *Names) checkDeclared(c match.Candidate, i int32) FaultKind {
	key := c.New.Key(i)
	switch {
	case c.New.Is(i, lang.Blank):
		return NoFault
	case c.Old.Has(c.Before.Span, key):
		return n.checkVariable(c, i)
	case isImportedKey(n.twin, key), n.twin.Has(n.theirs.Span, key):
		return Captured
	}
	return NoFault
}

// isHidden reports whether the change brought a name into its file, within a function or a class that the twin is
// not in.
func (n *Names) isHidden(c match.Candidate, i int32) bool {
	isNew := !c.Old.Mentions(c.New.Tokens[i].Hash)
	return isNew && slices.ContainsFunc(c.New.Names()[c.New.Key(i)], func(k int32) bool {
		if !c.New.Declares(k) && !c.New.NamesFunction(k) || len(c.New.Indent(k)) == 0 || c.New.Opener(k) == '(' {
			return false
		}
		around := blockAround(c.New, k)
		return !c.IsInSameFile() || c.At < around.From || c.At > around.To
	})
}

// redeclares reports whether the edit declares a name for a whole folder, and the twin is in that folder.
func redeclares(c match.Candidate) bool {
	if c.Language().Reach() != token.InFolder || !c.IsInSameFolder() {
		return false
	}
	for i := c.Inserted.From; i < c.Inserted.To; i++ {
		isDeclared := i > 0 && c.New.Tokens[i-1].Use() == token.Declares && c.New.Tokens[i].IsWord()
		isNew := isDeclared && !c.New.Is(i, lang.Blank) && !c.Old.Has(c.Deleted, c.New.Key(i))
		if isNew && c.New.Openers[i] < 0 && c.Twin.Openers[c.At] < 0 {
			return true
		}
	}
	return false
}

// checkVariable is for one of the edited function that the alignment has not paired.
func (n *Names) checkVariable(c match.Candidate, i int32) FaultKind {
	key := c.New.Key(i)
	for pair := range n.match.Whole.Pairs {
		if n.twin.Key(pair.Twin) == key && n.match.Old.Key(pair.Own) != key {
			return Captured
		}
	}
	if !n.twin.Has(n.theirs.Span, key) && sees(c.New, c.After.Span, c.Inserted.From, key) {
		return Missing
	}
	return n.checkScope(c, i, key)
}

// checkFree is for a word that is no member, and that the fix does not declare.
func (n *Names) checkFree(c match.Candidate, i int32) FaultKind {
	key, word := c.New.Key(i), string(c.New.Text(i))
	if binding, ok := c.New.Imports.Find(word); ok && !isVariable(c.New, c.After, key) {
		return n.bring(binding, key)
	}
	if isVariable(c.New, c.After, key) {
		if !n.twin.Has(n.theirs.Span, key) {
			return Missing
		}
		return n.checkVariable(c, i)
	}
	language := c.Language()
	isSameFolder := c.IsInSameFolder()
	isReached := language.Reach() == token.InFolder && isSameFolder
	switch {
	case language.IsBuiltIn(word):
		return NoFault
	case isVariable(n.twin, n.theirs, key):
		return Captured
	case c.IsInSameFile() || n.twin.Names()[key] != nil || isImportedKey(n.twin, key):
		return NoFault
	case defines(c.New, key) && (!isReached || isInContainer(c.New, c.After)):
		return Missing
	case language.Reach() == token.InFolder && !isSameFolder, c.New.Is(i-1, lang.LifetimeMark):
		return Unknown
	case language.Reach() != token.InFolder:
		return n.bringUnlisted(c)
	}
	return NoFault
}

// isVariable reports whether a name is a parameter of a function, or is declared in it.
func isVariable(f *syntax.File, s syntax.Scope, key syntax.NameKey) bool {
	h := f.HeaderOf(s)
	return s.Function != nil && f.HasWhere(s.Span, key, func(i int32) bool {
		isLabel := f.StartsLine(i) && f.Is(i+1, ":") && f.StartsLine(i+2)
		if i < h.End {
			return f.IsParameter(i)
		}
		return f.Tokens[i].Kind == token.Local && (isLabel || f.Declares(i))
	})
}

// defines reports whether the file gives a name its meaning, outside any function's body.
func defines(f *syntax.File, key syntax.NameKey) bool {
	return slices.ContainsFunc(f.Names()[key], func(i int32) bool {
		if f.NamesFunction(i) {
			return true
		}
		isMacroOrStruct := f.Is(i-1, lang.MacroWord) || f.Is(i-1, lang.StructWord) && f.Is(i+1, "{")
		return f.FunctionOn(f.Line(i)) == nil && (f.Declares(i) || isMacroOrStruct)
	})
}

func isImportedKey(f *syntax.File, key syntax.NameKey) bool {
	return slices.ContainsFunc(f.Imports.Bindings, func(b token.Binding) bool { return token.Hash(b.Name) == key.Hash })
}

// sees reports whether a variable stands before a token of a function, in a block that is still open there.
func sees(f *syntax.File, function code.Span, at int32, key syntax.NameKey) bool {
	return f.HasWhere(syntax.Range(function.From, at), key, func(i int32) bool {
		block := blockOf(f, i)
		return block < function.From || f.Closer(block) >= at
	})
}

// blockOf returns the brace of the block that a variable lives in. For one that a header declares, that is the block
// after it.
func blockOf(f *syntax.File, i int32) int32 {
	line := f.LineOf(i)
	isHeader := f.Is(line.To-1, "{") && f.Tokens[line.From].Kind <= token.Keyword
	if isHeader && f.HasWhere(line, f.Key(i), f.Declares) {
		if f.Is(line.From, "}") || f.Tokens[line.From].Decides() && !f.Is(line.From, lang.GuardWord) {
			return line.To - 1
		}
	}
	block := f.Openers[i]
	for block >= 0 && (!f.Is(block, "{") || f.IsLiteral(block) || f.Is(f.Closer(block)+1, "=")) {
		block = f.Openers[block]
	}
	return block
}
