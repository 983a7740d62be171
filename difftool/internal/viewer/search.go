package viewer

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/kindred-diff/kindred/internal/view"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
)

// A search looks for plain text. Case counts only if the text has a capital.
type search struct {
	isTyping bool
	typed    string
	query    string
	pattern  *regexp.Regexp // Nil for no search.
}

func (m *model) typeSearch(key tea.KeyPressMsg) {
	s := &m.search
	switch key.String() {
	case "enter":
		s.isTyping = false
		m.startSearch()
	case "esc", "ctrl+g":
		s.isTyping = false
	default:
		s.isTyping = s.typed != "" || key.Code != tea.KeyBackspace
		s.typed = typed(s.typed, key)
	}
}

// typed returns a line of input after a key.
func typed(line string, key tea.KeyPressMsg) string {
	switch key.String() {
	case "backspace", "ctrl+h":
		return withoutLastCharacter(line)
	case "ctrl+w":
		return line[:strings.LastIndexByte(strings.TrimRight(line, " "), ' ')+1]
	case "ctrl+u":
		return ""
	}
	return line + key.Text
}

func withoutLastCharacter(s string) string {
	last := 0
	for at := 0; at < len(s); {
		character, _ := ansi.FirstGraphemeCluster(s[at:], ansi.GraphemeWidth)
		last, at = at, at+len(character)
	}
	return s[:last]
}

// startSearch repeats the last search if nothing was typed.
func (m *model) startSearch() {
	s := &m.search
	if s.typed != "" {
		s.query = strings.ToValidUTF8(s.typed, "\uFFFD")
	}
	if s.query == "" {
		return
	}
	expression := regexp.QuoteMeta(s.query)
	if !strings.ContainsFunc(s.query, unicode.IsUpper) {
		expression = "(?i)" + expression
	}
	s.pattern = regexp.MustCompile(expression)
	m.nextMatch(1)
}

// nextMatch goes round at the end. Without a search it goes to the next change.
func (m *model) nextMatch(direction int) {
	if m.search.pattern == nil {
		m.nextChange(direction)
		return
	}
	start := position{section: m.cursor.section, item: m.cursor.item}
	for p := start; ; {
		next, ok := m.nextItem(p, direction)
		if !ok {
			m.message = "The search went round"
			next = position{}
			if direction < 0 {
				next = m.end()
				next.row = 0
			}
		}
		p = next
		if m.matches(p) {
			m.showMatch(p, direction)
			return
		}
		if p == start {
			m.message = "Not found: " + m.search.query
			return
		}
	}
}

// showMatch opens a folded move that holds the match, and goes to the row that shows it.
func (m *model) showMatch(p position, direction int) {
	s, e := m.section(p.section), m.item(p)
	if e != nil && e.Kind == terminal.Fold {
		m.relayOut(func() {
			s.sheet.Open(e)
			s.forgetLayout()
		})
		if direction < 0 {
			p.item += len(e.Block.New) - 1
		}
		for !m.matches(p) {
			p.item += direction
		}
	}
	p.row = max(slices.IndexFunc(m.section(p.section).rows(p.item), m.search.matchesRow), 0)
	m.jump(p)
}

func (s *search) matchesRow(row string) bool {
	return s.pattern.MatchString(ansi.Strip(row))
}

// matches reads the text of an item, not its rows, so a search draws no file that it passes.
func (m *model) matches(p position) bool {
	s, e := m.section(p.section), m.item(p)
	has := func(line *view.Line) bool { return line != nil && m.search.pattern.Match(line.Text) }
	switch {
	case e == nil:
		return slices.ContainsFunc(s.rows(p.item), m.search.matchesRow)
	case e.Kind == terminal.Header:
		names := []string{s.file.Title(), s.file.Old.Name, s.file.New.Name}
		return slices.ContainsFunc(names, m.search.pattern.MatchString)
	case e.Kind == terminal.Fold:
		return slices.ContainsFunc(e.Block.New, func(line view.Line) bool { return has(&line) })
	}
	return has(e.New) || has(e.Old)
}

const (
	reverse   = "\x1b[7m"
	unreverse = "\x1b[27m"
)

// highlight shows the matches in a drawn row in reverse.
func (s *search) highlight(row string) string {
	if s.pattern == nil {
		return row
	}
	found := s.pattern.FindAllStringIndex(ansi.Strip(row), -1)
	var out strings.Builder
	for at := 0; len(found) > 0 && row != ""; {
		piece, _, size, _ := ansi.DecodeSequence(row, ansi.NormalState, nil)
		row = row[size:]
		if piece[0] == ansi.ESC {
			out.WriteString(piece)
			continue
		}
		at += size
		if at > found[0][0] {
			piece = reverse + piece + unreverse
		}
		out.WriteString(piece)
		for len(found) > 0 && at >= found[0][1] {
			found = found[1:]
		}
	}
	return out.String() + row
}
