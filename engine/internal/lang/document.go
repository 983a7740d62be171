package lang

import (
	"bytes"
	"slices"
	"unicode"
)

// A Document is a file as it is best read.
type Document struct {
	Src      []byte
	Sections []Section // In order; together they are all of Src.
	// Lines gives the line of the file for each line of Src, from 0. It is nil if Src is the file.
	Lines []int32
}

// A Section is Src[Start:End] of a Document, which begins on line number Line of that.
type Section struct {
	Language   *Language
	Start, End int32
	Line       int32
}

// An Embedding is how a language holds code of others.
type Embedding uint8

// The embeddings.
const (
	_           Embedding = iota
	HoldsBlocks           // <script> and <style>
	HoldsCells
)

// Read divides a file of this language into its sections.
func (l *Language) Read(src []byte) Document {
	switch l.Holds {
	case HoldsBlocks:
		return Document{Src: src, Sections: l.blockSections(src)}
	case HoldsCells:
		if d, ok := readNotebook(src); ok {
			return d
		}
	}
	return l.Whole(src)
}

// Whole returns a file as one section of this language.
func (l *Language) Whole(src []byte) Document {
	return Document{Src: src, Sections: []Section{{Language: l, End: int32(len(src))}}}
}

// IsNotebook reports whether the language's files store their code as data, so that a Document has other text than
// they.
func (l *Language) IsNotebook() bool {
	return l.Holds == HoldsCells
}

// Tokens appends the tokens of a section of src, with their places in all of src.
func (s Section) Tokens(dst []Token, src []byte) []Token {
	first := len(dst)
	dst = s.Language.Tokens(dst, src[s.Start:s.End])
	for i := first; i < len(dst) && s.Start > 0; i++ {
		dst[i].Start += s.Start
		dst[i].End += s.Start
		dst[i].Line += s.Line
	}
	return dst
}

func (l *Language) blockSections(src []byte) []Section {
	var sections []Section
	done, line := 0, int32(0)
	add := func(language *Language, end int) {
		sections = append(sections, Section{language, int32(done), int32(end), line})
		line += CountLines(src[done:end])
		done = end
	}
	mayClose := true // Once no comment's end is left, none is looked for again.
	for at := 0; ; {
		n := bytes.IndexByte(src[at:], '<')
		if n < 0 {
			break
		}
		at += n + 1
		if mayClose && HasPrefix(src[at:], "!--") {
			length := bytes.Index(src[at:], []byte("-->"))
			mayClose = length >= 0
			at += max(length, 0)
			continue
		}
		i := slices.IndexFunc(embeddedTags, func(tag string) bool { return opensTag(src[at:], tag) })
		if i < 0 {
			if at < len(src) && unicode.IsLetter(rune(src[at])) {
				at += tagLength(src[at:])
			}
			continue
		}
		body := at + tagLength(src[at:])
		length := bytes.Index(src[body:], []byte("</"+embeddedTags[i]))
		if length < 0 {
			break
		}
		if language := embeddedLanguage(embeddedTags[i], src[at:body]); language != nil && length > 0 {
			add(l, body)
			add(language, body+length)
		}
		at = body + length
	}
	add(l, len(src))
	return sections
}

var embeddedTags = []string{"script", "style"}

func opensTag(text []byte, tag string) bool {
	return HasPrefix(text, tag) && len(text) > len(tag) && (text[len(tag)] <= ' ' || text[len(tag)] == '>')
}

// tagLength finds the ">" that is not within quotes.
func tagLength(text []byte) int {
	var quote byte
	for i, c := range text {
		switch {
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\'') && i > 0 && text[i-1] == '=':
			quote = c
		case quote == 0 && c == '>':
			return i + 1
		}
	}
	return len(text)
}

// embeddedLanguage returns nil for a script that holds a template or the like.
func embeddedLanguage(tag string, attributes []byte) *Language {
	if language := Named(attribute(attributes, "lang")); language != nil && language.Holds == 0 {
		return language
	}
	switch kind := attribute(attributes, "type"); {
	case tag == "style":
		return Named("css")
	case kind == "" || kind == "module" || bytes.HasSuffix([]byte(kind), []byte("script")):
		return Named("javascript")
	}
	return nil
}

func attribute(tag []byte, name string) string {
	for field := range bytes.FieldsSeq(tag) {
		if value, ok := bytes.CutPrefix(field, []byte(name+"=")); ok {
			return string(bytes.Trim(value, `"'>`))
		}
	}
	return ""
}
