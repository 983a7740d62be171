package repeat

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/ends"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
)

// graphsOf returns the graph of each edit in which a unit may be the work of repeats, in order.
func graphsOf(files []*diff.File, context int) []*graph {
	surveys, first, second := sift(files)
	graphs := make([][]*graph, len(files))
	workers.EachWith(len(files), func(b *builder, i int) {
		b.file, b.index = files[i], i
		b.isData = b.file.Language != nil && b.file.Language.Content() != token.Code
		for _, c := range surveys[i].candidates {
			b.cut(&b.file.Edits[c.edit], i)
			b.propose(c.measures, first)
			b.keep(second, false)
			if g := b.graph(); g != nil {
				g.rows = rowsAround(b.file, c.edit, context)
				graphs[i] = append(graphs[i], g)
			}
		}
	})
	return slices.Concat(graphs...)
}

// A survey is what one reading of a file's edits tells.
type survey struct {
	measures   []signature
	candidates []candidate
	proposed   []signature // For the next census.
}

// A candidate is an edit that has frequent proposals.
type candidate struct {
	edit     int
	measures []signature
}

// sift counts all proposals, and then those that the first count leaves. It finds the edits that have any of those.
func sift(files []*diff.File) (surveys []survey, first, second *census) {
	surveys = make([]survey, len(files))
	workers.EachWith(len(files), func(b *builder, i int) { surveys[i] = b.survey(files[i], i) })
	size, lines := 1, 0
	for i, file := range files {
		size += censusRoom * len(surveys[i].measures)
		for k := range file.Edits {
			lines += file.Edits[k].Old.Count + file.Edits[k].New.Count
		}
	}
	least := uint8(min(max(lines/linesPerPlace, leastPlaces), mostNeededPlaces))
	first = censusOf(surveys, size, least)
	workers.EachWith(len(files), func(p *proposer, i int) { p.findCandidates(&surveys[i], files[i], i, first) })
	return surveys, first, censusOf(surveys, size, least)
}

func (b *builder) survey(file *diff.File, index int) survey {
	b.measures, b.proposed = b.measures[:0], b.proposed[:0]
	for k := range file.Edits {
		start := len(b.measures)
		b.cut(&file.Edits[k], index)
		for _, u := range b.units {
			b.measures = b.measure(b.measures, file, u)
		}
		b.propose(b.measures[start:], nil)
		b.proposed = b.appendSignatures(b.proposed)
	}
	return survey{measures: slices.Clone(b.measures), proposed: slices.Clone(b.proposed)}
}

func (p *proposer) findCandidates(s *survey, file *diff.File, index int, counts *census) {
	s.proposed = s.proposed[:0]
	for k, rest := 0, s.measures; k < len(file.Edits); k++ {
		own := rest
		p.cut(&file.Edits[k], index)
		rest = p.propose(own, counts)
		if p.keep(counts, true); len(p.proposals) > 0 {
			s.proposed = p.appendSignatures(s.proposed)
			s.candidates = append(s.candidates, candidate{k, own})
		}
	}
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

// A builder makes the graphs of edits from their proposals.
type builder struct {
	comparison
	proposer
	file   *diff.File
	index  int
	isData bool

	measures []signature
	proposed []signature
	edges    []edge
	shapes   map[string]*shape // Each is kept once.
	key      []byte
}

// graph returns nil if none of the proposals makes a template.
func (b *builder) graph() *graph {
	b.edges = b.edges[:0]
	aligned := int32(-1) // The unit that the comparison holds.
	for _, one := range b.proposals {
		u := b.units[one.unit]
		switch one.scope {
		case deletesLines:
			b.addLines(one, linesIn(b.file.Old, u.old, one), emptyAt(u.new))
		case insertsLines:
			b.addLines(one, emptyAt(u.old), linesIn(b.file.New, u.new, one))
		case replacesUnits:
			b.addBlock(one)
		default:
			if aligned != one.unit {
				b.align(lineOf(b.file.Old, u.old), lineOf(b.file.New, u.new))
				aligned = one.unit
			}
			b.addAtoms(one, u)
		}
	}
	if len(b.edges) == 0 {
		return nil
	}
	for k, u := range b.units {
		rows := float32(u.old.Count + u.new.Count)
		if bytes.Equal(textOf(b.file.Old, u.old), textOf(b.file.New, u.new)) {
			rows = 0
		}
		b.edges = append(b.edges, edge{from: b.starts[k], to: b.starts[k+1], rows: rows})
	}
	slices.SortStableFunc(b.edges, func(x, y edge) int { return int(x.from - y.from) })
	return &graph{edges: slices.Clone(b.edges), nodes: int(b.starts[len(b.units)]) + 1}
}

func (b *builder) add(one proposal, place Place, t *template) {
	seemsToHaveHole := func(text []byte) bool { return bytes.Contains(text, []byte(holeOpener)) }
	if seemsToHaveHole(textOf(b.file.Old, place.Old)) || seemsToHaveHole(textOf(b.file.New, place.New)) {
		return
	}
	b.key = t.appendKey(b.key[:0])
	s := b.shapes[string(b.key)]
	if s == nil {
		if b.shapes == nil {
			b.shapes = map[string]*shape{}
		}
		s = &shape{key: string(b.key), old: t.old, new: t.new}
		b.shapes[s.key] = s
	}
	place.File = b.index
	left, right := t.left[max(len(t.left)-mostContext, 0):], t.right[:min(len(t.right), mostContext)]
	use := &use{place, t.holes, joined(left), joined(right)}
	isHalf := b.units[one.unit].isPair && (one.scope == deletesLines || one.scope == insertsLines)
	b.edges = append(b.edges, edge{from: one.from, to: one.to, shape: s, isHalf: isHalf, use: use})
}

func (b *builder) addAtoms(one proposal, u unit) {
	f := b.frame(int(one.first), int(one.last))
	place := Place{Old: u.old, New: u.new, From: spanOf(b.old, f.atom.old), To: spanOf(b.new, f.atom.new)}
	if one.scope == joinsAtoms {
		for _, t := range b.templates(f, u) {
			b.add(one, place, t)
		}
	} else if part, _ := b.renamedPart(f.atom); !f.isValue(b.isData) {
		b.add(one, place, part.template())
	}
}

// templates returns the rules that a frame proposes, which lies in some units.
func (b *builder) templates(f frame, units ...unit) []*template {
	if !b.areLayout(units...) {
		return f.templates(b.isData)
	}
	if before, after := f.sides(); !haveSameWords(before, after) { // It is half of a line that was split or joined.
		return nil
	}
	if t := f.layoutTemplate(); t != nil {
		return []*template{t}
	}
	return f.templates(b.isData)
}

func emptyAt(r diff.Range) diff.Range {
	return diff.Range{Line: r.Line, Start: r.Start, End: r.Start}
}

// linesIn returns the lines of a run that a proposal is about.
func linesIn(text []byte, run diff.Range, one proposal) diff.Range {
	start := lineEnd(text, run.Start, int(one.first)-1)
	count := int(one.last-one.first) + 1
	return diff.Range{Line: run.Line + int(one.first), Count: count, Start: start, End: lineEnd(text, start, count-1)}
}

// addLines adds the rule that deletes or inserts whole lines. Inserted ones must be indented alike at all places: as
// much more than the line above, or than the line below, or by the same amount.
func (b *builder) addLines(one proposal, deleted, inserted diff.Range) {
	text, run := textOf(b.file.Old, deleted), b.units[one.unit].old
	if deleted.Count == 0 {
		text, run = textOf(b.file.New, inserted), b.units[one.unit].new
	}
	indent := sharedIndent(text)
	lines := pattern(appendWords(nil, dedented(text, indent)))
	isPartOfRun := deleted.Count+inserted.Count < run.Count
	place := Place{Old: deleted, New: inserted}
	switch {
	case !hasName(lines) || isPartOfRun && !isBalanced(lines) || b.areLayout(b.units[one.unit]):
	case deleted.Count > 0:
		b.add(one, place, &template{old: lines})
	default:
		above, below := neighbours(b.file.New, inserted)
		b.add(one, place, &template{new: lines, position: "above" + shift(above, indent)})
		b.add(one, place, &template{new: lines, position: "below" + shift(below, indent)})
		b.add(one, place, &template{new: lines, position: string(indent)})
	}
}

// neighbours returns the indentation of the nearest lines above and below a range that are not blank.
func neighbours(text []byte, r diff.Range) (above, below []byte) {
	const blank = " \t\r\n"
	last := len(bytes.TrimRight(text[:r.Start], blank))
	next := len(text) - len(bytes.TrimLeft(text[r.End:], blank))
	return indentOf(text[lineStart(text, last, 0):last]), text[max(lineStart(text, next, 0), r.End):next]
}

// shift says how to get from one indentation to another.
func shift(from, to []byte) string {
	shared := ends.Prefix(from, to, ends.Same)
	return "-" + string(from[shared:]) + "+" + string(to[shared:])
}

func (b *builder) addBlock(one proposal) {
	before, after := b.linesOf(int(one.first), int(one.last))
	oldText, newText := textOf(b.file.Old, before), textOf(b.file.New, after)
	indent := sharedIndent(oldText, newText)
	b.trim(dedented(oldText, indent), dedented(newText, indent))
	if len(b.atoms) == 0 {
		return
	}
	f := b.frame(0, 0)
	lineBreak := slices.IndexFunc(f.rightWords(), isLineBreak)
	if slices.ContainsFunc(f.leftWords(), isLineBreak) || lineBreak < f.right-1 { // Fewer units make the same rule.
		return
	}
	f.right = max(lineBreak, 0)
	for _, t := range b.templates(f, b.units[one.first:one.last+1]...) {
		t.position += string(bytes.TrimPrefix(indentOf(oldText), indent))
		b.add(one, Place{Old: before, New: after}, t)
	}
}
