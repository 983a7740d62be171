package token

import "bytes"

// These find text that the scanner takes for code, since a search for copies can afford that and a layout cannot. Where
// they cannot tell, they take code for text, which only makes an edit of a reformatting.

// rareOpeners returns the bytes at which rareTextEnd may find something.
func (l *Language) rareOpeners() string {
	switch l.name {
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
func (p *passage) rareTextEnd(at int) int {
	name, rest := p.language.name, p.src[at:]
	switch {
	case rest[0] == '/' && (p.elements || name == "ruby" || name == "swift"):
		return p.bareRegexEnd(at)
	case rest[0] == '#' && name == "swift":
		return p.fencedStringEnd(at)
	case name == "ruby" && p.beginsLine(at, "__END__"):
		return p.end
	case name == "markdown" && hasPrefix(rest, preformatted.open) && len(p.lineUpTo(at)) == 0:
		return p.language.NewScanner(p.src).literalEnd(&preformatted, at)
	case p.directives && p.beginsLine(at, "#if 0"):
		return p.nestedEnd(at, "#if", "#endif", "#el")
	case name == "makefile" && hasPrefix(rest, "define ") && !hasPrefix(p.lineUpTo(at), "\t"):
		before := string(bytes.TrimSpace(p.lineUpTo(at)))
		if before == "" || listed("override export", before) {
			return p.nestedEnd(at, "define ", "endef", "endef")
		}
	}
	return at
}

// beginsLine reports whether some whole words stand at an offset, with no more than indentation before them.
func (p *passage) beginsLine(at int, words string) bool {
	end := at + len(words)
	return hasPrefix(p.src[at:], words) && (end == p.end || isBlank(p.src[end])) && len(bytes.TrimSpace(p.lineUpTo(at))) == 0
}

// nestedEnd returns where the block that the line at an offset opens is closed, or goes on with another branch.
func (p *passage) nestedEnd(at int, opener, closer, branch string) int {
	inner := 0
	for start := skipLines(p.src, at, 1); start < p.end; start = skipLines(p.src, start, 1) {
		first := start + len(indentationAt(p.src, start))
		line := p.src[first:]
		switch {
		case inner == 0 && (hasPrefix(line, closer) || hasPrefix(line, branch)):
			return start - 1
		case hasPrefix(line, closer):
			inner--
		case hasPrefix(line, opener):
			inner++
		}
	}
	return p.end
}

// bareRegexEnd finds a regular expression wherever a slash has a space before it and none after, as a division hardly
// has, or follows an arrow.
func (p *passage) bareRegexEnd(at int) int {
	before := p.src[p.start:at]
	if len(before) == 0 || at+1 == p.end || isOneOf(p.src[at+1], "/*") {
		return at
	}
	isLopsided := isOneOf(before[len(before)-1], " \t(") && !isOneOf(p.src[at+1], " \t\r\n=>")
	if !isLopsided && !bytes.HasSuffix(before, []byte("=> ")) {
		return at
	}
	return at + p.language.NewScanner(p.src[at:]).regexEnd(0)
}

// fencedStringEnd finds Swift's #"…"# and #/…/#, with any number of hashes.
func (p *passage) fencedStringEnd(at int) int {
	rest := p.src[at:min(at+maxTag, p.end)]
	body := bytes.TrimLeft(rest, "#")
	if len(body) == 0 || !isOneOf(body[0], `"/`) {
		return at
	}
	hashes := string(rest[:len(rest)-len(body)])
	quote := string(body[:1])
	if hasPrefix(body, "\"\"\"\n") || hasPrefix(body, "\"\"\"\r") {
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
func (p *passage) stringEnd(s *Scanner, start, end int) int {
	text := p.src[start:end]
	if hasPrefix(text, "<<") {
		return p.laterHeredocsEnd(s, start, end)
	}
	isInterpolated := p.language.name == "c#" && start > p.start && p.src[start-1] == '$'
	if isInterpolated {
		return p.interpolationEnd(start, end)
	}
	return end
}

// interpolationEnd reads a string that leaves a brace open to the last quote of its line.
func (p *passage) interpolationEnd(start, end int) int {
	text := p.src[start:end]
	if bytes.Count(text, []byte("{")) <= bytes.Count(text, []byte("}")) {
		return end
	}
	return end + bytes.LastIndexByte(p.src[end:max(end, p.lineEndNear(end))], text[len(text)-1]) + 1
}

func (p *passage) laterHeredocsEnd(s *Scanner, start, end int) int {
	for at := start + len("<<<"); at < p.lineEndNear(start); at++ {
		if hasPrefix(p.src[at:], "<<") {
			end = max(end, s.heredocEnd(at))
		}
	}
	return end
}
