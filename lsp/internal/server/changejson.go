package server

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/repeat"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

type changeResult struct {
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

func (m *moment) changeRequest(ctx context.Context, _ *struct{}) (any, error) {
	w, err := m.freshWhole(ctx)
	if err != nil {
		return nil, err
	}
	return m.changeJSON(w), nil
}

func (m *moment) changeJSON(w *whole) changeResult {
	out := changeResult{Base: m.base}
	var total view.Tally
	for _, p := range w.parts {
		for _, f := range p.view.Changed {
			out.Files = append(out.Files, m.fileJSON(p, f))
		}
		total.Add(p.view.Total())
		for _, move := range p.view.Moves {
			from := m.location(p, p.view.FileAt(move.From).Old.Name, move.From.Line, move.From.Count)
			to := m.location(p, p.view.FileAt(move.To).Name(), move.To.Line, move.To.Count)
			out.Moves = append(out.Moves, placedMoveJSON{from, to, move.Similarity})
		}
		for _, r := range p.view.Repeats() {
			out.Repeats = append(out.Repeats, m.repeatJSON(p, r))
		}
		for _, s := range p.facts.Stale {
			removed := m.location(p, s.Removed.Path, s.Removed.Line, s.Removed.Count)
			out.Stale = append(out.Stale, staleJSON{s.Name, removed, m.siteLocations(p, s.Left)})
		}
		for _, n := range p.notes {
			at := m.location(p, n.Path, n.Start-1, n.End-n.Start+1)
			out.Notes = append(out.Notes, noteJSON{n.ID, at.URI, at.Range, n.Text, n.Outdated, n.Resolved})
		}
		if p.Problem != nil {
			out.Problems = append(out.Problems, p.Dir+": "+p.Problem.Error())
		}
		for _, problem := range slices.Concat(p.problems, p.facts.Problems) {
			out.Problems = append(out.Problems, problem.Error())
		}
	}
	out.Counts = countsJSON(total)
	return out
}

// location reads no file, so its range ends at the start of the line after.
func (m *moment) location(p *part, name string, line, count int) protocol.Location {
	return protocol.Location{URI: m.uriOf(p.Path(name)), Range: wholeLines(similar.Place{Line: line, Count: count})}
}

func (m *moment) siteLocations(p *part, sites []behind.Site) (locations []protocol.Location) {
	for _, s := range sites {
		locations = append(locations, m.location(p, s.Path, s.Line, s.Count))
	}
	return locations
}

func (m *moment) fileJSON(p *part, f *view.File) fileJSON {
	path := p.Path(f.Name())
	out := fileJSON{
		URI: m.uriOf(path), Path: m.shortName(path), Status: f.Status, Binary: f.Binary, Remarks: f.Notes,
		Untracked: f.New.Untracked, Unsaved: p.unsaved[path], Read: p.isRead(f), Hunks: p.hunksOf(f),
		Counts: countsJSON(f.Tally),
	}
	if f.Old.Exists() && f.Old.Name != f.Name() {
		out.OldURI = m.uriOf(p.Path(f.Old.Name))
	}
	// An editor that opened a link would show its target.
	if out.Special = f.Status == change.Unreadable || f.New.Exists() && !f.New.IsFile(); out.Special {
		out.Hunks = nil
	}
	if f.Err != nil && f.Status != change.Unreadable { // That has its error for a note.
		out.Remarks = append(slices.Clone(f.Notes), text.Visible(f.Err.Error()))
	}
	return out
}

func (m *moment) repeatJSON(p *part, r view.Repeat) repeatJSON {
	out := repeatJSON{ID: repeatID(p, r.Repeat), Title: r.Summary(), Old: r.Old, New: r.New, Read: p.isRepeatRead(r)}
	for _, place := range r.Places {
		out.Places = append(out.Places, m.location(p, r.FileOf(place).Name(), place.New.Line, place.New.Count))
	}
	for _, left := range p.facts.Left {
		if left.Repeat == r.Number {
			out.Left = m.siteLocations(p, left.Sites)
		}
	}
	return out
}

// repeatID outlasts other edits, where the number of a repeat does not.
func repeatID(p *part, r *repeat.Repeat) string {
	return fmt.Sprintf("%.6x", sha256.Sum256(fmt.Appendf(nil, "%q%q%q", p.Dir, r.Old, r.New)))
}

// shownEdits returns those of a file that no repeat accounts for.
func shownEdits(f *view.File) (edits []*diff.Edit) {
	for _, entry := range f.Entries {
		for i := range entry.Edits {
			if !f.IsFolded(&entry.Edits[i]) {
				edits = append(edits, &entry.Edits[i])
			}
		}
	}
	return edits
}

// hunksOf adds, as unread, the places where an edit was read and has been undone since.
func (p *part) hunksOf(f *view.File) (hunks []spanJSON) {
	lines := func(r diff.Range) linesJSON { return linesJSON{r.Line, r.Count} }
	for _, e := range shownEdits(f) {
		hunks = append(hunks, spanJSON{lines(e.Old), lines(e.New), p.areRead(f, e.New)})
	}
	left := p.leftIn(f)
	if left == nil {
		return hunks
	}
	for _, undone := range left.Diff.Edits {
		if !slices.ContainsFunc(f.Diff.Edits, func(e diff.Edit) bool { return meet(e.New, undone.New) }) {
			line, _ := shifted(reversed(f.Diff.Edits), undone.New.Line, 0)
			hunks = append(hunks, spanJSON{Old: linesJSON{Line: line}, New: lines(undone.New)})
		}
	}
	slices.SortStableFunc(hunks, func(a, b spanJSON) int { return a.New.Line - b.New.Line })
	return hunks
}

func reversed(edits []diff.Edit) []diff.Edit {
	turned := make([]diff.Edit, len(edits))
	for i, e := range edits {
		turned[i] = diff.Edit{Old: e.New, New: e.Old}
	}
	return turned
}
