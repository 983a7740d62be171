package viewer

import (
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/view"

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
	page := func(m *model, d int) { m.leap(d * max(m.bodyHeight()-1, 1)) }
	halfPage := func(m *model, d int) { m.leap(d * max(m.bodyHeight()/2, 1)) }
	switchFocus := func(m *model) { m.list.hasFocus = !m.list.hasFocus && len(m.listed) > 0 }
	return []binding{
		{"j down ctrl+n", "k up ctrl+p", "j k ↓ ↑", "a line down, up", (*model).step},
		{"space f pgdown ctrl+f ctrl+v", "b pgup ctrl+b alt+v", "Space b", "a page down, up", page},
		{"d ctrl+d", "u ctrl+u", "d u", "half a page down, up", halfPage},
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
		{"tab shift+tab", "", "Tab", "to the list and back", plain(switchFocus)},
		{"l", "", "l", "show or hide the list", plain((*model).toggleList)},
		{"1", "", "1", "hide or show layout", hiding(view.Layout)},
		{"2", "", "2", "hide or show moves", hiding(view.Moves)},
		{"3", "", "3", "hide or show comments", hiding(view.Comments)},
		{"4", "", "4", "hide or show generated files", hiding(view.Generated)},
		{"P", "", "P", "copy the place", plain((*model).copyPlace)},
		{"", "", "e v", "open in $VISUAL or $EDITOR", nil},
		{"? h f1", "", "?", "these keys", plain(func(m *model) { m.help = help{isShown: true} })},
		{"", "", "^Z", "suspend", nil},
		{"", "", "q ^C", "quit", nil},
	}
}

// actions are the keys of a viewer that has a host.
func actions() []binding {
	marking := func(r reach) func(*model, int) { return plain(func(m *model) { m.markAndGoOn(r) }) }
	onChange := func(v Verb) func(*model, int) { return plain(func(m *model) { m.actOn(v, oneChange) }) }
	asking := func(v Verb) func(*model, int) { return plain(func(m *model) { m.act(Action{Verb: v}) }) }
	inEditor := func(m *model) {
		m.startNote()
		m.editNote()
	}
	return []binding{
		{"r", "", "r", "mark the hunk or repeat as read, and go on", marking(oneChange)},
		{"R", "", "R", "mark the file as read, and go on", marking(oneFile)},
		{"A", "", "A", "mark all as read, if pressed twice", plain((*model).markAll)},
		{"w", "", "w", "show what was read too, or hide it", asking(SwitchRead)},
		{"X", "", "X", "mark the hunk, or on its title the file, as unread", onChange(Unmark)},
		{".", ",", ". ,", "next, previous commit; then the whole", (*model).changeCommit},
		{"c", "", "c", "make a note", plain((*model).startNote)},
		{"C", "", "C", "make a note in $VISUAL or $EDITOR", plain(inEditor)},
		{"V", "", "V", "start a range, for a note", plain((*model).startRange)},
		{"Y", "", "Y", "copy all notes", plain((*model).copyNotes)},
		{"+", "", "+", "stage the hunk, or on its title the file", onChange(Stage)},
		{"-", "", "-", "unstage it", onChange(Unstage)},
		{"a", "", "a", "apply the fix of a missed twin", plain((*model).apply)},
		{"x", "", "x", "dismiss a missed twin, or resolve a note", plain((*model).dismiss)},
		{"H", "", "H", "list hints too, or only count them", asking(SwitchHints)},
		{"U", "", "U", "undo", plain((*model).undo)},
	}
}

func hiding(reason view.Reasons) func(*model, int) {
	return plain(func(m *model) { m.switchHiding(reason) })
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
	defer func() { m.lastKey = key }()
	m.message, m.offered = "", nil
	switch {
	case key == "ctrl+c":
		m.isInterrupted = true
		return tea.Quit
	case key == "ctrl+z":
		return m.lend(m.suspend, noticeOf)
	case key == "ctrl+l":
		return tea.ClearScreen
	case m.draft != nil:
		m.typeNote(msg)
	case m.search.isTyping:
		m.typeSearch(msg)
	case m.help.isShown:
		m.pressInHelp(key)
	case key == "q" || key == "Q":
		return tea.Quit
	case key == "e" || key == "v":
		return m.edit(offered)
	case key == "esc":
		m.search.pattern, m.rangeStart, m.list.hasFocus = nil, nil, false
	default:
		for _, b := range append(bindings(), actions()...) {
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
