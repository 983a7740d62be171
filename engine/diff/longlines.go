package diff

import "bytes"

// A minified file is a few huge lines, most of which a small edit leaves as they were. So their bytes are compared
// first, and only the stretches that differ are split into words.

// separators are never part of a word or a value, so a line can be cut at any of them.
const separators = `,;(){}[]"`

// A stretch is a place where two long lines differ, from the separator before it to the one after.
type stretch struct {
	old, new Span
}

func (r *row) isLong() bool {
	return r.size >= longLineSize
}

// pairLongLines settles the long lines that stand at the same place in an edit and differ only here and there.
func (p *pairer) pairLongLines(deleted, inserted []row) {
	if len(deleted) != len(inserted) {
		return
	}
	for i := range deleted {
		a, b := &deleted[i], &inserted[i]
		if !a.isLong() || !b.isLong() || !a.isFree() || !b.isFree() || a.key == b.key {
			continue
		}
		stretches, likeness := differingStretches(a.Text, b.Text)
		if likeness < longLineLikeness {
			continue
		}
		link(a, b, likeness)
		a.Partner, b.Partner = b.place(), a.place()
		a.settled, b.settled = true, true
		a.Change, b.Change = Edited, Edited
		for _, s := range stretches {
			p.markStretch(a, b, s)
		}
	}
}

// markStretch marks a stretch as if it were a pair of lines.
func (p *pairer) markStretch(a, b *row, s stretch) {
	oldPart, newPart := a.part(s.old), b.part(s.new)
	oldPart.likeness = a.likeness
	p.mark(oldPart, newPart)
	for _, span := range oldPart.Spans {
		a.markEdit(Span{s.old.Start + span.Start, s.old.Start + span.End})
	}
	for _, span := range newPart.Spans {
		b.markEdit(Span{s.new.Start + span.Start, s.new.Start + span.End})
	}
	a.reworded = a.reworded || oldPart.reworded
	b.reworded = a.reworded
}

func (r *row) part(span Span) *row {
	text := r.Text[span.Start:span.End]
	return &row{Line: &Line{Text: text}, size: int32(sizeOf(text))}
}

// differingStretches returns where two lines differ, and the share of their bytes outside those places. That share is
// 0 if the lines part ways for long.
func differingStretches(a, b []byte) (stretches []stretch, likeness float32) {
	total := float32(len(a) + len(b))
	differing := 0
	likeness = 1
	var i, j int // From here, the lines agree for a while.
	for likeness >= longLineLikeness {
		common := commonPrefix(a[i:], b[j:])
		if i+common == len(a) && j+common == len(b) {
			break
		}
		oldEnd, newEnd, ok := rejoin(a[i+common:], b[j+common:])
		if !ok {
			return nil, 0
		}
		cut := max(bytes.LastIndexAny(a[i:i+common], separators), 0)
		s := stretch{Span{i + cut, i + common + oldEnd}, Span{j + cut, j + common + newEnd}}
		stretches = append(stretches, s)
		differing += s.old.End - s.old.Start + s.new.End - s.new.Start
		likeness = 1 - float32(differing)/total
		if s.old.End == len(a) && s.new.End == len(b) {
			break
		}
		i, j = s.old.End-1, s.new.End-1 // The separator may start the next stretch too.
	}
	return stretches, likeness
}

// rejoin returns how far two texts go until they agree again: through a separator, or else to their ends.
func rejoin(a, b []byte) (oldEnd, newEnd int, ok bool) {
	nearA, nearB := a[:min(len(a), rejoinReach)], b[:min(len(b), rejoinReach)]
	for at := 0; at < len(nearA); at += rejoinBytes {
		separator := bytes.IndexAny(nearA[at:], separators)
		at += separator
		if separator < 0 || at+rejoinBytes > len(nearA) {
			break
		}
		if found := bytes.Index(nearB, nearA[at:at+rejoinBytes]); found >= 0 {
			return at + 1, found + 1, true
		}
	}
	return len(a), len(b), max(len(a), len(b)) <= rejoinReach
}
