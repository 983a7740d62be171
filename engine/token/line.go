package token

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// A Line is one line in a language that is not known, without the white space around it.
//
// Its methods guess, from marks that many languages share and without the lines around it. That is enough to choose
// between diffs that are all correct. Whatever depends on being right should ask a [Language].
type Line []byte

// Opens guesses whether the line opens a block or a list.
func (l Line) Opens() bool {
	return l.endsInAny("{([:")
}

// IsLoneBrace reports whether the line only opens the block whose header stands above it.
func (l Line) IsLoneBrace() bool {
	return string(l) == "{"
}

// Continues guesses whether the line's statement goes on in the next line.
func (l Line) Continues() bool {
	return l.endsInAny(`,\&|+=`)
}

// IsJoined guesses whether the line's last mark only says that it goes on in the next line.
func (l Line) IsJoined() bool {
	return l.endsInAny(`\`)
}

// OpensValue guesses whether the line ends in a parenthesis that is no call's, and is there to hold the next lines.
func (l Line) OpensValue() bool {
	return bytes.HasSuffix(l, []byte(" ("))
}

// ContinuesString guesses whether the line goes on with a string that the line above it ends in.
func (l Line) ContinuesString(above Line) bool {
	return above.endsInAny(`"`) && l.startsWithAny(`"`, `f"`)
}

// IsWrapping guesses whether the text is one of the marks that formatters add and drop as they break lines, or
// that [Line.Prose] drops if they come to begin one.
func (l Line) IsWrapping() bool {
	return len(l) == 1 && l.endsInAny(`(),"/*>-`)
}

// Closes guesses whether the line closes a block, a list, an element or a string of several lines.
func (l Line) Closes() bool {
	if l.startsWithAny("}", ")", "]", "</", "#endif") {
		return true
	}
	switch string(bytes.TrimRight(l, ";,.")) {
	case "end", "@end", "fi", "done", "esac", "endif", "break", "'", `"`:
		return true
	}
	return false
}

// IsComment guesses whether the line is a comment, or a part of one. Marks that are also operators or begin
// directives, such as "*" and "#", count only alone or before a space.
func (l Line) IsComment() bool {
	return lang.LooksLikeComment(l)
}

// OpensComment guesses whether the line is the first of a block comment.
func (l Line) OpensComment() bool {
	return l.startsWithAny("/*", "<!--")
}

// ContinuesComment guesses whether the line is a later one of a block comment.
func (l Line) ContinuesComment() bool {
	return lang.ContinuesComment(l)
}

// ClosesComment guesses whether the line is the last of a block comment or a doc string.
func (l Line) ClosesComment() bool {
	return bytes.HasSuffix(l, []byte("*/")) || bytes.HasSuffix(l, []byte(`"""`))
}

// IsAttribute guesses whether the line belongs to the declaration below it, as a decorator or an annotation does.
func (l Line) IsAttribute() bool {
	if l.startsWithAny("@", "#[", "#if", "template") {
		return !l.Closes()
	}
	// As in C#: [Serializable].
	return len(l) > 2 && l[0] == '[' && l[1] >= 'A' && l[1] <= 'Z' && l.endsInAny("]")
}

// IsImport guesses whether the line is an import, include or package statement, or one entry of a list of imports.
func (l Line) IsImport() bool {
	if l.isQuotedPath() || l.startsWithAny("import ", "#include", "#import", "package ", "require ", "using ", "use ") {
		return true
	}
	return l.startsWithAny("from ") && bytes.Contains(l, []byte(" import "))
}

// isQuotedPath matches an entry of Go's imports: one string, perhaps after a name.
func (l Line) isQuotedPath() bool {
	endsInOnlyString := l.endsInAny(`"`) && bytes.Count(l, []byte{'"'}) == 2
	return endsInOnlyString && bytes.Count(l, []byte{' '}) <= 1 && !bytes.ContainsAny(l, ":=(")
}

// Prose returns the line without the marks of a comment, a quotation or a list that begin it. If no white space
// parts such marks from more text, it returns the whole line.
func (l Line) Prose() Line {
	return lang.WithoutLeader(l)
}

func (l Line) startsWithAny(prefixes ...string) bool {
	return lang.HasAnyPrefix(l, prefixes...)
}

func (l Line) endsInAny(marks string) bool {
	return len(l) > 0 && lang.IsOneOf(l[len(l)-1], marks)
}
