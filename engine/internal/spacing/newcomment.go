package spacing

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// CommentAbove returns one line of text as a comment that can be put above a line of a file of this language, with that
// line's indentation. It returns "" unless the file would certainly mean the same: not within a string, a continued
// line, a tag, the text of an element or front matter, nor above what must come first, nor in a notebook.
func CommentAbove(l *lang.Language, src []byte, line int, text string) string {
	at := lang.SkipLines(src, 0, line)
	if l.IsNotebook() || at > 0 && src[at-1] != '\n' || isInHead(l, src, at) {
		return ""
	}
	sections := l.Read(src).Sections
	section := sections[slices.IndexFunc(sections, func(s lang.Section) bool { return at <= int(s.End) })]
	comment := section.Language.Comment(text)
	indentation := indentationAt(src, at)
	result := slices.Concat(src[:at], indentation, []byte(comment+"\n"), src[at:])
	if comment == "" || !slices.Equal(codeOf(l, src), codeOf(l, result)) {
		return ""
	}
	start := at + len(indentation)
	p := NewLayout(l, result, nil, l.Whole(result).Sections).sectionAt(start)
	if !p.takesComment(at, region{start: start, end: start + len(comment)}) {
		return ""
	}
	return comment
}

// codeOf returns the hashes of the tokens that are known not to be comments.
func codeOf(l *lang.Language, src []byte) []uint32 {
	var code []uint32
	for _, section := range l.Read(src).Sections {
		for _, t := range section.Tokens(nil, src) {
			if t.Kind != lang.Comment && !section.Language.Plain {
				code = append(code, t.Hash)
			}
		}
	}
	return code
}

// isInHead reports whether the line at an offset must stay where it is, at the top of the file.
func isInHead(l *lang.Language, src []byte, at int) bool {
	line := src[at:lang.LineEnd(src, at)]
	if at == 0 && lang.HasAnyPrefix(line, "\ufeff", "#!", "<?", "<!D", "<!d", "%", "@charset") {
		return true
	}
	// Python, Ruby and Emacs look at two lines, and Docker stops at the first plain comment.
	namesEncoding := at <= lang.SkipLines(src, 0, 1) && containsAny(line, "coding", "-*-")
	if namesEncoding || isInstruction(line) {
		return true
	}
	for _, fence := range [...]string{"---\n", "+++\n"} {
		if l.Name != "yaml" && lang.HasPrefix(src, fence) {
			return at <= bytes.Index(src, []byte("\n"+fence))+1
		}
	}
	return false
}

// takesComment reports whether the line that starts at an offset, which holds only that comment, changes nothing.
func (p *parsedSection) takesComment(start int, comment region) bool {
	above := p.src[p.start:start]
	below := p.src[min(comment.end+1, p.end):]
	below = bytes.TrimSpace(below[:lang.LineEnd(below, 0)])
	lineAbove := bytes.TrimSpace(p.lineUpTo(max(start-1, p.start)))
	if bytes.HasSuffix(lineAbove, []byte{'\\'}) || isAboutNextLine(lineAbove) {
		return false
	}
	beginsParagraph := len(lineAbove) == 0 && start == comment.start
	if p.unsure || p.language.Plain {
		return beginsParagraph && !mayLeaveTextOpen(above)
	}
	r := p.regionAt(comment.start)
	if comment.end >= p.doubtFrom || r == nil || r.start != comment.start || r.end != comment.end {
		return false
	}
	switch {
	case p.elements:
		return !p.isAmongChildren(start)
	case !p.isRemark(r):
		return false
	case p.language.Markup:
		return isBetweenTags(above, below)
	}
	switch p.language.Name {
	case "markdown": // It would end a paragraph, a table or a list, or make text of an import.
		mayBeginItem := len(below) == 0 || lang.IsOneOf(below[0], "-*+0123456789")
		return beginsParagraph && !mayBeginItem && !lang.HasAnyPrefix(below, "import ", "export ")
	case "yaml": // It would end a value of several lines.
		return beginsEntry(below)
	case "shell":
		return !isOpenIn(above, "((", "))")
	case "haskell": // A quasi-quotation.
		return !bytes.Contains(p.src[start:], []byte("|]"))
	}
	return true
}

// isAboutNextLine reports whether a line may be a comment that tells a tool to spare the line below it.
func isAboutNextLine(line []byte) bool {
	hints := []string{"next-line", "nextline", ":next", "-next", "ignore next", "-ignore"}
	return lang.LooksLikeComment(line) && containsAny(bytes.ToLower(line), hints...)
}

// mayLeaveTextOpen is for a language whose strings are not known: it looks for whatever opens a long one in any.
func mayLeaveTextOpen(text []byte) bool {
	return bytes.Count(text, []byte{'"'})%2 == 1 ||
		containsAny(text, `"""`, "''", "<<", "[[", "[=", `@"`, "@'", "\n=", "__END__", "__DATA__", `\begin{`)
}

// isBetweenTags reports whether markup ends with a tag and goes on with one, outside the code of any template.
func isBetweenTags(above, below []byte) bool {
	above = bytes.TrimSpace(above)
	followsTag := len(above) == 0 || bytes.HasSuffix(above, []byte(">")) && !bytes.HasSuffix(above, []byte("=>"))
	isInBraces := bytes.Count(above, []byte("{")) != bytes.Count(above, []byte("}"))
	isInCode := isInBraces || isOpenIn(above, "<%", "%>") || isOpenIn(above, "<?", "?>")
	rawTags := []string{"script", "style", "title", "template lang", "i18n"}
	isInRawText := slices.ContainsFunc(rawTags, func(tag string) bool {
		return isOpenIn(above, "<"+tag, "</"+string(bytes.Fields([]byte(tag))[0]))
	})
	return followsTag && lang.HasPrefix(below, "<") && !isInCode && !isInRawText
}

func isOpenIn(text []byte, opener, closer string) bool {
	return bytes.LastIndex(text, []byte(opener)) > bytes.LastIndex(text, []byte(closer))
}

func containsAny(text []byte, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return bytes.Contains(text, []byte(part)) })
}
