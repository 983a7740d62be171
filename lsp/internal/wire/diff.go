package wire

import (
	"cmp"
	"slices"

	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/jsonout"

	"github.com/kindred-diff/kindred/internal/view"
)

// A Diff is that of one file, line by line.
type Diff struct {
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
	ID       string     `json:"id"`
	Old      linesJSON  `json:"old"`
	New      linesJSON  `json:"new"`
	Deleted  []lineJSON `json:"deleted"`
	Inserted []lineJSON `json:"inserted"`
	Rows     [][2]int   `json:"rows"`
}

type lineJSON struct {
	Line      int        `json:"line"`
	Class     view.Class `json:"class"`
	Text      string     `json:"text"`
	Change    string     `json:"change"`
	Spans     [][2]int   `json:"spans"`
	Partner   *int       `json:"partner,omitzero"`
	Move      *int       `json:"move,omitzero"`
	Displaced bool       `json:"displaced,omitzero"`
	// Elsewhere stands for Partner and Move, which released clients take to be in the same file.
	Elsewhere *elsewhereJSON `json:"elsewhere,omitzero"`
}

type elsewhereJSON struct {
	URI  uri.URI `json:"uri"`
	Line int     `json:"line"`
}

type moveJSON struct {
	From       linesJSON `json:"from"`
	To         linesJSON `json:"to"`
	Similarity float64   `json:"similarity"`
}

// Diff takes a file whose view has no context.
func (w Writer) Diff(f *view.File) Diff {
	out := Diff{Exact: f.Diff.Exact, Rewritten: f.Diff.Screening.Rewritten, DecidedBy: f.Diff.Screening.Stage}
	for _, move := range movesWithin(f) {
		from, to := linesJSON{move.From.Line, move.From.Count}, linesJSON{move.To.Line, move.To.Count}
		out.Moves = append(out.Moves, moveJSON{from, to, move.Similarity})
	}
	for k, id := range f.IDs() {
		e := &f.Entries[k].Edits[0] // Without context, each edit is an entry.
		hunk := hunkJSON{
			ID:  id,
			Old: linesJSON{e.Old.Line, e.Old.Count}, Deleted: w.linesJSON(view.Old, e.Old.Line, e.Deleted, f),
			New: linesJSON{e.New.Line, e.New.Count}, Inserted: w.linesJSON(view.New, e.New.Line, e.Inserted, f),
		}
		for deleted, inserted := range e.Rows(f.Index) {
			hunk.Rows = append(hunk.Rows, [2]int{deleted, inserted})
		}
		out.Hunks = append(out.Hunks, hunk)
	}
	return out
}

func movesWithin(f *view.File) []*diff.Move {
	leaves := func(move *diff.Move) bool { return move.From.File != f.Index || move.To.File != f.Index }
	return slices.DeleteFunc(slices.Clone(f.View().Moves), leaves)
}

func (w Writer) linesJSON(side, first int, lines []diff.Line, f *view.File) []lineJSON {
	moves := movesWithin(f)
	width := w.Encoding.Width
	out := make([]lineJSON, len(lines))
	for i, line := range lines {
		out[i] = lineJSON{Line: first + i, Text: string(line.Text), Displaced: line.Displaced}
		out[i].Class, out[i].Change = view.ClassOf(&line, side), cmp.Or(jsonout.ChangeNames[line.Change], "whole")
		offset, column := 0, 0
		for _, span := range line.Spans {
			start := column + width(line.Text[offset:span.Start])
			offset, column = span.End, start+width(line.Text[span.Start:span.End])
			out[i].Spans = append(out[i].Spans, [2]int{start, column})
		}
		switch {
		case line.Change == diff.Whole:
		case line.Partner.File == f.Index:
			out[i].Partner = new(line.Partner.Line)
		default:
			out[i].Elsewhere = &elsewhereJSON{w.URI(f.View().FileAt(line.Partner).Name()), line.Partner.Line}
		}
		if move := slices.Index(moves, line.Move); move >= 0 {
			out[i].Move = new(move)
		}
	}
	return out
}
