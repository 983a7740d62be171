package page

import (
	"bytes"
	"fmt"
	"html"
	"strings"
	"unicode/utf16"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
)

// Of a line that is longer than this, a page holds only what it shows.
const longestCopied = 64 << 10

var highlightClasses = [cells.Changed]string{
	cells.Comment: "c", cells.Keyword: "k", cells.String: "s", cells.Number: "n", cells.Name: "f", cells.Type: "t",
	cells.Spelled: "x", cells.Echo: "echo",
}

// A changed tab gets its mark from the style sheet, so that the mark is neither copied nor found.
const markedTab = cells.TabMark + "\t"

// AppendCode appends a line, which has kept its tabs, in its highlights. Changed words go into an element named
// changed, such as "ins" or "mark". If the line does not show its source as it is, that goes along for copying.
func AppendCode(dst []byte, line *cells.Line, source []byte, changed string) []byte {
	isAsShown := bytes.Equal(line.Text, source) || strings.ReplaceAll(string(line.Text), markedTab, "\t") == string(source)
	if isAsShown || len(source) > longestCopied {
		return appendHighlights(dst, line, changed)
	}
	dst = append(dst, `<span data-source="`+html.EscapeString(asciiJSON(source))+`">`...)
	return append(appendHighlights(dst, line, changed), "</span>"...)
}

// asciiJSON returns a JSON string that has no character which a terminal or an editor would obey.
func asciiJSON(source []byte) string {
	quoted := []byte{'"'}
	for _, unit := range utf16.Encode(bytes.Runes(source)) {
		if unit < ' ' || unit > '~' || unit == '"' || unit == '\\' {
			quoted = fmt.Appendf(quoted, `\u%04x`, unit)
		} else {
			quoted = append(quoted, byte(unit))
		}
	}
	return string(quoted) + `"`
}

func appendHighlights(dst []byte, line *cells.Line, changed string) []byte {
	for from := 0; from < len(line.Text); {
		highlight, end := line.Highlights[from], from+1
		for end < len(line.Text) && line.Highlights[end] == highlight {
			end++
		}
		escaped := html.EscapeString(string(line.Text[from:end]))
		if highlight >= cells.Changed {
			escaped = strings.ReplaceAll(escaped, markedTab, "<span class=\"tab\">\t</span>")
		}
		switch highlight {
		case cells.Plain:
			dst = append(dst, escaped...)
		case cells.Changed:
			dst = append(dst, "<"+changed+">"+escaped+"</"+changed+">"...)
		case cells.Trailing:
			dst = append(dst, `<span class="trailing" title="white space at the end of the line">`+escaped+"</span>"...)
		default:
			dst = append(dst, `<span class="`+highlightClasses[highlight]+`">`+escaped+"</span>"...)
		}
		from = end
	}
	return dst
}
