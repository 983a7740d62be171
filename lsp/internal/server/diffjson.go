package server

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
)

type diffJSON struct {
	Exact     bool       `json:"exact"`
	Rewritten bool       `json:"rewritten"`
	DecidedBy string     `json:"decidedBy,omitzero"`
	Hunks     []hunkJSON `json:"hunks"`
	Moves     []moveJSON `json:"moves"`
}

type linesJSON struct {
	Line  int `json:"line"`
	Count int `json:"count"`
}

type hunkJSON struct {
	Old      linesJSON  `json:"old"`
	New      linesJSON  `json:"new"`
	Deleted  []lineJSON `json:"deleted"`
	Inserted []lineJSON `json:"inserted"`
	Rows     [][2]int   `json:"rows"`
}

type lineJSON struct {
	Line      int      `json:"line"`
	Text      string   `json:"text"`
	Change    string   `json:"change"`
	Spans     [][2]int `json:"spans"`
	Partner   *int     `json:"partner,omitzero"`
	Move      *int     `json:"move,omitzero"`
	Displaced bool     `json:"displaced,omitzero"`
}

type moveJSON struct {
	From       linesJSON `json:"from"`
	To         linesJSON `json:"to"`
	Similarity float64   `json:"similarity"`
}

var changeNames = [...]string{diff.Whole: "whole", diff.Edited: "edited", diff.Same: "same", diff.Reindented: "reindented", diff.Rewrapped: "rewrapped"}

func (v *view) diffJSON(f *change.File, moves []*diff.Move) diffJSON {
	out := diffJSON{Exact: f.Diff.Exact, Rewritten: f.Diff.Screening.Rewritten, DecidedBy: f.Diff.Screening.Stage}
	for _, m := range moves {
		out.Moves = append(out.Moves, moveJSON{linesJSON{m.From.Line, m.From.Count}, linesJSON{m.To.Line, m.To.Count}, m.Similarity})
	}
	for i := range f.Diff.Edits {
		e := &f.Diff.Edits[i]
		hunk := hunkJSON{
			Old: linesJSON{e.Old.Line, e.Old.Count}, Deleted: v.linesJSON(e.Old.Line, e.Deleted, moves),
			New: linesJSON{e.New.Line, e.New.Count}, Inserted: v.linesJSON(e.New.Line, e.Inserted, moves),
		}
		for deleted, inserted := range e.Rows(0) {
			hunk.Rows = append(hunk.Rows, [2]int{deleted, inserted})
		}
		out.Hunks = append(out.Hunks, hunk)
	}
	return out
}

func (v *view) linesJSON(first int, lines []diff.Line, moves []*diff.Move) []lineJSON {
	width := v.s.client.encoding.Width
	out := make([]lineJSON, len(lines))
	for i, line := range lines {
		out[i] = lineJSON{Line: first + i, Text: string(line.Text), Change: changeNames[line.Change], Displaced: line.Displaced}
		offset, column := 0, 0
		for _, span := range line.Spans {
			start := column + width(line.Text[offset:span.Start])
			offset, column = span.End, start+width(line.Text[span.Start:span.End])
			out[i].Spans = append(out[i].Spans, [2]int{start, column})
		}
		if line.Change != diff.Whole {
			out[i].Partner = new(line.Partner.Line)
		}
		if line.Move != nil {
			out[i].Move = new(slices.Index(moves, line.Move))
		}
	}
	return out
}
