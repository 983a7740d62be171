// Package wire has the JSON of Kindred's own requests about changes, which docs/protocol.md describes.
package wire

import (
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
	"github.com/kindred-diff/kindred/lsp/internal/document"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
	"github.com/kindred-diff/kindred/lsp/internal/whole"
)

// A Writer makes answers for one client.
type Writer struct {
	URI       func(path string) uri.URI
	ShortName func(path string) string
	Encoding  document.Encoding
}

// A Change answers kindred/change.
type Change struct {
	Base     string           `json:"base"`
	Files    []fileJSON       `json:"files"`
	Counts   countsJSON       `json:"counts"`
	Moves    []placedMoveJSON `json:"moves"`
	Repeats  []repeatJSON     `json:"repeats"`
	Stale    []staleJSON      `json:"stale"`
	Notes    []noteJSON       `json:"notes"`
	Problems []string         `json:"problems"`
}

type fileJSON struct {
	URI       uri.URI       `json:"uri"`
	Path      string        `json:"path"`
	OldURI    uri.URI       `json:"oldUri,omitzero"`
	Status    change.Status `json:"status"`
	Untracked bool          `json:"untracked"`
	Unsaved   bool          `json:"unsaved"`
	Binary    bool          `json:"binary"`
	Special   bool          `json:"special"`
	Remarks   []string      `json:"remarks"`
	Counts    countsJSON    `json:"counts"`
	Read      bool          `json:"read"`
	Hunks     []spanJSON    `json:"hunks"`
}

// A spanJSON is a hunk without its lines.
type spanJSON struct {
	Old  linesJSON `json:"old"`
	New  linesJSON `json:"new"`
	Read bool      `json:"read"`
}

// countsJSON is a view.Tally with the keys of the protocol.
type countsJSON struct {
	New         int `json:"new"`
	Removed     int `json:"removed"`
	Edited      int `json:"edited"`
	Moved       int `json:"moved"`
	Reformatted int `json:"reformatted"`
	Repeated    int `json:"repeated"`
	MovedOut    int `json:"-"`
}

type placedMoveJSON struct {
	From       protocol.Location `json:"from"`
	To         protocol.Location `json:"to"`
	Similarity float64           `json:"similarity"`
}

type repeatJSON struct {
	ID     string              `json:"id"`
	Title  string              `json:"title"`
	Old    string              `json:"old"`
	New    string              `json:"new"`
	Places []protocol.Location `json:"places"`
	Left   []protocol.Location `json:"left"`
	Read   bool                `json:"read"`
}

type staleJSON struct {
	Name    string              `json:"name"`
	Removed protocol.Location   `json:"removed"`
	Left    []protocol.Location `json:"left"`
}

type noteJSON struct {
	ID       string         `json:"id"`
	URI      uri.URI        `json:"uri"`
	Range    protocol.Range `json:"range"`
	Text     string         `json:"text"`
	Outdated bool           `json:"outdated"`
	Resolved bool           `json:"resolved"`
}

// Change takes the base as the user named it.
func (w Writer) Change(c *whole.Change, base string) Change {
	out := Change{Base: base}
	var total view.Tally
	for _, p := range c.Parts {
		for _, f := range p.View.Changed {
			out.Files = append(out.Files, w.fileJSON(p, f))
		}
		total.Add(p.View.Total())
		for _, move := range p.View.Moves {
			from := w.location(p, p.View.FileAt(move.From).Old.Name, move.From.Line, move.From.Count)
			to := w.location(p, p.View.FileAt(move.To).Name(), move.To.Line, move.To.Count)
			out.Moves = append(out.Moves, placedMoveJSON{from, to, move.Similarity})
		}
		for _, r := range p.View.Repeats() {
			out.Repeats = append(out.Repeats, w.repeatJSON(p, r))
		}
		for _, s := range p.Facts.Stale {
			removed := w.location(p, s.Removed.Path, s.Removed.Line, s.Removed.Count)
			out.Stale = append(out.Stale, staleJSON{s.Name, removed, w.siteLocations(p, s.Left)})
		}
		for _, n := range p.Notes {
			at := w.location(p, n.Path, n.Start-1, n.End-n.Start+1)
			out.Notes = append(out.Notes, noteJSON{n.ID, at.URI, at.Range, n.Text, n.Outdated, n.Resolved})
		}
		if p.Problem != nil {
			out.Problems = append(out.Problems, p.Dir+": "+p.Problem.Error())
		}
		for _, problem := range slices.Concat(p.Problems, p.Facts.Problems) {
			out.Problems = append(out.Problems, problem.Error())
		}
	}
	out.Counts = countsJSON(total)
	return out
}

// location reads no file, so its range ends at the start of the line after.
func (w Writer) location(p *whole.Part, name string, line, count int) protocol.Location {
	return protocol.Location{URI: w.URI(p.Path(name)), Range: runs.Range(line, count)}
}

func (w Writer) siteLocations(p *whole.Part, sites []behind.Site) (locations []protocol.Location) {
	for _, s := range sites {
		locations = append(locations, w.location(p, s.Path, s.Line, s.Count))
	}
	return locations
}

func (w Writer) fileJSON(p *whole.Part, f *view.File) fileJSON {
	path := p.Path(f.Name())
	out := fileJSON{
		URI: w.URI(path), Path: w.ShortName(path), Status: f.Status, Binary: f.Binary, Remarks: f.Notes,
		Untracked: f.New.Untracked, Unsaved: p.Unsaved[path], Read: p.IsRead(f),
		Counts: countsJSON(f.Tally),
	}
	if f.Old.Exists() && f.Old.Name != f.Name() {
		out.OldURI = w.URI(p.Path(f.Old.Name))
	}
	// An editor that opened a link would show its target.
	if out.Special = f.Status == change.Unreadable || f.New.Exists() && !f.New.IsFile(); !out.Special {
		for _, h := range p.HunksOf(f) {
			before, after := linesJSON{h.Old.Line, h.Old.Count}, linesJSON{h.New.Line, h.New.Count}
			out.Hunks = append(out.Hunks, spanJSON{before, after, h.IsRead})
		}
	}
	if f.Err != nil && f.Status != change.Unreadable { // That has its error for a note.
		out.Remarks = append(slices.Clone(f.Notes), text.Visible(f.Err.Error()))
	}
	return out
}

func (w Writer) repeatJSON(p *whole.Part, r view.Repeat) repeatJSON {
	out := repeatJSON{ID: p.RepeatID(r), Title: r.Summary(), Old: r.Old, New: r.New, Read: p.IsRepeatRead(r)}
	for _, place := range r.Places {
		out.Places = append(out.Places, w.location(p, r.FileOf(place).Name(), place.New.Line, place.New.Count))
	}
	for _, left := range p.Facts.Left {
		if left.Repeat == r.Number {
			out.Left = w.siteLocations(p, left.Sites)
		}
	}
	return out
}
