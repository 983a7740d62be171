package viewer

import (
	"path"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// The list has a row for each finding and file. The selected one is where the cursor is.
type list struct {
	rows      []listRow
	hasFocus  bool
	isToggled bool // The reader wants the opposite of what the width suggests.
	top       int
	followed  int // The row that was last brought into sight.
}

// A listRow names a section, or else the folder of the files from that section on.
type listRow struct {
	section int
	folder  string
}

// listRowsOf gives folders rows of their own, which leaves a narrow list the room for whole names.
func listRowsOf(sections []*section) (rows []listRow) {
	folder := "."
	for i, s := range sections {
		if !s.isListed() {
			continue
		}
		if s.file == nil {
			folder = "."
		} else if path.Dir(s.file.Name()) != folder {
			folder = path.Dir(s.file.Name())
			rows = append(rows, listRow{i, strings.TrimSuffix(folder, "/") + "/"})
		}
		rows = append(rows, listRow{section: i})
	}
	return rows
}

// shownListWidth is the whole screen while the list has the focus and no room beside the text.
func (m *model) shownListWidth() int {
	if m.list.hasFocus && m.listWidth() == 0 {
		return m.width
	}
	return m.listWidth()
}

func (m *model) toggleList() {
	before := m.listWidth()
	m.relayOut(func() { m.list.isToggled = !m.list.isToggled })
	m.list.hasFocus = before == 0 && m.listWidth() == 0 && !m.list.hasFocus && len(m.listed) > 0
}

func (m *model) selected() int {
	row, found := slices.BinarySearch(m.listed, m.cursor.section)
	if !found {
		row--
	}
	return max(row, 0)
}

// selectedRow counts the folders too. It is -1 in an empty list.
func (m *model) selectedRow() int {
	if len(m.listed) == 0 {
		return -1
	}
	section := m.listed[m.selected()]
	return sort.Search(len(m.list.rows), func(row int) bool { return m.list.rows[row].section > section }) - 1
}

func (m *model) moveInList(rows int) {
	if len(m.listed) > 0 {
		row := min(max(m.selected()+rows, 0), len(m.listed)-1)
		m.place(position{section: m.listed[row]}, 0)
	}
}

func (m *model) scrollList(rows int) {
	m.list.top = max(min(m.list.top+rows, len(m.list.rows)-m.bodyHeight()), 0)
}

func (m *model) clickInList(row int) {
	if m.list.top+row < len(m.list.rows) {
		m.jump(position{section: m.list.rows[m.list.top+row].section})
		m.list.hasFocus = false
	}
}

// drawList brings the selected row into sight when it changes, and else leaves the list where the wheel put it.
func (m *model) drawList(width int) (rows []string) {
	selected := m.selectedRow()
	if selected != m.list.followed || m.list.hasFocus {
		m.list.followed = selected
		m.list.top = max(min(m.list.top, selected-m.margin()), selected+m.margin()+1-m.bodyHeight())
	}
	m.scrollList(0)
	for row := m.list.top; row < min(m.list.top+m.bodyHeight(), len(m.list.rows)); row++ {
		drawn := m.drawListRow(m.list.rows[row], width-cursorColumns)
		switch {
		case row != selected:
			drawn = " " + drawn
		case m.list.hasFocus:
			drawn = reverse + cursorSign + ansi.Strip(drawn) + unreverse
		default:
			drawn = m.onBackground(m.paint(m.Palette.Heading, cursorSign) + drawn)
		}
		rows = append(rows, drawn)
	}
	return rows
}

// drawListRow returns a folder, or a sign, a name and counts, in just that width.
func (m *model) drawListRow(row listRow, width int) string {
	p, s := &m.Palette, m.sections[row.section]
	if row.folder != "" {
		return fit(m.paint(p.Heading, shortenPath(text.Visible(row.folder), width)), width)
	}
	sign, name, counts := " ", s.title, ""
	switch {
	case s.finding != nil:
		sign, counts = m.paint(p.Faint, "~"), m.paint(p.Faint, " "+s.finding.Kind)
		if s.finding.IsWarning {
			sign, counts = m.paint(p.Bold+p.Warning, "!"), m.paint(p.Warning, " "+s.finding.Kind)
		}
		name = s.finding.Place.Path + ":" + strconv.Itoa(s.finding.Place.Line+1)
	case s.note != nil:
		sign, name = m.paint(p.Warning, "✎"), path.Base(s.title)
	case s.repeat != nil:
		sign = m.paint(p.Faint, "≡")
	case s.file != nil && s.file.Section != nil:
		name, counts = " "+s.file.Section.Label(view.New), m.counts(s.file.Tally)
	case s.file != nil:
		sign, name = m.paint(p.Faint, statusSign(s.file.Status)), path.Base(s.file.Name())
		counts = m.counts(s.file.Tally)
		if slices.Contains(m.content.Read, s.file.Name()) {
			sign = m.paint(p.Accent[style.Inserted], "✓")
		}
	}
	name = text.Visible(name)
	room := width - len("M ") - ansi.StringWidth(counts)
	if room < min(ansi.StringWidth(path.Base(name)), width/3) {
		counts, room = "", width-len("M ")
	}
	if s.finding != nil && ansi.StringWidth(name) > room {
		name = path.Base(name)
	}
	if s.title == "" {
		name = shortenPath(name, room)
	}
	return fit(sign+" "+fit(name, room)+counts, width)
}

// statusSign is the letter that git has for a status.
func statusSign(status change.Status) string {
	if status == change.Unreadable {
		return "?"
	}
	return strings.ToUpper(string(status[:1]))
}

func (m *model) counts(t view.Tally) (counts string) {
	p := &m.Palette
	add := func(count int, sign, code string) {
		if count > 0 {
			counts += " " + m.paint(code, sign+strconv.Itoa(count))
		}
	}
	add(t.New, "+", p.Accent[style.Inserted])
	add(t.Edited, "~", p.Warning)
	add(t.Removed, "-", p.Accent[style.Deleted])
	add(t.Moved+t.MovedOut, "»", p.Accent[style.Moved])
	add(t.Reformatted, "→", p.Faint)
	add(t.Repeated, "≡", p.Faint)
	return counts
}

// shortenPath cuts a path at its start, since the end tells files apart.
func shortenPath(name string, width int) string {
	excess := ansi.StringWidth(name) - width
	if excess <= 0 {
		return name
	}
	short := ansi.TruncateLeft(name, excess+1, "…")
	if ansi.StringWidth(short) > width { // The cut fell within a wide character.
		short = ansi.TruncateLeft(name, excess+2, "…")
	}
	return short
}
