package token

import (
	"bytes"
	"slices"
)

// Excerpt returns the code on count lines of the file, from line number first, and the language that most of it is in.
// Within a notebook, that is the text of its cells and not how they are stored.
func (d Document) Excerpt(first, count int) ([]byte, *Language) {
	end := first + count
	if d.Lines != nil {
		first, _ = slices.BinarySearch(d.Lines, int32(first))
		end, _ = slices.BinarySearch(d.Lines, int32(end))
	}
	from := skipLines(d.Src, 0, first)
	to := skipLines(d.Src, from, end-first)
	share := func(s Section) int { return min(int(s.End), to) - max(int(s.Start), from) }
	largest := slices.MaxFunc(d.Sections, func(a, b Section) int { return share(a) - share(b) })
	return d.Src[from:to], largest.Language
}

func skipLines(src []byte, at, count int) int {
	const stride = 4096 // Counting the lines of so many bytes at once is far quicker than visiting each.
	for at+stride <= len(src) {
		lines := int(countLines(src[at : at+stride]))
		if lines >= count {
			break
		}
		at += stride
		count -= lines
	}
	for ; count > 0; count-- {
		n := bytes.IndexByte(src[at:], '\n')
		if n < 0 {
			return len(src)
		}
		at += n + 1
	}
	return at
}

// CommentAbove returns one line of text as a comment that can be put above a line of a file of this language. It
// returns "" where none can: in a notebook, within a string or a tag, or if there is no known way to write one.
func (l *Language) CommentAbove(src []byte, line int, text string) string {
	if l.IsNotebook() {
		return ""
	}
	at := int32(skipLines(src, 0, line))
	sections := l.Read(src).Sections
	section := sections[slices.IndexFunc(sections, func(s Section) bool { return at <= s.End })]
	inTag := false
	for _, t := range section.Tokens(nil, src) {
		switch spelling := src[t.Start:t.End]; {
		case t.Start >= at:
		case t.End > at:
			return ""
		case section.Language.markup && t.Kind == Operator && bytes.ContainsAny(spelling, "<>"):
			inTag = bytes.LastIndexByte(spelling, '<') > bytes.LastIndexByte(spelling, '>')
		}
	}
	if inTag {
		return ""
	}
	return section.Language.Comment(text)
}
