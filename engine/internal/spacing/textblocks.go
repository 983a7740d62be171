package spacing

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// textBlockOpeners are by the language's name.
var textBlockOpeners = map[string]string{"yaml": "|>", "markdown": "`~"}

func (p *parsedSection) textBlockFrom(at int) region {
	if p.language.Name == "yaml" {
		return p.blockScalar(at)
	}
	return p.fencedBlock(at)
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
