package text

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Visible returns s with everything that could steer a terminal, or hide or reorder text, spelled out.
// That includes tabs and line breaks, so the result is always one line. Nor can it pass for a command to a
// CI runner.
func Visible(s string) string {
	var out strings.Builder
	done := 0
	for at := 0; at < len(s); {
		r, size := utf8.DecodeRuneInString(s[at:])
		if spelled := Spell(r, size, s[at]); spelled != "" {
			out.WriteString(s[done:at])
			out.WriteString(spelled)
			done = at + size
		}
		at += size
	}
	if done == 0 {
		return inert(s)
	}
	return inert(out.String() + s[done:])
}

// Spell returns the visible stand-in for a decoded character, or "" if it may be shown as it is.
// The size and first byte of its encoding tell a stray byte from a real U+FFFD.
func Spell(r rune, size int, first byte) string {
	switch {
	case r >= ' ' && r < 0x7F:
		return ""
	case r < ' ':
		return string(0x2400 + r) // Unicode's pictures of the control characters.
	case r == 0x7F:
		return "␡"
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf(`\x%02X`, first)
	case isUnseen(r):
		return fmt.Sprintf("<U+%04X>", r)
	}
	return ""
}

// isUnseen covers C1 controls, bidirectional controls and characters of no width. It leaves out the joiners and
// variation selectors, which emoji and several scripts need.
func isUnseen(r rune) bool {
	return r < 0xA0 || r == 0xAD || r == 0x61C || r == 0x180E || r == 0x200B || r == 0x200E || r == 0x200F ||
		r >= 0x2028 && r <= 0x202E || r >= 0x2060 && r <= 0x206F || r == 0xFEFF || r >= 0xFFF9 && r <= 0xFFFB
}

// VisibleLines is [Visible] for text that keeps its tabs and line breaks.
func VisibleLines(s string) string {
	var out strings.Builder
	for {
		at := strings.IndexAny(s, "\t\n")
		if at < 0 {
			return out.String() + Visible(s)
		}
		out.WriteString(Visible(s[:at]) + s[at:at+1])
		s = s[at+1:]
	}
}
