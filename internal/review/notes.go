package review

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/text"
)

// A storedNote is on some lines of a blob, which is the whole file as it was. It is never moved: where those lines are
// now is worked out from the blob each time.
type storedNote struct {
	ID       string `json:"id"`
	Path     name   `json:"path"`
	Commit   string `json:"commit"` // The base.
	Blob     string `json:"blob"`
	Start    int    `json:"start"`
	End      int    `json:"end"`
	Text     string `json:"text"`
	Resolved bool   `json:"resolved,omitempty"`
	Deleted  bool   `json:"deleted,omitempty"` // It was made on lines that the change deletes.
	// Elsewhere are the other files that had gained the same code by then. It has not moved to those.
	Elsewhere []name `json:"elsewhere,omitempty"`
}

// A Note is a remark on some lines. They count from 1, and include the end.
type Note struct {
	ID    string `json:"id"`
	Path  string `json:"path"`
	Start int    `json:"start"`
	End   int    `json:"end"`
	Text  string `json:"text"`
	Code  string `json:"code"`
	// Outdated says that its code is gone. Its code is then as it was, and its lines are where that last stood.
	Outdated bool `json:"outdated"`
	// Deleted says that it was made on code that the change deletes. Its line is then the one in that code's place.
	Deleted  bool `json:"deleted,omitempty"`
	Resolved bool `json:"resolved,omitempty"`
}

// Place returns its path and its lines, as "cart.go:12" or "cart.go:12-14".
func (n *Note) Place() string {
	if n.End > n.Start {
		return fmt.Sprintf("%s:%d-%d", n.Path, n.Start, n.End)
	}
	return fmt.Sprintf("%s:%d", n.Path, n.Start)
}

// linesOf returns the text of a file with a "\n" after each line.
func linesOf(data []byte) []byte {
	lines := withLF(text.WithLineFeeds(text.Decode(data).Text))
	if len(lines) > 0 && lines[len(lines)-1] != '\n' {
		lines = append(lines, '\n')
	}
	return lines
}

// AddNote stores a note that has its path, its lines and its text, and returns its id. The lines count in shown, or
// without that in the file at the tip.
func (r *Review) AddNote(n Note, shown []byte) (id string, err error) {
	if shown == nil {
		file := r.atTip(n.Path)
		if !file.IsFile() {
			return "", fmt.Errorf("%s is no file of %s", n.Path, r.Branch)
		}
		shown = file.Data
	}
	shown, n.Text = linesOf(shown), strings.ToValidUTF8(strings.TrimSpace(n.Text), "\uFFFD")
	switch lines := bytes.Count(shown, []byte("\n")); {
	case n.Text == "":
		return "", errors.New("the note is empty")
	case n.Start < 1 || n.End < n.Start || n.End > lines:
		return "", fmt.Errorf("%s is not in the file, which has %s", n.Place(), text.Plural(lines, "line"))
	}
	blobs, err := r.repo.WriteBlobs([][]byte{shown})
	if err != nil {
		return "", fmt.Errorf("the note was not stored: %w", err)
	}
	stored := storedNote{Path: name(n.Path), Commit: r.Base, Blob: blobs[0], Start: n.Start, End: n.End, Text: n.Text}
	stored.Deleted = n.Deleted
	if !n.Deleted {
		for _, found := range r.placesOf(text.IndexLines(shown).Slice(n.Start-1, n.End)) {
			if found.file.Name != n.Path {
				stored.Elsewhere = append(stored.Elsewhere, name(found.file.Name))
			}
		}
	}
	err = r.update(func(s *state) error {
		stored.ID = fmt.Sprintf("%.4x", sha256.Sum256(fmt.Append(nil, stored, len(s.Notes))))
		s.Notes = append(s.Notes, stored)
		return nil
	})
	return stored.ID, err
}

// Resolve closes some notes, or opens them again. If one is unknown, it changes none.
func (r *Review) Resolve(resolved bool, ids ...string) error {
	newest, err := loadState(r.repo, r.Branch)
	if err == nil && newest.id != "" {
		r.state = newest
	}
	return cmp.Or(err, r.update(func(s *state) error {
		for _, id := range ids {
			i := slices.IndexFunc(s.Notes, func(n storedNote) bool { return n.ID == id })
			if i < 0 {
				return fmt.Errorf("the review of %s has no note %q; kindred review --notes lists them", r.Branch, id)
			}
			s.Notes[i].Resolved = resolved
		}
		return nil
	}))
}

// OpenNotes counts those that are not resolved.
func (r *Review) OpenNotes() (count int) {
	for _, n := range r.state.Notes {
		if !n.Resolved {
			count++
		}
	}
	return count
}

// Notes returns them where their code is now, in the order of their places.
func (r *Review) Notes(withResolved bool) (notes []Note, err error) {
	isUnwanted := func(n storedNote) bool { return n.Resolved && !withResolved }
	stored := slices.DeleteFunc(slices.Clone(r.state.Notes), isUnwanted)
	notes = make([]Note, len(stored))
	var blobs []string
	for _, n := range stored {
		blobs = append(blobs, n.Blob)
	}
	if len(blobs) > 0 {
		r.repo.ReadBlobs(blobs, int64(config.MaxSize), func(i int, was []byte, problem error) {
			if problem == nil && stored[i].End > bytes.Count(was, []byte("\n")) {
				problem = errors.New("its lines are not in its file")
			}
			if problem != nil {
				err = &DamagedError{r.Branch, fmt.Errorf("the note %s: %w", stored[i].ID, problem)}
			} else {
				notes[i] = r.follow(stored[i], was)
			}
		})
	}
	byPlace := func(a, b Note) int { return cmp.Or(strings.Compare(a.Path, b.Path), a.Start-b.Start) }
	slices.SortStableFunc(notes, byPlace)
	return notes, err
}

// follow finds a note's code at the tip: in its own file, whatever that is called now, or else moved to another.
func (r *Review) follow(s storedNote, was []byte) Note {
	n := Note{ID: s.ID, Path: string(s.Path), Start: s.Start, End: s.End, Text: s.Text, Resolved: s.Resolved}
	code := text.IndexLines(was).Slice(s.Start-1, s.End)
	file := r.successor(s, was)
	start, end, isThere := followLines(was, linesOf(file.Data), s.Start, s.End)
	if !isThere {
		others := slices.DeleteFunc(r.placesOf(code), func(p codePlace) bool {
			return p.file.Name == file.Name || slices.Contains(s.Elsewhere, name(p.file.Name))
		})
		if len(others) == 1 && others[0].count == 1 {
			file, start, end, isThere = others[0].file, others[0].line, others[0].line+s.End-s.Start, true
		}
	}
	if file.Exists() {
		n.Path, n.Start, n.End = file.Name, start, end
	}
	n.Deleted, n.Outdated = !isThere && s.Deleted, !isThere && !s.Deleted
	if isThere {
		code = text.IndexLines(linesOf(file.Data)).Slice(start-1, end)
	}
	n.Code = strings.ToValidUTF8(strings.TrimSuffix(string(code), "\n"), "\uFFFD")
	return n
}

// successor returns what a note's file has become, if anything.
func (r *Review) successor(s storedNote, was []byte) change.Side {
	path := string(s.Path)
	if file := r.atTip(path); file.Exists() {
		return file
	}
	path = cmp.Or(r.renamedSince(s.Commit, path), path)
	if p := r.changedFrom[path]; p != nil && p.New.Exists() {
		return p.New
	}
	if file := r.atTip(path); file.Exists() {
		return file
	}
	fresh := slices.DeleteFunc(slices.Clone(r.Whole), func(p change.Pair) bool { return p.Old.Name == p.New.Name })
	texts := make([][]byte, len(fresh))
	for i := range fresh {
		texts[i] = linesOf(fresh[i].New.Data)
	}
	for _, rename := range diff.Renames([][]byte{was}, texts) {
		return fresh[rename.New].New
	}
	return change.Side{}
}

// followLines returns the lines that a range has become, by being kept, edited or moved. If none that says anything is
// left, it returns the line that stands in their place.
func followLines(from, to []byte, start, end int) (newStart, newEnd int, isThere bool) {
	d := diff.CompareForReader(from, to, diff.Options{})
	diff.Explain([]*diff.File{d})
	lines := text.IndexLines(from)
	saysAnything := func(text []byte) bool { return bytes.ContainsFunc(text, unicode.IsLetter) }
	isTrivial := !saysAnything(lines.Slice(start-1, end))
	var found []int
	edits, shift, place := d.Edits, 0, 0
	for line := start - 1; line < end; line++ {
		for len(edits) > 0 && edits[0].Old.Line+edits[0].Old.Count <= line {
			shift, edits = shift+edits[0].New.Count-edits[0].Old.Count, edits[1:]
		}
		now := line + shift
		if len(edits) > 0 && edits[0].Old.Line <= line {
			deleted := edits[0].Deleted[line-edits[0].Old.Line]
			if now, place = deleted.Partner.Line, edits[0].New.Line; deleted.Change == diff.Whole {
				continue
			}
		}
		isThere = isThere || isTrivial || saysAnything(lines.Line(line))
		found = append(found, now+1)
	}
	if !isThere {
		place = max(min(place+1, bytes.Count(to, []byte("\n"))), 1)
		return place, place, false
	}
	return slices.Min(found), slices.Max(found), true
}

// leastFoundCode is the fewest bytes, besides white space, of code that is looked for in other files.
const leastFoundCode = 20

// A codePlace is a file that has some code so many times, first at a line.
type codePlace struct {
	file        change.Side
	line, count int
}

// placesOf returns the changed files that have gained some lines, whatever their indentation.
func (r *Review) placesOf(code []byte) (places []codePlace) {
	flush := func(lines []byte) []byte {
		flush := []byte("\n")
		for line := range bytes.Lines(lines) {
			flush = append(append(flush, bytes.TrimSpace(line)...), '\n')
		}
		return flush
	}
	wanted := flush(code)
	firstLine, _, _ := bytes.Cut(bytes.TrimSpace(code), []byte("\n"))
	for _, p := range r.Whole {
		if len(wanted) < leastFoundCode || !bytes.Contains(p.New.Data, firstLine) {
			continue
		}
		now := flush(linesOf(p.New.Data))
		if count := bytes.Count(now, wanted); count > 0 && !bytes.Contains(flush(linesOf(p.Old.Data)), wanted) {
			above, _, _ := bytes.Cut(now, wanted)
			places = append(places, codePlace{p.New, 1 + bytes.Count(above, []byte("\n")), count})
		}
	}
	return places
}
