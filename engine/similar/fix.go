package similar

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// fix carries an edit over to the twin whose token at stands for the first that the edit removes.
func (j *judge) fix(e *edit, r *region, at int) (Fix, Place) {
	if e.goneLine.length() == 0 {
		fix := j.insertion(e, r, at)
		line := fix.Line
		if at == len(r.tokens) {
			line = r.line(at - 1)
		}
		return fix, Place{Path: r.path, Line: line, Count: 1}
	}
	// The twin keeps its own text up to the last token before the edit, and from the first one after it.
	end := at + int(e.gone.length())
	var first, last int
	var keepTo, keepFrom, from, to int32
	if e.comeLine.length() > 0 {
		from, to = e.new.tokens[e.comeLine.from].Start, e.new.tokens[e.comeLine.to-1].End
	}
	replaces := e.gone.length() > 0 && e.come.length() > 0
	switch {
	case e.gone.from > e.goneLine.from && replaces && bytes.Equal(e.old.gapBefore(e.gone.from), e.new.gapBefore(e.come.from)):
		first, keepTo, from = at, r.tokens[at].Start, e.new.tokens[e.come.from].Start
	case e.gone.from > e.goneLine.from:
		first, keepTo, from = at-1, r.tokens[at-1].End, e.new.tokens[e.come.from-1].End
	default:
		first, keepTo = at, r.tokens[at].Start
	}
	switch {
	case e.gone.to < e.goneLine.to && replaces && bytes.Equal(e.old.gapBefore(e.gone.to), e.new.gapBefore(e.come.to)):
		last, keepFrom, to = end-1, r.tokens[end-1].End, e.new.tokens[e.come.to-1].End
	case e.gone.to < e.goneLine.to:
		last, keepFrom, to = end, r.tokens[end].Start, e.new.tokens[e.come.to].Start
	default:
		last, keepFrom = end-1, r.tokens[end-1].End
	}
	twin := Place{Path: r.path, Line: r.line(first), Count: r.line(last) - r.line(first) + 1}
	if e.comeLine.length() == 0 && r.startsLine(at) && r.startsLine(end) {
		return Fix{Line: twin.Line, Count: twin.Count}, twin
	}
	written := reindent(j.translate(e, r, int(from), int(to)), &e.old, int(e.gone.from)+first-at, &r.code, first, false)
	text := slices.Concat(r.src[r.lineStart(keepTo):keepTo], r.withOwnLineEnds(written), r.src[keepFrom:r.lineEnd(keepFrom)])
	return Fix{twin.Line, twin.Count, text}, twin
}

// insertion carries whole lines over, with their comments.
func (j *judge) insertion(e *edit, r *region, at int) Fix {
	own, line, neighbour := int(e.gone.from), 0, 0
	if own > int(e.window.from) {
		// Where blank lines or comments part the neighbours, it goes as far down among them as the edit did.
		line, neighbour = r.line(at-1)+e.raw.Old.Line-e.old.line(own-1), -1
		if at < len(r.tokens) {
			line = min(line, r.line(at))
			if r.partsAComment(at, line) {
				line = r.line(at-1) + 1
			}
		} else {
			line = r.line(at-1) + 1
		}
	} else {
		line = r.line(at)
	}
	if own < int(e.window.to) && at < len(r.tokens) && len(e.old.indent(own)) == len(e.new.indent(int(e.come.from))) {
		neighbour = 0
	}
	text := reindent(j.translate(e, r, e.raw.New.Start, e.raw.New.End), &e.old, own+neighbour, &r.code, at+neighbour, true)
	if !bytes.HasSuffix(text, []byte("\n")) {
		text = append(text, '\n')
	}
	if text = r.withOwnLineEnds(text); at == len(r.tokens) && !bytes.HasSuffix(r.src, []byte("\n")) {
		last := r.src[r.lineStart(int32(len(r.src))):]
		return Fix{line - 1, 1, slices.Concat(last, r.withOwnLineEnds([]byte("\n")), text)}
	}
	return Fix{line, 0, text}
}

// partsAComment reports whether a line lies strictly among those before a token, and they are not all blank.
func (r *region) partsAComment(at, line int) bool {
	between := r.src[r.lineEnd(r.tokens[at-1].End):r.lineStart(r.tokens[at].Start)]
	return line > r.line(at-1)+1 && line < r.line(at) && bytes.Contains(between, []byte("*/"))
}

// translate returns new.src[from:to] in the twin's names.
func (j *judge) translate(e *edit, r *region, from, to int) []byte {
	var out []byte
	for _, t := range e.new.slice(e.come) {
		if known, ok := j.names[keyOf(t)]; ok && t.Kind >= token.String && int(t.Start) >= from && int(t.End) <= to {
			out, from = append(append(out, e.new.src[from:t.Start]...), r.text(int(known))...), int(t.End)
		}
	}
	return append(out, e.new.src[from:to]...)
}

func (c *code) gapBefore(i int32) []byte {
	return c.src[c.tokens[i-1].End:c.tokens[i].Start]
}

// step returns what one level of indentation is near a token, or nil.
func (c *code) step(near int) []byte {
	var step, last []byte
	for i := max(near-contextTokens, 0); i < min(near+contextTokens, len(c.tokens)); i++ {
		if !c.startsLine(i) {
			continue
		}
		indent := c.indent(i)
		for _, pair := range [...][2][]byte{{indent, last}, {last, indent}} {
			if more, ok := bytes.CutPrefix(pair[0], pair[1]); ok && last != nil && len(more) > 0 && (step == nil || len(more) < len(step)) {
				step = more
			}
		}
		last = indent
	}
	return step
}

// indent returns the white space that a token's line begins with.
func (c *code) indent(i int) []byte {
	line := c.src[c.lineStart(c.tokens[i].Start):]
	return line[:len(line)-len(bytes.TrimLeft(line, " \t"))]
}

// reindent shifts lines from the indentation of a token of the edited code to that of a token of the twin.
func reindent(text []byte, own *code, i int, twin *code, k int, startsLine bool) []byte {
	from, to, ownStep, twinStep := own.indent(i), twin.indent(k), own.step(i), twin.step(k)
	var out []byte
	lines := bytes.SplitAfter(text, []byte("\n"))
	for i, line := range lines {
		content := bytes.TrimLeft(line, " \t")
		indent := line[:len(line)-len(content)]
		switch isBlank := len(bytes.TrimSpace(line)) == 0 && (startsLine || i < len(lines)-1); {
		case i == 0 && !startsLine, isBlank:
			out = append(out, line...)
		case bytes.HasPrefix(indent, from):
			deeper := indent[len(from):]
			if ownStep != nil && twinStep != nil {
				deeper = bytes.ReplaceAll(deeper, ownStep, twinStep)
			}
			out = slices.Concat(out, to, deeper, content)
		case len(indent) > 0 && len(indent) < len(from):
			out = append(append(out, to[:max(len(to)-len(from)+len(indent), 0)]...), content...)
		default: // A label or a directive at the margin.
			out = append(out, line...)
		}
	}
	return out
}

func (c *code) withOwnLineEnds(text []byte) []byte {
	text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	if bytes.Contains(c.src, []byte("\r\n")) {
		return bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))
	}
	return text
}
