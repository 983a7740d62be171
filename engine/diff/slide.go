package diff

// slide moves each pure insertion or deletion that could as well stand higher or lower: against another edit if it
// can reach one, and else to the place that reads best.
func (f *File) slide(options *Options) {
	done := f.Edits[:0]
	var places []Edit
	for next := 0; next < len(f.Edits); {
		edit := f.Edits[next]
		next++
		for !edit.replaces() {
			var above, below *Edit
			if len(done) > 0 {
				above = &done[len(done)-1]
			}
			if next < len(f.Edits) {
				below = &f.Edits[next]
			}
			places = f.places(places[:0], edit, above, below, options)
			top, bottom := &places[0], &places[len(places)-1]
			if above != nil && keptBetween(above, top) == 0 {
				edit = joined(*above, *top)
				done = done[:len(done)-1]
				continue
			}
			if below != nil && keptBetween(bottom, below) == 0 {
				edit = joined(*bottom, *below)
				next++
				continue
			}
			edit = f.bestPlace(places)
			break
		}
		done = append(done, edit)
	}
	f.Edits = done
}

// block returns the lines that a pure insertion or deletion covers, and their text.
func (f *File) block(edit *Edit) (Range, []byte) {
	if edit.Old.Count > 0 {
		return edit.Old, f.Old
	}
	return edit.New, f.New
}

// blocks is block for each place of one edit.
func (f *File) blocks(places []Edit) (text []byte, blocks []Range) {
	blocks = make([]Range, len(places))
	for i := range places {
		blocks[i], text = f.block(&places[i])
	}
	return text, blocks
}

// places appends, from the top down, where an edit can stand between its neighbours.
func (f *File) places(places []Edit, edit Edit, above, below *Edit, options *Options) []Edit {
	for n := 0; n < maxSlide && (above == nil || keptBetween(above, &edit) > 0); n++ {
		if !f.slides(&edit, up, options) {
			break
		}
		edit.Old, edit.New = edit.Old.up(f.Old), edit.New.up(f.New)
	}
	places = append(places, edit)
	for len(places) <= 2*maxSlide && (below == nil || keptBetween(&edit, below) > 0) {
		if !f.slides(&edit, down, options) {
			break
		}
		edit.Old, edit.New = edit.Old.down(f.Old), edit.New.down(f.New)
		places = append(places, edit)
	}
	return places
}

// slides reports whether the line that an edit's block would take in equals the one that it would give up.
func (f *File) slides(edit *Edit, direction int, options *Options) bool {
	r, text := f.block(edit)
	atStart := lineBeside(text, r.Start, direction)
	atEnd := lineBeside(text, r.End, direction)
	return len(atStart) > 0 && len(atEnd) > 0 && options.equal(atStart, atEnd)
}

func (r Range) up(text []byte) Range {
	return Range{r.Line - 1, r.Count, lineBefore(text, r.Start), lineBefore(text, r.End)}
}

func (r Range) down(text []byte) Range {
	return Range{r.Line + 1, r.Count, lineAfter(text, r.Start), lineAfter(text, r.End)}
}

// bestPlace takes the lowest among equals.
func (f *File) bestPlace(places []Edit) Edit {
	if len(places) == 1 {
		return places[0]
	}
	text, blocks := f.blocks(places)
	byGit := placeOfGit(text, blocks)
	best, bestScore := 0, 0
	for i, r := range blocks {
		score := placeScore(text, r) + gitWeight*int(count(i == byGit))
		if i == 0 || score >= bestScore {
			best, bestScore = i, score
		}
	}
	return places[best]
}
