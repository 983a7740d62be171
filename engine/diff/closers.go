package diff

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/token"
)

// Where one function gives way to another, the alignment keeps their last lines, which are the same by chance. If the
// first one moved, it would arrive without them.

// takeClosers gives each edit that replaces a block by another the kept lines that end them.
func (f *File) takeClosers() {
	var p *pairer
	edits := f.Edits[:0]
	for k, edit := range f.Edits {
		if last := len(edits) - 1; last >= 0 && keptBetween(&edits[last], &edit) == 0 {
			edit, edits = joined(edits[last], edit), edits[:last]
		}
		keptEnd := len(f.Old)
		if k+1 < len(f.Edits) {
			keptEnd = f.Edits[k+1].Old.Start
		}
		if closed, opener, isOld := f.closed(edit, keptEnd); opener != nil {
			if p == nil {
				p = new(pairer)
			}
			if f.standsElsewhere(opener, isOld, edit) || p.areUnrelated(edit.Old.of(f.Old), edit.New.of(f.New)) {
				edit = closed
			}
		}
		edits = append(edits, edit)
	}
	f.Edits = edits
}

// closed returns an edit with the lines that end the block which one of its sides leaves open, and that block's first
// line. That is nil if there is no such block, or it could not be a move.
func (f *File) closed(edit Edit, keptEnd int) (closed Edit, opener []byte, isOld bool) {
	if !edit.replaces() || max(edit.Old.Count, edit.New.Count) < leastCountedLines {
		return edit, nil, false
	}
	oldOpener, oldLevel := openBlock(edit.Old.of(f.Old))
	newOpener, newLevel := openBlock(edit.New.of(f.New))
	opener, level, isOld := oldOpener, oldLevel, true
	if oldOpener == nil || newOpener != nil && f.standsElsewhere(newOpener, false, edit) {
		opener, level, isOld = newOpener, newLevel, false
	}
	for n := 0; opener != nil && n < maxClosingLines && edit.Old.End < keptEnd; n++ {
		next := Edit{Old: edit.Old.nextLine(f.Old), New: edit.New.nextLine(f.New)}
		indent, content := measure(next.Old.of(f.Old))
		if !bytes.Equal(next.Old.of(f.Old), next.New.of(f.New)) {
			break
		}
		edit = joined(edit, next)
		if len(content) > 0 && indent <= level {
			if indent == level && token.Line(content).Closes() {
				return edit, opener, isOld
			}
			break
		}
	}
	return edit, nil, false
}

// openBlock returns the first line and the indentation of the outermost block that some lines begin and do not end.
func openBlock(lines []byte) (opener []byte, level int) {
	level, size := -1, 0
	for line := range bytes.Lines(lines) {
		indent, content := measure(line)
		switch text := token.Line(content); {
		case len(text) == 0:
		case level >= 0 && indent > level || text.IsLoneBrace() || text.Closes() && text.Opens():
			size += len(text)
		case text.Closes():
			opener, level = nil, -1
		default:
			opener, level, size = content, indent, len(text)
		}
	}
	if size < moveSize || size == len(opener) {
		return nil, 0
	}
	return opener, level
}

// standsElsewhere reports whether a line of one side of an edit stands once on the other side, outside the edit.
func (f *File) standsElsewhere(content []byte, isOld bool, edit Edit) bool {
	text, own := f.Old, edit.Old
	if isOld {
		text, own = f.New, edit.New
	}
	near := text[max(own.Start-searchReach, 0):min(own.End+searchReach, len(text))]
	return len(content) >= stockSize && index(own.of(text), content) < 0 && countUpTo(near, content, 2) == 1
}

func (p *pairer) areUnrelated(oldText, newText []byte) bool {
	asRow := func(text []byte, key uint64) *row {
		text = text[:min(len(text), maxComparedBytes)]
		return &row{Line: &Line{Text: text}, key: key, size: int32(sizeOf(text))}
	}
	return p.likeness(asRow(oldText, 0), asRow(newText, 1), movedLikeness) < movedLikeness
}
