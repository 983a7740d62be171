package edit

import (
	"bytes"
	"slices"
	"sort"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Revision is one file of a change, or one function that the change has moved.
type Revision struct {
	Old, New   *syntax.File
	Lines      []diff.Edit // The line diff.
	Edits      []*Edit     // All that change more than layout and comments.
	inConflict bool

	// How a function has moved: by lines, by blocks, and from one indentation to another.
	lineShift            int
	depthShift           int16
	OldMargin, NewMargin []byte
}

// NewRevision finds the edits between two texts of a file, which it keeps.
func NewRevision(path string, before, after []byte, languages *token.Mapping) *Revision {
	r := &Revision{Old: syntax.Parse(path, before, languages), New: syntax.Parse(path, after, languages)}
	r.Lines = r.Compare(before, after)
	r.inConflict = bytes.Contains(after, []byte("\n=======")) && bytes.Contains(after, []byte("\n>>>>>>> "))
	r.ReadEdits()
	return r
}

// Compare returns a line diff that passes over white space without meaning.
func (r *Revision) Compare(oldText, newText []byte) []diff.Edit {
	options := diff.Options{IgnoreSpaceChange: r.New.Depths == nil, IgnoreTrailingCR: true}
	return diff.Compare(oldText, newText, options).Edits
}

// ReadEdits fills in Edits from Lines.
func (r *Revision) ReadEdits() {
	r.Edits = r.tokenEdits()
	r.groupEdits()
	for _, e := range r.Edits {
		e.Surroundings = e.findSurroundings()
		e.Dismissed = rule.First(Rules, e)
	}
}

// IsOf reports whether the revision was made from the same texts.
func (r *Revision) IsOf(before, after []byte) bool {
	return r != nil && bytes.Equal(r.New.Src, after) && bytes.Equal(r.Old.Src, before)
}

// EditsOn returns the edits that wrote, or deleted beside, any line from first to last of the new text.
func (r *Revision) EditsOn(first, last int) []*Edit {
	if r == nil {
		return nil
	}
	at := sort.Search(len(r.Edits), func(k int) bool { return endOf(r.Edits[k].Raw.New) >= first })
	var edits []*Edit
	for _, e := range r.Edits[at:] {
		lines := e.Raw.New
		if lines.Line > last {
			break
		}
		if lines.Count == 0 || lines.Line+lines.Count > first {
			edits = append(edits, e)
		}
	}
	return edits
}

// LineNow returns where a line of the old text is in the new, or about there if it was changed.
func (r *Revision) LineNow(line int) int {
	at := sort.Search(len(r.Lines), func(k int) bool { return endOf(r.Lines[k].Old) > line })
	if at == 0 {
		return line + r.lineShift
	}
	above := r.Lines[at-1]
	return line - endOf(above.Old) + endOf(above.New)
}

// Moved is the one rule for edits that needs the whole change.
var Moved = &rule.Rule{Name: "moved", Reason: "its lines only moved to another function"}

// A Set is the edits of a whole change.
type Set struct {
	Revisions map[string]*Revision // By path.
	Edits     []*Edit              // Those that are worth a search.
	Updates   []*Update            // Of those edits.
	Dismissed rule.Tally
}

// NewSet collects the edits of some files, and those within the functions that moved between them.
func NewSet(revisions []*Revision) *Set {
	s := &Set{Revisions: map[string]*Revision{}, Dismissed: rule.Tally{}}
	var edits []*Edit
	for _, r := range revisions {
		s.Revisions[r.New.Path] = r
		edits = append(edits, r.Edits...)
	}
	writers := map[uint64]*Update{} // By the lines that they wrote.
	for _, e := range edits {
		for _, line := range linesOf(e.New, e.NewLines) {
			writers[line] = e.Update
		}
	}
	for _, move := range movedFunctions(revisions) {
		edits = append(edits, move.Edits...)
	}
	for _, e := range edits {
		dismissed := e.Dismissed
		staysHere := func(line uint64) bool { return writers[line] == nil || writers[line] == e.Update }
		if dismissed == nil && e.DeletesLines() && !slices.ContainsFunc(linesOf(e.Old, e.OldLines), staysHere) {
			dismissed = Moved
		}
		if dismissed != nil {
			s.Dismissed[dismissed]++
			continue
		}
		s.Edits = append(s.Edits, e)
		if n := len(s.Updates); n == 0 || s.Updates[n-1] != e.Update {
			s.Updates = append(s.Updates, e.Update)
		}
	}
	return s
}

// linesOf hashes the lines that some tokens make up.
func linesOf(f *syntax.File, s code.Span) (hashes []uint64) {
	for i := s.From; i < s.To; i = f.LineOf(i).To {
		hashes = append(hashes, code.Fingerprint(code.AppendSymbols(nil, f.Slice(f.LineOf(i)))))
	}
	return hashes
}
