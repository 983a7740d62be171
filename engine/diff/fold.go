package diff

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/token"
)

const (
	// A kept run lighter than this says nothing: a brace and a blank line weigh 3.
	foldWeight = 6
	// An edit of more lines than this is a rewrite. Smaller ones read better with the lines between them kept.
	smallEdit = 5
)

// fold takes the kept lines that say nothing into the rewrites around them.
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
			edit, folded = joined(folded[len(folded)-1], edit), folded[:len(folded)-1]
		}
		folded = append(folded, edit)
	}
	f.Edits = folded
}

func (f *File) interrupts(above, below *Edit, options *Options) bool {
	if keptBetween(above, below) >= foldWeight ||
		above.Old.Count+below.Old.Count == 0 || above.New.Count+below.New.Count == 0 ||
		max(above.Old.Count+above.New.Count, below.Old.Count+below.New.Count) <= smallEdit {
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
	if edit.Old.Count == 0 || edit.New.Count == 0 || edit.Old.Count+edit.New.Count <= smallEdit || edit.Old.End == len(f.Old) {
		return edit
	}
	closer := f.Old[edit.Old.End:lineAfter(f.Old, edit.Old.End)]
	if !token.Line(trimSpace(closer)).Closes() || options.weigh(closer) >= foldWeight ||
		endsBlock(f.Old[edit.Old.Start:edit.Old.End], closer) == endsBlock(f.New[edit.New.Start:edit.New.End], closer) {
		return edit
	}
	return joined(edit, Edit{Old: edit.Old.down(f.Old), New: edit.New.down(f.New)})
}

// endsBlock reports whether lines close the block that they start in: the closer is their first line that far left.
func endsBlock(lines, closer []byte) bool {
	level, _ := measure(closer)
	for line := range bytes.Lines(lines) {
		if indent, content := measure(line); len(content) > 0 && indent <= level {
			return bytes.Equal(line, closer)
		}
	}
	return false
}
