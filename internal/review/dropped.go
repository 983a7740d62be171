package review

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
)

// A read edit that met a change of the base does not carry. If the branch has lost it too, no diff would show that.

// A note names this many of a file's lost edits, and counts the others.
const mostLostNamed = 3

// lossOpening begins every note of noteOn.
const lossOpening = "an edit "

// TellsOfLoss reports whether the note of a pair of [Review.Left] is about such an edit.
func TellsOfLoss(p *change.Pair) bool {
	return strings.HasPrefix(p.Note, lossOpening)
}

// noteOn tells of the edits that were read, met a change of the base, and are gone.
func (f *readFile) noteOn(present change.Side) string {
	const gone = lossOpening + "that was read met a change of the base, and is no longer in the branch"
	if f.isOrphan {
		return lossOpening + "of this file was read, and then the base deleted the file"
	}
	if f.isDropped && sameFile(f.Side, present) {
		return gone
	}
	if len(f.dropped) == 0 {
		return ""
	}
	pending := editsOf(f.Data, present.Data)
	var lost []string
	for _, h := range f.dropped {
		at, shown := placeAfter(h.at, pending, f.Data, present.Data)
		if line := h.lostIn(present.Data[at.Start:at.End], shown); line != "" {
			number := 1 + bytes.Count(present.Data[:at.Start], []byte("\n"))
			lost = append(lost, fmt.Sprintf("%.80s (near line %d)", line, number))
		}
	}
	if len(lost) == 0 {
		return ""
	}
	note := gone + ": " + strings.Join(lost[:min(len(lost), mostLostNamed)], "; ")
	if more := len(lost) - mostLostNamed; more > 0 {
		note += "; and " + text.Count(more, "more edit", "more edits")
	}
	return note
}

// shownLines are those that are left to read at one place.
type shownLines struct {
	deleted, inserted []string
}

// placeAfter returns what some edits make of a range of bytes, and what they show there.
func placeAfter(r diff.Range, edits []diff.Edit, from, to []byte) (after diff.Range, shown shownLines) {
	shift := 0
	for ; len(edits) > 0 && edits[0].Old.End < r.Start; edits = edits[1:] {
		shift = edits[0].New.End - edits[0].Old.End
	}
	after = diff.Range{Start: r.Start + shift, End: r.End + shift}
	if len(edits) > 0 && touch(edits[0].Old, r) {
		after = counterpart(r, edits)
	}
	for ; len(edits) > 0 && touch(edits[0].Old, r); edits = edits[1:] {
		e := edits[0]
		shown.deleted = append(shown.deleted, trimmedLines(from[e.Old.Start:e.Old.End])...)
		shown.inserted = append(shown.inserted, trimmedLines(to[e.New.Start:e.New.End])...)
	}
	return after, shown
}

// lostIn returns a line of the hunk that is not as it was read at its place, or "". If as many other lines are shown as
// inserted there, the reader sees what it became.
func (h *hunk) lostIn(there []byte, shown shownLines) string {
	read, present := trimmedLines(h.new), trimmedLines(there)
	if len(read) == 0 {
		for _, deleted := range trimmedLines(h.old) {
			isLike := func(line string) bool { return resemble(line, deleted) }
			if slices.ContainsFunc(present, isLike) && !slices.ContainsFunc(shown.deleted, isLike) {
				return "the deletion of " + deleted
			}
		}
		return ""
	}
	if lost := without(read, present); len(lost) > len(without(shown.inserted, read)) {
		return lost[0]
	}
	return ""
}

func trimmedLines(data []byte) (lines []string) {
	for line := range bytes.Lines(data) {
		if line = bytes.TrimSpace(line); len(line) > 0 {
			lines = append(lines, string(line))
		}
	}
	return lines
}

func without(lines, others []string) []string {
	isOther := map[string]bool{}
	for _, line := range others {
		isOther[line] = true
	}
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return isOther[line] })
}

// resemble reports whether two lines share half of their bytes, in order.
func resemble(a, b string) bool {
	const longest = 200
	a, b = a[:min(len(a), longest)], b[:min(len(b), longest)]
	return 2*lcs.Length(symbolsOf(a), symbolsOf(b)) > max(len(a), len(b))
}

func symbolsOf(s string) (symbols []uint32) {
	for _, c := range []byte(s) {
		symbols = append(symbols, uint32(c))
	}
	return symbols
}
