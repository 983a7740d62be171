package syntax

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/token"
)

// A NameKey is a word or a literal. A field is not the variable that is spelled like it.
type NameKey struct {
	Hash     uint32
	IsMember bool
}

// Free returns the key of a word that is no member.
func Free(hash uint32) NameKey { return NameKey{Hash: hash} }

// Key returns that of a token.
func (f *File) Key(i int32) NameKey {
	return NameKey{f.Tokens[i].Hash, f.Tokens[i].IsWord() && (f.IsSelected(i) || f.IsLabel(i))}
}

// IsSelected reports whether a word follows ".", "->" or the like.
func (f *File) IsSelected(i int32) bool {
	if f.Is(i-1, lang.PointerArrow) { // With a space after it, it leads to a result or a body.
		return f.Tokens[i-1].End == f.Tokens[i].Start
	}
	return f.Is(i-1, ".") && !f.Is(i-2, lang.RangeMark) || f.Is(i-1, lang.PathMark) || f.Is(i-1, lang.OptionalDot)
}

// IsLabel reports whether a word names an argument, or a field of a literal.
func (f *File) IsLabel(i int32) bool {
	beginsItem := f.Is(i-1, ",") || f.Is(i-1, "(") || f.Is(i-1, "{")
	if !beginsItem || f.IsInString(i) || !f.Is(i+1, ":") && !f.Is(i+1, "=") {
		return false
	}
	if f.Is(i+1, ":") && f.Opener(i) == '{' {
		return true
	}
	// Among a function's parameters, the same marks declare a variable.
	isArgument := f.Opener(i) == '(' && f.Callee(i) >= 0 && !f.NamesFunction(f.Callee(i))
	return isArgument && (f.Is(i+1, ":") || f.Tokens[i].End == f.Tokens[i+1].Start)
}

// IsShorthand reports whether a word in braces stands for both a field and a variable.
func (f *File) IsShorthand(i int32) bool {
	isItem := (f.Is(i-1, "{") || f.Is(i-1, ",")) && (f.Is(i+1, "}") || f.Is(i+1, ","))
	return isItem && f.Opener(i) == '{' && f.Language.Reach() == token.InFile && !f.IsInString(i)
}

// NamesFunction reports whether a token is the name in a function's header.
func (f *File) NamesFunction(i int32) bool {
	byStart := func(f code.Function, start int32) int { return int(f.NameStart - start) }
	_, found := slices.BinarySearchFunc(f.Functions, f.Tokens[i].Start, byStart)
	return found
}

// Declares guesses whether a word is given its meaning where it stands.
func (f *File) Declares(i int32) bool {
	if f.Key(i).IsMember || f.IsInString(i) {
		return false
	}
	first, last := i, i // Of a list of names, as in "a, b := f()".
	for f.Is(first-1, ",") && first >= 2 && f.Tokens[first-2].IsWord() {
		first -= 2
	}
	for f.Is(last+1, ",") && last+2 < f.All().To && f.Tokens[last+2].IsWord() {
		last += 2
	}
	if f.Is(first-1, lang.Sigil) {
		first--
	}
	if f.Opener(i) == '(' && last > i && f.Is(last+1, "=") { // Arguments, the last of them named.
		return false
	}
	isAssigned := func() bool { return f.Is(last+1, "=") || f.Is(last+1, lang.ShortDeclarer) }
	if first > 0 && f.Bracket(first-1) > 0 && !isAssigned() { // A pattern, or a lambda's parameters.
		first--
		last = f.Closer(first)
	}
	isOfLambda := f.Is(last+1, lang.LambdaArrow) || f.Is(first-1, lang.ClosureBar) && f.Is(last+1, lang.ClosureBar)
	return f.followsDeclarer(first) || isAssigned() || isOfLambda
}

// Introduces is declares without the assignments, where the language tells the two apart.
func (f *File) Introduces(i int32) bool {
	line := f.LineOf(i)
	isMarked := f.Uses(Range(line.From, i), token.Declares) || f.Opener(i) == '(' || f.IsBeforeShortDeclarer(i)
	return f.Declares(i) && (isMarked || !f.Language.RejectsUnused())
}

// IsBeforeShortDeclarer reports whether the rest of a token's line has the mark that declares and assigns at once.
func (f *File) IsBeforeShortDeclarer(i int32) bool {
	return Contains(f.Tokens[i:f.LineOf(i).To], token.Token{Hash: token.Hash(lang.ShortDeclarer)})
}

func (f *File) followsDeclarer(i int32) bool {
	for f.Is(i-1, "*") && i > 1 && f.Tokens[i-2].Kind != token.Local {
		i--
	}
	if i == 0 || f.StartsLine(i) || f.Bracket(i) > 0 && f.Tokens[i-1].IsWord() {
		return false
	}
	before := f.Tokens[i-1]
	return before.Use() == token.Declares || before.Kind == token.Type || f.Is(i-1, lang.ForWord)
}

func (f *File) findNames() map[NameKey][]int32 {
	names := map[NameKey][]int32{}
	for i := range f.All().To {
		if f.Tokens[i].IsWord() {
			names[f.Key(i)] = append(names[f.Key(i)], i)
		}
	}
	return names
}

// Mentions reports whether the file has a word, in any role.
func (f *File) Mentions(hash uint32) bool {
	return f.Names()[NameKey{hash, false}] != nil || f.Names()[NameKey{hash, true}] != nil
}

// Occurrences returns where a name stands among some tokens.
func (f *File) Occurrences(s code.Span, key NameKey) []int32 {
	var all []int32
	f.HasWhere(s, key, func(i int32) bool {
		all = append(all, i)
		return false
	})
	return all
}

// Has reports whether a name stands among some tokens.
func (f *File) Has(s code.Span, key NameKey) bool {
	return f.HasWhere(s, key, func(int32) bool { return true })
}

// HasWhere reports whether a name stands, among some tokens, at a place that passes a test. It stops at the first.
func (f *File) HasWhere(s code.Span, key NameKey, passes func(i int32) bool) bool {
	for i := s.From; i < s.To; i++ {
		if f.Tokens[i].Hash == key.Hash && f.Key(i) == key && passes(i) {
			return true
		}
	}
	return false
}

// Uses reports whether one of some tokens has a use.
func (f *File) Uses(s code.Span, use token.Use) bool {
	return slices.ContainsFunc(f.Slice(s), func(t token.Token) bool { return t.Use() == use })
}

// IsImported reports whether a word is one that the file imports.
func (f *File) IsImported(i int32) bool {
	_, ok := f.Imports.Find(string(f.Text(i)))
	return ok && !f.Key(i).IsMember
}

// Widened returns a span with up to margin more tokens on each side.
func (f *File) Widened(s code.Span, margin int32) code.Span {
	return code.Span{From: min(max(s.From-margin, 0), f.All().To), To: max(min(s.To+margin, f.All().To), 0)}
}

// Contains reports whether one of the tokens has the text of the wanted one.
func Contains(tokens []token.Token, wanted token.Token) bool {
	return slices.ContainsFunc(tokens, func(t token.Token) bool { return t.Hash == wanted.Hash })
}

// SameText goes by the hashes.
func SameText(a, b token.Token) bool {
	return a.Hash == b.Hash
}

// SameTexts is SameText for two runs of tokens.
func SameTexts(a, b []token.Token) bool { return slices.EqualFunc(a, b, SameText) }

// PartsOf splits a name or a string into its words, in lower case.
func PartsOf(text []byte) []string {
	var parts []string
	isSeparator := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for _, word := range bytes.FieldsFunc(text, isSeparator) {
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
