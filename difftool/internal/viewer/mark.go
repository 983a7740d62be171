package viewer

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/view"
)

// A mark is the reader's place in terms that outlast a new layout, and new content.
type mark struct {
	position
	key   string
	above int // Rows between the top of the screen and the cursor.

	// In a file:
	file    *view.File
	kind    terminal.ItemKind
	line    int
	oldLine int // Only of a line that the new text lacks.
}

func (m *model) mark() mark {
	s := m.section(m.cursor.section)
	k := mark{position: m.cursor, key: s.key, file: s.file, above: max(slices.Index(m.inSight(), m.cursor), 0)}
	e := m.item(m.cursor)
	if e != nil {
		k.kind, k.line = e.Kind, e.Line
		if e.New == nil && e.Old != nil && e.Old.Offset >= 0 {
			k.oldLine = e.Old.Number
		}
	}
	return k
}

// restore goes to a mark, and reports whether its section is still there.
func (m *model) restore(k mark) bool {
	i := m.indexOf(k.key)
	if i < 0 {
		return false
	}
	s := m.section(i)
	p := position{section: i, item: min(k.item, s.items()-1)}
	if s.sheet != nil {
		k.line = followLine(k.file.Diff.New, s.file.Diff.New, k.line)
		if k.oldLine > 0 {
			k.oldLine = followLine(k.file.Diff.Old, s.file.Diff.Old, k.oldLine)
		}
		p.item = k.nearest(s.sheet.Items)
	}
	p.row = min(k.row, m.lastRow(p))
	m.place(p, k.above)
	return true
}

func (m *model) indexOf(key string) int {
	return slices.IndexFunc(m.sections, func(s *section) bool { return s.key == key })
}

// nearest returns the item that is most like the marked one: by its line, then by its kind, then by its side.
func (k *mark) nearest(items []terminal.Item) (best int) {
	switch k.kind {
	case terminal.Header:
		return 0
	case terminal.Blank:
		return len(items) - 1
	}
	least := -1
	for i := 1; i < len(items)-1; i++ {
		e := &items[i]
		if e.Old != nil && e.Old.Number == k.oldLine && e.Old.Offset >= 0 {
			return i
		}
		distance := 4 * max(e.Line-k.line, k.line-e.Line)
		if e.Kind != terminal.Code && e.Line <= k.line && k.line < items[i+1].Line { // The line is folded into it.
			distance = 0
		}
		if e.Kind != k.kind {
			distance += 2
		}
		if e.New == nil {
			distance++
		}
		if least < 0 || distance < least {
			best, least = i, distance
		}
	}
	return best
}

// followLine returns where a line of one text, from 1, is in another, or where it would be.
func followLine(from, to []byte, line int) int {
	if bytes.Equal(from, to) {
		return line
	}
	shift := 0
	for _, edit := range diff.Compare(from, to, diff.Options{}).Edits {
		within := line - 1 - edit.Old.Line
		if within < 0 {
			break
		}
		if within < edit.Old.Count {
			return edit.New.Line + min(within, max(edit.New.Count-1, 0)) + 1
		}
		shift += edit.New.Count - edit.Old.Count
	}
	return line + shift
}

// relayOut makes a change after which everything must be laid out again, and keeps the reader's place.
func (m *model) relayOut(change func()) {
	place := m.mark()
	width, side := m.textWidth(), m.isSide()
	change()
	if width != m.textWidth() || side != m.isSide() {
		m.forgetLayout()
	}
	m.restore(place)
}

func (m *model) forgetLayout() {
	for _, s := range m.sections {
		s.forgetLayout()
	}
}

// show takes new content, and keeps the reader's place. If that is gone, the next section that is left takes its place.
func (m *model) show(content *Content) {
	place, before := m.mark(), m.sections
	staysOnTop := m.Live && m.cursor == position{}
	if m.lastKey == "A" && !slices.EqualFunc(m.content.Parts, content.Parts, haveSameTexts) {
		m.lastKey = "reload" // The second A must not sign off what has come since the first.
	}
	m.content = content
	m.index()
	if staysOnTop {
		m.place(position{}, 0)
		return
	}
	if m.restore(place) {
		if m.lastKey == "" { // Findings have come in above. They get the rows that are free.
			m.top = m.moved(m.top, len(m.inSight())-m.bodyHeight())
		}
		return
	}
	left := make(map[string]int, len(m.sections))
	for i, s := range m.sections {
		left[s.key] = i
	}
	next := 0
	for k, s := range before {
		i, ok := left[s.key]
		if ok && s.isListed() {
			next = i
			if k > place.section {
				break
			}
		}
	}
	m.place(position{section: next}, 0)
}
