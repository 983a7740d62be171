package viewer

import (
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/view"
)

// layOutRepeat draws a rule with its example, or with all its places once it is opened.
func (s *section) layOutRepeat(look terminal.Options, isOpen bool) {
	s.addLines(look.AppendRepeatTitle(nil, *s.repeat), nil, look.Width)
	for _, sample := range s.repeat.Samples(isOpen) {
		first := len(s.lines)
		s.addLines(look.AppendSample(nil, sample), nil, look.Width)
		for i := first; i < len(s.lines) && sample.Place != ""; i++ {
			s.lines[i].sample = &sample
		}
	}
	s.addLines([]byte("\n"), nil, look.Width)
}

// toggleRepeat opens the repeat under the cursor to its places, or closes it.
func (m *model) toggleRepeat() {
	s := m.sections[m.cursor.section]
	folds := m.foldsOf(s)
	folds.All = !folds.All
	s.forgetLayout()
	m.place(position{section: m.cursor.section}, 0)
}

// toggleFolding unfolds all repeats into their files, or folds them again. From a place of a repeat, it goes there.
func (m *model) toggleFolding() {
	sample := m.sample()
	m.switched.Fold = !m.switched.Fold
	m.show(m.content)
	hasRepeat := slices.ContainsFunc(m.sections, func(s *section) bool { return s.repeat != nil })
	m.message = "No repeat is folded"
	if hasRepeat {
		m.message = "Repeats are folded"
	}
	if sample == nil {
		return
	}
	i := slices.IndexFunc(m.sections, func(s *section) bool { return s.file != nil && s.file.File == sample.File.File })
	if i >= 0 {
		target := mark{kind: terminal.Code, line: sample.Line}
		m.jump(position{section: i, item: target.nearest(m.section(i).sheet.Items)})
	}
}

// sample returns the place of a repeat that the cursor is on, or nil.
func (m *model) sample() *view.Sample {
	if s := m.section(m.cursor.section); s.repeat != nil {
		return s.lines[m.cursor.item].sample
	}
	return nil
}
