package diff

import (
	"bytes"
	"slices"
	"sort"

	"github.com/kindred-diff/kindred/engine/token"
)

// Where indentation has meaning, a line that shifted is no edit as long as it stays under the same lines. Headers that
// were added or removed do not count, since they are marked themselves:
//
//	for item in items:          with lock:                 added
//	    reserve(item)               for item in items:     still under nothing that was there before
//	    bill(item)                      reserve(item)      still under the "for"
//	                                bill(item)             an edit: it left the "for"

// An outline is one side of a file, as its indentation nests it.
type outline struct {
	*reading
	isOld   bool
	changed []row
	lines   []*token.Indent
}

func (r *reading) oldOutline() outline {
	return outline{r, true, r.deleted, r.old().Outline()}
}

func (r *reading) newOutline() outline {
	return outline{r, false, r.inserted, r.new().Outline()}
}

func (o *outline) lineAt(number int) *token.Indent {
	i, ok := slices.BinarySearchFunc(o.lines, number, func(l *token.Indent, number int) int { return l.Line - number })
	if !ok {
		return nil
	}
	return o.lines[i]
}

// rowOf returns nil for a line that was kept.
func (o *outline) rowOf(line *token.Indent) *row {
	if line == nil {
		return nil
	}
	i := sort.Search(len(o.changed), func(i int) bool { return int(o.changed[i].number) >= line.Line })
	if i == len(o.changed) || int(o.changed[i].number) != line.Line {
		return nil
	}
	return &o.changed[i]
}

// ranges returns an edit's range on this side, and on the other.
func (o *outline) ranges(edit *Edit) (own, other Range) {
	if o.isOld {
		return edit.Old, edit.New
	}
	return edit.New, edit.Old
}

// counterpart returns the line of the other outline that a line became or came from, or nil.
func (o *outline) counterpart(line *token.Indent, other *outline) *token.Indent {
	if line == nil {
		return nil
	}
	if r := o.rowOf(line); r != nil {
		partner := r.counterpart()
		if partner == nil || len(other.changed) == 0 || partner.file != other.changed[0].file {
			return nil
		}
		return other.lineAt(int(partner.number))
	}
	if o.reading != other.reading {
		return nil
	}
	above := sort.Search(len(o.Edits), func(i int) bool {
		own, _ := o.ranges(&o.Edits[i])
		return own.Line > line.Line
	})
	if above == 0 {
		return other.lineAt(line.Line)
	}
	own, others := o.ranges(&o.Edits[above-1])
	return other.lineAt(line.Line - own.Line - own.Count + others.Line + others.Count)
}

// isOnlyHeader reports whether a line with others under it is no such header on the other side.
func (o *outline) isOnlyHeader(line *token.Indent, other *outline) bool {
	r := o.rowOf(line)
	if r == nil {
		return false
	}
	counterpart := o.counterpart(line, other)
	return counterpart == nil || !counterpart.IsParent && r.reworded
}

// inMove returns a line if it is part of a move, or if move is nil. Else it returns nil.
func (o *outline) inMove(line *token.Indent, move *Move) *token.Indent {
	if line == nil || move == nil {
		return line
	}
	place := move.To
	if o.isOld {
		place = move.From
	}
	if line.Line < place.Line {
		return nil
	}
	return line
}

// A nesting compares the places of lines in two outlines.
type nesting struct {
	old, new outline
	misfits  map[*token.Indent]bool // The old lines that have not kept their place.
}

// judgeIndentation marks the lines of a file whose shift has meaning.
func judgeIndentation(all []reading, file int) {
	from := &all[file]
	if from.Language == nil || !anyShifted(from.deleted) {
		return
	}
	misfits := map[*token.Indent]bool{}
	shiftsInPlace := false
	for i := range from.deleted {
		a := &from.deleted[i]
		b := a.counterpart()
		if b == nil || all[b.file].Language == nil || a.Move == nil && !isShifted(a, b) {
			continue
		}
		// An edit needs no more marks unless the indentation is known to count.
		if a.reworded && !from.Language.IndentationMatters() {
			continue
		}
		n := nesting{from.oldOutline(), all[b.file].newOutline(), misfits}
		n.judge(a, b)
		shiftsInPlace = shiftsInPlace || a.Move == nil
	}
	if shiftsInPlace && from.Language.IndentationMatters() {
		n := nesting{from.oldOutline(), from.newOutline(), misfits}
		n.judgeKeptLines()
	}
}

func anyShifted(list []row) bool {
	for i := range list {
		if other := list[i].counterpart(); other != nil && isShifted(&list[i], other) {
			return true
		}
	}
	return false
}

func (n *nesting) judge(a, b *row) {
	oldLine, newLine := n.old.lineAt(int(a.number)), n.new.lineAt(int(b.number))
	switch {
	case oldLine == nil && newLine == nil:
	case oldLine == nil || newLine == nil:
		if isShifted(a, b) && !a.reworded {
			markIndentations(a, b)
		}
	case !n.fits(oldLine, newLine, a.Move, isShifted(a, b)):
		n.misfits[oldLine] = true
		n.blame(a, b, oldLine, newLine)
	case isShifted(a, b) && oldLine.Rigid && n.misfits[oldLine.Parent]: // Both may be in one string.
		n.misfits[oldLine] = true
		markIndentations(a, b)
	}
}

// blame marks a line that lost its place. If it has not shifted itself, it marks the shifted line that put it there.
func (n *nesting) blame(a, b *row, oldLine, newLine *token.Indent) {
	if a != nil && isShifted(a, b) {
		markIndentations(a, b)
		return
	}
	suspects := [...]*row{
		n.new.rowOf(newLine.Parent), n.old.rowOf(oldLine.Parent),
		n.new.rowOf(newLine.Sibling), n.old.rowOf(oldLine.Sibling),
	}
	if n.old.counterpart(oldLine.Parent, &n.new) == newLine.Parent && oldLine.Stance == newLine.Stance {
		slices.Reverse(suspects[:])
	}
	var move *Move
	if a != nil {
		move = a.Move
	}
	for _, r := range suspects {
		// Lines of other moves are another worker's.
		if r != nil && r.Move == move && r.counterpart() != nil && isShifted(r, r.counterpart()) {
			markIndentations(r, r.counterpart())
			return
		}
	}
}

// judgeKeptLines finds the lines that did not shift, yet came under another header because that one did.
func (n *nesting) judgeKeptLines() {
	for _, oldLine := range n.old.lines {
		a := n.old.rowOf(oldLine)
		newLine := n.old.counterpart(oldLine, &n.new)
		if newLine == nil || a != nil && (a.Move != nil || a.Displaced || isShifted(a, a.counterpart())) {
			continue
		}
		if !n.fits(oldLine, newLine, nil, false) {
			n.blame(nil, nil, oldLine, newLine)
		}
	}
}

// fits reports whether a line has kept its place. Within a move, only the lines that moved with it count.
func (n *nesting) fits(oldLine, newLine *token.Indent, move *Move, shifted bool) bool {
	if oldLine.InDoc || newLine.InDoc {
		return !shifted || oldLine.Depth != newLine.Depth && oldLine.Stance == newLine.Stance
	}
	removed, added, ok := n.sameAncestors(oldLine.Parent, newLine.Parent, move)
	if !ok {
		return false
	}
	oldSibling, newSibling := n.old.inMove(oldLine.Sibling, move), n.new.inMove(newLine.Sibling, move)
	hasSameSibling := n.old.counterpart(oldSibling, &n.new) == newSibling
	isInside := move == nil || newSibling != nil || n.new.inMove(newLine.Parent, move) != nil
	if isInside && newLine.Misaligned != oldLine.Misaligned && (newLine.Misaligned || hasSameSibling) {
		return false
	}
	leavesOld := removed && !n.old.staysWithSibling(oldLine, newLine, &n.new)
	if leavesOld || added && !n.new.staysWithSibling(newLine, oldLine, &n.old) {
		return false
	}
	switch {
	case removed || added:
		return true
	case move != nil && n.old.inMove(oldLine.Parent, move) == nil:
		return n.followsPrevious(oldLine, newLine, move)
	case oldLine.Rigid || newLine.Rigid:
		changesTabs := shifted && oldLine.Columns == newLine.Columns
		return offsetOf(oldLine) == offsetOf(newLine) && !changesTabs
	}
	return oldLine.Stance == newLine.Stance
}

func offsetOf(line *token.Indent) int {
	if line.Parent == nil {
		return line.Columns
	}
	return line.Columns - line.Parent.Columns
}

// sameAncestors reports whether two parents are the same line, once the headers that were removed or added are passed.
func (n *nesting) sameAncestors(oldLine, newLine *token.Indent, move *Move) (removed, added, ok bool) {
	for range maxAncestors {
		oldLine, newLine = n.old.inMove(oldLine, move), n.new.inMove(newLine, move)
		switch {
		case oldLine == nil && newLine == nil:
			return removed, added, true
		case oldLine != nil && n.old.isOnlyHeader(oldLine, &n.new):
			oldLine = oldLine.Parent
			removed = true
		case newLine != nil && n.new.isOnlyHeader(newLine, &n.old):
			newLine = newLine.Parent
			added = true
		case oldLine == nil || newLine == nil:
			return removed, added, false
		case n.old.counterpart(oldLine, &n.new) == newLine:
			return removed, added, true
		case bytes.Equal(oldLine.Text, newLine.Text): // The diff may have lined up on another "else:".
			oldLine, newLine = oldLine.Parent, newLine.Parent
		default:
			return removed, added, false
		}
	}
	return removed, added, false
}

// staysWithSibling reports whether a line and the one before it, under a header that the other side lacks, have one
// parent there too.
func (o *outline) staysWithSibling(line, counterpart *token.Indent, other *outline) bool {
	sibling := o.counterpart(line.Sibling, other)
	if sibling == nil || line.Parent == nil || !o.isOnlyHeader(line.Parent, other) {
		return true
	}
	// A header that both sides have is checked by sameAncestors.
	isOnlyHeader := func(parent *token.Indent) bool { return parent != nil && other.isOnlyHeader(parent, o) }
	leftOneHeader := isOnlyHeader(sibling.Parent) || isOnlyHeader(counterpart.Parent)
	siblingMoved := o.rowOf(line.Sibling) != nil && o.rowOf(line.Sibling).Move != nil
	return !leftOneHeader || sibling.Parent == counterpart.Parent || siblingMoved
}

// followsPrevious reports whether an outermost line of a move is as far out from the line before it as it was.
func (n *nesting) followsPrevious(oldLine, newLine *token.Indent, move *Move) bool {
	oldAbove, newAbove := n.old.inMove(oldLine.Previous, move), n.new.inMove(newLine.Previous, move)
	if oldAbove == nil || newAbove == nil || n.misfits[oldAbove] || n.old.counterpart(oldAbove, &n.new) != newAbove {
		return true
	}
	if removed, added, _ := n.sameAncestors(oldAbove.Parent, newAbove.Parent, move); removed || added {
		return true
	}
	if oldLine.Rigid || newLine.Rigid {
		return oldLine.Columns-oldAbove.Columns == newLine.Columns-newAbove.Columns
	}
	return oldLine.Depth-oldAbove.Depth == newLine.Depth-newAbove.Depth
}
