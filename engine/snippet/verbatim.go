package snippet

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// pastes finds the snippet's very text on lines of its own. Tokens alone can miss that: cut out of a comment, a string
// or a list of imports, the same text is read otherwise.
func (q *Query) pastes(file *code.File) []Match {
	text := bytes.TrimSpace(q.snippet.Src)
	above, below, _ := bytes.Cut(q.snippet.Src, text)
	var matches []Match
	line, counted := 0, 0
	for from := 0; ; {
		n := bytes.Index(file.Src[from:], text)
		if n < 0 {
			return matches
		}
		start, end := from+n, from+n+len(text)
		lineStart, lineEnd := file.LineStart(int32(start)), file.LineEnd(int32(end))
		if len(bytes.TrimSpace(file.Src[lineStart:lineEnd])) > len(text) {
			from = file.LineEnd(int32(start))
			continue
		}
		line += int(lang.CountLines(file.Src[counted:start]))
		counted, from = start, end
		// Blank lines around the snippet are part of the match, if the file has them too.
		place := Place{Path: file.Path, Line: line, Count: int(lang.CountLines(text)) + 1}
		if bytes.HasSuffix(file.Src[:start], above) {
			blank := int(lang.CountLines(above))
			if at := start - len(above); at == 0 || file.Src[at-1] == '\n' {
				place.Line -= blank
				place.Count += blank
			}
		}
		if bytes.HasPrefix(file.Src[end:], below) {
			place.Count += max(int(lang.CountLines(below))-1, 0)
		}
		matches = append(matches, Match{Place: place, Similarity: 1, Verbatim: true})
	}
}
