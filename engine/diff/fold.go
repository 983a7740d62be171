package diff

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/token"
)

// fold takes the kept lines that are too light to matter into the rewrites around them.
func (f *File) fold(options *Options) {
	f.joinRewrites(options)
	for i := range f.Edits {
		f.Edits[i] = f.withCloser(f.Edits[i], options)
	}
	f.joinRewrites(options)
}

// joinRewrites joins the edits around each light kept run that cuts a rewrite in two.
func (f *File) joinRewrites(options *Options) {
	folded := f.Edits[:0]
	for _, edit := range f.Edits {
		for len(folded) > 0 && f.interrupts(&folded[len(folded)-1], &edit, options) {
			edit = joined(folded[len(folded)-1], edit)
			folded = folded[:len(folded)-1]
		}
		folded = append(folded, edit)
	}
	f.Edits = folded
}

// interrupts reports whether the kept lines between two edits are light, and stand within one rewrite.
func (f *File) interrupts(above, below *Edit, options *Options) bool {
	if keptBetween(above, below) >= foldWeight { // Each line weighs at least 1.
		return false
	}
	deletes := above.Old.Count+below.Old.Count > 0
	inserts := above.New.Count+below.New.Count > 0
	if !deletes || !inserts || max(above.lines(), below.lines()) <= smallEdit {
		return false
	}
	weight := 0
	for line := range bytes.Lines(f.Old[above.Old.End:below.Old.Start]) {
		weight += options.weigh(line)
	}
	return weight < foldWeight
}

// withCloser takes the kept line after a rewrite into it, if that closes one block in the old text and another in the
// new. A function that was added, deleted or moved right after an edited one then keeps its last line.
func (f *File) withCloser(edit Edit, options *Options) Edit {
	if !edit.replaces() || edit.lines() <= smallEdit || edit.Old.End == len(f.Old) {
		return edit
	}
	closer := f.Old[edit.Old.End:lineAfter(f.Old, edit.Old.End)]
	if !token.Line(trimSpace(closer)).Closes() || options.weigh(closer) >= foldWeight {
		return edit
	}
	if endsBlock(edit.Old.of(f.Old), closer) == endsBlock(edit.New.of(f.New), closer) {
		return edit
	}
	return joined(edit, Edit{Old: edit.Old.down(f.Old), New: edit.New.down(f.New)})
}

// endsBlock reports whether lines close the block that they start in: the closer is their first line that far left.
func endsBlock(lines, closer []byte) bool {
	level, _ := measure(closer)
	for line := range bytes.Lines(lines) {
		indent, content := measure(line)
		if len(content) > 0 && indent <= level {
			return bytes.Equal(line, closer)
		}
	}
	return false
}
