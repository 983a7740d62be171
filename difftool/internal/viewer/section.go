package viewer

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/view"
)

// A section is a file of a view, a repeat, a finding, or prose.
type section struct {
	key string // The same in each version of the content.

	file *view.File

	finding *report.Item
	note    *review.Note
	repeat  *view.Repeat

	title string
	draw  func(terminal.Options) []byte

	// Its layout, once it is needed: a sheet for a file, and else lines, each of which is an item.
	sheet *terminal.Sheet
	lines []line
}

type line struct {
	rows   []string
	piece  *report.Piece // In a finding.
	sample *view.Sample  // In a repeat.
}

func (s *section) isListed() bool {
	return s.file != nil || s.finding != nil || s.title != ""
}

func (s *section) forgetLayout() {
	s.sheet, s.lines = nil, nil
}

func (s *section) items() int {
	if s.sheet != nil {
		return len(s.sheet.Items)
	}
	return len(s.lines)
}

func (s *section) rows(item int) []string {
	if s.sheet != nil {
		return s.sheet.Rows(item)
	}
	return s.lines[item].rows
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
		s.lines = append(s.lines, line{rows: append(rows, whole), piece: piece})
	}
}

// section returns the i-th section, laid out.
func (m *model) section(i int) *section {
	s := m.sections[i]
	if s.items() > 0 {
		return s
	}
	look := terminal.Options{Palette: m.Palette, Width: m.textWidth(), TabWidth: m.content.TabWidth}
	switch {
	case s.file != nil:
		s.sheet = terminal.NewSheet(s.file, look, m.isSide(), m.foldsOf(s), m.content.remarksOn(s.file)...)
	case s.repeat != nil:
		s.layOutRepeat(look, m.foldsOf(s).All)
	case s.finding != nil:
		rooted := report.Look{Palette: look.Palette, Width: look.Width, TabWidth: look.TabWidth, Root: m.content.Root}
		for _, piece := range s.finding.Draw(rooted) {
			s.addLines(piece.Lines, &piece, look.Width)
		}
		s.addLines([]byte("\n"), s.lines[0].piece, look.Width)
	default:
		s.addLines(s.draw(look), nil, look.Width)
	}
	if s.items() == 0 {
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

// item returns what is at a position, or nil outside the files.
func (m *model) item(p position) *terminal.Item {
	sheet := m.section(p.section).sheet
	if sheet == nil {
		return nil
	}
	return &sheet.Items[p.item]
}
