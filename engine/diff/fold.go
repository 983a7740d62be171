package diff

import "bytes"

const (
	// A kept run lighter than this says nothing: a brace and a blank line weigh 3.
	foldWeight = 6
	// An edit of more lines than this is a rewrite. Smaller ones read better with the lines between them kept.
	smallEdit = 5
)

// fold joins the edits around each light kept run that cuts a rewrite in two.
func (f *File) fold(options *Options) {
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
