package spacing

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// An Indent begins with the fields of a token.Indent, which says what they mean.
type Indent struct {
	Line                      int
	Text                      []byte
	Columns, Depth            int
	Parent, Sibling, Previous *Indent
	IsParent                  bool
	Stance                    int
	Misaligned, Rigid, InDoc  bool

	level       int // Orders the lines as Columns does, but for lists in YAML.
	inner       int // In YAML, the column after the dashes that begin the line.
	indentation []byte
}

// Outline returns the lines whose indentation has meaning, or may have, from the top down.
func (y *Layout) Outline() []*Indent {
	return y.outline()
}

func (y *Layout) readOutline() []*Indent {
	var all []*Indent
	asked := y.asked
	for _, p := range y.sections {
		for len(asked) > 0 && int(asked[0].End) < p.start {
			asked = asked[1:]
		}
		if p.indentation != indentNests && p.indentation != indentRigid && p.doubtFrom > p.end {
			continue
		}
		at, number := p.start, p.line
		for _, w := range p.windows(asked) {
			number += int(lang.CountLines(p.src[at:w.start]))
			at = w.start
			all = append(all, p.outline(w, number)...)
		}
	}
	return all
}

// A window is lines that nest by themselves.
type window struct {
	start, end int
}

// windows widens each stretch in the section to a line at the margin above it and one below, and joins those that meet.
func (p *parsedSection) windows(asked []lang.Section) []window {
	var all []window
	for _, s := range asked {
		if int(s.Start) > p.end {
			break
		}
		w := window{max(int(s.Start), p.start), min(int(s.End), p.end)}
		floor := p.start
		if len(all) > 0 {
			floor = all[len(all)-1].end
		}
		if w.end < floor {
			continue
		}
		for w.start > floor {
			w.start = max(bytes.LastIndexByte(p.src[:w.start-1], '\n')+1, floor)
			if p.isOutermost(w.start) {
				break
			}
		}
		for w.end < p.end && !p.isOutermost(w.end) {
			w.end = lang.SkipLines(p.src, w.end, 1)
		}
		w.end = lang.SkipLines(p.src, w.end, 1)
		if len(all) > 0 && w.start <= floor {
			all[len(all)-1].end = w.end
		} else {
			all = append(all, w)
		}
	}
	return all
}

// isOutermost reports whether the line that starts at an offset can be under no other.
func (p *parsedSection) isOutermost(start int) bool {
	if start == p.end || isBlank(p.src[start]) || p.src[start] == '-' {
		return false
	}
	return p.isInOutline(start, start) && (start >= p.doubtFrom || p.regionAt(start-1) == nil)
}

// outline takes the number of the window's first line.
func (p *parsedSection) outline(w window, number int) []*Indent {
	var all []*Indent
	var last *Indent // Of those that are not text.
	for start := w.start; start < w.end; start, number = lang.SkipLines(p.src, start, 1), number+1 {
		indentation := indentationAt(p.src, start)
		first := start + len(indentation)
		if !p.isInOutline(start, first) {
			continue
		}
		text := p.src[first:lang.LineEnd(p.src, first)]
		line := &Indent{Line: number, Text: text, Columns: columnsOf(indentation), indentation: indentation}
		if len(all) > 0 {
			line.Previous = all[len(all)-1]
		}
		all = append(all, line)
		if r := p.regionAt(start - 1); r != nil && start < p.doubtFrom && last != nil {
			p.placeText(line, last, r)
			continue
		}
		p.place(line, last, first)
		last = line
	}
	return all
}

// isInOutline takes the offsets of a line and of its text.
func (p *parsedSection) isInOutline(start, first int) bool {
	if first == p.end || p.src[first] == '\n' || p.src[first] == '\r' {
		return false
	}
	if start >= p.doubtFrom {
		isDirective := first == start && p.src[first] == '#' && first+1 < p.end && lang.IsWordByte(p.src[first+1])
		return !isDirective
	}
	if p.indentation != indentNests && p.indentation != indentRigid {
		return false
	}
	if r := p.regionAt(start - 1); r != nil {
		return r.kind == docString || r.kind == textBlock
	}
	if r := p.regionAt(first); r != nil && (r.isSkipped() || p.src[first] == '#') {
		return false
	}
	if p.freeIn == "" {
		return true
	}
	opener := p.openerAround(first)
	return !p.followsBackslash(start) && (opener < 0 || !lang.IsOneOf(p.src[opener], p.freeIn))
}

// place puts a line, whose text begins at an offset, under the nearest one above that is indented less.
func (p *parsedSection) place(line, last *Indent, first int) {
	line.Rigid = p.indentation == indentRigid || first >= p.doubtFrom
	line.level = 2 * line.Columns
	isYAML := p.language.Name == "yaml"
	if isYAML && (lang.HasPrefix(line.Text, "- ") || string(line.Text) == "-") {
		line.level++ // A list may stand right under its key.
		line.inner = line.Columns + len(line.Text) - len(bytes.TrimLeft(line.Text, "- "))
	}
	line.Parent = last
	for line.Parent != nil && line.Parent.level >= line.level {
		line.Sibling = line.Parent
		line.Parent = line.Parent.Parent
	}
	switch {
	case line.Sibling != nil:
		line.Misaligned = !bytes.Equal(line.Sibling.indentation, line.indentation)
	case line.Parent != nil:
		line.Misaligned = !line.Rigid && !bytes.HasPrefix(line.indentation, line.Parent.indentation)
	default:
		line.Misaligned = !line.Rigid && line.Columns > 0
	}
	if line.Parent == nil {
		return
	}
	line.Parent.IsParent = true
	line.Depth = line.Parent.Depth + 1
	if line.Parent.inner > 0 {
		// Under "- key:", a line may be the next key of the item, or the value of this one.
		line.Stance = min(max(line.level-2*line.Parent.inner, -1), 1)
	}
}

// placeText puts a line of a block of text under the line that introduces the block.
func (p *parsedSection) placeText(line, header *Indent, r *region) {
	line.Parent = header
	line.Depth = header.Depth + 1
	line.InDoc = r.kind == docString
	margin := header
	if p.language.Name == "yaml" { // Its first line sets the margin.
		margin = line
		if line.Previous != header {
			margin = line.Previous
			if margin.Sibling != nil {
				margin = margin.Sibling
			}
			line.Sibling = margin
		}
	}
	beyond, hasMargin := bytes.CutPrefix(line.indentation, margin.indentation)
	line.Stance = line.Columns - margin.Columns
	if hasMargin {
		line.Stance = int(lang.Hash(beyond) >> 1)
	}
}

// columnsOf measures indentation as Python and Haskell do.
func columnsOf(indentation []byte) (columns int) {
	const tabStop = 8
	for _, c := range indentation {
		columns++
		if c == '\t' {
			columns += (tabStop - columns%tabStop) % tabStop
		}
	}
	return columns
}
