package paint

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

const blanks = " \t"

// values paints strings, and the numbers and constants that stand alone as a value.
func (p *Painter) values() {
	for _, t := range p.scanned {
		from, to := p.bounds(t)
		if t.Kind != lang.Number && t.Kind != lang.Word {
			continue
		}
		before := len(bytes.TrimRight(p.line[:from], " \t-+")) - 1
		after := p.skip(to, blanks)
		if before >= 0 && !p.isAt(before, ":=,[") || after < len(p.line) && !p.isAt(after, ",]}#/") {
			continue
		}
		if t.Kind == lang.Number {
			p.paint(from, to, lang.Number)
		} else if lang.Listed("true false null True False", string(p.line[from:to])) {
			p.paint(from, to, lang.Keyword)
		}
	}
	p.keep(lang.String)
}

func (p *Painter) json() {
	p.values()
	for _, t := range p.scanned {
		from, to := p.bounds(t)
		if (t.Kind == lang.String || t.Kind == lang.Word) && p.isAt(p.skip(to, blanks), ":") {
			p.paint(from, to, lang.Name)
		}
	}
}

func (p *Painter) yaml() {
	p.values()
	key := p.skip(0, " \t-")
	p.paint(0, key, lang.Keyword)
	end := key
	if p.isAt(key, `"'`) {
		end = p.until(key+1, string(p.line[key:key+1]))
	}
	for end < len(p.line) && !p.isAt(key, "{[") {
		end = p.until(end, ":")
		if end+1 == len(p.line) || p.isAt(end+1, blanks) {
			p.paint(key, end, lang.Name)
			if value := p.skip(end+1, blanks); p.isAt(value, "&*!|>") {
				p.paint(value, p.until(value, blanks), lang.Type)
			}
			return
		}
		end++
	}
}

// setting paints "[section]" and "key = value".
func (p *Painter) setting() {
	p.values()
	first := p.skip(0, blanks)
	equals := p.until(first, "=")
	switch {
	case p.isAt(first, ";"):
		p.paint(first, len(p.line), lang.Comment)
	case first == 0 && p.isAt(first, "["):
		p.paint(first, bytes.LastIndexByte(p.line, ']')+1, lang.Type)
	case equals < p.until(first, `"'{`):
		p.paint(first, equals, lang.Name)
	}
}

func (p *Painter) goModule() {
	const directives = "module go toolchain require replace exclude retract use tool ignore godebug"
	if word := p.until(0, blanks); lang.Listed(directives, string(p.line[:word])) {
		p.paint(0, word, lang.Keyword)
	}
	for at := 0; at < len(p.line); {
		from := p.skip(at, blanks)
		at = p.until(from, blanks)
		if word := bytes.TrimPrefix(p.line[from:at], []byte("v")); len(word) > 0 && lang.IsDigit(word[0]) {
			p.paint(from, at, lang.Number)
		}
	}
}

// styles paints selectors, properties, at-rules and colours.
func (p *Painter) styles() {
	p.keep(lang.Number)
	for from := p.skip(0, blanks); from < len(p.line); {
		end := p.until(from, "{};")
		colon := p.until(from, ":")
		endsInComma := end == len(p.line) && p.isAt(end-1, ",")
		listsSelectors := endsInComma && !p.isAt(colon+1, blanks) && !lang.IsDigit(p.line[from])
		switch {
		case p.isAt(from, "@"):
			p.paint(from, p.until(from, " \t(:;"), lang.Keyword)
		case p.isAt(end, "{") || listsSelectors:
			p.paint(from, end, lang.Type)
		case colon < end:
			p.paint(from, colon, lang.Name)
			if hash := p.until(colon, "#"); hash < end {
				p.paint(hash, p.skip(hash+1, "0123456789abcdefABCDEF"), lang.Number)
			}
		}
		from = p.skip(end, " \t{};")
	}
	p.keep(lang.String)
}

// tags paints the names of elements and of their attributes.
func (p *Painter) tags() {
	for at := 0; at < len(p.line); {
		end := at + 1
		switch {
		case p.isAt(at, "<") && end < len(p.line) && (lang.IsWordByte(p.line[end]) || p.isAt(end, "/?!")):
			end = p.until(end, " \t>")
			p.inTag = true
			p.paint(at, end, lang.Keyword)
		case !p.inTag:
		case p.isAt(at, `"'`):
			end = p.until(end, string(p.line[at:end])) + 1
		case p.isAt(at, "/?>"):
			p.inTag = !p.isAt(at, ">")
			p.paint(at, end, lang.Keyword)
		case !p.isAt(at, " \t="):
			end = p.until(at, " \t=>")
			p.paint(at, end, lang.Name)
		}
		at = end
	}
	p.keep(lang.String)
}

func (p *Painter) markdown() {
	first := p.skip(0, blanks)
	marker := p.until(first, blanks)
	switch {
	case first == len(p.line):
	case p.skip(first, "#") == marker || p.skip(first, "=-|: ") == len(p.line):
		p.paint(first, len(p.line), lang.Keyword)
		return
	case lang.HasPrefix(p.line[first:], "```") || lang.HasPrefix(p.line[first:], "~~~"):
		p.paint(first, len(p.line), lang.String)
		return
	case p.skip(first, ">") == marker, marker == first+1 && p.isAt(first, "-*+"),
		p.isAt(marker-1, ".)") && p.skip(first, "0123456789") == marker-1:
		p.paint(first, marker, lang.Keyword)
		first = marker
	}
	for at := p.until(first, "`*[\\"); at < len(p.line); {
		at = p.until(min(p.inlineMarkdown(at), len(p.line)), "`*[\\")
	}
}

// inlineMarkdown paints the code, emphasis or link that may start at a place, and returns where to go on.
func (p *Painter) inlineMarkdown(at int) int {
	switch p.line[at] {
	case '\\':
		return at + 2
	case '[':
		end := p.until(at, "]")
		if !p.isAt(end+1, "([:") {
			return at + 1
		}
		target := min(p.until(end+1, ")]")+1, len(p.line))
		p.paint(at, end+1, lang.Name)
		p.paint(end+1, target, lang.Comment)
		return target
	}
	body := p.skip(at, string(p.line[at:at+1]))
	length := bytes.Index(p.line[body:], p.line[at:body])
	kind := lang.String
	if p.line[at] == '*' {
		kind = lang.Type
	}
	if length < 0 || kind == lang.Type && p.isAt(body, blanks) {
		return body
	}
	end := body + length + body - at
	p.paint(at, end, kind)
	return end
}

func (p *Painter) makefile() {
	word := p.until(0, blanks)
	sign := p.until(0, ":=")
	const directives = "include -include ifeq ifneq ifdef ifndef else endif define endef export override"
	switch {
	case lang.Listed(directives, string(p.line[:word])):
		p.paint(0, word, lang.Keyword)
	case sign < len(p.line) && !p.isAt(0, "\t"):
		p.paint(0, len(bytes.TrimRight(p.line[:sign], "+?")), lang.Name)
	}
	p.variables()
}

func (p *Painter) dockerfile() {
	const instructions = "FROM RUN CMD LABEL EXPOSE ENV ADD COPY ENTRYPOINT VOLUME USER " +
		"WORKDIR ARG ONBUILD STOPSIGNAL HEALTHCHECK SHELL"
	if word := p.until(0, blanks); lang.Listed(instructions, string(p.line[:word])) {
		p.paint(0, word, lang.Keyword)
	}
	p.keep(lang.String)
	p.variables()
}

// variables paints $(NAME), ${NAME} and $NAME.
func (p *Painter) variables() {
	for at := p.until(0, "$"); at+1 < len(p.line); {
		end := at + 2
		for end < len(p.line) && lang.IsWordByte(p.line[end]) {
			end++
		}
		if p.isAt(at+1, "({") && p.isAt(end, ")}") {
			end++
		}
		p.paint(at, end, lang.Type)
		at = p.until(end, "$")
	}
}
