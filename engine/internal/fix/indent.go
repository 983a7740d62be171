package fix

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
)

// A shift takes lines from the indentation of the edited code to that of the twin.
type shift struct {
	from, to         []byte
	fromStep, toStep []byte // One level of each; nil if unknown.
}

// newShift goes by a token of the edited code, and its counterpart in the twin.
func newShift(own *syntax.File, i int32, twin *syntax.File, k int32) shift {
	return shift{own.Indent(i), twin.Indent(k), indentStep(own, i), indentStep(twin, k)}
}

// after allows for a function that was moved, and so indented otherwise.
func (s shift) after(r *edit.Revision) shift {
	if inside, ok := bytes.CutPrefix(s.from, r.OldMargin); ok {
		s.from = slices.Concat(r.NewMargin, inside)
	}
	return s
}

// indentStep returns the least by which neighbouring lines near a token differ in indentation, or nil.
func indentStep(file *syntax.File, near int32) []byte {
	var step, previous []byte
	for i := max(near-tuned.ContextTokens, 0); i < min(near+tuned.ContextTokens, file.All().To); i++ {
		if !file.StartsLine(i) {
			continue
		}
		indent := file.Indent(i)
		outer, inner := previous, indent
		if len(outer) > len(inner) {
			outer, inner = inner, outer
		}
		more, nests := bytes.CutPrefix(inner, outer)
		if nests && previous != nil && len(more) > 0 && (step == nil || len(more) < len(step)) {
			step = more
		}
		previous = indent
	}
	return step
}

// apply shifts a text. Unless that is whole lines, its first line goes on from the twin's text, as does its last.
func (s shift) apply(text []byte, wholeLines bool) []byte {
	var out []byte
	lines := bytes.SplitAfter(text, []byte("\n"))
	for i, line := range lines {
		isBlank := len(bytes.TrimSpace(line)) == 0 && (wholeLines || i < len(lines)-1)
		if isBlank || i == 0 && !wholeLines {
			out = append(out, line...)
			continue
		}
		content := bytes.TrimLeft(line, " \t")
		out = append(out, s.indent(line[:len(line)-len(content)])...)
		out = append(out, content...)
	}
	return out
}

func (s shift) indent(own []byte) []byte {
	deeper, isInside := bytes.CutPrefix(own, s.from)
	switch {
	case isInside:
		if s.fromStep != nil && s.toStep != nil {
			deeper = bytes.ReplaceAll(deeper, s.fromStep, s.toStep)
		}
		return slices.Concat(s.to, deeper)
	case len(own) > 0 && len(own) < len(s.from):
		outdent := len(s.from) - len(own)
		if s.fromStep != nil && s.toStep != nil {
			outdent = outdent * len(s.toStep) / len(s.fromStep)
		}
		return s.to[:max(len(s.to)-outdent, 0)]
	}
	return own // A label or a directive at the margin.
}

func withLineEndsOf(file, text []byte) []byte {
	text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	if firstLine, _, _ := bytes.Cut(file, []byte("\n")); bytes.HasSuffix(firstLine, []byte("\r")) {
		return bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))
	}
	return text
}
