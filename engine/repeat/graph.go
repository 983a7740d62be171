package repeat

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A graph has all ways to explain one edit. A path from its first node to its last passes each unit of the edit, on
// edges that are rules or on the one edge that shows it. Only rules lead into and out of a unit's inner nodes, so a unit
// is explained wholly or not at all.
type graph struct {
	edges []edge // In the order of the nodes that they start from.
	nodes int
	rows  float64 // Of context and titles, which go if all units are explained.
}

type edge struct {
	from, to int
	rows     float64   // That a view spends on the unit that it shows.
	template *template // Nil for the edge that shows a unit.
	rule     *rule
	place    Place
}

// A unit is a line with its partner, or a run of lines that have none in place.
type unit struct {
	old, new diff.Range
	isPair   bool
	isFixed  bool // No rule may fold it.
}

// unitsOf cuts an edit of the file-th file into units.
func unitsOf(units []unit, edit *diff.Edit, file int) []unit {
	next := unit{old: diff.Range{Line: edit.Old.Line, End: edit.Old.Start}, new: diff.Range{Line: edit.New.Line, End: edit.New.Start}}
	var i, j int
	add := func(deleted, inserted int, isPair bool) {
		if deleted+inserted == 0 {
			return
		}
		oldLines, newLines := edit.Deleted[i:i+deleted], edit.Inserted[j:j+inserted]
		next = unit{old: linesBelow(next.old, oldLines), new: linesBelow(next.new, newLines), isPair: isPair}
		next.isFixed = slices.ContainsFunc(oldLines, cannotFold) || slices.ContainsFunc(newLines, cannotFold)
		units, i, j = append(units, next), i+deleted, j+inserted
	}
	addLoose := func(deleted, inserted int) { add(deleted, inserted, deleted == 1 && inserted == 1) }
	for k := range edit.Deleted {
		line := &edit.Deleted[k]
		partner := line.Partner.Line - edit.New.Line
		isInPlace := line.Change != diff.Whole && line.Move == nil && !line.Displaced && line.Partner.File == file
		if isInPlace && partner >= j && partner < len(edit.Inserted) {
			addLoose(k-i, partner-j)
			add(1, 1, true)
		}
	}
	addLoose(len(edit.Deleted)-i, len(edit.Inserted)-j)
	return units
}

// cannotFold is true of a moved line too: a move is shown once already, and only as a whole. So it is of one whose
// text could be taken for a hole.
func cannotFold(line diff.Line) bool {
	return line.Move != nil || len(line.Text) > longestLine || bytes.Contains(line.Text, []byte(holeOpener))
}

func linesBelow(above diff.Range, lines []diff.Line) diff.Range {
	r := diff.Range{Line: above.Line + above.Count, Count: len(lines), Start: above.End, End: above.End}
	for i := range lines {
		r.End += len(lines[i].Text) + 1
	}
	return r
}

func through(first, last diff.Range) diff.Range {
	return diff.Range{Line: first.Line, Count: last.Line + last.Count - first.Line, Start: first.Start, End: last.End}
}

func textOf(text []byte, r diff.Range) []byte {
	return text[r.Start:r.End]
}

// lineOf returns the one line of a range, without its break.
func lineOf(text []byte, r diff.Range) []byte {
	return text[r.Start : r.End-1]
}

// graphsOf returns the graph of each edit in which a unit may be the work of repeats, in order. It walks the edits twice:
// first to count signatures, and then to make templates where those are frequent.
func graphsOf(files []*diff.File, context int) []*graph {
	signatures := make([][][]signature, len(files)) // By file and edit.
	workers.EachWith(len(files), func(b *builder, i int) {
		b.start(files[i], i)
		var all []signature
		b.wants = func(s signature) bool {
			all = append(all, s)
			return false
		}
		ends := make([]int, len(files[i].Edits))
		for k := range files[i].Edits {
			b.walk(&files[i].Edits[k])
			ends[k] = len(all)
		}
		all = slices.Clone(all)
		for k, start := 0, 0; k < len(ends); k, start = k+1, ends[k] {
			signatures[i] = append(signatures[i], all[start:ends[k]])
		}
	})
	counts := countSignatures(signatures)
	graphs := make([][]*graph, len(files))
	workers.EachWith(len(files), func(b *builder, i int) {
		b.start(files[i], i)
		for k := range files[i].Edits {
			if !slices.ContainsFunc(signatures[i][k], counts.isFrequent) {
				continue
			}
			if g := b.graph(&files[i].Edits[k], counts); g != nil {
				g.rows = rowsAround(files[i], k, context)
				graphs[i] = append(graphs[i], g)
			}
		}
	})
	return slices.Concat(graphs...)
}

// A census counts signatures up to leastPlaces, in a table in which they can collide. So it never counts too few.
type census []uint8

func countSignatures(signatures [][][]signature) census {
	total := 0
	for _, file := range signatures {
		for _, edit := range file {
			total += len(edit)
		}
	}
	counts := make(census, 4*total+1)
	for _, file := range signatures {
		for _, edit := range file {
			for _, s := range edit {
				*counts.at(s) = min(*counts.at(s)+1, leastPlaces)
			}
		}
	}
	return counts
}

func (c census) at(s signature) *uint8 {
	return &c[uint64(s)*uint64(len(c))>>32]
}

func (c census) isFrequent(s signature) bool {
	return *c.at(s) == leastPlaces
}

// rowsAround returns the k-th edit's share of the rows that a view spends on context and titles.
func rowsAround(file *diff.File, k, context int) float64 {
	edits := file.Edits
	share := func(above, below int) float64 {
		if above < 0 || below == len(edits) {
			return float64(context) + 0.5
		}
		kept := edits[below].New.Line - edits[above].New.Line - edits[above].New.Count
		return float64(min(kept, 2*context+1)) / 2
	}
	return share(k-1, k) + share(k, k+1) + fileRows/float64(len(edits))
}
