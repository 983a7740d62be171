package spacing

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

const (
	// A paragraph that begins this far in is likely a sample of code.
	sampleIndent = 3
	// In text of no known format, a line with fewer words is an entry of a list, and was not wrapped.
	wrappedWords = 3
	// The start of a paragraph is looked for this many lines up.
	longestParagraph = 40
)

// flows reports whether a gap with a line break is just a space within a paragraph.
func (p *parsedSection) flows(g *gap) bool {
	if bytes.Count(g.text, []byte{'\n'}) > 1 || lang.HasPrefix(g.text, "  ") || g.next >= p.end {
		return false
	}
	above := p.lineUpTo(g.lineBreak)
	below := p.src[g.lineBreak+1 : p.lineEndNear(g.lineBreak+1)]
	aboveDepth, aboveText := unquote(above)
	belowDepth, belowText := unquote(below)
	if aboveDepth != belowDepth || len(aboveText) == 0 || len(belowText) == 0 {
		return false
	}
	if p.language.Plain && len(bytes.Fields(aboveText)) < wrappedWords {
		return false
	}
	return !standsAlone(aboveText) && !standsAlone(belowText) && !isItem(belowText) && !p.isSample(g.lineBreak)
}

// unquote returns how many marks of quotation begin a line, and its text.
func unquote(line []byte) (depth int, text []byte) {
	text = bytes.TrimLeft(line, "> \t")
	return bytes.Count(line[:len(line)-len(text)], []byte{'>'}), bytes.TrimSpace(text)
}

var standaloneMarks = []string{"#", "<", "```", "~~~", "= ", "==", "..", ":", "%", "[!", "{%", "{{", "$$", "!!!"}

// standsAlone reports whether a line is a title, a rule, a row of a table, a tag, a directive or the like.
func standsAlone(text []byte) bool {
	isRule := len(bytes.Trim(text, "-=~*_+^. ")) == 0
	isDefinition := text[0] == '[' && bytes.Contains(text, []byte("]:")) || bytes.HasSuffix(text, []byte("::"))
	isCode := lang.HasAnyPrefix(text, "import ", "export ") // In MDX.
	isRow := bytes.IndexByte(text, '|') >= 0
	return isRule || isDefinition || isCode || isRow || lang.HasAnyPrefix(text, standaloneMarks...)
}

// isItem reports whether a line begins an item of a list.
func isItem(text []byte) bool {
	rest := bytes.TrimLeft(text, "0123456789")
	if len(rest) < len(text) {
		return lang.HasAnyPrefix(rest, ". ", ") ")
	}
	return lang.HasAnyPrefix(rest, "- ", "* ", "+ ")
}

// isInFrontMatter reports whether an offset is in the settings at the top of a page.
func (p *parsedSection) isInFrontMatter(offset int) bool {
	for _, fence := range [...]string{"---", "+++"} {
		if lang.HasAnyPrefix(p.src, fence+"\n", fence+"\r\n") {
			return offset < nearby && !bytes.Contains(p.src[:offset], []byte("\n"+fence))
		}
	}
	return false
}

// isSample reports whether an offset is in indented code, in front matter, or under a template's tag or a formula's.
func (p *parsedSection) isSample(offset int) bool {
	if p.isInFrontMatter(offset) {
		return true
	}
	line := p.lineUpTo(offset)
	start := offset - len(line)
	for lines := 0; lines < longestParagraph && start > p.start && !isItem(bytes.TrimSpace(line)); lines++ {
		above := p.lineUpTo(start - 1)
		if len(bytes.TrimSpace(above)) == 0 {
			break
		}
		if lang.HasAnyPrefix(bytes.TrimSpace(above), "{%", "{{", "$$") {
			return true
		}
		line = above
		start -= len(above) + 1
	}
	return columnsOf(indentationAt(line, 0)) >= sampleIndent && !isItem(bytes.TrimSpace(line))
}
