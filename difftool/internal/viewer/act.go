package viewer

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/view"
)

// A deed is an action that can be taken back.
type deed struct {
	said  string
	undo  review.Undo
	place mark
}

// act has the host do something, and shows the outcome. It reports whether that went well.
func (m *model) act(action Action) bool {
	if m.Host == nil {
		m.message = "That takes kindred review, or kindred git --browse"
		return false
	}
	place := m.mark()
	said, undo, err := m.Host.Do(action)
	if err != nil {
		said = err.Error()
	} else if undo != nil {
		m.deeds = append(m.deeds, deed{said, undo, place})
		said += "; U undoes it"
	}
	m.refresh()
	m.message = said
	return err == nil
}

// refresh asks the host for its content, and shows it if it is new.
func (m *model) refresh() {
	if content := m.Host.Content(); content != m.content {
		m.show(content)
	}
}

func (m *model) undo() {
	if len(m.deeds) == 0 {
		m.message = "Nothing to undo"
		return
	}
	last := m.deeds[len(m.deeds)-1]
	m.deeds = m.deeds[:len(m.deeds)-1]
	err := last.undo()
	m.act(Action{Verb: Refresh})
	if err != nil {
		m.message = err.Error()
		return
	}
	m.restore(last.place)
	m.message = "Undone: " + last.said
}

// A reach says how much a key takes of what is under the cursor.
type reach uint8

const (
	oneChange reach = iota // A hunk or a repeat; on its title, a file.
	oneFile
	everything
)

const notebooksAreWhole = "A notebook is taken whole: by R, or by + - X on its title"

// selection returns what a reach takes. If that is nothing, it says why.
func (m *model) selection(reach reach) (chosen *review.Selection, whyNot string) {
	s, item, chosen := m.section(m.cursor.section), m.item(m.cursor), new(review.Selection)
	switch {
	case reach == everything && len(m.views) > 0:
		chosen.AddFiles(m.views[len(m.views)-1].Changed...)
		return chosen, "Nothing is left"
	case s.repeat != nil:
		chosen.AddRepeat(*s.repeat)
	case s.file == nil:
	case reach == oneChange && s.file.Section != nil:
		return chosen, notebooksAreWhole
	case reach == oneFile || item.Kind == terminal.Header || m.list.hasFocus:
		chosen.AddFiles(s.file)
	case item.IsInEntry:
		chosen.AddEntry(s.file, item.Entry)
		return chosen, "Moved code goes with the place where it arrives; m leads there"
	}
	return chosen, "The cursor is on no change; n goes to the next"
}

func (m *model) actOn(verb Verb, reach reach) bool {
	chosen, whyNot := m.selection(reach)
	if chosen.IsEmpty() {
		m.message = whyNot
		return false
	}
	return m.act(Action{Verb: verb, Selection: chosen})
}

// markAndGoOn marks what is under the cursor as read, and goes to the next change, round the end if need be.
func (m *model) markAndGoOn(reach reach) {
	if reach == oneChange && m.isOnTitleOfChanges() { // The viewer opens there, and they may be far out of sight.
		m.message = notebooksAreWhole
		if len(m.sections[m.cursor.section].file.Sections) == 0 {
			m.nextChange(1)
			m.message = "r marks this change, and R the whole file"
		}
		return
	}
	next, hasNext := m.changeAfter(reach)
	if !m.actOn(Mark, reach) {
		return
	}
	said := m.message
	if !hasNext || !m.restore(next) {
		m.place(position{}, 0)
		if !m.startsChange(position{}) {
			m.nextChange(1)
		}
	} else if !m.startsChange(m.cursor) { // A moved block took it along.
		m.nextChange(1)
	}
	m.message = said
}

// isOnTitleOfChanges reports whether the cursor is on the title of a file that has lines to read.
func (m *model) isOnTitleOfChanges() bool {
	f, item := m.sections[m.cursor.section].file, m.item(m.cursor)
	isOnTitle := item != nil && item.Kind == terminal.Header && !m.list.hasFocus
	return isOnTitle && len(f.Entries)+len(f.Sections) > 0
}

// markAll wants its key twice, since one slip would sign off a whole branch.
func (m *model) markAll() {
	if m.lastKey == "A" {
		m.markAndGoOn(everything)
	} else {
		m.message = "Press A again to mark all as read"
	}
}

func haveSameTexts(one, other Part) bool {
	a, b := one.View, other.View
	isSame := func(x, y *view.File) bool { return x.Name() == y.Name() && bytes.Equal(x.New.Data, y.New.Data) }
	return a == b || a != nil && b != nil && slices.EqualFunc(a.Changed, b.Changed, isSame)
}

// changeAfter returns the first change below all that a reach takes.
func (m *model) changeAfter(reach reach) (next mark, ok bool) {
	own, ownFile, origin := m.item(m.cursor), m.sections[m.cursor.section].file, m.cursor
	staysInFile := reach == oneChange && own != nil && own.IsInEntry && !m.list.hasFocus
	for p, ok := m.nextItem(origin, 1); ok && reach != everything; p, ok = m.nextItem(p, 1) {
		f := m.sections[p.section].file
		isInNotebook := ownFile != nil && f != nil && f.Section != nil && f.Stored() == ownFile.Stored()
		isTaken := isInNotebook || p.section == origin.section && (!staysInFile || m.item(p).Entry == own.Entry)
		if !isTaken && m.startsChange(p) {
			top := m.top
			m.cursor = p
			next = m.mark()
			m.cursor, m.top = origin, top
			next.above = m.bodyHeight() / 4
			return next, true
		}
	}
	return mark{}, false
}

// twin returns the missed twin that the cursor is on.
func (m *model) twin() *report.Twin {
	s := m.section(m.cursor.section)
	if s.finding == nil || len(s.finding.Twins) == 0 {
		return nil
	}
	place := s.lines[m.cursor.item].piece.Place
	isHere := func(t report.Twin) bool { return t.Twin.Path == place.Path && t.Twin.Line == place.Line }
	return &s.finding.Twins[max(slices.IndexFunc(s.finding.Twins, isHere), 0)]
}

func (m *model) apply() {
	if twin := m.twin(); twin != nil {
		m.act(Action{Verb: Apply, Twin: twin})
	} else {
		m.message = "The cursor is on no missed twin; t goes to the next finding"
	}
}

// dismiss resolves a note, or dismisses a finding.
func (m *model) dismiss() {
	switch note, twin := m.noteHere(), m.twin(); {
	case note != nil:
		m.act(Action{Verb: Resolve, Note: *note})
	case twin != nil:
		m.act(Action{Verb: Dismiss, Twin: twin})
	default:
		m.message = "The cursor is on no note and no missed twin"
	}
}

// switchHiding hides one kind of change, or shows it again.
func (m *model) switchHiding(reason view.Reasons) {
	m.switched.Hide ^= reason
	m.show(m.content)
	for _, name := range reason.Names() {
		state := "shown"
		if len(m.views) > 0 && m.views[0].Hide&reason != 0 {
			state = "hidden"
		}
		m.message = fmt.Sprintf("Changes of this kind are %s: %s", state, name)
	}
}

func (m *model) changeCommit(direction int) {
	verb := NextCommit
	if direction < 0 {
		verb = PreviousCommit
	}
	if m.act(Action{Verb: verb}) {
		m.place(position{}, 0)
	}
}

// bookmark returns the file and the line that the cursor is on, or the zero Bookmark.
func (m *model) bookmark() Bookmark {
	if item := m.item(m.cursor); item != nil {
		return Bookmark{m.sections[m.cursor.section].file.Name(), item.Line}
	}
	return Bookmark{}
}

func (m *model) goToBookmark(b Bookmark) {
	i := slices.IndexFunc(m.sections, func(s *section) bool { return s.file != nil && s.file.Name() == b.Path })
	if i >= 0 {
		target := mark{kind: terminal.Code, line: b.Line}
		m.place(position{section: i, item: target.nearest(m.section(i).sheet.Items)}, m.bodyHeight()/4)
	}
}
