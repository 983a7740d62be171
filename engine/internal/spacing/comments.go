package spacing

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// WithoutComments returns the line src[start:end] with a NUL in place of each comment, or with nothing if the comment
// ends the line. Two lines for which it is the same differ only in comments. Whatever may be more than a comment stays.
func (y *Layout) WithoutComments(start, end int) []byte {
	p := y.sectionAt(start)
	line := y.src[start:end]
	if end >= p.doubtFrom || end > p.end {
		return line
	}
	var code []byte
	from := start
	for _, r := range p.regionsFrom(start) {
		if r.start >= end {
			break
		}
		if p.isRemark(&r) {
			code = append(code, y.src[from:max(r.start, from)]...)
			code = append(code, 0)
			from = min(r.end, end)
		}
	}
	if from == start {
		return line
	}
	if rest := y.src[from:end]; len(bytes.Trim(rest, " \t\r")) > 0 {
		return append(code, rest...)
	}
	trimmed := bytes.TrimRight(code, "\x00 \t")
	below := p.regionAt(end)
	joinsCode := len(trimmed) > 0 && below.isSkipped() && p.hasTextAfter(below.end-1, " \t")
	if joinsCode || bytes.HasSuffix(trimmed, []byte{'\\'}) {
		return code
	}
	return trimmed
}

// IsRemovable reports whether the line src[start:end] is blank or holds only comments, and the text means the same
// without it.
func (y *Layout) IsRemovable(start, end int) bool {
	p := y.sectionAt(start)
	line := y.src[start:end]
	above := bytes.TrimRight(y.src[max(start-nearby, p.start):start], "\r\n")
	if end >= p.doubtFrom || start < p.headEnd || bytes.HasSuffix(above, []byte{'\\'}) {
		return false
	}
	around := p.regionAt(start - 1)
	switch {
	case p.isAboutLineAt(start):
		return false
	case p.language.Name == "yaml" && bytes.IndexByte(indentationAt(y.src, start), '\t') >= 0:
		return false
	case around.is(elementText):
		return len(bytes.Trim(line, " \t\r")) == 0
	case around != nil && !p.isRemark(around):
		return false
	case p.regionAt(start).is(quoted): // As the page before the first tag of PHP.
		return false
	case len(bytes.Trim(line, " \t\r")) > 0:
		return len(y.WithoutComments(start, end)) == 0
	case p.language.Name == "ruby" && lang.IsOneOf(p.markAt(p.codeFrom(start)), ".&"):
		return false // A chain of calls does not go on below a blank line.
	case p.language.Name == "yaml": // Within a value of several lines, a blank one is a line break.
		below := bytes.TrimLeft(p.src[start:min(start+nearby, p.end)], " \t\r\n")
		if len(below) == 0 {
			return start+nearby >= p.end
		}
		below = below[:lang.LineEnd(below, 0)]
		return below[0] == '#' || beginsEntry(below)
	}
	return around != nil || p.spaces != spacesExact && (!p.returnIsText || bytes.IndexByte(line, '\r') < 0)
}

// beginsEntry reports whether a line of YAML begins an item or has a key.
func beginsEntry(line []byte) bool {
	return lang.HasPrefix(line, "- ") || bytes.Contains(line, []byte(": ")) || bytes.HasSuffix(line, []byte(":"))
}

// regionsFrom returns the regions that end after an offset.
func (p *parsedSection) regionsFrom(offset int) []region {
	first, _ := slices.BinarySearchFunc(p.regions, offset+1, func(r region, end int) int { return r.end - end })
	return p.regions[first:]
}

// isRemark reports whether a region is certainly a whole comment, and only for people.
func (p *parsedSection) isRemark(r *region) bool {
	text := bytes.TrimRight(p.src[r.start:r.end], "\r\n")
	switch {
	case !r.isComment() && !r.is(hint) || bytes.HasSuffix(text, []byte{'\\'}):
		return false
	case r.kind == blockComment && !p.isClosed(text):
		return false
	case p.language.Markup: // A template runs its code in a comment too.
		return !containsAny(text, "<%", "<?", "{{", "{%", "@")
	}
	switch p.language.Name {
	case "makefile", "dockerfile", "markdown": // Elsewhere it may be part of a command, a value or a quotation of code.
		before := p.lineUpTo(r.start)
		return len(before) == 0 || p.language.Name == "dockerfile" && len(bytes.TrimSpace(before)) == 0
	}
	return !p.mayBeInText(r.start)
}

// isClosed reports whether a block comment has both of its ends.
func (p *parsedSection) isClosed(text []byte) bool {
	return slices.ContainsFunc(p.language.Literals, func(form lang.Literal) bool {
		closer := form.Close
		if form.Shape == lang.ShapeLongBracket {
			closer = "]"
		}
		hasBothEnds := lang.HasPrefix(text, form.Open) && bytes.HasSuffix(text, []byte(closer))
		return form.Kind == lang.Comment && closer != "" && hasBothEnds
	})
}
