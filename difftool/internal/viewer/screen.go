package viewer

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

const cursorSign = "▌"

// screen draws the title, the rows in sight and the status.
func (m *model) screen() string {
	rows := make([]string, m.bodyHeight())
	switch {
	case m.help.isShown:
		copy(rows, m.helpPage()[m.help.top:])
	case m.shownListWidth() == m.width:
		copy(rows, m.drawList(m.width))
	default:
		m.drawBody(rows)
	}
	rows = append([]string{m.titleBar()}, rows...)
	status := m.statusBar()
	rows = append(rows[:max(len(rows)+1-len(status), 1)], status...)
	for i, row := range rows {
		rows[i] = ansi.Truncate(row, m.width, "")
	}
	return strings.Join(rows[:min(len(rows), m.height)], "\n")
}

func (m *model) drawBody(rows []string) {
	width := m.listWidth()
	if width > 0 {
		copy(rows, m.drawList(width-1))
		for i, row := range rows {
			rows[i] = fit(row, width-1) + m.paint(m.Palette.Faint, "│")
		}
	}
	for i, p := range m.inSight() {
		sign := " "
		if p == m.cursor {
			sign = m.paint(m.Palette.Bold+m.Palette.Warning, cursorSign)
		}
		rows[i] += sign + m.search.highlight(m.section(p.section).rows(p.item)[p.row])
	}
}

func (m *model) titleBar() string {
	title, status := text.Visible(cmp.Or(m.content.Title, m.Title)), m.status
	if status == "" {
		return m.bar(m.paint(m.Palette.Bold, title), "")
	}
	const leastTitle = 12
	title = ansi.Truncate(title, max(m.width-len(status)-len(" : "), leastTitle), "…")
	if m.findings > 0 || len(m.content.Problems) > 0 {
		status = m.paint(m.Palette.Warning, status)
	}
	return m.bar(m.paint(m.Palette.Bold, title)+": "+status, "")
}

// statusBar is one row, but for a message that needs more.
func (m *model) statusBar() (rows []string) {
	switch {
	case m.draft != nil:
		const keys = "Enter saves, ^E opens the editor, Esc drops it"
		label := cmp.Or(m.message, "Note on "+m.draft.Note.Place()+". "+keys)
		if m.draft.whyNot != "" {
			label = m.draft.whyNot + ". Esc goes back"
		}
		note := shortenPath(text.Visible(m.draft.Note.Text), m.width-3) + "█" + text.Visible(m.draft.rest)
		return []string{m.bar(m.paint(m.Palette.Warning, text.Visible(label)), ""), m.bar(note, "")}
	case m.search.isTyping:
		return []string{m.bar("/"+shortenPath(text.Visible(m.search.typed), m.width-3)+"█", "")}
	case m.message != "":
		for row := range strings.SplitSeq(ansi.Wrap(text.Visible(m.message), max(m.width-1, 1), ""), "\n") {
			rows = append(rows, m.bar(m.paint(m.Palette.Warning, row), ""))
		}
		return rows
	case m.help.isShown:
		return []string{m.bar("j k scroll; any other key closes", "")}
	}
	keys, quit := "? keys", "  q quit"
	if m.HasNext {
		quit = "  q next file  ^C quit"
	}
	const roomForHints = 80
	if m.width >= roomForHints {
		keys = m.hint() + keys + quit
	}
	count := ""
	if len(m.listed) > 1 {
		count = fmt.Sprintf("%d/%d ", m.selected()+1, len(m.listed))
	}
	room := m.width - len(count) - ansi.StringWidth(keys) - len("   ")
	return []string{m.bar(count+shortenPath(text.Visible(m.whereabouts()), room), m.paint(m.Palette.Faint, keys))}
}

// whereabouts names the place under the cursor.
func (m *model) whereabouts() string {
	s, e := m.section(m.cursor.section), m.item(m.cursor)
	switch {
	case s.finding != nil:
		place := s.lines[m.cursor.item].piece.Place
		return fmt.Sprintf("%s:%d", place.Path, place.Line+1)
	case e == nil:
		return s.title
	case e.New != nil:
		return fmt.Sprintf("%s:%d", s.file.Name(), e.Line)
	}
	return s.file.Name()
}

// hint names the keys that are of most use where the cursor is.
func (m *model) hint() string {
	e := m.item(m.cursor)
	switch {
	case m.list.hasFocus:
		return "j k choose  Enter read  "
	case m.noteHere() != nil:
		return "x resolve  Y copy all  "
	case m.Host != nil && m.twin() != nil:
		return "a apply  x dismiss  t next  "
	case m.content.TakesNotes && m.startsChange(m.cursor), m.content.TakesNotes && e != nil && e.Kind == terminal.Code:
		return "r read  c note  n next  "
	case m.sections[m.cursor.section].finding != nil:
		return "e edit  t next finding  "
	case m.sections[m.cursor.section].repeat != nil:
		return "Enter places  Z unfold all  "
	case e != nil && (e.Kind == terminal.Gap || e.Kind == terminal.Fold):
		return "Enter open  "
	case isMoved(e) && e.Block.Kind == view.MovedAway:
		return "Enter open  m other end  "
	case isMoved(e):
		return "m other end  "
	case m.findings > 0:
		return "t findings  n next  Tab list  "
	case len(m.listed) < 2:
		return "n next change  "
	}
	return "n next  Tab list  "
}

// bar draws a row across the screen, with a text at each end.
func (m *model) bar(left, right string) string {
	if right != "" {
		right += " "
	}
	row := fit(" "+left, m.width-ansi.StringWidth(right)) + right
	if !m.Palette.Colored() {
		return reverse + row + unreverse
	}
	return m.onBackground(row)
}

// onBackground sets a row off from those around it, if there is colour.
func (m *model) onBackground(row string) string {
	if !m.Palette.Colored() {
		return row
	}
	reset, back := m.Palette.Reset, m.Palette.Back[style.Quiet]+m.Palette.OnTint
	return back + strings.ReplaceAll(row, reset, reset+back) + reset
}

func (m *model) paint(code, safe string) string {
	return string(m.Palette.Append(nil, code, safe))
}

// fit cuts or fills a drawn text to a width.
func fit(drawn string, width int) string {
	drawn = ansi.Truncate(drawn, max(width, 0), "…")
	return drawn + strings.Repeat(" ", max(width-ansi.StringWidth(drawn), 0))
}
