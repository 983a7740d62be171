package spacing

import (
	"bytes"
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
	quoted      regionKind = iota + 1 // Every byte counts.
	docString                         // Likewise, but it may shift along with its function.
	textBlock                         // Likewise, but for the indentation that all its lines share.
	elementText                       // Between the tags of JSX.
	tagMark                           // The "<", ">" or "/>" of such a tag.
	instruction                       // A comment that a compiler or an interpreter reads. Every byte counts.
	hint                              // Likewise for a linter, or a sample of code. The program does not depend on it.
	lineComment
	blockComment
)

// isComment reports whether a region is a comment whose words may flow.
func (r *region) isComment() bool {
	return r != nil && r.kind >= lineComment
}

// isSkipped reports whether a region is a comment of any kind.
func (r *region) isSkipped() bool {
	return r != nil && r.kind >= instruction
}

func (r *region) is(kind regionKind) bool {
	return r != nil && r.kind == kind
}

// regionAt returns the region that holds the byte at an offset, or nil.
func (p *parsedSection) regionAt(offset int) *region {
	i := sort.Search(len(p.regions), func(i int) bool { return p.regions[i].end > offset })
	if i == len(p.regions) || p.regions[i].start > offset {
		return nil
	}
	return &p.regions[i]
}

// codeBefore returns the offset of the last byte before another that is no white space and in no comment. If there is
// none nearby, it returns -1.
func (p *parsedSection) codeBefore(offset int) int {
	for at, steps := offset-1, 0; at >= p.start && steps < nearby; at, steps = at-1, steps+1 {
		if isBlank(p.src[at]) {
			continue
		}
		r := p.regionAt(at)
		if !r.isSkipped() {
			return at
		}
		at = r.start
	}
	return -1
}

// codeFrom is like codeBefore, from an offset on.
func (p *parsedSection) codeFrom(offset int) int {
	for at, steps := offset, 0; at < p.end && steps < nearby; at, steps = at+1, steps+1 {
		if isBlank(p.src[at]) {
			continue
		}
		r := p.regionAt(at)
		if !r.isSkipped() {
			return at
		}
		at = r.end - 1
	}
	return -1
}

// markAt returns the byte of code at an offset, a quote for any part of a string, and 0 for the offset -1.
func (p *parsedSection) markAt(offset int) byte {
	switch {
	case offset < 0:
		return 0
	case p.regionAt(offset) != nil:
		return '"'
	}
	return p.src[offset]
}

// keywordEndingAt returns the word whose last byte is at an offset, unless that names a field or is in a string.
func (p *parsedSection) keywordEndingAt(last int) string {
	if !isNameByte(p.markAt(last)) {
		return ""
	}
	word := wordEndingAt(p.src, last+1)
	before := p.src[:last+1-len(word)]
	if bytes.HasSuffix(before, []byte(".")) && !bytes.HasSuffix(before, []byte("..")) {
		return ""
	}
	return word
}

// read finds the regions that start before an offset, or all of them where indentation has meaning.
func (p *parsedSection) read(upTo int) {
	p.rules = rulesOf(p.language)
	p.doubtFrom = p.end + 1
	isTemplate := p.language.Name == "html" && p.start == 0 && !bytes.Contains(p.src, []byte("<"))
	if p.unsure || p.isExcerpt && hasLongStrings(p.language) || isTemplate {
		p.doubtFrom = p.start
	}
	if p.indentation != indentFree || upTo > p.end {
		upTo = p.end
	}
	p.readEnd = upTo
	p.brackets = sync.OnceValue(p.readBrackets)
	p.directiveSpans = sync.OnceValue(p.findDirectives)
	p.stringifiers = sync.OnceValue(p.findStringifiers)

	r := newReader(p)
	from := p.readOpenComment()
	if p.language.Name == "php" && !p.isExcerpt {
		from = r.pageEnd(from)
		p.regions = append(p.regions, region{p.start, from, quoted})
	}
	r.readCode(from, upTo)
	p.findInstructions()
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
