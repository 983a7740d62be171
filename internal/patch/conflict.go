package patch

import (
	"bytes"
	"strings"

	"github.com/kindred-diff/kindred/internal/change"
)

// Unmerged reports whether this is the combined diff of a file whose conflict is not resolved, and returns the short
// ids of our side and theirs.
func (f *File) Unmerged() (ours, theirs string, ok bool) {
	for _, line := range f.Header {
		if ids, isIndex := strings.CutPrefix(string(line), "index "); isIndex {
			parents, result, _ := strings.Cut(strings.TrimSpace(ids), "..")
			ours, theirs, ok = strings.Cut(parents, ",")
			return ours, theirs, ok && strings.Trim(result, "0") == "" && !f.deletes()
		}
	}
	return "", "", false
}

// deletes tells a merge that removed a file, which has no id either.
func (f *File) deletes() bool {
	return !f.pair.New.Exists()
}

// UnmergedPath returns the file that a line of git diff calls unmerged, in place of a diff.
func UnmergedPath(line []byte) (path string, ok bool) {
	const prefix = "* Unmerged path "
	if !has(line, prefix) {
		return "", false
	}
	return strings.TrimSuffix(string(line[len(prefix):]), "\n"), true
}

// The parts of a conflict, in the order of their markers.
const (
	oursPart = iota
	basePart
	theirsPart
	outside
)

const conflictMarkers = "<|=>"

// A conflictPart is the lines after one marker.
type conflictPart struct {
	text   []byte
	line   int // In the file with the markers, from 0.
	marked bool
}

type conflict struct {
	parts   [outside]conflictPart
	heading []byte
}

// Sides returns what the conflict markers in a combined diff tell: each side against the base or, in a style that
// leaves out the base, ours against theirs.
func (f *File) Sides() []change.Pair {
	var conflicts []conflict
	for i := range f.Hunks {
		conflicts = append(conflicts, conflictsIn(&f.Hunks[i], f.Parents)...)
	}
	const numbering = "lines count in the file with the markers"
	for _, c := range conflicts {
		if !c.parts[basePart].marked {
			note := "the patch has no base; " + numbering
			return []change.Pair{f.side(conflicts, oursPart, theirsPart, change.OursTheirs, note)}
		}
	}
	if len(conflicts) == 0 {
		return nil
	}
	return []change.Pair{
		f.side(conflicts, basePart, oursPart, change.Ours, numbering),
		f.side(conflicts, basePart, theirsPart, change.Theirs, numbering),
	}
}

func (f *File) side(conflicts []conflict, from, to int, status change.Status, note string) change.Pair {
	file := change.Side{Name: f.pair.Name()}
	pair := change.Pair{Old: file, New: file, Status: status, Note: note}
	for _, c := range conflicts {
		before, after := c.parts[from], c.parts[to]
		if bytes.Equal(before.text, after.text) {
			continue
		}
		pair.Old.Data = append(pair.Old.Data, before.text...)
		pair.New.Data = append(pair.New.Data, after.text...)
		pair.Parts = append(pair.Parts, change.Part{
			OldLine: before.line, OldCount: bytes.Count(before.text, []byte{'\n'}),
			NewLine: after.line, NewCount: bytes.Count(after.text, []byte{'\n'}),
			Heading: c.heading,
		})
	}
	return pair
}

// conflictsIn returns the conflicts that lie whole within a hunk.
func conflictsIn(h *Hunk, parents int) (conflicts []conflict) {
	var current conflict
	part, next := outside, h.NewLine
	for _, line := range h.Lines {
		signs, content := line[:parents], line[parents:]
		if bytes.IndexByte(signs, '-') >= 0 {
			continue
		}
		next++
		begins := partAfter(signs, content)
		switch {
		case begins == oursPart:
			current = conflict{heading: h.Heading}
		case part == outside:
			continue
		case begins == outside && part == theirsPart:
			conflicts = append(conflicts, current)
		case begins <= part || begins == outside:
			current.parts[part].text = append(append(current.parts[part].text, content...), '\n')
			continue
		}
		part = begins
		if part != outside {
			current.parts[part] = conflictPart{line: next, marked: true}
		}
	}
	return conflicts
}

// partAfter returns the part that a marker begins, or -1 for any other line. A marker is new to both parents.
func partAfter(signs, content []byte) int {
	const leastSize = 7
	marker, _, _ := bytes.Cut(bytes.TrimSuffix(content, []byte{'\r'}), []byte{' '})
	if len(marker) < leastSize || bytes.IndexByte(signs, ' ') >= 0 || bytes.Count(marker, marker[:1]) < len(marker) {
		return -1
	}
	return strings.IndexByte(conflictMarkers, marker[0])
}
