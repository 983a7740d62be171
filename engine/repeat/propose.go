package repeat

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
)

// A builder walks the edits of a file, and proposes the rules that each could be made of.
type builder struct {
	comparison
	file   *diff.File
	index  int
	isData bool
	units  []unit
	starts []int       // The first node of each unit, and then the last node.
	sums   []signature // Of all units before each.
	edges  []edge
	// wants is asked about each proposed edge, before its template is made.
	wants func(signature) bool
}

func (b *builder) start(file *diff.File, index int) {
	b.file, b.index = file, index
	b.isData = file.Language != nil && file.Language.Content() != token.Code
}

// graph returns nil for an edit that proposes no frequent rule.
func (b *builder) graph(edit *diff.Edit, counts census) *graph {
	b.wants = counts.isFrequent
	b.walk(edit)
	if len(b.edges) == 0 {
		return nil
	}
	edges := slices.Clone(b.edges)
	for k, u := range b.units {
		rows := float64(u.old.Count + u.new.Count)
		if bytes.Equal(textOf(b.file.Old, u.old), textOf(b.file.New, u.new)) {
			rows = 0
		}
		edges = append(edges, edge{from: b.starts[k], to: b.starts[k+1], rows: rows})
	}
	slices.SortStableFunc(edges, func(x, y edge) int { return x.from - y.from })
	return &graph{edges: edges, nodes: b.starts[len(b.units)] + 1}
}

func (b *builder) add(from, to int, place Place, t *template) {
	place.File = b.index
	b.edges = append(b.edges, edge{from: from, to: to, template: t, place: place})
}

func (b *builder) walk(edit *diff.Edit) {
	b.units, b.edges = unitsOf(b.units[:0], edit, b.index), b.edges[:0]
	b.starts, b.sums = append(b.starts[:0], 0), append(b.sums[:0], 0)
	for k, u := range b.units {
		nodes, sum := 1, signature(0)
		switch {
		case u.isFixed:
		case u.isPair:
			nodes, sum = b.walkPair(u, b.starts[k])
		default:
			nodes, sum = b.walkRun(u, b.starts[k])
		}
		b.starts, b.sums = append(b.starts, b.starts[k]+nodes), append(b.sums, b.sums[k]+sum)
	}
	for first := range b.units {
		for last := first; last < len(b.units) && !b.units[last].isFixed; last++ {
			isWhole := first == 0 && last == len(b.units)-1
			if isWhole || last-first < mostJoined {
				b.proposeBlock(first, last)
			} else if first > 0 {
				break
			}
		}
	}
}

// walkPair proposes a rule for each few neighbouring atoms of a line. It has a node before each atom, and one more for
// the way on which the old line is deleted and the new one inserted.
func (b *builder) walkPair(u unit, start int) (nodes int, sum signature) {
	b.align(lineOf(b.file.Old, u.old), lineOf(b.file.New, u.new))
	count := len(b.atoms)
	if count == 0 {
		return 1, 0
	}
	nodeAfter := func(last int) int {
		if last+1 == count {
			return start + count + 1
		}
		return start + last + 1
	}
	place := func(f frame) Place {
		return Place{Old: u.old, New: u.new, From: spanOf(b.old, f.atom.old), To: spanOf(b.new, f.atom.new)}
	}
	for first := range count {
		var joined signature
		for last := first; last < count && (first == 0 || last-first < mostJoined); last++ {
			joined += b.signature(b.atoms[last])
			if (last-first < mostJoined || last == count-1) && b.wants(joined) {
				f := b.frame(first, last)
				for _, t := range f.templates(b.isData) {
					b.add(start+first, nodeAfter(last), place(f), t.detached())
				}
			}
		}
		if part, ok := b.renamedPart(b.atoms[first]); ok && b.wants(part.signature()) {
			if f := b.frame(first, first); !f.isValue(b.isData) {
				b.add(start+first, nodeAfter(first), place(f), part.template())
			}
		}
	}
	before, after := signatureOf(b.old), signatureOf(b.new)
	deletes, inserts := b.wants(-before), b.wants(after)
	if deletes && inserts {
		b.addLines(start, start+count, u.old, emptyAt(u.new))
		b.addLines(start+count, start+count+1, emptyAt(u.old), u.new)
	}
	return count + 1, after - before
}

func emptyAt(r diff.Range) diff.Range {
	return diff.Range{Line: r.Line, Start: r.Start, End: r.Start}
}

// detached frees a template from the memory of its comparison.
func (t *template) detached() *template {
	t.left = slices.Clone(t.left[max(len(t.left)-mostContext, 0):])
	t.right = slices.Clone(t.right[:min(len(t.right), mostContext)])
	return t
}

// walkRun proposes a rule for all deleted lines of a run, for all inserted ones, and for each few neighbours among
// those. It has a node before each line.
func (b *builder) walkRun(u unit, start int) (nodes int, sum signature) {
	deleted := b.walkLines(b.file.Old, u.old, -1, func(from, to int, lines diff.Range) {
		b.addLines(start+from, start+to, lines, emptyAt(u.new))
	})
	inserted := b.walkLines(b.file.New, u.new, 1, func(from, to int, lines diff.Range) {
		b.addLines(start+u.old.Count+from, start+u.old.Count+to, emptyAt(u.old), lines)
	})
	return u.old.Count + u.new.Count, deleted + inserted
}

func (b *builder) walkLines(text []byte, run diff.Range, sign int, propose func(from, to int, lines diff.Range)) signature {
	var sums [mostSplitLines + 1]signature
	var ends [mostSplitLines + 1]int
	sum, count, at := signature(0), 0, run.Start
	ends[0] = at
	for line := range bytes.Lines(textOf(text, run)) {
		sum += signature(sign) * signatureOfText(line[:len(line)-1])
		if count, at = count+1, at+len(line); count <= mostSplitLines {
			sums[count], ends[count] = sum, at
		}
	}
	if count > 0 && b.wants(sum) {
		propose(0, count, run)
	}
	for from := 0; from < count && count <= mostSplitLines; from++ {
		for to := from + 1; to <= min(from+mostJoined, count) && to-from < count; to++ {
			lines := diff.Range{Line: run.Line + from, Count: to - from, Start: ends[from], End: ends[to]}
			if b.wants(sums[to]-sums[from]) && isBalanced(appendWords(nil, textOf(text, lines))) {
				propose(from, to, lines)
			}
		}
	}
	return sum
}

// addLines adds the rule that deletes or inserts whole lines. Inserted ones must be indented alike at all places: by the
// same amount, or as much more than the line above, or than the line below.
func (b *builder) addLines(from, to int, deleted, inserted diff.Range) {
	text := append(slices.Clip(textOf(b.file.Old, deleted)), textOf(b.file.New, inserted)...)
	indent := sharedIndent(text)
	lines := pattern(appendWords(nil, dedented(text, indent)))
	place := Place{Old: deleted, New: inserted}
	switch {
	case !hasName(lines):
	case deleted.Count > 0:
		b.add(from, to, place, &template{old: lines})
	default:
		above, below := neighbours(b.file.New, inserted)
		for _, relation := range [...]string{"above" + shift(above, indent), "below" + shift(below, indent), string(indent)} {
			b.add(from, to, place, &template{new: lines, position: relation})
		}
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
	shared := commonPrefix(from, to, sameByte)
	return "-" + string(from[shared:]) + "+" + string(to[shared:])
}

// proposeBlock proposes one rule for neighbouring units, unless that would be a line's, or only delete or insert.
func (b *builder) proposeBlock(first, last int) {
	before, after := through(b.units[first].old, b.units[last].old), through(b.units[first].new, b.units[last].new)
	lines := before.Count + after.Count
	if before.Count == 0 || after.Count == 0 || lines == 2 || lines > mostReplacedLines {
		return
	}
	if !b.wants(b.sums[last+1] - b.sums[first]) {
		return
	}
	oldText, newText := textOf(b.file.Old, before), textOf(b.file.New, after)
	indent := sharedIndent(oldText, newText)
	b.trim(dedented(oldText, indent), dedented(newText, indent))
	if len(b.atoms) == 0 {
		return
	}
	f := b.frame(0, 0)
	left, right := f.leftWords(), f.rightWords()
	lineBreak := slices.IndexFunc(right, isLineBreak)
	if slices.ContainsFunc(left, isLineBreak) || lineBreak < len(right)-1 { // Fewer units make the same rule.
		return
	}
	f.right = max(lineBreak, 0)
	for _, t := range f.templates(b.isData) {
		t.position += string(bytes.TrimPrefix(indentOf(oldText), indent))
		b.add(b.starts[first], b.starts[last+1], Place{Old: before, New: after}, t.detached())
	}
}
