package spacing

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// A jsxPart is what some bytes of a file with JSX are.
type jsxPart uint8

const (
	jsxCode jsxPart = iota
	jsxTag
	jsxText
)

// A jsxReader follows elements from the start of a section, which the scanner does not: it takes their text for code.
type jsxReader struct {
	*parsedSection
	scanner *lang.Scanner
	open    []jsxPart // The innermost last.
	codeEnd int       // After the last byte of code that is no comment.
}

// isInElement reports whether an offset is in a tag or in an element's text, and not in code between braces there.
// It takes a cast such as <T>x for a tag, and so errs towards yes.
func (p *parsedSection) isInElement(offset int) bool {
	if !p.hasTags() {
		return false
	}
	r := jsxReader{parsedSection: p, scanner: p.language.NewScanner(p.src), open: []jsxPart{jsxCode}, codeEnd: p.start}
	at := p.start
	for at < offset {
		switch part := r.open[len(r.open)-1]; {
		case p.src[at] == '{':
			r.open = append(r.open, jsxCode)
			at++
			r.codeEnd = at
		case part == jsxCode:
			at = r.readCode(at)
		case part == jsxTag:
			at = r.readTag(at)
		default:
			at = r.readText(at)
		}
	}
	return at > offset || r.open[len(r.open)-1] != jsxCode
}

// close leaves the innermost part, which ends before an offset, and returns that.
func (r *jsxReader) close(end int) int {
	r.open = r.open[:max(len(r.open)-1, 1)]
	r.codeEnd = end
	return end
}

func (r *jsxReader) readCode(at int) int {
	end, kind := r.scanner.LiteralAt(at)
	switch c := r.src[at]; {
	case end > at && kind == lang.Comment:
		return end
	case isBlank(c):
		return at + 1
	case c == '}':
		return r.close(at + 1)
	case c == '<' && r.opensElement(at):
		r.open = append(r.open, jsxTag)
	}
	r.codeEnd = max(end, at+1)
	return r.codeEnd
}

// opensElement tells a tag from a comparison and from type parameters: it stands where a value is due.
func (r *jsxReader) opensElement(at int) bool {
	before, after := r.src[r.start:r.codeEnd], r.src[at+1:]
	followsMark := len(before) == 0 || lang.IsOneOf(before[len(before)-1], "(,=:[!&|?{;")
	isValueDue := followsMark || bytes.HasSuffix(before, []byte("=>")) ||
		lang.Listed("return yield await default else", wordBefore(before))
	name := 0
	for name < len(after) && lang.IsWordByte(after[name]) {
		name++
	}
	isType := lang.HasPrefix(after[name:], ",") || lang.HasPrefix(after[name:], " extends ")
	return isValueDue && !isType && (name > 0 || lang.HasPrefix(after, ">"))
}

func (r *jsxReader) readTag(at int) int {
	switch rest := r.src[at:]; {
	case rest[0] == '"' || rest[0] == '\'':
		return r.scanner.Through(at+1, string(rest[:1]))
	case lang.HasPrefix(rest, "//"):
		return lang.LineEnd(r.src, at)
	case lang.HasPrefix(rest, "/*"):
		return r.scanner.Through(at, "*/")
	case lang.HasPrefix(rest, "/>"):
		return r.close(at + len("/>"))
	case rest[0] == '<': // A component's type arguments.
		return r.scanner.Through(at, ">")
	case rest[0] == '>':
		r.open[len(r.open)-1] = jsxText
	}
	return at + 1
}

func (r *jsxReader) readText(at int) int {
	if lang.HasPrefix(r.src[at:], "</") {
		return r.close(r.scanner.Through(at, ">"))
	}
	if r.src[at] == '<' {
		r.open = append(r.open, jsxTag)
	}
	return at + 1
}
