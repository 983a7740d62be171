package spacing

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// maxFalseTags is how often a "<" may turn out to open no tag after the reader went into the braces that follow it.
const maxFalseTags = 64

// readElement notes the regions of the element of JSX that opens at an offset, and returns where to go on. The text
// between its tags is one kind of region, and each tag's own "<" and ">" another.
func (r *reader) readElement(at int) int {
	isShift := at > r.start && r.src[at-1] == '<'
	if r.gaveUp || isShift || !r.opensTag(at) || !r.isValueDue(at, scriptOperators) {
		return at + 1
	}
	if rest := r.src[at+1+len(tagName(r.src[at+1:])):]; lang.HasAnyPrefix(rest, ",", " extends ", " = ") {
		return at + 1
	}
	known, opened := len(r.regions), len(r.elementSpans)
	end, isEmpty := r.readTag(at)
	isType := end < 0 || !isEmpty && !r.isClosedSomewhere(tagName(r.src[at+1:]))
	if isType { // As in <T>(x: T) => x.
		if len(r.regions) > known+2 {
			r.falseTags++
		}
		r.regions, r.elementSpans = r.regions[:known], r.elementSpans[:opened]
		if r.falseTags > maxFalseTags || end < 0 && r.language.Name == "javascript" {
			r.giveUp(at)
		}
		return at + 1
	}
	if !isEmpty {
		end = r.readChildren(end)
	}
	if end < 0 {
		r.giveUp(at)
		r.regions = r.regions[:known]
		return at + 1
	}
	r.elementSpans = append(r.elementSpans, window{at, end})
	return end
}

func (r *reader) opensTag(at int) bool {
	rest := bytes.TrimLeft(r.src[at+1:], " \t\r\n")
	return len(rest) > 0 && (rest[0] == '>' || isNameByte(rest[0]))
}

func tagName(text []byte) string {
	text = bytes.TrimLeft(text, " \t\r\n")
	end := 0
	for end < len(text) && (isNameByte(text[end]) || lang.IsOneOf(text[end], ".:-")) {
		end++
	}
	return string(text[:end])
}

func (r *reader) isClosedSomewhere(name string) bool {
	if r.closedTags == nil {
		r.closedTags = map[string]bool{}
		for _, rest := range bytes.Split(r.src[r.start:], []byte("</"))[1:] {
			r.closedTags[tagName(rest)] = true
		}
	}
	return r.closedTags[name]
}

// readTag returns the end of the tag that opens at an offset, or -1, and whether it closes itself.
func (r *reader) readTag(start int) (end int, isEmpty bool) {
	r.regions = append(r.regions, region{start, start + 1, tagMark})
	for at := start + 1; at >= 0 && at < r.end; {
		switch rest := r.src[at:]; {
		case lang.HasAnyPrefix(rest, "//", "/*"):
			at = r.step(at)
		case rest[0] == '"' || rest[0] == '\'':
			end := r.scanner.Through(at+1, string(rest[:1]))
			r.regions = append(r.regions, region{at, end, quoted})
			at = end
		case rest[0] == '{':
			r.valueBraces[at] = true
			at = r.readEmbedded(at)
		case rest[0] == '<': // A component's type arguments.
			at = r.typeArgumentsEnd(at)
		case rest[0] == '>' || lang.HasPrefix(rest, "/>"):
			end = at + bytes.IndexByte(rest, '>') + 1
			r.regions = append(r.regions, region{at, end, tagMark})
			return end, rest[0] == '/'
		case rest[0] == '-' || rest[0] == ':': // It is part of a name.
			r.regions = append(r.regions, region{at, at + 1, quoted})
			at++
		case rest[0] == '\n':
			r.breaksInTags[at] = true
			at++
		case isNameByte(rest[0]) || isBlank(rest[0]) || lang.IsOneOf(rest[0], ".=/"):
			at++
		default:
			return -1, false
		}
	}
	return -1, false
}

func (r *reader) typeArgumentsEnd(start int) int {
	open := 0
	for at := start; at < min(start+nearby, r.end); at++ {
		switch {
		case r.src[at] == '<':
			open++
		case r.src[at] == '>' && r.src[at-1] != '=':
			open--
		}
		if open == 0 {
			r.regions = append(r.regions, region{start, at + 1, quoted})
			return at + 1
		}
	}
	return -1
}

// readChildren returns the end of the tag that closes the element whose content starts at an offset, or -1.
func (r *reader) readChildren(at int) int {
	for open := 1; open > 0; {
		length := bytes.IndexAny(r.src[at:], "<{")
		if length < 0 {
			return -1
		}
		if length > 0 {
			r.regions = append(r.regions, region{at, at + length, elementText})
		}
		at += length
		r.childStarts[at] = true
		isEmpty := true
		switch {
		case r.src[at] == '{':
			r.valueBraces[at] = true
			at = r.readEmbedded(at)
		case lang.HasPrefix(r.src[at:], "</"):
			at, _ = r.readTag(at)
			open--
		default:
			at, isEmpty = r.readTag(at)
		}
		if at < 0 {
			return -1
		}
		if !isEmpty {
			open++
		}
	}
	return at
}

// isAmongChildren reports whether an offset is in a tag or in an element's text, and not in code between braces there.
func (p *parsedSection) isAmongChildren(offset int) bool {
	for _, span := range p.elementSpans { // The innermost comes first.
		if span.start < offset && offset < span.end {
			return p.openerAround(offset) < span.start
		}
	}
	return false
}

func (p *parsedSection) isElement(start, end int) bool {
	i, ok := slices.BinarySearchFunc(p.elementSpans, end, func(w window, end int) int { return w.end - end })
	return ok && p.elementSpans[i].start == start
}

// elementGap follows JSX: a line break is a space between words, and nothing beside a tag or a brace.
func elementGap(g *gap) uint32 {
	switch {
	case g.lineBreak < 0:
		return lang.Hash(g.text)
	case lang.IsOneOf(g.left, ">}") || lang.IsOneOf(g.right, "<{"):
		return lang.Hash("")
	}
	return lang.Hash(" ")
}
