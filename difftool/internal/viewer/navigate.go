package viewer

import (
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/view"
)

func sayNone(direction int, what string) string {
	if direction < 0 {
		return "No " + what + " above"
	}
	return "No " + what + " below"
}

func (m *model) nextChange(direction int) {
	m.jumpToNext(direction, "change", m.startsChange)
}

func (m *model) startsChange(p position) bool {
	if item := m.item(p); item != nil {
		return item.StartsChange
	}
	return p.item == 0 && m.sections[p.section].repeat != nil
}

func (m *model) jumpToNext(direction int, what string, wanted func(position) bool) {
	for p, ok := m.nextItem(m.cursor, direction); ok; p, ok = m.nextItem(p, direction) {
		if wanted(p) {
			m.jump(p)
			return
		}
	}
	m.message = sayNone(direction, what)
}

// nextSection returns the nearest wanted section that begins above or below the cursor, or -1.
func (m *model) nextSection(direction int, wanted func(*section) bool) int {
	i := m.cursor.section + direction
	if direction < 0 && m.cursor.item > 0 {
		i = m.cursor.section
	}
	for ; i >= 0 && i < len(m.sections); i += direction {
		if wanted(m.sections[i]) {
			return i
		}
	}
	return -1
}

func (m *model) nextFile(direction int) {
	i := m.nextSection(direction, func(s *section) bool { return s.isListed() && s.finding == nil })
	if i < 0 {
		m.message = sayNone(direction, "file")
		return
	}
	m.jump(position{section: i})
}

// nextFinding goes round, since the findings stand above the diff that is being read.
func (m *model) nextFinding(direction int) {
	isFinding := func(s *section) bool { return s.finding != nil }
	i := m.nextSection(direction, isFinding)
	if i < 0 {
		i = slices.IndexFunc(m.sections, isFinding)
		if direction < 0 {
			i += m.findings - 1
		}
	}
	switch {
	case m.findings > 0:
		m.jump(position{section: i})
	case m.content.Pending != "":
		m.message = "No findings yet"
	default:
		m.message = "No findings"
	}
}

// otherEnd goes from where code arrived to where it left, or the other way. From any other line it goes to the next
// move.
func (m *model) otherEnd() {
	file, isEnd := endOf(m.item(m.cursor))
	if isEnd == nil {
		m.jumpToNext(1, "moved code", func(p position) bool { return isMoved(m.item(p)) })
		return
	}
	other := m.sections[m.cursor.section].file.View().FileAt(diff.Place{File: file})
	i := slices.IndexFunc(m.sections, func(s *section) bool { return s.file == other })
	var items []terminal.Item
	if i >= 0 {
		items = m.section(i).sheet.Items
	}
	for k := range items {
		if isEnd(&items[k]) {
			m.jump(position{section: i, item: k})
			return
		}
	}
	m.message = "The other end is hidden"
}

func isMoved(e *terminal.Item) bool {
	_, isEnd := endOf(e)
	return isEnd != nil
}

// endOf returns the file that the other end of an item's move is in, and a test for that end, or nil if nothing moved.
func endOf(e *terminal.Item) (file int, isEnd func(*terminal.Item) bool) {
	if e == nil || e.Block == nil {
		return 0, nil
	}
	move := e.Block.Move
	isCaption := func(kind view.Kind) func(*terminal.Item) bool {
		return func(c *terminal.Item) bool {
			return c.Kind == terminal.Caption && c.Block.Move == move && c.Block.Kind == kind
		}
	}
	isLine := func(line *view.Line, place diff.Place) bool { return line != nil && line.Number == place.Line+1 }
	switch {
	case move != nil && (e.Block.Kind == view.MovedAway || e.Block.Kind == view.Moved && e.New == nil):
		return move.To.File, isCaption(view.MovedHere)
	case move != nil:
		return move.From.File, isCaption(view.MovedAway)
	case e.New != nil && e.New.Displaced:
		isSource := func(c *terminal.Item) bool { return isLine(c.Old, e.New.Partner) && c.Old.Offset >= 0 }
		return e.New.Partner.File, isSource
	case e.Old != nil && e.Old.Displaced:
		return e.Old.Partner.File, func(c *terminal.Item) bool { return isLine(c.New, e.Old.Partner) }
	}
	return 0, nil
}

func (m *model) goBack() {
	for len(m.back) > 0 {
		last := m.back[len(m.back)-1]
		m.back = m.back[:len(m.back)-1]
		if m.restore(last) {
			return
		}
	}
	m.message = "No jump to go back from"
}

// open opens the fold under the cursor, or goes from a finding to its place in the diff.
func (m *model) open() {
	s := m.section(m.cursor.section)
	switch {
	case s.finding != nil:
		m.goToPlace(s.lines[m.cursor.item].piece.Place)
	case s.repeat != nil:
		m.toggleRepeat()
	case s.note != nil:
		m.goToPlace(similar.Place{Path: s.note.Path, Line: s.note.Start - 1})
	case s.sheet == nil:
	case s.sheet.Open(m.item(m.cursor)):
		above := m.mark().above
		s.forgetLayout()
		m.place(position{section: m.cursor.section, item: m.cursor.item}, above)
	case m.item(m.cursor).Kind == terminal.Gap:
		m.message = patchLacksLines
	default:
		m.message = "Nothing is folded on this line; z opens the whole file"
	}
}

const patchLacksLines = "The patch does not hold the lines between its hunks"

// openAll opens all of the file under the cursor, or closes it again.
func (m *model) openAll() {
	s := m.section(m.cursor.section)
	if s.repeat != nil {
		m.toggleRepeat()
		return
	}
	if s.sheet == nil {
		m.message = "The cursor is in no file"
		return
	}
	if len(s.file.Parts) > 0 {
		m.message = patchLacksLines
	}
	m.relayOut(func() {
		folds := m.foldsOf(s)
		*folds = terminal.Folds{All: !folds.All}
		s.forgetLayout()
	})
}

// sectionOf returns the section that shows the file of a finding's place, or -1.
func (m *model) sectionOf(place similar.Place) int {
	path := filepath.Join(m.content.Root, place.Path)
	return slices.IndexFunc(m.sections, func(s *section) bool {
		return s.file != nil && (s.file.New.Path == path || s.file.New.Name == place.Path)
	})
}

func (m *model) goToPlace(place similar.Place) {
	i := m.sectionOf(place)
	if i < 0 {
		m.message = place.Path + " is not in the diff; e opens it in the editor"
		return
	}
	target := mark{kind: terminal.Code, line: place.Line + 1}
	m.reveal(i, target.line)
	m.jump(position{section: i, item: target.nearest(m.section(i).sheet.Items)})
}

// reveal opens a file if a line of it is folded.
func (m *model) reveal(i, line int) {
	s := m.section(i)
	if !slices.ContainsFunc(s.sheet.Items, func(e terminal.Item) bool { return e.New != nil && e.Line == line }) {
		m.foldsOf(s).All = true
		s.forgetLayout()
	}
}
