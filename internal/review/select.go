package review

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// A Selection is some of what a view shows: for each file, all of it or some pieces.
type Selection struct {
	files  []*view.File
	pieces map[*view.File][]Piece // A file that has none here is selected whole.
	has    map[*view.File]bool
	// visited has the files that were selected where they are shown, and not only by a repeat or a move.
	visited []*view.File
}

// IsEmpty reports whether nothing is selected.
func (s *Selection) IsEmpty() bool {
	return len(s.files) == 0
}

// Files counts the files of which anything is selected.
func (s *Selection) Files() int {
	return len(s.files)
}

// IsWhole reports whether files are selected, and no pieces of any.
func (s *Selection) IsWhole() bool {
	return len(s.pieces) == 0
}

// Path returns the name of the first of those.
func (s *Selection) Path() string {
	return s.files[0].Name()
}

// include adds a file, and reports whether it is new to the selection.
func (s *Selection) include(f *view.File) bool {
	if s.has == nil {
		s.has, s.pieces = map[*view.File]bool{}, map[*view.File][]Piece{}
	}
	if s.has[f] {
		return false
	}
	s.files, s.has[f] = append(s.files, f), true
	return true
}

func (s *Selection) add(f *view.File, piece Piece) {
	if s.include(f) || s.pieces[f] != nil {
		s.pieces[f] = append(s.pieces[f], piece)
	}
}

// AddFiles selects all that files of one view show, with their places of repeats. What the view hides or ignores is not
// selected. A cell stands for its notebook.
func (s *Selection) AddFiles(files ...*view.File) {
	partial := map[*view.File]bool{}
	var parts []*view.File
	for _, f := range files {
		f = f.Stored()
		parts = append(parts, f)
		if partial[f] = !f.IsWhole(); partial[f] {
			parts = append(parts, f.Sections...)
		} else {
			s.include(f)
			delete(s.pieces, f)
		}
	}
	s.visited = append(s.visited, parts...)
	for _, f := range parts {
		for k := range f.Entries {
			s.addEntry(f, k, true)
		}
	}
	if len(files) == 0 {
		return
	}
	for _, r := range files[0].View().Folded() {
		for _, p := range r.Places {
			if partial[r.FileOf(p)] {
				s.add(r.FileOf(p), Piece{Old: p.Old, New: p.New})
			}
		}
	}
}

// AddEntry selects the changed lines that an entry shows. A move is read where it arrives, with both its ends.
func (s *Selection) AddEntry(f *view.File, entry int) {
	s.visited = append(s.visited, f)
	s.addEntry(f, entry, false)
}

func (s *Selection) addEntry(f *view.File, entry int, withDepartures bool) {
	for i := range f.Entries[entry].Edits {
		if edit := &f.Entries[entry].Edits[i]; !f.IsFolded(edit) {
			s.addEdit(f, edit, withDepartures)
		}
	}
}

// AddEdit selects the lines of one edit as an editor shows them, where no move is folded away.
func (s *Selection) AddEdit(f *view.File, edit *diff.Edit) {
	s.visited = append(s.visited, f)
	s.addEdit(f, edit, true)
}

func (s *Selection) addEdit(f *view.File, edit *diff.Edit, withDepartures bool) {
	if edit.New.Count > 0 {
		s.add(f, Piece{Old: diff.Range{Line: edit.Old.Line + edit.Old.Count}, New: edit.New})
	}
	for k := range edit.Deleted {
		if edit.Deleted[k].Move == nil || withDepartures {
			s.add(f, deletion(edit.Old.Line+k, edit.New.Line))
		}
	}
	for k := range edit.Inserted {
		if move := edit.Inserted[k].Move; move != nil && move.To.Line == edit.New.Line+k {
			s.addSource(f.View().FileAt(move.From), move)
		}
	}
}

func deletion(oldLine, newLine int) Piece {
	return Piece{Old: diff.Range{Line: oldLine, Count: 1}, New: diff.Range{Line: newLine}}
}

func (s *Selection) addSource(f *view.File, move *diff.Move) {
	if f.IsAside {
		return
	}
	for _, edit := range f.Diff.Edits {
		for k := range edit.Deleted {
			if edit.Deleted[k].Move == move {
				s.add(f, deletion(edit.Old.Line+k, edit.New.Line))
			}
		}
	}
}

// AddRepeat selects all places of a repeat. Of a line that is also another's work, it selects this one's share.
func (s *Selection) AddRepeat(r view.Repeat) {
	for _, p := range r.Places {
		f := r.FileOf(p)
		piece := Piece{Old: p.Old, New: p.New}
		if isPlain(f.Old.Data) && isPlain(f.New.Data) { // Else its offsets count in another encoding.
			piece.From, piece.To = p.From, p.To
		}
		s.add(f, piece)
	}
}

func isPlain(data []byte) bool {
	return text.Decode(data).Encoding == text.UTF8
}

// isComplete reports whether the pieces of a file are all of its edits. Its name and mode then go with them.
func (s *Selection) isComplete(f *view.File) bool {
	pieces := s.pieces[f]
	if pieces == nil {
		return true
	}
	hasOnlyLines := len(f.Notes) == 0 && f.Section == nil && f.IsWhole()
	return hasOnlyLines && bytes.Equal(splice(f.Diff.Old, f.Diff.New, pieces), f.Diff.New)
}

// isAllRead is isComplete, but a new name is not read with a repeat or a move, which do not show it.
func (s *Selection) isAllRead(f *view.File) bool {
	isNamedAnew := f.Old.Exists() && f.New.Exists() && f.Old.Name != f.New.Name
	return s.isComplete(f) && (!isNamedAnew || s.pieces[f] == nil || slices.Contains(s.visited, f))
}

// dropIndivisible leaves out the pieces of files that can only be taken whole, so that one such file does not hold up
// a repeat. It fails if there is nothing else.
func (s *Selection) dropIndivisible() (err error) {
	var kept []*view.File
	for _, f := range s.files {
		if s.isComplete(f) {
			kept = append(kept, f)
		} else if err = checkLines(f); err == nil {
			kept = append(kept, f)
		}
	}
	if len(kept) == 0 {
		return err
	}
	s.files = kept
	return nil
}

// checkLines fails unless the lines that a view shows of a file are those that it stores, one for one.
func checkLines(f *view.File) error {
	plain := func(data []byte) []byte { return bytes.TrimSuffix(withLF(data), []byte("\n")) }
	for i, side := range f.Sides() {
		shown := [...][]byte{f.Diff.Old, f.Diff.New}[i]
		isSame := bytes.Equal(plain(text.Decode(side.Data).Text), plain(shown))
		isWide := bytes.IndexByte(side.Data, 0) >= 0
		if !isSame || isWide || f.IsConverted || side.Exists() && !side.IsFile() {
			return fmt.Errorf("%s is not shown as it is stored, so it can only be taken whole", f.Name())
		}
	}
	return nil
}

func withLF(data []byte) []byte {
	return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
}
