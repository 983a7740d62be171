package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A nameKey is a word or a literal. A field is not the variable that is spelled like it.
type nameKey struct {
	hash     uint32
	isMember bool
}

func (f *file) key(i int32) nameKey {
	return nameKey{f.Tokens[i].Hash, f.Tokens[i].IsWord() && (f.isSelected(i) || f.isLabel(i))}
}

// isSelected reports whether a word follows ".", "->" or the like.
func (f *file) isSelected(i int32) bool {
	return f.is(i-1, ".") && !f.is(i-2, "..") || f.is(i-1, "->") && f.Tokens[i-1].End == f.Tokens[i].Start || f.is(i-1, "::") || f.is(i-1, "?.")
}

// isLabel reports whether a word names an argument, or a field of a literal.
func (f *file) isLabel(i int32) bool {
	beginsItem := f.is(i-1, ",") || f.is(i-1, "(") || f.is(i-1, "{")
	if !beginsItem || f.isInString(i) || !f.is(i+1, ":") && !f.is(i+1, "=") {
		return false
	}
	if f.is(i+1, ":") && f.opener(i) == '{' {
		return true
	}
	// Among a function's parameters, the same marks declare a variable.
	return f.opener(i) == '(' && f.callee(i) >= 0 && !f.namesFunction(f.callee(i)) && (f.is(i+1, ":") || f.Tokens[i].End == f.Tokens[i+1].Start)
}

// isShorthand reports whether a word in braces stands for both a field and a variable.
func (f *file) isShorthand(i int32) bool {
	isItem := (f.is(i-1, "{") || f.is(i-1, ",")) && (f.is(i+1, "}") || f.is(i+1, ","))
	return isItem && f.opener(i) == '{' && f.Language.Reach() == token.InFile && !f.isInString(i)
}

func (f *file) namesFunction(i int32) bool {
	_, found := slices.BinarySearchFunc(f.Functions, f.Tokens[i].Start, func(f code.Function, start int32) int { return int(f.NameStart - start) })
	return found
}

// callee returns the name of the function or type whose brackets a token is directly in, or -1.
func (f *file) callee(i int32) int32 {
	name := f.openers[i] - 1
	if f.is(name, "!") {
		name--
	}
	switch {
	case name < 0 || !f.Tokens[name].IsWord() || f.opener(i) == '[':
		return -1
	case f.opener(i) == '{' && !f.isLiteral(f.openers[i]):
		return -1
	}
	return name
}

// isLiteral reports whether a bracket holds a list of items, and no statements.
func (f *file) isLiteral(opener int32) bool {
	if !f.is(opener, "{") {
		return true
	}
	return f.is(f.closer(opener)-1, ",") || f.is(opener+2, ":") || f.is(opener-1, "=")
}

// declares guesses whether a word is given its meaning where it stands.
func (f *file) declares(i int32) bool {
	if f.key(i).isMember || f.isInString(i) {
		return false
	}
	first, last := i, i // Of a list of names, as in "a, b := f()".
	for f.is(first-1, ",") && first >= 2 && f.Tokens[first-2].IsWord() {
		first -= 2
	}
	for f.is(last+1, ",") && last+2 < f.All().To && f.Tokens[last+2].IsWord() {
		last += 2
	}
	if f.is(first-1, "$") {
		first--
	}
	if f.opener(i) == '(' && last > i && f.is(last+1, "=") { // Arguments, the last of them named.
		return false
	}
	if first > 0 && f.bracket(first-1) > 0 && !f.is(last+1, "=") && !f.is(last+1, ":=") { // A pattern, or a lambda's parameters.
		first--
		last = f.closer(first)
	}
	return f.followsDeclarer(first) || f.is(last+1, ":=") || f.is(last+1, "=") || f.is(last+1, "=>") || f.is(first-1, "|") && f.is(last+1, "|")
}

// introduces is declares without the assignments, where the language tells the two apart.
func (f *file) introduces(i int32) bool {
	line := f.OnLines(f.Line(i), 1)
	isMarked := f.uses(span(line.From, i), token.Declares) || f.opener(i) == '(' || holds(f.Slice(span(i, line.To)), token.Token{Hash: token.Hash(":=")})
	return f.declares(i) && (isMarked || !f.Language.RejectsUnused())
}

func (f *file) followsDeclarer(i int32) bool {
	for f.is(i-1, "*") && i > 1 && f.Tokens[i-2].Kind != token.Local {
		i--
	}
	if i == 0 || f.StartsLine(i) || f.bracket(i) > 0 && f.Tokens[i-1].IsWord() {
		return false
	}
	before := f.Tokens[i-1]
	return before.Use() == token.Declares || before.Kind == token.Type || f.is(i-1, "for")
}

// namesIn returns the words among some tokens.
func (f *file) namesIn(s code.Span) map[nameKey]bool {
	names := map[nameKey]bool{}
	for i := s.From; i < s.To; i++ {
		if f.Tokens[i].IsWord() {
			names[f.key(i)] = true
		}
	}
	return names
}

// mentions reports whether the file has a word, in any role.
func (f *file) mentions(hash uint32) bool {
	return f.names()[nameKey{hash, false}] || f.names()[nameKey{hash, true}]
}

// occurrences returns where a name stands among some tokens.
func (f *file) occurrences(s code.Span, key nameKey) []int32 {
	var all []int32
	f.hasWhere(s, key, func(i int32) bool {
		all = append(all, i)
		return false
	})
	return all
}

func (f *file) has(s code.Span, key nameKey) bool {
	return f.hasWhere(s, key, func(int32) bool { return true })
}

// hasWhere reports whether a name stands, among some tokens, at a place that passes a test. It stops at the first.
func (f *file) hasWhere(s code.Span, key nameKey, passes func(i int32) bool) bool {
	for i := s.From; i < s.To; i++ {
		if f.Tokens[i].Hash == key.hash && f.key(i) == key && passes(i) {
			return true
		}
	}
	return false
}

func (f *file) uses(s code.Span, use token.Use) bool {
	return slices.ContainsFunc(f.Slice(s), func(t token.Token) bool { return t.Use() == use })
}

// isImported reports whether a word is one that the file imports.
func (f *file) isImported(i int32) bool {
	_, ok := f.Imports.Find(string(f.Text(i)))
	return ok && !f.key(i).isMember
}

// widened returns a span with up to margin more tokens on each side.
func (f *file) widened(s code.Span, margin int32) code.Span {
	return code.Span{From: min(max(s.From-margin, 0), f.All().To), To: max(min(s.To+margin, f.All().To), 0)}
}

func holds(tokens []token.Token, wanted token.Token) bool {
	return slices.ContainsFunc(tokens, func(t token.Token) bool { return t.Hash == wanted.Hash })
}

func sameText(a, b token.Token) bool {
	return a.Hash == b.Hash
}
