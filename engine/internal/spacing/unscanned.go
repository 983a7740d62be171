package spacing

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// These find text that the scanner takes for code, since a search for copies can afford that and a layout cannot. Where
// they cannot tell, they take code for text, which only makes an edit of a reformatting.

// rareOpeners returns the bytes at which rareTextEnd may find something.
func rareOpeners(l *lang.Language) string {
	switch l.Name {
	case "ruby":
		return "/_"
	case "swift":
		return "/#"
	case "c", "c++":
		return "#"
	case "makefile":
		return "d"
	case "markdown":
		return "<"
	}
	return ""
}

// rareTextEnd returns the end of the text that opens at an offset, or that offset if none does.
func (p *parsedSection) rareTextEnd(at int) int {
	name, rest := p.language.Name, p.src[at:]
	switch {
	case rest[0] == '/' && (p.elements || name == "ruby" || name == "swift"):
		return p.bareRegexEnd(at)
	case rest[0] == '#' && name == "swift":
		return p.fencedStringEnd(at)
	case name == "ruby" && p.beginsLine(at, "__END__"):
		return p.end
	case name == "markdown" && lang.HasPrefix(rest, preformatted.Open) && len(p.lineUpTo(at)) == 0:
		return p.language.NewScanner(p.src).LiteralEnd(&preformatted, at)
	case p.directives && p.beginsLine(at, "#if 0"):
		return p.nestedEnd(at, "#if", "#endif", "#el")
	case name == "makefile" && lang.HasPrefix(rest, "define ") && !lang.HasPrefix(p.lineUpTo(at), "\t"):
		before := string(bytes.TrimSpace(p.lineUpTo(at)))
		if before == "" || lang.Listed("override export", before) {
			return p.nestedEnd(at, "define ", "endef", "endef")
		}
	}
	return at
}

// beginsLine reports whether some whole words stand at an offset, with no more than indentation before them.
func (p *parsedSection) beginsLine(at int, words string) bool {
	end := at + len(words)
	if !lang.HasPrefix(p.src[at:], words) {
		return false
	}
	return (end == p.end || isBlank(p.src[end])) && len(bytes.TrimSpace(p.lineUpTo(at))) == 0
}

// nestedEnd returns where the block that the line at an offset opens is closed, or goes on with another branch.
func (p *parsedSection) nestedEnd(at int, opener, closer, branch string) int {
	inner := 0
	for start := lang.SkipLines(p.src, at, 1); start < p.end; start = lang.SkipLines(p.src, start, 1) {
		first := start + len(indentationAt(p.src, start))
		line := p.src[first:]
		switch {
		case inner == 0 && (lang.HasPrefix(line, closer) || lang.HasPrefix(line, branch)):
			return start - 1
		case lang.HasPrefix(line, closer):
			inner--
		case lang.HasPrefix(line, opener):
			inner++
		}
	}
	return p.end
}

// bareRegexEnd finds a regular expression wherever a slash has a space before it and none after, as a division hardly
// has, or follows an arrow.
func (p *parsedSection) bareRegexEnd(at int) int {
	before := p.src[p.start:at]
	if len(before) == 0 || at+1 == p.end || lang.IsOneOf(p.src[at+1], "/*") {
		return at
	}
	isLopsided := lang.IsOneOf(before[len(before)-1], " \t(") && !lang.IsOneOf(p.src[at+1], " \t\r\n=>")
	if !isLopsided && !bytes.HasSuffix(before, []byte("=> ")) {
		return at
	}
	return at + p.language.NewScanner(p.src[at:]).RegexEnd(0)
}

// fencedStringEnd finds Swift's #"…"# and #/…/#, with any number of hashes.
func (p *parsedSection) fencedStringEnd(at int) int {
	rest := p.src[at:min(at+lang.MaxTag, p.end)]
	body := bytes.TrimLeft(rest, "#")
	if len(body) == 0 || !lang.IsOneOf(body[0], `"/`) {
		return at
	}
	hashes := string(rest[:len(rest)-len(body)])
	quote := string(body[:1])
	if lang.HasPrefix(body, "\"\"\"\n") || lang.HasPrefix(body, "\"\"\"\r") {
		quote = `"""`
	}
	from := at + len(hashes) + len(quote)
	closer := bytes.Index(p.src[from:], []byte(quote+hashes))
	if closer < 0 {
		return p.end
	}
	return from + closer + len(quote) + len(hashes)
}

// stringEnd returns where a string really ends, if the scanner stops early: at a quote in the code that it embeds, or
// after the first of the here-documents that one line opens.
func (p *parsedSection) stringEnd(s *lang.Scanner, start, end int) int {
	text := p.src[start:end]
	if lang.HasPrefix(text, "<<") {
		return p.laterHeredocsEnd(s, start, end)
	}
	isInterpolated := p.language.Name == "c#" && start > p.start && p.src[start-1] == '$'
	if isInterpolated {
		return p.interpolationEnd(start, end)
	}
	return end
}

// interpolationEnd reads a string that leaves a brace open to the last quote of its line.
func (p *parsedSection) interpolationEnd(start, end int) int {
	text := p.src[start:end]
	if bytes.Count(text, []byte("{")) <= bytes.Count(text, []byte("}")) {
		return end
	}
	return end + bytes.LastIndexByte(p.src[end:max(end, p.lineEndNear(end))], text[len(text)-1]) + 1
}

func (p *parsedSection) laterHeredocsEnd(s *lang.Scanner, start, end int) int {
	for at := start + len("<<<"); at < p.lineEndNear(start); at++ {
		if lang.HasPrefix(p.src[at:], "<<") {
			end = max(end, s.HeredocEnd(at))
		}
	}
	return end
}
