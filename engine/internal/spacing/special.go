package spacing

import (
	"bytes"
	"regexp"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// These find each language's specialText. Where they cannot tell, they take code for text or doubt the rest, which only
// makes an edit of a reformatting.

// directiveEnd notes a line of the preprocessor, and finds the parts of it that are not tokens.
func (r *reader) directiveEnd(at int) int {
	if last := r.codeBefore(at); last >= 0 && bytes.IndexByte(r.src[last:at], '\n') < 0 {
		return at
	}
	if !r.followsBackslash(at - len(r.lineUpTo(at))) {
		r.directiveStarts = append(r.directiveStarts, at)
	}
	line := r.src[at:lang.LineEnd(r.src, at)]
	name := bytes.TrimLeft(line[1:], " \t")
	switch {
	case r.beginsLine(at, "#if 0"):
		return r.nestedEnd(at, "#if", "#endif", "#el")
	case lang.HasAnyPrefix(name, "error", "warning", "pragma") && !containsAny(line, "/*", `\`):
		return at + len(line)
	case lang.HasAnyPrefix(name, "include", "import", "embed") || containsAny(line, "__has_include"):
		return at + bytes.IndexByte(line, '>') + 1
	}
	return at
}

// magicEnd finds a command of IPython, as notebooks have them: !ls, or files = %sx ls.
func (r *reader) magicEnd(at int) int {
	before := bytes.TrimRight(r.lineUpTo(at), " \t")
	if r.depth > 0 || len(before) > 0 && !bytes.HasSuffix(before, []byte("=")) {
		return at
	}
	line := r.src[at:lang.LineEnd(r.src, at)]
	if lang.HasAnyPrefix(line, "!=", "% ") {
		return at
	}
	if containsAny(line, ")", "]", "}", `"""`, "'''", `\`) { // It may go on below, or be a remainder within brackets.
		r.doubt(at)
	}
	return at + len(line)
}

// defineEnd finds a variable of several lines in a Makefile.
func (r *reader) defineEnd(at int) int {
	if !lang.HasPrefix(r.src[at:], "define ") || lang.HasPrefix(r.lineUpTo(at), "\t") {
		return at
	}
	if before := string(bytes.TrimSpace(r.lineUpTo(at))); before != "" && !lang.Listed("override export", before) {
		return at
	}
	return r.nestedEnd(at, "define ", "endef", "endef")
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
		line := p.src[start+len(indentationAt(p.src, start)):]
		switch {
		case inner == 0 && lang.HasAnyPrefix(line, closer, branch):
			return start - 1
		case lang.HasPrefix(line, closer):
			inner--
		case lang.HasPrefix(line, opener):
			inner++
		}
	}
	return p.end
}

func (r *reader) preformattedEnd(at int) int {
	if form := between("<pre", "</pre>"); form.opensAt(r.src, at) && r.startsLine(at) {
		return r.stringEnd(&form, at)
	}
	return at
}

// styleEscape matches one in a name. It takes the space that ends its digits, or that it quotes.
var styleEscape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\\([[:xdigit:]]{1,6}\s?|.)`) })

// styleTextEnd finds an escape, or an address without quotes, in a style sheet.
func (r *reader) styleTextEnd(at int) int {
	if r.src[at] == '\\' {
		return at + len(styleEscape().Find(r.src[at:min(at+lang.MaxTag, r.end)]))
	}
	isQuoted := lang.HasAnyPrefix(bytes.TrimLeft(r.src[at+1:], " \t\r\n"), `"`, "'")
	if isQuoted || !bytes.EqualFold([]byte(wordEndingAt(r.src, at)), []byte("url")) {
		return at
	}
	return r.stringEnd(&stringForm{open: "(", close: ")", escapes: true, isLong: true}, at)
}

var heredocOpener = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile("^<<<?([-~]?)([ \t]*)(?:\"([^\"]*)\"|'([^']*)'|`([^`]*)`|\\\\?([\\pL\\d_]+))")
})

// heredocEnd takes the rest of the opening line as part of the text, and so all documents that this line opens.
func (r *reader) heredocEnd(at int) int {
	if r.gaveUp || !lang.HasPrefix(r.src[at:], "<<") {
		return at
	}
	lineEnd := lang.LineEnd(r.src, at)
	end := lineEnd
	for from := at; from < lineEnd; from++ {
		if !lang.HasPrefix(r.src[from:], "<<") {
			continue
		}
		parts := heredocOpener().FindSubmatch(r.src[from:min(lineEnd, from+nearby)])
		isShift := parts == nil || r.language.Name == "ruby" && len(parts[2]) > 0
		if isShift && from == at {
			return at
		}
		if isShift {
			continue
		}
		end = r.terminatorEnd(end, bytes.Join(parts[3:], nil), len(parts[1]) > 0)
		if end < 0 {
			return r.giveUp(at)
		}
		from += len(parts[0]) - 1
	}
	return end
}

// terminatorEnd finds the line that ends a here-document, below the line that an offset is in. It may return -1.
func (r *reader) terminatorEnd(above int, tag []byte, mayIndent bool) int {
	isPHP := r.language.Name == "php"
	margin := ""
	switch {
	case r.returnIsText && mayIndent:
		margin = "\t"
	case isPHP || mayIndent || r.language.Name == "hcl":
		margin = " \t"
	}
	for start := lang.SkipLines(r.src, above, 1); start < r.end; start = lang.SkipLines(r.src, start, 1) {
		end := lang.LineEnd(r.src, start)
		rest, hasTag := bytes.CutPrefix(bytes.TrimLeft(r.src[start:end], margin), tag)
		if hasTag && (len(rest) == 0 || isPHP && !isNameByte(rest[0])) {
			return end - len(rest)
		}
	}
	return -1
}

func (r *reader) shellTextEnd(at int) int {
	switch rest := r.src[at:]; {
	case rest[0] == '\\':
		if len(rest) == 1 || rest[1] == '\n' {
			return at
		}
		return at + 2
	case rest[0] == '[' || rest[0] == '(':
		return r.wordBracketEnd(at)
	case lang.HasPrefix(rest, "<<<"):
		return at + len("<<<")
	case lang.HasPrefix(rest, "<<"):
		end := r.heredocEnd(at)
		if end == at {
			r.doubt(at)
		}
		return end
	}
	return at
}

// wordBracketEnd finds the brackets of Bash that are part of a word, with the spaces in them: m[a b] and @(a b).
func (r *reader) wordBracketEnd(at int) int {
	line := r.src[at:r.lineEndNear(at)]
	isSubscript := line[0] == '[' && len(line) > 1 && !isBlank(line[1]) && line[1] != '['
	isPattern := line[0] == '(' && at > r.start && lang.IsOneOf(r.src[at-1], "@!*+?")
	end := bytes.IndexByte(line, lang.CloserOf(line[0]))
	if !isSubscript && !isPattern || end < 0 {
		return at
	}
	if bytes.ContainsAny(line[:end], "\"'`") { // The bracket may close within a string.
		return at
	}
	return at + end + 1
}

var phpCast = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\(\s*(?i:int|integer|bool|boolean|float|double|string|binary|array|object|unset)\s*\)`)
})

// phpTextEnd finds here-documents, casts, which are one token, and the page around the code.
func (r *reader) phpTextEnd(at int) int {
	switch rest := r.src[at:]; {
	case rest[0] == '(':
		return at + len(phpCast().Find(rest[:min(len(rest), lang.MaxTag)]))
	case lang.HasPrefix(rest, "<<<"):
		return r.heredocEnd(at)
	case lang.HasPrefix(rest, "?>"):
		return r.pageEnd(at)
	}
	return at
}

// pageEnd returns the end of the next tag that opens PHP.
func (r *reader) pageEnd(from int) int {
	for at := from; at < r.end; at++ {
		for _, tag := range [...]string{"<?php", "<?="} {
			if lang.HasPrefix(r.src[at:], tag) {
				return at + len(tag)
			}
		}
	}
	return r.end
}

// After these words a value is due, in the languages that have them.
const (
	scriptOperators = "return typeof instanceof in of new delete void throw case do else yield await default"
	rubyOperators   = "if elsif unless while until when in and or not then else do case return"
)

// isValueDue reports whether a value may start at an offset, and no operator.
func (r *reader) isValueDue(at int, operators string) bool {
	last := r.codeBefore(at)
	if last < 0 {
		return true
	}
	if inner := r.regionAt(last); inner != nil {
		return false
	}
	switch c := r.src[last]; {
	case isNameByte(c):
		return lang.Listed(operators, r.keywordEndingAt(last))
	case c == ')':
		return last == r.headerEnd
	case c == '!' || c == '?' && !r.elements: // It may end a name, or assert that a value is not null.
		return last == r.start || !isNameByte(r.src[last-1]) && !lang.IsCloser(r.src[last-1])
	case c == '+' || c == '-':
		return last == r.start || r.src[last-1] != c
	case c == '}':
		return r.elements // An object is hardly divided.
	}
	return r.src[last] != ']'
}

func (r *reader) scriptRegexEnd(at int) int {
	switch rest := r.src[at:]; {
	case rest[0] == '(':
		r.parentheses = append(r.parentheses, at)
	case rest[0] == ')' && len(r.parentheses) > 0:
		last := len(r.parentheses) - 1
		if r.opensHeader(r.parentheses[last]) {
			r.headerEnd = at
		}
		r.parentheses = r.parentheses[:last]
	case rest[0] == '/' && !lang.HasAnyPrefix(rest, "//", "/*") && r.isValueDue(at, scriptOperators):
		inSet := false
		for i := 1; i < len(rest) && rest[i] != '\n'; i++ {
			switch c := rest[i]; {
			case c == '\\':
				i++
			case c == '[' || c == ']':
				inSet = c == '['
			case c == '/' && !inSet:
				return at + i + 1
			}
		}
		return r.giveUp(at)
	}
	return at
}

// opensHeader reports whether a "(" in JavaScript follows "if" or the keyword of a loop.
func (p *parsedSection) opensHeader(opener int) bool {
	last := p.codeBefore(opener)
	word := p.keywordEndingAt(last)
	if word == "await" {
		word = p.keywordEndingAt(p.codeBefore(last + 1 - len(word)))
	}
	return lang.Listed("if for while with", word)
}

func (r *reader) rubyTextEnd(at int) int {
	rest := r.src[at:]
	if len(rest) < 2 {
		return at
	}
	switch rest[0] {
	case '_':
		if r.startsLine(at) && r.beginsLine(at, "__END__") {
			return r.end
		}
	case '$':
		if !isNameByte(rest[1]) && !isBlank(rest[1]) {
			return at + 2
		}
	case '<':
		if wordBefore(r.src[r.start:at]) != "class" {
			return r.heredocEnd(at)
		}
	case '?':
		if !isBlank(rest[1]) && (at == r.start || !isNameByte(r.src[at-1])) {
			return r.characterEnd(at)
		}
	case '/', '%':
		return r.rubyDelimitedEnd(at)
	}
	return at
}

// characterEnd finds ?x and ?\x.
func (r *reader) characterEnd(at int) int {
	switch {
	case lang.HasPrefix(r.src[at:], `?\`):
		return min(at+3, r.end)
	case at+1 < r.end && !isNameByte(r.src[at+1]) && !isBlank(r.src[at+1]):
		return at + 2
	}
	return at
}

// rubyDelimitedEnd finds /x/ and %w[x]. After a name they are an argument if they have a space before them and none
// after, unless the name is a variable's: then the two readings must agree from the end of the line on.
func (r *reader) rubyDelimitedEnd(at int) int {
	last := r.codeBefore(at)
	isName := last >= 0 && last == at-1 && r.src[last] == '.' || r.keywordEndingAt(last) == "def"
	isSymbol := last >= 0 && last == at-1 && r.src[last] == ':' && lang.IsOneOf(r.src[at+1], " ,)]\n")
	if isName && !bytes.HasSuffix(r.src[:at], []byte("..")) || isSymbol {
		return at
	}
	isDue := r.isValueDue(at, rubyOperators) || bytes.IndexByte(r.src[max(last, 0):at], '\n') >= 0
	isLopsided := at > r.start && isBlank(r.src[at-1]) && !isBlank(r.src[at+1]) && r.src[at+1] != '='
	if !isDue && !isLopsided {
		return at
	}
	if r.src[at] == '%' {
		return r.sigilEnd(at, !lang.IsOneOf(r.src[at+1], "qwis"))
	}
	end := r.delimitedEnd(at, true)
	if !isDue && bytes.ContainsAny(r.src[at:end], "\n\"'#") {
		r.doubt(at)
	}
	return end
}

// sigilEnd finds a mark, any letters, and text between delimiters of the writer's choice.
func (r *reader) sigilEnd(at int, embeds bool) int {
	body := at + 1
	for body < r.end && isNameByte(r.src[body]) && r.src[body] != '$' {
		body++
	}
	if body == r.end || isBlank(r.src[body]) {
		r.doubt(at)
		return at
	}
	return r.delimitedEnd(body, embeds)
}

func (r *reader) delimitedEnd(at int, embeds bool) int {
	form := long(string(r.src[at : at+1]))
	switch c := r.src[at]; {
	case c == '<':
		form.close = ">"
	case lang.IsOneOf(c, allOpeners):
		form.close = string(lang.CloserOf(c))
	case r.language.Name == "elixir" && lang.HasAnyPrefix(r.src[at:], `"""`, "'''"):
		form = long(string(r.src[at : at+3]))
	}
	if embeds {
		form.embeds = []string{"#{"}
	}
	return r.stringEnd(&form, at)
}

func (r *reader) elixirTextEnd(at int) int {
	switch {
	case at+1 == r.end:
	case r.src[at] == '~' && isNameByte(r.src[at+1]):
		return r.sigilEnd(at, r.src[at+1] >= 'a')
	case r.src[at] == '?' && (at == r.start || !isNameByte(r.src[at-1])):
		return r.characterEnd(at)
	}
	return at
}

// sqlTextEnd finds $tag$…$tag$. Dialects disagree on a backslash before a quote.
func (r *reader) sqlTextEnd(at int) int {
	if r.src[at] == '\'' {
		end := r.stringEnd(&stringForm{open: "'", close: "'", isLong: true}, at)
		if bytes.HasSuffix(r.src[at:end], []byte(`\'`)) {
			r.doubt(at)
		}
		return end
	}
	tag := at + 1
	for tag < r.end && isNameByte(r.src[tag]) && r.src[tag] != '$' {
		tag++
	}
	if tag == r.end || r.src[tag] != '$' || r.gaveUp {
		return at
	}
	closer := bytes.Index(r.src[tag+1:], r.src[at:tag+1])
	if closer < 0 {
		return r.giveUp(at)
	}
	return tag + 1 + closer + tag + 1 - at
}

// haskellTextEnd finds quasi-quotations, and operators such as --> that look like comments.
func (r *reader) haskellTextEnd(at int) int {
	rest := r.src[at:min(at+lang.MaxTag, r.end)]
	if rest[0] == '-' {
		after := bytes.TrimLeft(rest, "-")
		if lang.HasPrefix(rest, "--") && len(after) > 0 && lang.IsOneOf(after[0], "!#$%&*+./<=>?@\\^|~:") {
			return at + len(rest) - len(after)
		}
		return at
	}
	bar := bytes.IndexByte(rest, '|')
	if bar < 2 || len(wordEndingAt(rest, bar)) != bar-1 {
		return at
	}
	return r.stringEnd(&stringForm{open: string(rest[:bar+1]), close: "|]", isLong: true}, at)
}
