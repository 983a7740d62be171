package code

import (
	"bytes"
	"math"
	"slices"
	"unicode"

	"github.com/kindred-diff/kindred/engine/token"
)

// A marker in a comment silences the place that it is in or above. With a suffix, it silences a region or the file.
const marker = "kindred:ignore"

// MayHaveMarker is false for a text that need not be read for markers.
func MayHaveMarker(src []byte) bool {
	return bytes.Contains(src, []byte(marker))
}

// readMarkers notes the markers among the tokens of one section.
func (c *Cut) readMarkers(tokens []token.Token, section token.Section) {
	// Outside code, not every way to write a comment is known.
	anyCounts := section.Language.IsPlain() || section.Language.Content() != token.Code
	for from := int(section.Start); ; {
		n := bytes.Index(c.Src[from:section.End], []byte(marker))
		if n < 0 {
			return
		}
		start := from + n
		from = start + len(marker)
		byEnd := func(t token.Token, offset int) int { return int(t.End) - offset }
		at, _ := slices.BinarySearchFunc(tokens, start+1, byEnd)
		if t := tokens[at]; t.Kind == token.Comment || anyCounts {
			c.readMarker(t, start)
		}
	}
}

func (c *Cut) readMarker(t token.Token, start int) {
	rest := c.Src[start+len(marker):]
	has := func(suffix string) bool { return bytes.HasPrefix(rest, []byte(suffix)) }
	last := len(c.Ignored) - 1
	isOpen := last >= 0 && c.Ignored[last].Last == math.MaxInt32
	switch {
	case !has("-file") && !has("-start") && !has("-end"):
		c.Marked = append(c.Marked, LastLine(t, c.Src))
	case isQuoted(c.Src[:start]):
	case has("-file"):
		c.ignoresFile = true
	case has("-start") && !isOpen:
		c.Ignored = append(c.Ignored, Lines{t.Line, math.MaxInt32})
	case has("-end") && isOpen:
		c.Ignored[last].Last = LastLine(t, c.Src)
	}
}

// isQuoted reports whether the text before a marker only speaks of it, as "see kindred:ignore-file" does.
func isQuoted(before []byte) bool {
	before = bytes.TrimRight(before, " \t")
	if len(before) == 0 {
		return false
	}
	c := before[len(before)-1]
	return c == '`' || c == ',' || unicode.IsLower(rune(c))
}

// silenceUnits finds the units with a marker in them, or in the comments and annotations right above them.
func (c *Cut) silenceUnits() {
	floor := 0 // The end of the last function. Other code above a function may be its decorators.
	for i := range c.Units {
		u := &c.Units[i]
		top := u.First
		for ; top > floor; top-- {
			above := c.Tokens[top-1]
			isApart := LastLine(above, c.Src)+1 < c.Tokens[top].Line
			if isApart || floor > 0 && above.Line == c.Tokens[floor-1].Line {
				break
			}
		}
		next, _ := slices.BinarySearch(c.Marked, c.Tokens[top].Line)
		u.Silenced = next < len(c.Marked) && c.Marked[next] <= c.Tokens[u.End-1].Line
		if u.Name >= 0 {
			floor = u.End
		}
	}
}
