package viewer

import (
	"strings"

	"github.com/kindred-diff/kindred/internal/view"

	tea "charm.land/bubbletea/v2"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
)

// Options say how the viewer starts.
type Options struct {
	Title   string // It is made safe to show.
	Palette style.Palette
	Format  string // "side" or "inline". With any other, the width decides.
	Width   int    // Of the text, if it is not to be the terminal's.
	// Live says that the content follows the disk. A reader at the very top then stays there, and sees new findings.
	Live bool
	// HasNext says that git will start another viewer when this one ends. Ctrl-C then interrupts git too.
	HasNext bool
	// Host is nil in a viewer that only shows.
	Host  Host
	Start Bookmark
}

const (
	// The list stands beside the text from this width on, which leaves the text some 80 columns.
	listFromWidth                 = 110
	leastListWidth, mostListWidth = 28, 44
	leastTextWidth                = 16
	// The title and the status take a row each, and the cursor a column.
	barRows, cursorColumns = 2, 1
)

// A model is the state of the viewer. It knows no terminal.
type model struct {
	Options
	content  *Content
	sections []*section
	listed   []int // The sections that the list has.
	findings int
	views    []*view.View // As they are shown.
	switched view.Policy  // What the reader has turned round.
	status   string
	folds    map[string]*terminal.Folds

	width, height int
	top, cursor   position
	back          []mark

	list    list
	search  search
	help    help
	message string  // Until the next key.
	offered *target // What the editor opens if its key is pressed again.

	draft      *draft
	rangeStart []rangeEnd
	lastKey    string
	deeds      []deed
	command    tea.Cmd // What the last key asks of the terminal.

	isInterrupted bool // By Ctrl-C.
	lacksInput    bool // Nothing would read what the mouse reports.

	// lend runs something that needs the terminal for itself.
	lend    func(tea.ExecCommand, tea.ExecCallback) tea.Cmd
	suspend tea.ExecCommand
}

func newModel(options Options, content *Content) *model {
	m := &model{Options: options, content: content, folds: map[string]*terminal.Folds{}, width: 80, height: 24}
	m.index()
	m.goToBookmark(options.Start)
	return m
}

func (m *model) index() {
	m.sections, m.views = m.content.sections(m.switched, m.Host != nil)
	m.listed, m.findings = nil, 0
	m.list.rows = listRowsOf(m.sections)
	m.status = m.content.Status()
	for i, s := range m.sections {
		if s.isListed() {
			m.listed = append(m.listed, i)
		}
		if s.finding != nil {
			m.findings++
		}
	}
}

func (m *model) bodyHeight() int {
	return max(m.height-barRows, 1)
}

// listWidth is 0 unless the list stands beside the text. It counts the rule between them.
func (m *model) listWidth() int {
	width := min(max(m.width/5, leastListWidth), mostListWidth)
	isWanted := m.width >= listFromWidth && (m.Live || len(m.listed) > 1)
	if isWanted == m.list.isToggled || m.width-width < max(m.Width, 2*leastTextWidth)+cursorColumns {
		return 0
	}
	return width
}

func (m *model) textWidth() int {
	if m.Width > 0 && m.Width != m.width {
		return m.Width
	}
	return max(m.width-m.listWidth()-cursorColumns, leastTextWidth)
}

func (m *model) isSide() bool {
	if m.Format == "side" || m.Format == "inline" {
		return m.Format == "side"
	}
	if m.Width > 0 {
		return m.Width >= terminal.SideWidth
	}
	return m.width >= terminal.SideWidth
}

func (m *model) switchFormat() {
	format := "side"
	if m.isSide() {
		format = "inline"
	}
	m.relayOut(func() { m.Format = format })
}

// A notice is a sentence for the status line.
type notice string

// A fileEdited is the notice of an editor that has ended.
type fileEdited notice

// Init implements tea.Model.
func (m *model) Init() tea.Cmd {
	return nil
}

// Update implements tea.Model.
func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case *Content:
		if msg == nil {
			m.refresh()
		} else {
			m.show(msg)
		}
	case noteEdited:
		m.finishNote(msg)
	case fileEdited:
		if m.Host != nil {
			m.act(Action{Verb: Refresh})
		}
		m.message = string(msg)
	case notice:
		m.message = string(msg)
	case tea.WindowSizeMsg:
		m.relayOut(func() { m.width, m.height = max(msg.Width, 1), max(msg.Height, 1) })
	case tea.KeyPressMsg:
		if cmd = m.press(msg); cmd == nil {
			cmd, m.command = m.command, nil
		}
	case tea.PasteMsg:
		if m.search.isTyping {
			m.search.typed += msg.Content
		} else if m.draft != nil {
			m.draft.Note.Text += strings.ReplaceAll(msg.Content, "\r", "\n")
		}
	case tea.MouseWheelMsg:
		m.wheel(msg.Mouse())
	case tea.MouseClickMsg:
		m.click(msg.Mouse())
	}
	return m, cmd
}

// View implements tea.Model.
func (m *model) View() tea.View {
	screen := tea.NewView(m.screen())
	screen.AltScreen = true
	if !m.lacksInput {
		screen.MouseMode = tea.MouseModeCellMotion
	}
	return screen
}
