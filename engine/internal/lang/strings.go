package lang

import (
	"bytes"
	"slices"
)

// Words appends the words and marks inside a token, such as a comment.
func (t Token) Words(dst []Token, src []byte) []Token {
	return Section{&plainText, t.Start, t.End, t.Line}.Tokens(dst, src)
}

// Parts appends a string as its words if it has variables in it, which then have the kind Local, or if it has several
// lines, which often hold a script or a query. It appends any other string as it is.
func (t Token) Parts(dst []Token, src []byte) []Token {
	text := src[t.Start:t.End]
	isLong := bytes.IndexByte(text, '\n') >= 0
	bareBraces := takesBareBraces(t, src)
	mayHaveVariables := (text[0] != '\'' || bareBraces) && bytes.ContainsAny(text, `${(`)
	if !isLong && !mayHaveVariables {
		return append(dst, t)
	}
	first := len(dst)
	dst = t.Words(dst, src)
	hasVariables := markVariables(dst[first:], src, bareBraces)
	switch {
	case isLong:
		plainText.MarkComments(dst[first:], src)
		kept := slices.DeleteFunc(dst[first:], func(word Token) bool { return word.Kind == Comment })
		return dst[:first+len(kept)]
	case hasVariables:
		return dst
	}
	return append(dst[:first], t)
}

// takesBareBraces reports whether a string has the prefix that makes {x} a variable in Python and C#.
func takesBareBraces(t Token, src []byte) bool {
	return t.Start > 0 && (src[t.Start-1] == 'f' || src[t.Start-1] == '$')
}

// markVariables finds, among the words of a string, those in $x, ${x}, #{x}, \(x) and perhaps {x}.
func markVariables(words []Token, src []byte, bareBraces bool) (found bool) {
	depth := 0
	for i := 1; i < len(words); i++ {
		t := &words[i]
		c, before := src[t.Start], src[t.Start-1]
		opensCode := c == '{' && (bareBraces || before == '$' || before == '#') || c == '(' && before == '\\'
		switch {
		case t.Kind == Word && (depth > 0 || before == '$'):
			found = true
			isCalled := int(t.End) < len(src) && src[t.End] == '('
			if before != '.' && !isCalled {
				t.Kind = Local
			}
		case opensCode, depth > 0 && (c == '{' || c == '('):
			depth++
		case depth > 0 && (c == '}' || c == ')'):
			depth--
		}
	}
	return found
}
