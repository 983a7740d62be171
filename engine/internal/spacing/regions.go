package spacing

import (
	"bytes"
	"regexp"
	"sort"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// A region is a stretch of a section that is not code.
type region struct {
	start, end int
	kind       regionKind
}

type regionKind uint8

const (
	quoted    regionKind = iota + 1 // Every byte counts. So it does in a comment that instructs a tool.
	docString                       // Likewise, but it may shift along with its function.
	textBlock                       // Likewise, but for the indentation that all its lines share.
	lineComment
	blockComment
)

func (r *region) isComment() bool {
	return r.kind >= lineComment
}

// regionAt returns the region that holds the byte at an offset, or nil.
func (p *parsedSection) regionAt(offset int) *region {
	i := sort.Search(len(p.regions), func(i int) bool { return p.regions[i].end > offset })
	if i == len(p.regions) || p.regions[i].start > offset {
		return nil
	}
	return &p.regions[i]
}

// read finds the regions that start before an offset, or all of them where indentation has meaning.
func (p *parsedSection) read(upTo int) {
	p.rules = rulesOf(p.language)
	p.doubtFrom = p.end + 1
	if p.unsure || p.isExcerpt && hasLongStrings(p.language) || p.isTemplate() {
		p.doubtFrom = p.start
	}
	if p.indentation != indentFree || upTo > p.end {
		upTo = p.end
	}
	p.brackets = sync.OnceValue(func() []bracket { return p.readBrackets(upTo) })
	p.preambleEnd = sync.OnceValue(p.findPreambleEnd)
	p.hasTags = sync.OnceValue(func() bool {
		return bytes.Contains(p.src[p.start:], []byte("</")) || bytes.Contains(p.src[p.start:], []byte("/>"))
	})

	scanner := p.language.NewScanner(p.src)
	opens := p.openers()
	src := p.src[:max(upTo, p.start)]
	for at := p.readOpenComment(); at < len(src); at++ {
		if !opens[src[at]] {
			continue
		}
		r := p.regionFrom(scanner, at)
		if r.end > r.start {
			p.regions = append(p.regions, r)
			at = r.end - 1
		}
	}
}

// isTemplate reports whether the file is likely to write some other language than its own.
func (p *parsedSection) isTemplate() bool {
	text := p.src[p.start:]
	switch p.language.Name {
	case "php":
		_, after, _ := bytes.Cut(text, []byte("?>"))
		return !lang.HasPrefix(text, "<?") || len(bytes.TrimSpace(after)) > 0
	case "html":
		return p.start == 0 && !bytes.Contains(text, []byte("<"))
	}
	return false
}

// openers returns the bytes at which regionFrom may find something.
func (p *parsedSection) openers() (opens [256]bool) {
	for _, forms := range [...][]lang.Literal{p.language.Literals, p.extras} {
		for _, form := range forms {
			opens[form.Open[0]] = true
		}
	}
	opens[p.sigil] = p.sigil != 0
	for _, c := range []byte(rareOpeners(p.language)) {
		opens[c] = true
	}
	switch p.language.Name {
	case "yaml":
		opens['|'], opens['>'] = true, true
	case "markdown":
		opens['`'], opens['~'] = true, true
	case "dockerfile":
		opens['<'] = true
	}
	return opens
}

// readOpenComment takes the lines with which an excerpt begins for a comment, if each starts with a star. It returns
// their end.
func (p *parsedSection) readOpenComment() int {
	if !p.isExcerpt || !hasStarComments(p.language) {
		return p.start
	}
	end, lines := p.start, 0
	for line := range bytes.Lines(p.src[p.start:]) {
		if !lang.ContinuesComment(bytes.TrimSpace(line)) {
			break
		}
		if closer := bytes.Index(line, []byte("*/")); closer >= 0 {
			p.regions = append(p.regions, region{p.start, end + closer + len("*/"), blockComment})
			return p.regions[0].end
		}
		end += len(line)
		lines++
	}
	if lines < 2 { // One may be a product that goes on.
		return p.start
	}
	p.regions = append(p.regions, region{p.start, end - 1, blockComment})
	return end
}

func hasStarComments(l *lang.Language) bool {
	for _, form := range l.Literals {
		if form.Open == "/*" {
			return true
		}
	}
	return false
}

// regionFrom returns the region that the byte at an offset opens. It is empty if there is none.
func (p *parsedSection) regionFrom(s *lang.Scanner, at int) region {
	if r, ok := p.unscannedFrom(s, at); ok {
		return r
	}
	end, kind := s.LiteralAt(at)
	text := p.src[at:end]
	switch {
	case end == at:
		if p.rules == &shellSpacing && lang.HasPrefix(p.src[at:], "<<") && !lang.HasPrefix(p.src[at:], "<<<") {
			p.doubtFrom = min(p.doubtFrom, at) // A here-document that the scanner does not follow.
		}
		return region{}
	case kind == lang.Comment:
		return p.commentRegion(at, end)
	case isLeftOpen(text):
		p.doubtFrom = min(p.doubtFrom, at)
	case p.language.DocStrings:
		return p.pythonString(at, end)
	}
	return region{at, p.stringEnd(s, at, end), quoted}
}

func isLeftOpen(text []byte) bool {
	last := text[len(text)-1]
	isTriple := lang.HasPrefix(text, `"""`) || lang.HasPrefix(text, "'''")
	if isTriple {
		return len(text) < 6 || !bytes.HasSuffix(text, text[:3])
	}
	return lang.IsOneOf(text[0], "\"'`") && (len(text) == 1 || last != text[0] && last != '#')
}

// toolComment matches what follows the marks of comments such as //go:embed, #!/bin/sh and #[Route].
var toolComment = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(//([a-z0-9]+:[a-z0-9]|line |export |extern )|#!|#\[)`)
})

func (p *parsedSection) commentRegion(start, end int) region {
	text := p.src[start:end]
	for _, form := range p.language.Literals {
		isBlock := form.Close != "" || form.Shape == lang.ShapeLongBracket
		if form.Kind != lang.Comment || !isBlock || !lang.HasPrefix(text, form.Open) {
			continue
		}
		if p.isExcerpt && form.Close != "" && !bytes.HasSuffix(text, []byte(form.Close)) {
			end = max(p.end-1, end) // It closes below the excerpt.
		}
		return region{start, end, blockComment}
	}
	if len(text) > 2 && text[1] != ' ' && text[2] != ' ' && toolComment().Match(text) {
		return region{start, end, quoted}
	}
	return region{start, end, lineComment}
}

// pythonString tells doc strings from others, and reads an f-string that has its own quotes inside to the last of them.
func (p *parsedSection) pythonString(start, end int) region {
	text := p.src[start:end]
	if lang.HasPrefix(text, `"""`) || lang.HasPrefix(text, "'''") {
		above := bytes.TrimRight(p.src[p.start:start], "rRuU")
		startsLine := len(bytes.TrimSpace(p.lineUpTo(p.start+len(above)))) == 0
		followsHeader := bytes.HasSuffix(bytes.TrimRight(above, " \t\r\n"), []byte(":"))
		if startsLine && followsHeader && !p.hasTextAfter(end-1, " \t") {
			return region{start, end, docString}
		}
		return region{start, end, quoted}
	}
	isFormat := bytes.ContainsAny(p.src[max(start-2, p.start):start], "fF")
	if isFormat {
		end = p.interpolationEnd(start, end)
	}
	return region{start, end, quoted}
}

// unscannedFrom finds the regions that the scanner reads as code.
func (p *parsedSection) unscannedFrom(s *lang.Scanner, at int) (r region, ok bool) {
	c := p.src[at]
	switch {
	case p.sigil != 0 && c == p.sigil:
		r = region{at, p.sigilEnd(at), quoted}
	case (c == '|' || c == '>') && p.language.Name == "yaml":
		r = p.blockScalar(at)
	case (c == '`' || c == '~') && p.language.Name == "markdown":
		r = p.fencedBlock(at)
	default:
		r = region{at, p.rareTextEnd(at), quoted}
	}
	for i := range p.extras {
		if lang.HasPrefix(p.src[at:], p.extras[i].Open) {
			r = region{at, s.LiteralEnd(&p.extras[i], at), quoted}
		}
	}
	return r, r.end > r.start
}

// sigilEnd returns the end of a literal such as %w[a b] or ~r/a b/, or at if there is none.
func (p *parsedSection) sigilEnd(at int) int {
	body := at + 1
	if body < p.end && lang.IsWordByte(p.src[body]) {
		body++
	}
	followsValue := at > 0 && (lang.IsWordByte(p.src[at-1]) || lang.IsCloser(p.src[at-1]))
	if followsValue || body >= p.end || !lang.IsOneOf(p.src[body], "([{<|/!") {
		return at
	}
	opener, closer := p.src[body], max(lang.CloserOf(p.src[body]), p.src[body])
	if opener == '<' {
		closer = '>'
	}
	open := 1
	for i := body + 1; i < min(body+lang.MaxEmbedded, p.end); i++ {
		switch p.src[i] {
		case '\\':
			i++
		case closer:
			open--
			if open == 0 {
				return i + 1
			}
		case opener:
			open++
		}
	}
	p.doubtFrom = min(p.doubtFrom, at)
	return at
}

// blockScalar returns the lines that a "|" or ">" at the end of a line of YAML introduces, from the line break before
// them.
func (p *parsedSection) blockScalar(at int) region {
	headerEnd := p.lineEndNear(at)
	rest := bytes.TrimLeft(bytes.TrimLeft(p.src[at+1:headerEnd], "+-123456789"), " \t")
	header := p.lineUpTo(at)
	if len(rest) > 0 && rest[0] != '#' || len(header) > 0 && !isBlank(header[len(header)-1]) {
		return region{}
	}
	// The text must be deeper than its key, or than its dash if it has no key.
	least := len(header) - len(bytes.TrimLeft(header, " -"))
	if least == len(header) {
		least = bytes.LastIndexByte(header, '-')
	}
	r := region{headerEnd, headerEnd, textBlock}
	if bytes.ContainsAny(p.src[at:headerEnd-len(rest)], "123456789") {
		r.kind = quoted // The number says how much of the indentation is text.
	}
	for start := lang.SkipLines(p.src, headerEnd, 1); start < p.end; start = lang.SkipLines(p.src, start, 1) {
		end := lang.LineEnd(p.src, start)
		depth := len(indentationAt(p.src, start))
		if start+depth < end && depth <= least {
			break
		}
		r.end = end
	}
	return r
}

// fencedBlock returns the code between two fences of Markdown, with the line breaks around it.
func (p *parsedSection) fencedBlock(at int) region {
	isFence := lang.HasAnyPrefix(p.src[at:], "```", "~~~")
	if !isFence || len(bytes.Trim(p.lineUpTo(at), " \t>-*.0123456789")) > 0 {
		return region{}
	}
	line := p.src[at:lang.LineEnd(p.src, at)]
	info := bytes.TrimLeft(line, string(line[:1]))
	if bytes.IndexByte(info, '`') >= 0 {
		return region{}
	}
	fence := line[:len(line)-len(info)]
	for start := lang.SkipLines(p.src, at, 1); start < p.end; start = lang.SkipLines(p.src, start, 1) {
		content := bytes.Trim(p.src[start:lang.LineEnd(p.src, start)], " \t>")
		if bytes.HasPrefix(content, fence) && len(bytes.Trim(content, string(fence[:1]))) == 0 {
			return region{at + len(line), lang.LineEnd(p.src, start), textBlock}
		}
	}
	return region{at + len(line), p.end, textBlock}
}
