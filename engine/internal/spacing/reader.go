package spacing

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// A reader finds the regions of a section. Where it meets what it does not know, the rest of the section is in doubt.
type reader struct {
	*parsedSection
	scanner      *lang.Scanner
	opens        [256]bool // The bytes at which a region may start.
	blockOpeners string    // Those of them at which a block of text may.
	depth        int       // Of code within strings and elements.
	gaveUp       bool      // A search for a closer failed. No other is made, which keeps the reading linear.

	parentheses []int // Those that are open, in JavaScript.
	headerEnd   int   // The last ")" that closed the header of an "if" or a loop.
	closedTags  map[string]bool
	falseTags   int
}

// maxDepth is how deep code in strings and elements is followed.
const maxDepth = 200

func newReader(p *parsedSection) *reader {
	r := &reader{parsedSection: p, scanner: p.language.NewScanner(p.src), headerEnd: -1}
	r.blockOpeners = textBlockOpeners[p.language.Name]
	openers := p.special.openers + r.blockOpeners
	for _, form := range p.language.Literals {
		openers += form.Open[:1]
	}
	for _, form := range p.strings {
		openers += form.open[:1]
	}
	for _, mark := range p.unknown {
		openers += mark[:1]
	}
	for _, c := range []byte(openers) {
		r.opens[c] = true
	}
	if p.elements {
		r.opens['<'] = true
		p.childStarts, p.valueBraces, p.breaksInTags = map[int]bool{}, map[int]bool{}, map[int]bool{}
	}
	return r
}

func (r *reader) doubt(at int) {
	r.doubtFrom = min(r.doubtFrom, at)
}

// giveUp is for text that opens at an offset and does not close. It returns the end of that line.
func (r *reader) giveUp(at int) int {
	r.doubt(at)
	r.gaveUp = true
	return max(lang.LineEnd(r.src, at), at+1)
}

// readCode notes the regions that start from one offset up to another.
func (r *reader) readCode(from, to int) {
	src := r.src[:to]
	for at := from; at < len(src); at++ {
		if r.opens[src[at]] {
			at = r.step(at) - 1
		}
	}
}

// readEmbedded reads the code in the brackets that open at an offset, and returns their end, or -1.
func (r *reader) readEmbedded(opener int) int {
	if r.depth == maxDepth {
		return -1
	}
	r.depth++
	defer func() { r.depth-- }()
	open := 0
	for at := opener; at < r.end && !r.gaveUp; {
		next := at + 1
		if r.opens[r.src[at]] {
			next = r.step(at)
		}
		switch c := r.src[at]; {
		case next > at+1:
		case c == r.src[opener]:
			open++
		case c == lang.CloserOf(r.src[opener]):
			open--
		}
		if open == 0 {
			return next
		}
		at = next
	}
	return -1
}

// step notes the region that opens at an offset, if one does, and returns where to go on.
func (r *reader) step(at int) int {
	if r.elements && r.src[at] == '<' {
		return r.readElement(at)
	}
	if r.elements && r.src[at] == '`' {
		return r.readTemplate(at)
	}
	if lang.HasAnyPrefix(r.src[at:], r.unknown...) {
		r.doubt(at)
	}
	known := len(r.regions)
	found := r.regionFrom(at)
	r.regions = r.regions[:known] // What a string embeds is part of it.
	if found.end <= found.start {
		return at + 1
	}
	r.regions = append(r.regions, found)
	return found.end
}

// readTemplate notes the text of a template literal, and reads what it embeds as code.
func (r *reader) readTemplate(start int) int {
	known, from := len(r.regions), start
	for at := start + 1; at < r.end && !r.gaveUp; at++ {
		switch rest := r.src[at:]; {
		case rest[0] == '\\':
			at++
		case rest[0] == '`':
			r.regions = append(r.regions, region{from, at + 1, quoted})
			return at + 1
		case lang.HasPrefix(rest, "${"):
			r.regions = append(r.regions, region{from, at + 1, quoted})
			from = r.readEmbedded(at + 1)
			r.gaveUp = r.gaveUp || from < 0
			at = from - 1
		}
	}
	r.regions = r.regions[:known]
	return r.giveUp(start)
}

// regionFrom returns the region that the byte at an offset opens. It is empty if there is none.
func (r *reader) regionFrom(at int) region {
	c := r.src[at]
	if lang.IsOneOf(c, r.blockOpeners) {
		return r.textBlockFrom(at)
	}
	if r.language.Name == "ruby" && r.startsLine(at) && r.beginsLine(at, "=begin") {
		return region{at, lang.LineEnd(r.src, r.scanner.Through(at, "\n=end")), blockComment}
	}
	if lang.IsOneOf(c, r.special.openers) {
		if end := r.special.end(r, at); end > at {
			return region{at, end, quoted}
		}
	}
	for i := range r.strings {
		if form := &r.strings[i]; form.opensAt(r.src, at) {
			return r.stringRegion(at, r.stringEnd(form, at))
		}
	}
	if r.isLeftToSpecial(at) {
		return region{}
	}
	end, kind := r.scanner.LiteralAt(at)
	switch {
	case end == at:
		return region{}
	case kind == lang.Comment:
		return r.commentRegion(at, end)
	case isLeftOpen(r.src[at:end]):
		r.doubt(at)
	}
	return r.stringRegion(at, end)
}

// isLeftToSpecial reports whether the scanner would guess at something that the reader has found not to be there.
func (r *reader) isLeftToSpecial(at int) bool {
	switch rest := r.src[at:]; rest[0] {
	case '/':
		return !r.unsure && !lang.HasAnyPrefix(rest, "//", "/*")
	case '<', '=':
		return lang.IsOneOf(rest[0], r.special.openers) && !lang.HasPrefix(rest, "<!--")
	case '#': // In an f-string it is part of a format.
		return r.depth > 0 && r.language.DocStrings || r.language.Name == "php" && lang.HasPrefix(rest, "#[")
	}
	return false
}

func (r *reader) startsLine(at int) bool {
	return at == r.start || r.src[at-1] == '\n'
}

func isLeftOpen(text []byte) bool {
	last := text[len(text)-1]
	isTriple := lang.HasPrefix(text, `"""`) || lang.HasPrefix(text, "'''")
	if isTriple {
		return len(text) < 6 || !bytes.HasSuffix(text, text[:3])
	}
	return lang.IsOneOf(text[0], "\"'`") && (len(text) == 1 || last != text[0] && last != '#')
}

// stringRegion tells doc strings from others.
func (r *reader) stringRegion(start, end int) region {
	if !r.language.DocStrings || !lang.HasAnyPrefix(r.src[start:], `"""`, "'''") {
		return region{start, end, quoted}
	}
	above := bytes.TrimRight(r.src[r.start:start], "rRuU")
	startsLine := len(bytes.TrimSpace(r.lineUpTo(r.start+len(above)))) == 0
	followsHeader := bytes.HasSuffix(bytes.TrimRight(above, " \t\r\n"), []byte(":"))
	if startsLine && followsHeader && !r.hasTextAfter(end-1, " \t") {
		return region{start, end, docString}
	}
	return region{start, end, quoted}
}

// A stringForm is text between an opener and a closer.
type stringForm struct {
	open, close string
	prefixes    string   // If any, one of these must be among the two bytes before it.
	embeds      []string // Each opens code up to the matching bracket, or is the quote of a string within.
	escapes     bool
	isLong      bool // It may have several lines.
	doubles     bool // Two closers stand for one.
}

func short(quote string, embeds ...string) stringForm {
	return stringForm{open: quote, close: quote, embeds: embeds, escapes: true}
}

func long(quote string, embeds ...string) stringForm {
	return stringForm{open: quote, close: quote, embeds: embeds, escapes: true, isLong: true}
}

func between(opener, closer string, embeds ...string) stringForm {
	return stringForm{open: opener, close: closer, embeds: embeds, isLong: true}
}

func verbatim(opener string, embeds ...string) stringForm {
	return stringForm{open: opener, close: `"`, embeds: embeds, isLong: true, doubles: true}
}

func (form stringForm) after(prefixes string) stringForm {
	form.prefixes = prefixes
	return form
}

func (form *stringForm) opensAt(src []byte, at int) bool {
	if src[at] != form.open[0] || !lang.HasPrefix(src[at:], form.open) {
		return false
	}
	if form.prefixes == "" {
		return true
	}
	prefix := bytes.TrimRight(src[max(at-2, 0):at], "rR")
	return len(prefix) > 0 && lang.IsOneOf(prefix[len(prefix)-1], form.prefixes) && wordEndingAt(src, at) != "if"
}

// stringEnd returns the end of the string that opens at an offset. One that opens with a bracket may hold more pairs.
func (r *reader) stringEnd(form *stringForm, start int) int {
	nests := len(form.open) == 1 && form.open != form.close
	bareBraces := slices.Contains(form.embeds, "{")
	open := 1
	for at := start + len(form.open); at < r.end; at++ {
		rest := r.src[at:]
		if isNameByte(rest[0]) && rest[0] != '$' {
			continue
		}
		embed := slices.IndexFunc(form.embeds, func(opener string) bool { return lang.HasPrefix(rest, opener) })
		switch {
		case form.doubles && lang.HasPrefix(rest, `""`), bareBraces && lang.HasPrefix(rest, "{{"):
			at++
		case lang.HasPrefix(rest, form.close):
			open--
			if open == 0 {
				return at + len(form.close)
			}
		case nests && rest[0] == form.open[0]:
			open++
		case rest[0] == '\n' && (!form.isLong || r.gaveUp):
			return r.giveUp(start)
		case embed >= 0 && !r.gaveUp:
			end := r.embedEnd(form.embeds[embed], at)
			if end < 0 {
				return r.giveUp(start)
			}
			at = end - 1
		case form.escapes && lang.HasPrefix(rest, "\\\r\n"):
			at += 2
		case form.escapes && rest[0] == '\\' && (!bareBraces || !lang.HasPrefix(rest, `\{`)):
			at++
		}
	}
	return r.giveUp(start)
}

func (r *reader) embedEnd(opener string, at int) int {
	if bracket := bytes.IndexAny([]byte(opener), "({"); bracket >= 0 && (opener != "${" || !r.returnIsText) {
		return r.readEmbedded(at + bracket)
	}
	if r.depth == maxDepth {
		return -1
	}
	r.depth++
	defer func() { r.depth-- }()
	return r.step(at) // In a shell, another form of text.
}
