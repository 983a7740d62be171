package declared

import (
	"bytes"
	"regexp"
	"slices"
	"sort"
	"strings"
	"sync"
	"unicode"

	"github.com/kindred-diff/kindred/engine/token"
)

const (
	opener = "LINT.IfChange"
	closer = "LINT.ThenChange"
)

// pattern compiles an expression when it is first used, so that the start of every command does not pay for it.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	markerName = pattern(`LINT\.(IfChange|ThenChange)\b`)
	// commentStart matches a line up to a marker where the scanner knows of no comment. Its groups are the marks that
	// begin one: on a line of its own, or after code.
	commentStart = pattern(
		`^\s*([-/#;%!*<{(@.=|+~]+|[{<][-{%#!/* ]+|(?i:@?rem)|dnl|::)\s*$|^[^"]*(?:"[^"]*"[^"]*)*\s(//|#|/\*)\s*$`)
	// commentOpening is all that may stand in a comment before a marker. After more, it is only spoken of or shown.
	commentOpening = pattern(`^\s*(\{/\*|[^\pL\pN\s"'` + "`" + `]*)\s*$`)
	// mention matches what follows the name of a marker in a sentence.
	mention = pattern(`^(\s*[\pL/.,]\s*\pL|[.,]\s*$)`)
)

// A marker is one LINT.IfChange or LINT.ThenChange.
type marker struct {
	opens       bool
	first, last int      // Its lines.
	code        []byte   // What stands before its comment, if anything.
	listAt      int      // The offset after its opening bracket.
	items       []string // What is in its brackets.
	flaw        string
}

// MayHaveMarker is false for a text that need not be read for markers.
func MayHaveMarker(src []byte) bool {
	first := bytes.Index(src, []byte("LINT."))
	return first >= 0 && (bytes.Contains(src[first:], []byte(opener)) || bytes.Contains(src[first:], []byte(closer)))
}

// markers returns those of a file, in order.
func (f *file) markers() (markers []marker) {
	if !MayHaveMarker(f.src) || f.language.IsNotebook() || bytes.IndexByte(f.src, 0) >= 0 {
		return nil
	}
	var tokens []token.Token
	for _, section := range f.language.Read(f.src).Sections {
		tokens = section.Tokens(tokens, f.src)
	}
	isExample := f.examples()
	for _, found := range markerName().FindAllIndex(f.src, -1) {
		start, end := found[0], found[1]
		line := f.lineAt(start)
		isTaken := len(markers) > 0 && markers[len(markers)-1].last >= line
		if isTaken || isExample[line] || mention().Match(f.src[end:f.starts[line+1]]) {
			continue
		}
		holder := tokens[sort.Search(len(tokens), func(i int) bool { return int(tokens[i].End) > start })]
		code, leader, ok := f.commentBefore(start, holder)
		if !ok {
			continue
		}
		m := marker{opens: string(f.src[start:end]) == opener, first: line, last: line, code: code}
		f.readList(&m, end, leader, holder)
		markers = append(markers, m)
	}
	return markers
}

// examples tells for each line whether it is in a fenced block of a document, or in what most languages take for a
// long string, where the scanner knows no strings.
func (f *file) examples() []bool {
	if f.language.Name() == "yaml" {
		return f.textLines()
	}
	isExample := make([]bool, f.count())
	fence, inString := "", false
	for line := range isExample {
		text := strings.TrimLeft(string(f.lines(line, line+1)), " \t>")
		isExample[line] = fence != "" || inString
		switch {
		case f.language.Content() != token.Prose:
			inString = f.language.IsPlain() && inString != (strings.Count(text, `"""`)%2 == 1)
		case fence != "":
			if strings.HasPrefix(text, fence) && strings.Trim(text, fence+" \n") == "" {
				fence = ""
			}
		case strings.HasPrefix(text, "~~~") && !f.language.IsPlain(), isBacktickFence(text):
			fence = text[:len(text)-len(strings.TrimLeft(text, text[:1]))]
		}
	}
	return isExample
}

// textLines tells for each line whether it begins within a string, such as a block scalar of YAML.
func (f *file) textLines() []bool {
	isText := make([]bool, f.count())
	layout := f.language.Layout(f.src, nil, []token.Section{{End: int32(len(f.src))}})
	for line := 1; line < len(isText); line++ {
		isText[line] = layout.Zone(f.starts[line]-1) != 0 && layout.IsCertain(f.starts[line])
	}
	return isText
}

func isBacktickFence(line string) bool {
	return strings.HasPrefix(line, "```") && !strings.Contains(strings.TrimLeft(line, "`"), "`")
}

// commentBefore splits a line up to a marker into code, and the marks that begin a comment. It fails unless the marker
// is the first thing that the comment says on this line.
func (f *file) commentBefore(at int, holder token.Token) (code []byte, leader string, ok bool) {
	lineStart := f.starts[f.lineAt(at)]
	before := f.src[lineStart:at]
	isMarkdown := f.language.Content() == token.Prose && !f.language.IsPlain()
	switch {
	case holder.Kind == token.String:
		return nil, "", false
	case holder.Kind == token.Comment:
		start := max(int(holder.Start), lineStart)
		code, leader = bytes.TrimRight(f.src[lineStart:start], " \t{"), string(f.src[start:at])
		isDocString := bytes.ContainsAny(f.src[holder.End-1:holder.End], `"'`) && f.opensWithQuote(holder)
		isQuoted := isMarkdown && (bytes.Count(code, []byte("`"))%2 == 1)
		return code, strings.TrimSpace(leader), commentOpening().MatchString(leader) && !isDocString && !isQuoted
	case isMarkdown:
		return nil, "", false
	}
	if mark := string(bytes.TrimSpace(before)); (mark == `"` || mark == "'") && f.commentsWithQuotes() {
		return nil, mark, true
	}
	groups := commentStart().FindSubmatchIndex(before)
	switch {
	case groups == nil:
		return nil, "", false
	case groups[2] >= 0:
		return nil, string(bytes.TrimSpace(before)), true
	}
	return bytes.TrimRight(before[:groups[4]], " \t"), string(before[groups[4]:groups[5]]), f.language.IsPlain()
}

func (f *file) opensWithQuote(t token.Token) bool {
	text := bytes.TrimLeftFunc(f.src[t.Start:t.End], unicode.IsLetter)
	return len(text) > 0 && (text[0] == '"' || text[0] == '\'')
}

func (f *file) commentsWithQuotes() bool {
	hasExtension := func(extension string) bool { return strings.HasSuffix(f.path, extension) }
	return slices.ContainsFunc([]string{".vim", "vimrc", ".vb", ".vbs", ".bas"}, hasExtension)
}

// readList reads the brackets after a marker's name. Those of a LINT.ThenChange may go on over lines of the comment.
func (f *file) readList(m *marker, at int, leader string, holder token.Token) {
	rest, hasList := strings.CutPrefix(strings.TrimLeft(string(f.src[at:f.starts[m.first+1]]), " \t"), "(")
	if !hasList {
		if !m.opens {
			m.flaw = closer + " has no list of targets in brackets"
		}
		return
	}
	m.listAt = f.starts[m.first+1] - len(rest)
	list, depth := "", 1
	for line := m.first; ; line++ {
		for i, c := range rest {
			switch c {
			case '(':
				depth++
			case ')':
				depth--
			}
			if depth == 0 {
				m.last, m.items = line, itemsOf(list+rest[:i])
				return
			}
		}
		// A long path may be broken after a slash or a colon.
		list += strings.TrimRight(rest, " \t\n\\")
		if !strings.HasSuffix(list, "/") && !strings.HasSuffix(list, ":") {
			list += ","
		}
		var goesOn bool
		if rest, goesOn = f.continuation(line+1, leader, holder); !goesOn || m.opens {
			m.flaw = "the marker's bracket is not closed"
			return
		}
	}
}

// continuation returns the text of a line, if that goes on with the comment above it.
func (f *file) continuation(line int, leader string, holder token.Token) (text string, ok bool) {
	if line >= f.count() || MayHaveMarker(f.lines(line, line+1)) {
		return "", false
	}
	text = strings.TrimSpace(string(f.lines(line, line+1)))
	isInBlock := int(holder.End) > f.starts[line]
	if holder.Kind != token.Comment {
		isInBlock = strings.ContainsAny(leader, "*{<")
	}
	if isInBlock {
		return strings.TrimLeft(text, "* \t"), true
	}
	text, ok = strings.CutPrefix(text, leader)
	return strings.TrimSpace(text), ok && leader != ""
}

func itemsOf(list string) (items []string) {
	for item := range strings.SplitSeq(list, ",") {
		if item = strings.Trim(item, " \t\"'"); item != "" {
			items = append(items, item)
		}
	}
	return items
}
