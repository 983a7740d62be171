package lang

import (
	"bytes"
	"slices"
	"strings"
)

// MarkComments gives the kind Comment to what most formats take for a comment, and to lines that import something.
func (l *Language) MarkComments(tokens []Token, src []byte) {
	if !l.Plain {
		return
	}
	line := int32(-1)
	commentEnd := 0
	var missing []string // Closers that the rest of the text lacks.
	for i, t := range tokens {
		at := int(t.Start)
		beginsLine := t.Line != line
		line = t.Line
		mayOpen := at >= commentEnd && (beginsLine || t.Kind <= Operator && src[at-1] <= ' ')
		if mayOpen {
			closer := plainCommentCloser(src[at:], beginsLine)
			if closer != "" && !slices.Contains(missing, closer) {
				switch n := bytes.Index(src[at:], []byte(closer)); {
				case n >= 0:
					commentEnd = at + n + len(closer)
				case closer == "\n":
					commentEnd = len(src)
				default:
					missing = append(missing, closer)
				}
			}
		}
		if at < commentEnd {
			tokens[i].Kind = Comment
		}
	}
}

// plainCommentCloser returns what ends the comment that text starts with, or "".
func plainCommentCloser(text []byte, beginsLine bool) string {
	if strings.IndexByte("</#;-%:Rr@i", text[0]) < 0 { // It spares most tokens the tests below.
		return ""
	}
	starts := func(openers ...string) bool {
		return slices.ContainsFunc(openers, func(opener string) bool { return HasPrefix(text, opener) })
	}
	switch {
	case starts("<!--"):
		return "-->"
	case starts("/* ", "/**", "/*\n", "/*\r"):
		return "*/"
	case starts("# ", "// "):
		return "\n"
	case !beginsLine || starts("#define"):
	case starts("#", "//", ";", "-- ", "% ", "%%", ":: ", "REM ", "rem ", "@REM", "import "):
		return "\n"
	}
	return ""
}

// IsMarkup reports whether a text in this language is mostly tags. For a plain one, only the text can tell.
func (l *Language) IsMarkup(src []byte) bool {
	const linesPerTag = 8
	return l.Markup || l.Plain && bytes.Count(src, []byte("</")) > int(CountLines(src))/linesPerTag
}

// LooksLikeComment guesses whether the line is a comment, or a part of one.
func LooksLikeComment(line []byte) bool {
	if len(line) == 1 {
		return IsOneOf(line[0], "*#%")
	}
	return HasAnyPrefix(line, "//", "/*", "* ", "*/", "# ", "-- ", ";;", "% ", "%%", "<!--")
}

// ContinuesComment guesses whether the line is a later one of a block comment.
func ContinuesComment(line []byte) bool {
	return HasAnyPrefix(line, "* ", "*/") || string(line) == "*"
}

// WithoutLeader returns the line without the marks of a comment, a quotation or a list that begin it.
func WithoutLeader(line []byte) []byte {
	afterSpace := false
	for i, c := range line {
		switch c {
		case '/', '#', '*', ';', '>', '-':
			afterSpace = false
		case ' ', '\t', '\n', '\v', '\f', '\r':
			afterSpace = true
		default:
			if afterSpace {
				return line[i:]
			}
			return line
		}
	}
	return line
}
