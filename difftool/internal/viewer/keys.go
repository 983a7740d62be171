package viewer

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
)

// A binding is the keys of one action. Where that has a direction, the second keys go up.
type binding struct {
	down, up string // Names of keys, with spaces between them.
	label    string // The keys as the help has them.
	meaning  string
	do       func(m *model, direction int)
}

func plain(do func(*model)) func(*model, int) {
	return func(m *model, _ int) { do(m) }
}

// The keys that press handles itself have no action here.
func bindings() []binding {
	return []binding{
		{"j down ctrl+n", "k up ctrl+p", "j k ↓ ↑", "a line down, up", (*model).step},
		{"space f pgdown ctrl+f ctrl+v", "b pgup ctrl+b alt+v", "Space b", "a page down, up", func(m *model, d int) { m.leap(d * max(m.bodyHeight()-1, 1)) }},
		{"d ctrl+d", "u ctrl+u", "d u", "half a page down, up", func(m *model, d int) { m.leap(d * max(m.bodyHeight()/2, 1)) }},
		{"ctrl+e", "ctrl+y y", "^E ^Y", "scroll a line", func(m *model, d int) { m.scroll(d) }},
		{"G end >", "g home <", "g G", "the start, the end", (*model).goToEnd},
		{"]", "[", "] [", "next, previous change", (*model).nextChange},
		{"} J right", "{ K left", "} { → ←", "next, previous file", (*model).nextFile},
		{"t", "T", "t T", "next, previous finding", (*model).nextFinding},
		{"m %", "", "m", "the next move, or its other end", plain((*model).otherEnd)},
		{"' backspace ctrl+o", "", "' ^O", "back from a jump", plain((*model).goBack)},
		{"enter o", "", "Enter", "open a fold or a repeat, follow a finding", plain((*model).enter)},
		{"z", "", "z", "open or fold the whole file", plain((*model).openAll)},
		{"Z", "", "Z", "unfold or fold all repeats", plain((*model).toggleFolding)},
		{"/", "", "/", "search; Esc clears", plain(func(m *model) { m.search.isTyping, m.search.typed = true, "" })},
		{"n", "N p", "n N", "next, previous match or change", (*model).nextMatch},
		{"s", "", "s", "side by side or inline", plain((*model).switchFormat)},
		{"tab shift+tab", "", "Tab", "to the list and back", plain(func(m *model) { m.list.hasFocus = !m.list.hasFocus && len(m.listed) > 0 })},
		{"l", "", "l", "show or hide the list", plain((*model).toggleList)},
		{"", "", "e v", "open in $VISUAL or $EDITOR", nil},
		{"? h f1", "", "?", "these keys", plain(func(m *model) { m.help = help{isShown: true} })},
		{"", "", "^Z", "suspend", nil},
		{"", "", "q ^C", "quit", nil},
	}
}

func (b *binding) direction(key string) int {
	switch {
	case slices.Contains(strings.Fields(b.down), key):
		return 1
	case slices.Contains(strings.Fields(b.up), key):
		return -1
	}
	return 0
}

func (m *model) press(msg tea.KeyPressMsg) tea.Cmd {
	key, offered := msg.String(), m.offered
	m.message, m.offered = "", nil
	switch {
	case key == "ctrl+c":
		m.isInterrupted = true
		return tea.Quit
	case key == "ctrl+z":
		return m.lend(m.suspend, noticeOf)
	case key == "ctrl+l":
		return tea.ClearScreen
	case m.search.isTyping:
		m.typeSearch(msg)
	case m.help.isShown:
		m.pressInHelp(key)
	case key == "q" || key == "Q":
		return tea.Quit
	case key == "e" || key == "v":
		return m.edit(offered)
	case key == "esc":
		m.search.pattern, m.list.hasFocus = nil, false
	default:
		for _, b := range bindings() {
			if b.direction(key) != 0 {
				b.do(m, b.direction(key))
			}
		}
	}
	return nil
}

func noticeOf(err error) tea.Msg {
	if err != nil {
		return notice(err.Error())
	}
	return notice("")
}

func (m *model) step(rows int) {
	if m.list.hasFocus {
		m.moveInList(rows)
	} else {
		m.moveCursor(rows)
	}
}

func (m *model) leap(rows int) {
	if m.list.hasFocus {
		m.moveInList(rows)
	} else {
		m.page(rows)
	}
}

func (m *model) goToEnd(direction int) {
	switch {
	case m.list.hasFocus:
		m.moveInList(direction * len(m.listed))
	case direction < 0:
		m.jump(position{})
	default:
		m.jump(m.end())
		m.place(m.cursor, m.bodyHeight()-1)
	}
}

func (m *model) enter() {
	if m.list.hasFocus {
		m.list.hasFocus = false
	} else {
		m.open()
	}
}

// A notch of the wheel scrolls as far as it does in most terminals.
const wheelRows = 3

func (m *model) wheel(mouse tea.Mouse) {
	direction := map[tea.MouseButton]int{tea.MouseWheelDown: 1, tea.MouseWheelUp: -1}[mouse.Button]
	switch {
	case m.help.isShown:
		m.scrollHelp(direction * wheelRows)
	case mouse.X < m.shownListWidth():
		m.scrollList(direction * wheelRows)
	default:
		m.scroll(direction * wheelRows)
	}
}

// click puts the cursor on a row, and opens it if it is a fold.
func (m *model) click(mouse tea.Mouse) {
	row := mouse.Y - 1
	if mouse.Button != tea.MouseLeft || m.help.isShown || row < 0 || row >= m.bodyHeight() {
		return
	}
	m.message, m.offered = "", nil
	if mouse.X < m.shownListWidth() {
		m.clickInList(row)
		return
	}
	rows := m.inSight()
	if row >= len(rows) {
		return
	}
	m.cursor, m.list.hasFocus = rows[row], false
	e := m.item(m.cursor)
	if e != nil && (e.Kind == terminal.Gap || e.Kind == terminal.Fold) {
		m.open()
	}
}
