package cells

import (
	"bytes"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
)

// cluster returns the bytes and the columns of what a reader takes for one character.
func (l *Line) cluster(from, to int) (size, width int) {
	if l.Text[from] < utf8.RuneSelf && (from+1 == to || l.Text[from+1] < utf8.RuneSelf) {
		return 1, 1
	}
	first, width := ansi.FirstGraphemeCluster(l.Text[from:to], ansi.GraphemeWidth)
	return len(first), width
}

// Width returns the columns of Text[from:to].
func (l *Line) Width(from, to int) int {
	if l.ascii {
		return to - from
	}
	columns := 0
	for from < to {
		size, width := l.cluster(from, to)
		from += size
		columns += width
	}
	return columns
}

// Fit returns where the row that starts at Text[from] ends, and its columns. It breaks after a space or a mark if one
// is near. With a width of 0, all fits, and no columns are counted.
func (l *Line) Fit(from, width int) (end, columns int) {
	if width == 0 {
		return len(l.Text), 0
	}
	if l.ascii {
		end = min(from+width, len(l.Text))
	} else {
		for end = from; end < len(l.Text); {
			size, next := l.cluster(end, len(l.Text))
			columns += next
			if columns > width && end > from {
				break
			}
			end += size
		}
	}
	if end < len(l.Text) {
		near := end - (end-from)/3
		last := bytes.LastIndexByte(l.Text[near:end], ' ')
		if last < 0 {
			last = bytes.LastIndexAny(l.Text[near:end], "(,./")
		}
		if last >= 0 {
			size, _ := l.cluster(near+last, end)
			end = near + last + size
		}
	}
	return end, l.Width(from, end)
}

// StringWidth returns the columns of a text that is safe to show.
func StringWidth(s string) int {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return ansi.StringWidth(s)
		}
	}
	return len(s)
}

// Truncate cuts a text that is safe to show to a width, with an ellipsis. With a width of 0, all fits.
func Truncate(s string, width int) string {
	if width <= 0 || StringWidth(s) <= width {
		return s
	}
	return ansi.Truncate(s, width, "…")
}
