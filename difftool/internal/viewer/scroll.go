package viewer

import "cmp"

// The cursor stays this many rows from the edges, so that there is always some context to it.
const scrollMargin = 3

// A position is one row of the content.
type position struct {
	section, item, row int
}

func (p position) compare(q position) int {
	return cmp.Or(cmp.Compare(p.section, q.section), cmp.Compare(p.item, q.item), cmp.Compare(p.row, q.row))
}

// nextItem returns the first row of the item after p's, or for a direction of -1 of the one before. It draws nothing.
func (m *model) nextItem(p position, direction int) (next position, ok bool) {
	next = position{section: p.section, item: p.item + direction}
	if next.item >= 0 && next.item < m.section(p.section).items() {
		return next, true
	}
	next = position{section: p.section + direction}
	if next.section < 0 || next.section >= len(m.sections) {
		return p, false
	}
	if direction < 0 {
		next.item = m.section(next.section).items() - 1
	}
	return next, true
}

func (m *model) lastRow(p position) int {
	return len(m.section(p.section).rows(p.item)) - 1
}

// walk goes down by some rows, or up for a negative number, and tells how many there were to go.
func (m *model) walk(p position, rows int) (end position, gone int) {
	direction := cmp.Compare(rows, 0)
	for ; gone != rows; gone += direction {
		if p.row+direction >= 0 && p.row+direction <= m.lastRow(p) {
			p.row += direction
			continue
		}
		next, ok := m.nextItem(p, direction)
		if !ok {
			break
		}
		p = next
		if direction < 0 {
			p.row = m.lastRow(p)
		}
	}
	return p, gone
}

func (m *model) moved(p position, rows int) position {
	p, _ = m.walk(p, rows)
	return p
}

func (m *model) end() position {
	last := len(m.sections) - 1
	p := position{section: last, item: m.section(last).items() - 1}
	p.row = m.lastRow(p)
	return p
}

// inSight returns the positions of the rows on the screen.
func (m *model) inSight() []position {
	rows := []position{m.top}
	for len(rows) < m.bodyHeight() {
		next, gone := m.walk(rows[len(rows)-1], 1)
		if gone == 0 {
			break
		}
		rows = append(rows, next)
	}
	return rows
}

// place puts the cursor at a position, with that many rows above it.
func (m *model) place(p position, above int) {
	m.cursor = p
	m.top = m.moved(p, -min(above, m.bodyHeight()-1))
}

func (m *model) margin() int {
	return min(scrollMargin, (m.bodyHeight()-1)/2)
}

// moveCursor scrolls as far as it takes to keep the cursor off the edges.
func (m *model) moveCursor(rows int) {
	m.cursor = m.moved(m.cursor, rows)
	if rows < 0 {
		highest := m.moved(m.cursor, -m.margin())
		if highest.compare(m.top) < 0 {
			m.top = highest
		}
		return
	}
	lowest := m.moved(m.moved(m.cursor, m.margin()), 1-m.bodyHeight())
	if lowest.compare(m.top) > 0 {
		m.top = lowest
	}
}

// scroll moves the text, no further than to show its end, and takes the cursor along only to keep it in sight.
func (m *model) scroll(rows int) (gone int) {
	if rows > 0 {
		_, below := m.walk(m.top, m.bodyHeight()-1+rows)
		rows = max(below-(m.bodyHeight()-1), 0)
	}
	m.top, gone = m.walk(m.top, rows)
	bottom := m.moved(m.top, m.bodyHeight()-1)
	if m.cursor.compare(m.top) < 0 {
		m.cursor = m.top
	} else if m.cursor.compare(bottom) > 0 {
		m.cursor = bottom
	}
	return gone
}

// page moves the text and the cursor together. At either end the cursor goes on alone.
func (m *model) page(rows int) {
	target := m.moved(m.cursor, rows)
	m.scroll(rows)
	m.cursor = target
}

// jump goes to a position and remembers the way back. The start of a section goes to the top of the screen.
func (m *model) jump(p position) {
	m.back = append(m.back, m.mark())
	above := m.bodyHeight() / 4
	if p.item == 0 {
		above = 0
	}
	m.place(p, above)
}
