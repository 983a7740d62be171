package diff

// A Hunk is edits that lie close together, with the kept lines around and between them.
type Hunk struct {
	Old, New Range
	Edits    []Edit // Part of the file's.
}

// Hunks groups the edits, giving each up to context kept lines above and below.
func (f *File) Hunks(context int) []Hunk {
	context = min(max(context, 0), len(f.Old))
	var hunks []Hunk
	for first := 0; first < len(f.Edits); {
		end := first + 1
		for end < len(f.Edits) && keptBetween(&f.Edits[end-1], &f.Edits[end]) <= 2*context {
			end++
		}
		edits := f.Edits[first:end]
		if !f.options.IgnoreBlankLines || !f.onlyBlank(edits) {
			all := joined(edits[0], edits[len(edits)-1])
			hunks = append(hunks, Hunk{all.Old.widened(f.Old, context), all.New.widened(f.New, context), edits})
		}
		first = end
	}
	return hunks
}

func (f *File) onlyBlank(edits []Edit) bool {
	for _, edit := range edits {
		deleted, inserted := edit.Old.of(f.Old), edit.New.of(f.New)
		if len(trimSpace(deleted)) > 0 || len(trimSpace(inserted)) > 0 {
			return false
		}
	}
	return true
}

func (r Range) widened(text []byte, lines int) Range {
	for n := 0; n < lines && r.Start > 0; n++ {
		r.Start = lineBefore(text, r.Start)
		r.Line--
		r.Count++
	}
	for n := 0; n < lines && r.End < len(text); n++ {
		r.End = lineAfter(text, r.End)
		r.Count++
	}
	return r
}
