package audit

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
)

// A fragment is some whole lines, and their code.
type fragment struct {
	text   []byte
	tokens []token.Token // Without comments, nor the commas that come and go with layout.
}

func (t *tracer) fragment(parts ...[]byte) fragment {
	text := slices.Concat(parts...)
	isLayout := func(k token.Token) bool { return k.Kind < token.Import || string(text[k.Start:k.End]) == "," }
	return fragment{text, slices.DeleteFunc(t.language.Tokens(nil, text), isLayout)}
}

// before counts the tokens that start before an offset.
func (f fragment) before(offset int) int {
	count, _ := slices.BinarySearchFunc(f.tokens, offset, func(k token.Token, at int) int { return int(k.Start) - at })
	return count
}

// shared counts the tokens that two fragments begin with, and those that they end with. The two may overlap.
func shared(a, b fragment) (first, last int) {
	most := min(len(a.tokens), len(b.tokens))
	for first < most && a.tokens[first].Hash == b.tokens[first].Hash {
		first++
	}
	for last < most && a.tokens[len(a.tokens)-1-last].Hash == b.tokens[len(b.tokens)-1-last].Hash {
		last++
	}
	return first, last
}

// between returns the bytes of the tokens from one up to another. With a gap, that on its side is part of them.
func (f fragment) between(from, to int, gapBefore, gapAfter bool) (start, end int) {
	if gapBefore {
		start = int(f.tokens[from-1].End)
	} else {
		start = int(f.tokens[from].Start)
	}
	if gapAfter {
		return start, int(f.tokens[to].Start)
	}
	return start, int(f.tokens[to-1].End)
}

// margins returns the text on both sides of some lines, up to lines that still stand, and what is between those today.
func (t *tracer) margins(src []byte, r diff.Range) (above, below []byte, today diff.Range, ok bool) {
	start, first, end, last := r.Start, r.Line, r.End, r.Line+r.Count
	isInComment := func() bool { return token.Line(bytes.TrimSpace(src[start:min(start+80, len(src))])).ContinuesComment() }
	for first > 0 && r.Line-first < maxRestyledLines && (t.lines[first-1] == gone || isInComment()) {
		start, first = bytes.LastIndexByte(src[:start-1], '\n')+1, first-1
	}
	for last < len(t.lines) && last-r.Line < maxRestyledLines && t.lines[last] == gone {
		line, _, _ := bytes.Cut(src[end:], []byte{'\n'})
		end, last = min(end+len(line)+1, len(src)), last+1
	}
	top, hasTop := t.lines.at(first-1, len(t.writers))
	bottom, hasBottom := t.lines.at(last, len(t.writers))
	today = diff.Range{Line: top + 1, Count: bottom - top - 1}
	isNear := 0 <= today.Count && today.Count <= 4*maxRestyledLines
	return src[start:r.Start], src[r.End:end], today, hasTop && hasBottom && isNear
}

// restyled follows an edit whose lines have changed since, by its tokens: only their comments or layout may have. An
// edit that changed no code gives an empty one.
func (t *tracer) restyled(d *diff.File, e diff.Edit) (past drift.PastEdit, stands bool) {
	if max(e.Old.Count, e.New.Count) > maxRestyledLines {
		return past, false
	}
	old, wrote := d.Old[e.Old.Start:e.Old.End], d.New[e.New.Start:e.New.End]
	above, below, lines, ok := t.margins(d.New, e.New)
	before, then := t.fragment(above, old, below), t.fragment(above, wrote, below)
	keptFirst, keptLast := shared(before, then)
	if keptFirst == max(len(before.tokens), len(then.tokens)) {
		return past, true
	}
	if !ok {
		return past, false
	}
	today := t.fragment(t.headLines.Slice(lines.Line, lines.Line+lines.Count))
	from, to := then.before(len(above)), then.before(len(above)+len(wrote)) // The tokens that it wrote.
	oldTo := len(before.tokens) - (len(then.tokens) - to)

	shift := 0 // From a token of then to today's.
	switch first, last := shared(then, today); {
	case first == max(len(then.tokens), len(today.tokens)), from < to && first >= to:
	case from < to && last >= len(then.tokens)-from:
		shift = len(today.tokens) - len(then.tokens)
	default:
		return past, false
	}
	lineOf := func(offset int) int { return lines.Line + bytes.Count(today.text[:offset], []byte{'\n'}) }
	if from == to { // It only deleted lines.
		past = drift.PastEdit{Line: lines.Line, Old: bytes.Clone(old)}
		if from > 0 {
			past.Line = lineOf(int(today.tokens[from-1].End)) + 1
		}
		return past, true
	}

	// Today's lines are undone in the tokens that differ, so that the rest keeps today's layout.
	start, end := today.between(from+shift, to+shift, false, false)
	past.Line, past.Count = lineOf(start), lineOf(end)-lineOf(start)+1
	if oldTo <= from { // It only added lines, which must still be lines of their own.
		own := t.fragment(t.headLines.Slice(past.Line, past.Line+past.Count))
		return past, len(own.tokens) == to-from
	}
	head := max(min(keptFirst, to, oldTo)-from, 0)
	tail := max(min(keptLast-(len(then.tokens)-to), min(to, oldTo)-from-head), 0)
	if min(to, oldTo)-from == head+tail && min(head, tail) == 0 { // One side would have no token to go by.
		head, tail = max(head-1, 0), max(tail-1, 0)
	}
	oldStart, oldEnd := before.between(from+head, oldTo-tail, head > 0, tail > 0)
	start, end = today.between(from+head+shift, to-tail+shift, head > 0, tail > 0)
	past.Line, past.Count = lineOf(start), lineOf(end)-lineOf(start)+1
	left, right := t.headLines.Slice(lines.Line, past.Line), t.headLines.Slice(lines.Line, past.Line+past.Count)
	past.Old = slices.Concat(today.text[len(left):start], before.text[oldStart:oldEnd], right[end:])
	return past, true
}
