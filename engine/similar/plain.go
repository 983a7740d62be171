package similar

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// This file reads what the tokenizer leaves whole or plain: text of no known language, and the inside of strings.

// markRemarks turns into comments what most formats take for one, and the lines that import something.
func markRemarks(tokens []token.Token, src []byte) {
	line, end := int32(-1), 0
	closes := map[string]bool{"*/": true, "-->": true} // Whether there is one further on.
	for i, t := range tokens {
		leads, at := t.Line != line, int(t.Start)
		if line = t.Line; at >= end && (leads || t.Kind <= token.Operator && src[at-1] <= ' ') {
			if closer := remarkCloser(src[at:], leads); closer == "\n" || closes[closer] {
				n := bytes.Index(src[at:], []byte(closer))
				if closes[closer] = n >= 0; n >= 0 {
					end = at + n + len(closer)
				} else if closer == "\n" {
					end = len(src)
				}
			}
		}
		if at < end {
			tokens[i].Kind = token.Comment
		}
	}
}

// remarkCloser returns what ends the remark that text starts with, or "".
func remarkCloser(text []byte, leadsLine bool) string {
	starts := func(openers ...string) bool {
		return slices.ContainsFunc(openers, func(opener string) bool { return len(text) >= len(opener) && string(text[:len(opener)]) == opener })
	}
	switch {
	case starts("<!--"):
		return "-->"
	case starts("/* ", "/**", "/*\n", "/*\r"):
		return "*/"
	case starts("# ", "// "), leadsLine && !starts("#define") && starts("#", "//", ";", "-- ", "% ", "%%", ":: ", "REM ", "rem ", "@REM", "import "):
		return "\n"
	}
	return ""
}

func withoutRemarks(tokens []token.Token, src []byte) []token.Token {
	markRemarks(tokens, src)
	return slices.DeleteFunc(tokens, func(t token.Token) bool { return t.Kind == token.Comment })
}

// appendString appends a string, opened up if it has several lines, which often hold a script or a query, or if it has
// variables in it, which a twin may have renamed.
func appendString(dst []token.Token, t token.Token, src []byte) []token.Token {
	text, first := src[t.Start:t.End], len(dst)
	isLong := bytes.IndexByte(text, '\n') >= 0
	if !isLong && (text[0] == '\'' && !takesBraces(t, src) || !bytes.ContainsAny(text, `${(`)) {
		return append(dst, t)
	}
	dst = wordsOf(dst, t, src)
	if !markVariables(dst[first:], src, takesBraces(t, src)) && !isLong {
		return append(dst[:first], t)
	}
	if isLong {
		return dst[:first+len(withoutRemarks(dst[first:], src))]
	}
	return dst
}

// takesBraces reports whether a string has the prefix that makes {x} a variable in Python and C#.
func takesBraces(t token.Token, src []byte) bool {
	return t.Start > 0 && (src[t.Start-1] == 'f' || src[t.Start-1] == '$')
}

// markVariables finds, among the words of a string, those in $x, ${x}, #{x}, \(x) and perhaps {x}.
func markVariables(words []token.Token, src []byte, bareBraces bool) (found bool) {
	depth := 0
	for i := 1; i < len(words); i++ {
		t := &words[i]
		switch c, before := src[t.Start], src[t.Start-1]; {
		case t.Kind == token.Word && (depth > 0 || before == '$'):
			if found = true; before != '.' && (int(t.End) == len(src) || src[t.End] != '(') {
				t.Kind = token.Local
			}
		case c == '{' && (bareBraces || before == '$' || before == '#'), c == '(' && before == '\\', depth > 0 && (c == '{' || c == '('):
			depth++
		case depth > 0 && (c == '}' || c == ')'):
			depth--
		}
	}
	return found
}
