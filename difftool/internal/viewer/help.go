package viewer

import (
	"fmt"
	"slices"
)

// help is the page that lists the keys.
type help struct {
	isShown bool
	top     int
}

// pressInHelp scrolls with the first bindings, which are those of lines and pages. Any other key closes the help.
func (m *model) pressInHelp(key string) {
	all := bindings()
	rows := all[0].direction(key) + all[1].direction(key)*m.bodyHeight()
	m.help.isShown = rows != 0
	m.scrollHelp(rows)
}

func (m *model) scrollHelp(rows int) {
	m.help.top = max(min(m.help.top+rows, len(m.helpPage())-m.bodyHeight()), 0)
}

func (m *model) helpPage() (rows []string) {
	add := func(label, meaning string) {
		rows = append(rows, " "+m.paint(m.Palette.Bold, fmt.Sprintf("%-8s", label))+" "+meaning)
	}
	all := bindings()
	if m.Host != nil {
		all = slices.Concat(actions(), []binding{{}}, all)
	}
	for _, b := range all {
		add(b.label, b.meaning)
	}
	add("Mouse", "scroll, click; select with Shift")
	add("", "")
	add("+ ~ -", "lines new, edited, removed")
	add("» → ≡", "lines moved, reformatted, repeated")
	return rows
}
