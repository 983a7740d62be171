// Package spacing tells which white space a language ignores: the gaps that rules.go lists, where they cut or join no
// token. All other has meaning. Package token has the full contract of each name that it releases.
package spacing

import (
	"bytes"
	"regexp"
	"sort"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// A Layout tells which white space of a text the language ignores.
type Layout struct {
	src      []byte
	asked    []lang.Section
	sections []*parsedSection
	outline  func() []*Indent
}

// A parsedSection is a section of the text, as far as it was read.
type parsedSection struct {
	*rules
	language   *lang.Language
	src        []byte // All of the text, up to the section's end.
	start, end int
	line       int
	isExcerpt  bool // What stands above it is not known.
	doubtFrom  int  // From here on, strings may have been taken for code.
	readEnd    int  // Regions and brackets are known up to here.
	headEnd    int  // Up to here, a tool reads comments by the place that they have.
	regions    []region
	brackets   func() *brackets

	directiveStarts []int
	stringifiers    func() map[string]bool
	directiveSpans  func() []window
	elementSpans    []window     // Of JSX, other than those that are children, by their ends.
	childStarts     map[int]bool // The tags and braces that stand in the text of an element.
	valueBraces     map[int]bool // Those braces, and the ones in a tag.
	breaksInTags    map[int]bool
}

// NewLayout reads as much of src as it takes to answer for the lines in asked, which must be in order.
func NewLayout(l *lang.Language, src []byte, excerpts, asked []lang.Section) *Layout {
	y := &Layout{src: src, asked: asked}
	upTo := 2 * nearby // What a gap means may depend on the text after it.
	if len(asked) > 0 {
		upTo += int(asked[len(asked)-1].End)
	}
	sections := excerpts
	if len(excerpts) == 0 {
		sections = l.Whole(src).Sections
		if l.Holds == lang.HoldsBlocks {
			sections = l.Read(src).Sections
		}
	}
	for _, s := range sections {
		start, end := int(s.Start), int(s.End)
		p := &parsedSection{language: s.Language, src: src[:end], start: start, end: end, line: int(s.Line)}
		if len(excerpts) > 0 {
			p.language = l
			p.isExcerpt = s.Line > 0 || l.Holds == lang.HoldsBlocks
		}
		p.read(upTo)
		y.sections = append(y.sections, p)
	}
	y.outline = sync.OnceValue(y.readOutline)
	return y
}

func (y *Layout) sectionAt(offset int) *parsedSection {
	i := sort.Search(len(y.sections)-1, func(i int) bool { return y.sections[i].end > offset })
	return y.sections[i]
}

// IsCertain reports whether the answers about an offset are more than a guess.
func (y *Layout) IsCertain(offset int) bool {
	return offset < y.sectionAt(offset).doubtFrom
}

// Zone tells code, for which it returns 0, from strings and from each style of comment.
func (y *Layout) Zone(offset int) uint32 {
	p := y.sectionAt(offset)
	r := p.regionAt(offset)
	switch {
	case r == nil:
		return 0
	case r.isComment():
		return lang.Hash(p.leaderOf(r))
	case offset >= p.doubtFrom:
		return 0
	case r.kind == docString:
		return uint32(quoted)
	}
	return uint32(r.kind)
}

// IsInTextBlock reports whether the line that starts at an offset is in a block scalar of YAML, or a fence of Markdown.
func (y *Layout) IsInTextBlock(start int) bool {
	r := y.sectionAt(start).regionAt(start - 1)
	return r != nil && r.kind == textBlock
}

// Margin returns what the indentation of the line that starts at an offset means, whatever the other lines have.
func (y *Layout) Margin(start int) uint32 {
	p := y.sectionAt(start)
	indentation := indentationAt(y.src, start)
	r := p.regionAt(start - 1)
	first := start + len(indentation)
	switch {
	case r.is(quoted) || r.is(instruction) || start < p.headEnd || lang.HasAnyPrefix(y.src[first:], marginComments...):
		return lang.Hash(indentation)
	case p.language.Name == "yaml" && bytes.IndexByte(indentation, '\t') >= 0:
		return lang.Hash(indentation) // A tab is text there, or an error.
	case r != nil:
		return 0
	case p.followsBackslash(start):
		isGlued := start >= 3 && !isBlank(y.src[start-3])
		if isGlued && len(indentation) == 0 {
			return noSpace
		}
	case p.indentation == indentTabs && lang.HasPrefix(indentation, "\t"):
		return someSpace
	case p.indentation == indentTags && !p.isAmongTags(first):
		return lang.Hash(indentation)
	}
	if first < p.end && !p.regionAt(first).is(elementText) {
		return y.Zone(first) // Some text opens only at the margin, as =begin does.
	}
	return 0
}

// isAmongTags reports whether the line of markup whose text starts at an offset is within a tag, or begins with one
// and follows another.
func (p *parsedSection) isAmongTags(first int) bool {
	before := bytes.TrimRight(p.src[max(first-nearby, p.start):first], " \t\r\n")
	opensTag := func(text []byte) bool {
		return len(text) > 1 && text[0] == '<' && (isNameByte(text[1]) || lang.IsOneOf(text[1], "/!"))
	}
	last := bytes.LastIndexAny(before, "<>")
	if last >= 0 && opensTag(before[last:]) {
		return true
	}
	return opensTag(p.src[first:]) && last == len(before)-1
}

// startsValue matches what a quote of YAML follows if it is no part of a plain value.
var startsValue = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^ *((- +)+|(- +)*[\w./-]+: +)(\[ *(("[^"]*"|'[^']*'), *)*)?$`)
})

// IsPlainQuote reports whether the byte at an offset opens or closes a string that would mean the same in the other
// kind of quotes.
func (y *Layout) IsPlainQuote(offset int) bool {
	p := y.sectionAt(offset)
	r := p.regionAt(offset)
	if p.quotesMatter == "" || offset >= p.doubtFrom || !r.is(quoted) && !r.is(docString) {
		return false
	}
	text := p.src[r.start:r.end]
	quote := text[:1]
	if p.language.DocStrings && lang.HasAnyPrefix(text, `"""`, "'''") {
		quote = text[:3]
	}
	isQuoted := lang.IsOneOf(quote[0], `"'`) && len(text) >= 2*len(quote) && bytes.HasSuffix(text, quote)
	isAtEdge := offset < r.start+len(quote) || offset >= r.end-len(quote)
	if !isQuoted || !isAtEdge || p.language.Name == "yaml" && !startsValue().Match(p.lineUpTo(r.start)) {
		return false
	}
	if p.keywordEndingAt(p.codeBefore(r.start)) == "charset" { // CSS reads this rule by its bytes.
		return false
	}
	isDoubled := r.start > 0 && p.src[r.start-1] == quote[0] || r.end < p.end && p.src[r.end] == quote[0]
	return !isDoubled && !bytes.ContainsAny(text[len(quote):len(text)-len(quote)], p.quotesMatter)
}

// IsFiller reports whether the mark at an offset is there only because of where the lines break.
func (y *Layout) IsFiller(offset int) bool {
	p := y.sectionAt(offset)
	c := y.src[offset]
	if !lang.IsOneOf(c, `,;(){}|\/*#>-!%`) && !p.language.Plain || isNameByte(c) {
		return false
	}
	r := p.regionAt(offset)
	switch {
	case r != nil:
		return r.isComment() && p.isLeader(r, offset)
	case p.breaks == breaksFlow:
		return c == '>' && len(bytes.Trim(p.lineUpTo(offset), "> \t")) == 0 && p.hasTextAfter(offset, "> \t")
	case p.language.Plain:
		line := bytes.TrimSpace(p.lineUpTo(p.lineEndNear(offset)))
		return len(bytes.TrimLeft(p.lineUpTo(offset), " \t")) < len(line)-len(lang.WithoutLeader(line))
	case offset >= min(p.doubtFrom, p.readEnd):
		return false
	case c == '\\':
		return p.backslash && p.isChecked && lang.LineEnd(p.src[:min(offset+3, p.end)], offset) == offset+1
	case c == ',' && p.isOptionalComma(offset):
		return true
	}
	return p.isOptional != nil && p.isOptional(p, offset)
}

// isLeader reports whether an offset is in the marks that begin a line of a comment, and text follows them.
func (p *parsedSection) isLeader(r *region, offset int) bool {
	if r.kind == lineComment {
		end := r.start + len(p.leaderOf(r))
		return offset < end && p.hasTextAfter(end-1, " \t")
	}
	startsLine := len(bytes.TrimLeft(p.lineUpTo(offset), " \t")) == 0
	return startsLine && lang.HasPrefix(p.src[offset:], "* ") && p.hasTextAfter(offset, " \t")
}

// leaderOf returns the marks that open a comment, such as "//", "///" or "//!". All block comments are of one style.
func (p *parsedSection) leaderOf(r *region) []byte {
	if r.kind == blockComment {
		return nil
	}
	end := r.start + 1
	for end < min(r.end, r.start+lang.MaxTag) && (p.src[end] == p.src[r.start] || p.src[end] == '!') {
		end++
	}
	return p.src[r.start:end]
}

// hasTextAfter reports whether the line goes on after an offset with more than some marks.
func (p *parsedSection) hasTextAfter(offset int, marks string) bool {
	rest := bytes.TrimLeft(p.src[offset+1:], marks)
	return len(rest) > 0 && rest[0] != '\n' && rest[0] != '\r'
}

// nearby is how far a question about one place looks to either side, which keeps a very long line linear.
const nearby = 2048

// lineUpTo returns the part of a line before an offset, or as much of it as is nearby.
func (p *parsedSection) lineUpTo(offset int) []byte {
	before := p.src[max(offset-nearby, p.start):offset]
	return before[bytes.LastIndexByte(before, '\n')+1:]
}

func (p *parsedSection) lineEndNear(offset int) int {
	return lang.LineEnd(p.src[:min(offset+nearby, p.end)], offset)
}

// followsBackslash reports whether the line that starts at an offset is joined to the one above.
func (p *parsedSection) followsBackslash(start int) bool {
	if !p.backslash && p.indentation != indentTabs {
		return false
	}
	above := bytes.TrimSuffix(p.src[p.start:max(start-1, p.start)], []byte{'\r'})
	return bytes.HasSuffix(above, []byte{'\\'}) && p.regionAt(p.start+len(above)-1) == nil
}

func indentationAt(src []byte, start int) []byte {
	end := start
	for end < len(src) && (src[end] == ' ' || src[end] == '\t') {
		end++
	}
	return src[start:end]
}

// wordBefore returns the name or number that text ends in, after any white space.
func wordBefore(text []byte) string {
	return wordEndingAt(text, len(bytes.TrimRight(text, " \t\r\n")))
}

func wordEndingAt(text []byte, end int) string {
	start := end
	for start > max(end-lang.MaxTag, 0) && isNameByte(text[start-1]) {
		start--
	}
	return string(text[start:end])
}

func wordFrom(text []byte, start int) string {
	end := start
	for end < min(start+lang.MaxTag, len(text)) && isNameByte(text[end]) {
		end++
	}
	return string(text[start:end])
}

func isNameByte(c byte) bool {
	return lang.IsWordByte(c) || c == '$'
}

func isBlank(c byte) bool {
	return c == ' ' || c >= '\t' && c <= '\r'
}
