package jsonout

import (
	"bytes"
	"math"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/repeat"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

const version = 1

// The shapes of a set in JSON, which docs/diff.md describes. Lines count from 1.
type (
	// A Set is a whole change.
	Set struct {
		Version int          `json:"version"`
		Files   []File       `json:"files"`
		Moves   []Move       `json:"moves"`
		Repeats []Repeat     `json:"repeats"`
		Summary view.Tally   `json:"summary"`
		Hidden  *view.Hidden `json:"hidden,omitempty"`
	}
	// A File is a file that differs.
	File struct {
		Old    string        `json:"old"`
		New    string        `json:"new"`
		Status change.Status `json:"status"`
		Exact  bool          `json:"exact"`
		Binary bool          `json:"binary"`
		Notes  []string      `json:"notes"`
		Hunks  []Hunk        `json:"hunks"`
	}
	// A Hunk is edits with the lines around them.
	Hunk struct {
		Heading string `json:"heading"`
		Cell    *Cell  `json:"cell,omitempty"`
		Lines   []Line `json:"lines"`
	}
	// A Cell is the part of a notebook that a hunk is in. The hunk's lines have its text, and the numbers of the
	// lines of the file that store them.
	Cell struct {
		Kind string `json:"kind"`
		Old  int    `json:"old,omitempty"`
		New  int    `json:"new,omitempty"`
	}
	// A Line is a kept, deleted or inserted line.
	Line struct {
		Op      string   `json:"op"`
		Old     int      `json:"old,omitempty"`
		New     int      `json:"new,omitempty"`
		Text    string   `json:"text"`
		Spans   [][2]int `json:"spans"`
		Partner *Partner `json:"partner,omitempty"`
		Change  string   `json:"change,omitempty"`
		CRLF    bool     `json:"crlf,omitempty"`
	}
	// A Partner is the line on the other side that a line became or came from.
	Partner struct {
		Path string `json:"path"`
		Line int    `json:"line"`
	}
	// A Move is a block that moved.
	Move struct {
		From       Place   `json:"from"`
		To         Place   `json:"to"`
		Similarity float64 `json:"similarity"`
	}
	// A Repeat is an edit that was made at many places.
	Repeat struct {
		Old    string  `json:"old"`
		New    string  `json:"new"`
		Count  int     `json:"count"`
		Places []Place `json:"places"`
		Differ []Place `json:"differ"`
		Left   []Place `json:"left"`
	}
	// A Place is a range of lines that includes its end.
	Place struct {
		Path  string `json:"path"`
		Start int    `json:"start"`
		End   int    `json:"end"`
	}
)

// ChangeNames are the words for how a line relates to its partner.
var ChangeNames = [...]string{
	diff.Edited: "edited", diff.Same: "same", diff.Reindented: "reindented", diff.Rewrapped: "rewrapped",
}

// SetOf returns a change in the shape that it has in JSON.
func SetOf(v *view.View) Set {
	if v.Fold { // A script gets every line.
		policy := v.Policy
		policy.Fold = false
		v = v.With(policy)
	}
	out := Set{Version: version, Files: []File{}, Moves: []Move{}, Repeats: []Repeat{}, Summary: v.Total(), Hidden: v.Hidden}
	for _, r := range v.Repeats() {
		places, differ := placesOf(r, r.Places), placesOf(r, r.Departures)
		out.Repeats = append(out.Repeats, Repeat{validName(r.Old), validName(r.New), len(places), places, differ, []Place{}})
	}
	for _, f := range v.Files {
		if f.Section == nil {
			out.Files = append(out.Files, fileOf(f))
		} else if f.Section.Moved {
			out.Moves = append(out.Moves, moveOfCell(f))
		}
	}
	for _, m := range v.Moves {
		out.Moves = append(out.Moves, Move{
			placeOf(v.FileAt(m.From), view.Old, m.From.Line, m.From.Count),
			placeOf(v.FileAt(m.To), view.New, m.To.Line, m.To.Count),
			roundedDown(m.Similarity),
		})
	}
	return out
}

// SummaryOf is SetOf without the lines.
func SummaryOf(v *view.View) Set {
	set := SetOf(v)
	for _, f := range set.Files {
		for k := range f.Hunks {
			f.Hunks[k].Lines = []Line{}
		}
	}
	return set
}

// placesOf gives the new lines of each place, or the old ones where a rule only deletes.
func placesOf(r view.Repeat, places []repeat.Place) []Place {
	out := make([]Place, len(places))
	for i, p := range places {
		side, lines := view.New, p.New
		if lines.Count == 0 {
			side, lines = view.Old, p.Old
		}
		out[i] = placeOf(r.FileOf(p), side, lines.Line, lines.Count)
	}
	return out
}

// placeOf takes a first line from 0.
func placeOf(f *view.File, side, first, count int) Place {
	return Place{validName(f.Sides()[side].Name), f.StoredLine(side, first+1), f.StoredLine(side, first+count)}
}

// moveOfCell has as its similarity the share of lines that were kept.
func moveOfCell(f *view.File) Move {
	oldCount, newCount := bytes.Count(f.Diff.Old, []byte{'\n'}), bytes.Count(f.Diff.New, []byte{'\n'})
	changed := 0
	for _, edit := range f.Diff.Edits {
		changed += edit.Old.Count + edit.New.Count
	}
	similarity := roundedDown(1 - float64(changed)/float64(max(oldCount+newCount, 1)))
	return Move{placeOf(f, view.Old, 0, max(oldCount, 1)), placeOf(f, view.New, 0, max(newCount, 1)), similarity}
}

// roundedDown gives 1 only to a move without edits.
func roundedDown(similarity float64) float64 {
	const precision = 1000
	return math.Floor(similarity*precision) / precision
}

func fileOf(f *view.File) File {
	file := File{validName(f.Old.Name), validName(f.New.Name), f.Status, f.Diff.Exact, f.Binary, []string{}, []Hunk{}}
	for _, note := range f.Notes {
		file.Notes = append(file.Notes, validName(note))
	}
	file.Hunks = appendHunks(file.Hunks, f)
	for _, section := range f.Sections {
		for _, note := range section.Notes {
			file.Notes = append(file.Notes, validName(section.Section.Label(view.New)+": "+note))
		}
		file.Exact = file.Exact && section.Diff.Exact
		file.Hunks = appendHunks(file.Hunks, section)
	}
	return file
}

func appendHunks(hunks []Hunk, f *view.File) []Hunk {
	var cell *Cell
	if s := f.Section; s != nil {
		cell = &Cell{s.Kind, s.Cells[view.Old], s.Cells[view.New]}
	}
	language := f.Language()
	for k := range f.Entries {
		hunk := Hunk{validName(string(f.Heading(language, k))), cell, make([]Line, 0, f.Entries[k].New.Count)}
		for before, after := range f.Lines(k) {
			var line Line
			switch {
			case after == nil:
				line = lineOf("delete", before.Number, 0, &before.Line, partnerOf(f, before, view.New))
			case before == nil:
				line = lineOf("insert", 0, after.Number, &after.Line, partnerOf(f, after, view.Old))
			default:
				line = lineOf("keep", before.Number, after.Number, &after.Line, nil)
			}
			line.Old, line.New = f.StoredLine(view.Old, line.Old), f.StoredLine(view.New, line.New)
			hunk.Lines = append(hunk.Lines, line)
		}
		hunks = append(hunks, hunk)
	}
	return hunks
}

// partnerOf returns a line's partner, which is on that side, or nil.
func partnerOf(f *view.File, line *view.Line, side int) *Partner {
	if line.Change == diff.Whole {
		return nil
	}
	place := placeOf(f.View().FileAt(line.Partner), side, line.Partner.Line, 1)
	return &Partner{place.Path, place.Start}
}

func lineOf(op string, oldLine, newLine int, line *diff.Line, partner *Partner) Line {
	content, hadCR := bytes.CutSuffix(line.Text, []byte("\r"))
	out := Line{Op: op, Old: oldLine, New: newLine, Spans: [][2]int{}, Change: ChangeNames[line.Change], CRLF: hadCR}
	out.Partner = partner
	valid, at := make([]byte, 0, len(content)), 0
	for _, span := range line.Spans {
		if end := min(span.End, len(content)); span.Start < end {
			valid = appendValid(valid, content[at:span.Start])
			start := len(valid)
			valid = appendValid(valid, content[span.Start:end])
			at = end
			out.Spans = append(out.Spans, [2]int{start, len(valid)})
		}
	}
	out.Text = string(appendValid(valid, content[at:]))
	return out
}

// appendValid spells out the bytes that are not UTF-8, which JSON would make all alike.
func appendValid(dst, data []byte) []byte {
	if utf8.Valid(data) {
		return append(dst, data...)
	}
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			dst = append(dst, text.Spell(r, size, data[0])...)
		} else {
			dst = append(dst, data[:size]...)
		}
		data = data[size:]
	}
	return dst
}

func validName(name string) string {
	return string(appendValid(nil, []byte(name)))
}
