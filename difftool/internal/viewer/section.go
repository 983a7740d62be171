package viewer

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/change"
)

// A section is a file of a set, a finding, or prose.
type section struct {
	key string // The same in each version of the content.

	set   *change.Set
	index int

	finding *report.Item

	title string
	draw  func(terminal.Options) []byte

	// Its layout, once it is needed: a sheet for a file, and else lines, each of which is an entry.
	sheet *terminal.Sheet
	lines []line
}

type line struct {
	rows  []string
	piece *report.Piece // In a finding.
}

func (s *section) file() *change.File {
	if s.set == nil {
		return nil
	}
	return s.set.Files[s.index]
}

func (s *section) isListed() bool {
	return s.set != nil || s.finding != nil || s.title != ""
}

func (s *section) forgetLayout() {
	s.sheet, s.lines = nil, nil
}

func (s *section) entries() int {
	if s.sheet != nil {
		return len(s.sheet.Entries)
	}
	return len(s.lines)
}

func (s *section) rows(entry int) []string {
	if s.sheet != nil {
		return s.sheet.Rows(entry)
	}
	return s.lines[entry].rows
}

// addLines takes drawn lines, and breaks those that are too wide.
func (s *section) addLines(drawn []byte, piece *report.Piece, width int) {
	for whole := range strings.Lines(string(drawn)) {
		whole = strings.TrimSuffix(whole, "\n")
		var rows []string
		for ansi.StringWidth(whole) > width {
			row := ansi.Truncate(whole, width, "")
			rows = append(rows, row)
			whole = ansi.TruncateLeft(whole, ansi.StringWidth(row), "")
		}
		s.lines = append(s.lines, line{append(rows, whole), piece})
	}
}

// section returns the i-th section, laid out.
func (m *model) section(i int) *section {
	s := m.sections[i]
	if s.entries() > 0 {
		return s
	}
	look := terminal.Options{Palette: m.Palette, Width: m.textWidth(), TabWidth: m.content.TabWidth}
	switch {
	case s.set != nil:
		s.sheet = terminal.NewSheet(s.set, s.index, look, m.isSide(), m.foldsOf(s))
	case s.finding != nil:
		for _, piece := range s.finding.Draw(report.Look{Palette: look.Palette, Width: look.Width, TabWidth: look.TabWidth, Root: m.content.Root}) {
			s.addLines(piece.Lines, &piece, look.Width)
		}
		s.addLines([]byte("\n"), s.lines[0].piece, look.Width)
	default:
		s.addLines(s.draw(look), nil, look.Width)
	}
	if s.entries() == 0 {
		s.addLines([]byte("\n"), nil, look.Width)
	}
	return s
}

func (m *model) foldsOf(s *section) *terminal.Folds {
	if m.folds[s.key] == nil {
		m.folds[s.key] = new(terminal.Folds)
	}
	return m.folds[s.key]
}

// entry returns what is at a position, or nil outside the files.
func (m *model) entry(p position) *terminal.Entry {
	sheet := m.section(p.section).sheet
	if sheet == nil {
		return nil
	}
	return &sheet.Entries[p.entry]
}
