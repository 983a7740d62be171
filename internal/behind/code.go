package behind

import (
	"iter"
	"path"
	"slices"
	"sort"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
)

// code is the tokens of those sections of a file that are in a programming language.
type code struct {
	src       []byte
	tokens    []token.Token
	units     []token.Unit      // They count in all tokens.
	languages []*token.Language // Of each unit.
}

func readCode(language *token.Language, src []byte) *code {
	c := &code{src: src}
	if language.IsNotebook() { // Its code has other offsets than its file.
		return c
	}
	for _, section := range language.Read(src).Sections {
		if section.Language.Content() != token.Code || language.Content() == token.Prose {
			continue
		}
		first := len(c.tokens)
		c.tokens = section.Tokens(c.tokens, src)
		for _, u := range section.Language.Units(c.tokens[first:], src) {
			u.First, u.End = u.First+first, u.End+first
			if u.Name >= 0 {
				u.Name += first
			}
			c.units, c.languages = append(c.units, u), append(c.languages, section.Language)
		}
	}
	return c
}

// word returns the text of a token, or "" past either end.
func (c *code) word(i int) string {
	if i < 0 || i >= len(c.tokens) {
		return ""
	}
	return string(c.src[c.tokens[i].Start:c.tokens[i].End])
}

// at returns the token of code that holds an offset, or -1 in a comment, in a string, or outside all code.
func (c *code) at(offset int) int {
	i := sort.Search(len(c.tokens), func(i int) bool { return int(c.tokens[i].End) > offset })
	if i == len(c.tokens) || int(c.tokens[i].Start) > offset {
		return -1
	}
	isPath := c.tokens[i].Kind == token.Import && !isWordByte[c.src[c.tokens[i].Start]]
	if kind := c.tokens[i].Kind; kind == token.Comment || kind == token.String || isPath {
		return -1
	}
	return i
}

func (c *code) startsLine(i int) bool {
	return i == 0 || i >= len(c.tokens) || c.tokens[i-1].Line < c.tokens[i].Line
}

func (c *code) isMember(i int) bool {
	return isListed(". ?. -> ::", c.word(i-1))
}

// The words that the name of a new function, type or constant follows. In C, those of tagWords also precede its uses.
const (
	definingWords = "class interface trait type typealias record protocol object define const def fn func fun function"
	tagWords      = "struct enum union"
)

// definitions yields the tokens that name a function, or a type or constant outside any function.
func (c *code) definitions() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, u := range c.units {
			if u.Name >= 0 && !yield(u.Name) {
				return
			}
			for i := u.First; i < u.End && u.Name < 0; i++ {
				if c.tokens[i].IsWord() && c.defines(i, c.languages[k]) && !yield(i) {
					return
				}
			}
		}
	}
}

func (c *code) defines(i int, language *token.Language) bool {
	if !isCompound(c.src[c.tokens[i].Start:c.tokens[i].End]) {
		return false
	}
	before, name, after := strings.TrimLeft(c.word(i-1), "#"), c.word(i), c.word(i+1)
	isC := language.Family() == "c"
	switch {
	case isListed(tagWords, before) && !c.startsLine(i):
		return !isC || after == "{"
	case isListed(definingWords, before) && !c.startsLine(i):
		return !isC || before != "const"
	}
	// Go's constants have no case of their own, and mostly stand in a list.
	isConstant := name == strings.ToUpper(name) || language.Name() == "go" && c.startsLine(i)
	isSetting := language.Family() == "text" // A script sets it for some other program.
	return isConstant && after == "=" && !c.isMember(i) && !isSetting
}

// mayDefine errs the other way than defines: it also takes a variable, a field, a key or a parameter.
func (c *code) mayDefine(i int) bool {
	before, after := c.word(i-1), c.word(i+1)
	isGivenValue := isListed("= := += ?= : ? ?: =>", after) || c.isInPattern(i)
	if isGivenValue && before != "case" || isListed("as let var val mod } !", before) && after != "(" {
		return true
	}
	if c.tokens[i].Kind == token.Import || c.isMember(i) {
		return false
	}
	if c.startsLine(i) && after == "(" && c.word(i+2) == ")" && c.word(i+3) == "(" { // A function of the shell.
		return true
	}
	followsType := !c.startsLine(i) && (c.tokens[i-1].IsWord() || isListed("* > ]", before))
	isItem := c.startsLine(i) && (after == "," || c.startsLine(i+1) || c.tokens[i+1].IsWord())
	precedesType := isListed("( ,", before) && !c.startsLine(i+1) && (c.tokens[i+1].IsWord() || after == "*")
	return followsType || precedesType || isItem || isListed(definingWords, before) || isListed(tagWords, before)
}

// isInPattern reports whether a name is one of several that are given values at once, as in "{a, b} = c" or "a, b = c".
func (c *code) isInPattern(i int) bool {
	const longestPattern = 200
	for k := i + 1; k < min(i+longestPattern, len(c.tokens)); k++ {
		switch word := c.word(k); {
		case isListed("= :=", word):
			return true
		case c.tokens[k].IsWord() && isListed(", : ... *", c.word(k-1)):
		case isListed("} ] )", word) && isListed("= } ]", c.word(k+1)):
		case !isListed(", : ... *", word):
			return false
		}
	}
	return false
}

// requiredFrom returns the stem of the module that a name comes from in "const {a, b} = require(…)", or "".
func (c *code) requiredFrom(i int) string {
	for c.tokens[i].IsWord() && c.word(i+1) == "," && i+2 < len(c.tokens) {
		i += 2
	}
	if c.word(i) != "}" {
		i++
	}
	if c.word(i)+c.word(i+1)+c.word(i+2)+c.word(i+3) != "}=require(" {
		return ""
	}
	stem, _, _ := strings.Cut(path.Base(strings.Trim(c.word(i+4), `"'`)), ".")
	return stem
}

func (c *code) isFunctionName(i int) bool {
	return slices.ContainsFunc(c.units, func(u token.Unit) bool { return u.Name == i })
}

// imports reports whether a name ends an imported path, or is one of its parts.
func (c *code) imports(name string) bool {
	for i, t := range c.tokens {
		if t.Kind == token.Import && path.Base(strings.Trim(c.word(i), `"'`)) == name {
			return true
		}
	}
	return false
}

// overrides reports whether the function that a token names says that another one is behind it.
func (c *code) overrides(name int) bool {
	for i := name - 1; i >= 0 && c.tokens[name].Line-c.tokens[i].Line <= annotationLines; i-- {
		if c.tokens[i].Overrides() {
			return true
		}
	}
	return false
}
