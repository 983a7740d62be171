package viewer

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// A draft is a note that is being typed.
type draft struct {
	Action
	whyNot string // It can have no place.
	file   string // Where an editor has it.
	rest   string // What stands after the cursor, while the note's text has what stands before it.
}

// noteSections returns one for each note, with its code.
func noteSections(notes []review.Note) (sections []*section) {
	for i := range notes {
		n := &notes[i]
		draw := func(look terminal.Options) []byte {
			title := "Note on " + n.Place()
			if n.Outdated {
				title += ", whose code is gone"
			} else if n.Deleted {
				title += ", on deleted code"
			}
			out := look.AppendProse(nil, look.Palette.Bold, text.Visible(title))
			out = look.AppendProse(out, look.Palette.Faint, n.Code)
			return append(look.AppendProse(out, look.Palette.Warning, n.Text), '\n')
		}
		sections = append(sections, &section{key: "note " + n.ID, title: n.Place(), note: n, draw: draw})
	}
	return sections
}

// remarksOn returns the notes that stand among the lines of a file.
func (c *Content) remarksOn(f *view.File) (remarks []terminal.Remark) {
	for _, n := range c.Notes {
		if n.Path == f.Name() && !n.Outdated && !c.IsPast {
			remarks = append(remarks, terminal.Remark{ID: n.ID, Line: shownLine(f, n.End), Text: n.Text})
		}
	}
	return remarks
}

// shownLine returns the last new line that is stored in a line of the file, or 0 if a cell has none.
func shownLine(f *view.File, stored int) int {
	if f.Section == nil {
		return stored
	}
	line := bytes.Count(f.Diff.New, []byte("\n"))
	for line > 0 && f.StoredLine(view.New, line) != stored {
		line--
	}
	return line
}

// placeIn returns some shown lines of one side as lines of the file, and the text that they count in.
func placeIn(f *view.File, side, line, count int) (place review.Note, shown []byte, ok bool) {
	place = review.Note{Path: f.Name(), Start: f.StoredLine(side, line), End: f.StoredLine(side, line+count-1)}
	place.Deleted = side == view.Old
	if f.Section != nil {
		return place, f.Sides()[side].Data, true
	}
	return place, [...][]byte{f.Diff.Old, f.Diff.New}[side], true
}

// noteHere returns the note that the cursor is on, or nil.
func (m *model) noteHere() *review.Note {
	if item := m.item(m.cursor); item != nil && item.Kind == terminal.Note {
		i := slices.IndexFunc(m.content.Notes, func(n review.Note) bool { return n.ID == item.Remark.ID })
		return &m.content.Notes[i]
	}
	return m.sections[m.cursor.section].note
}

// A rangeEnd is one end of a range of lines.
type rangeEnd struct {
	place review.Note
	shown []byte // That it counts in.
}

// endsHere returns the cursor as the end of a range: as it is, and for one that takes in old and new lines.
func (m *model) endsHere() (ends []rangeEnd) {
	for _, placeOf := range [...]func() (review.Note, []byte, bool){m.placeHere, m.newPlaceHere} {
		if place, shown, ok := placeOf(); ok {
			ends = append(ends, rangeEnd{place, shown})
		}
	}
	return ends
}

// startRange remembers the cursor as one end of the next note or copied place.
func (m *model) startRange() {
	if m.rangeStart != nil {
		m.rangeStart, m.message = nil, "No range"
	} else if m.rangeStart = m.endsHere(); m.rangeStart != nil {
		m.message = "A range starts here; move, and c makes a note on it"
	}
}

// placeHere returns the lines that the cursor is on, and the file that they count in if that is known.
func (m *model) placeHere() (place review.Note, shown []byte, ok bool) {
	s, item := m.section(m.cursor.section), m.item(m.cursor)
	at := func(path string, line, count int) review.Note {
		return review.Note{Path: path, Start: line, End: line + max(count, 1) - 1}
	}
	switch sample := m.sample(); {
	case s.finding != nil:
		piece := s.lines[m.cursor.item].piece
		return at(piece.Place.Path, piece.Place.Line+1, piece.Place.Count), piece.File, true
	case s.note != nil:
		return at(s.note.Path, s.note.Start, s.note.End-s.note.Start+1), nil, true
	case sample != nil && len(sample.Block.New) > 0:
		return placeIn(sample.File, view.New, sample.Line, len(sample.Block.New))
	case sample != nil:
		return placeIn(sample.File, view.Old, sample.Block.Old[0].Number, len(sample.Block.Old))
	case item == nil:
	case item.New == nil && item.Old != nil && item.Old.Offset >= 0:
		return placeIn(s.file, view.Old, item.Old.Number, 1)
	case len(s.file.Diff.New) > 0:
		return m.newPlaceHere()
	}
	m.message = "The cursor is on no line of a file"
	return place, nil, false
}

// newPlaceHere returns the new line that the cursor is on, or that stands in the place of a deleted one.
func (m *model) newPlaceHere() (place review.Note, shown []byte, ok bool) {
	s := m.section(m.cursor.section)
	if s.sheet == nil || len(s.file.Diff.New) == 0 {
		return m.placeHere()
	}
	last := text.IndexLines(s.file.Diff.New).Count()
	return placeIn(s.file, view.New, min(lineToEdit(s.sheet.Items[m.cursor.item:]), last), 1)
}

// rangeHere is placeHere, widened to the start of a range in the same text.
func (m *model) rangeHere() (place review.Note, shown []byte, ok bool) {
	starts := m.rangeStart
	if m.rangeStart = nil; starts == nil {
		return m.placeHere()
	}
	for i, end := range m.endsHere() {
		if start := starts[i]; start.place.Path == end.place.Path && bytes.Equal(start.shown, end.shown) {
			place = end.place
			place.Start, place.End = min(start.place.Start, place.Start), max(start.place.End, place.End)
			return place, end.shown, true
		}
	}
	m.message = cmp.Or(m.message, "A range lies in one file")
	return place, nil, false
}

// startNote takes the keys that follow even if there can be no note. Else its words would pass for commands.
func (m *model) startNote() {
	place, shown, _ := m.rangeHere()
	if !m.content.TakesNotes {
		m.message = "Notes take kindred review, without --since"
	}
	m.draft = &draft{Action: Action{Verb: AddNote, Note: place, Shown: shown}, whyNot: m.message}
}

func (m *model) typeNote(key tea.KeyPressMsg) {
	d := m.draft
	whole := d.Note.Text + d.rest
	moveTo := func(offset int) { d.Note.Text, d.rest = whole[:offset], whole[offset:] }
	next, _ := ansi.FirstGraphemeCluster(d.rest, ansi.GraphemeWidth)
	switch key.String() {
	case "enter":
		moveTo(len(whole))
		m.saveNote()
	case "esc", "ctrl+g":
		m.draft = nil
	case "ctrl+e":
		moveTo(len(whole))
		m.editNote()
	case "left", "ctrl+b":
		moveTo(len(withoutLastCharacter(d.Note.Text)))
	case "right", "ctrl+f":
		moveTo(len(d.Note.Text) + len(next))
	case "home", "ctrl+a":
		moveTo(0)
	case "end":
		moveTo(len(whole))
	case "delete":
		d.rest = d.rest[len(next):]
	default:
		d.Note.Text = typed(d.Note.Text, key)
	}
}

// saveNote keeps the draft if it cannot be stored.
func (m *model) saveNote() {
	if m.draft.Note.Text == "" || m.draft.whyNot == "" && m.act(m.draft.Action) {
		m.draft = nil
	}
}

// A noteEdited says that the editor has ended.
type noteEdited struct {
	err error
}

// editNote hands the draft to the user's editor.
func (m *model) editNote() {
	if m.draft.whyNot != "" {
		return
	}
	file, err := os.CreateTemp("", "kindred-note-*.md")
	if err == nil {
		_, err = file.WriteString(m.draft.Note.Text)
		err = cmp.Or(err, file.Close())
	}
	if err != nil {
		m.message = err.Error()
		return
	}
	m.draft.file = file.Name()
	m.command = m.lend(newEditor(file.Name(), 1), func(err error) tea.Msg { return noteEdited{err} })
}

func (m *model) finishNote(edited noteEdited) {
	written, err := os.ReadFile(m.draft.file)
	if err == nil {
		m.draft.Note.Text = strings.TrimSpace(string(text.Decode(written).Text))
		_ = os.Remove(m.draft.file)
	}
	if err = cmp.Or(edited.err, err); err != nil {
		m.message = err.Error()
		return
	}
	m.saveNote()
}

// copyNotes and copyPlace ask the terminal to set the clipboard, which works over SSH too.
func (m *model) copyNotes() {
	if len(m.content.Notes) == 0 {
		m.message = "No notes; c makes one"
		return
	}
	m.command = tea.SetClipboard(review.Markdown(m.content.Notes))
	m.message = fmt.Sprintf("Sent %s to the terminal's clipboard", text.Plural(len(m.content.Notes), "note"))
}

func (m *model) copyPlace() {
	if place, _, ok := m.rangeHere(); ok {
		m.command = tea.SetClipboard(text.Visible(place.Place()))
		m.message = "Sent " + place.Place() + " to the terminal's clipboard"
	}
}
