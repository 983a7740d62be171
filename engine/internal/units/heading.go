package units

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

const (
	// A heading is looked for this many bytes back, in lines cut to this length.
	headingReach     = 64 << 10
	maxHeadingLength = 200
)

// Heading returns the first line, trimmed, of the innermost function or type around the line that starts at
// src[offset], or nil. It goes by indentation and reads little, so it suits files that are not tokenized whole.
func Heading(l *lang.Language, src []byte, offset int) []byte {
	floor := max(offset-headingReach, 0)
	isYAML := l.Name == "yaml"
	indent := indentBelow(src[offset:])
	var buffer [32]lang.Token
	var inner []byte                                                 // The last line that was met around the offset.
	for end := offset - 1; end > floor && (indent > 0 || l.Words); { // At the margin, only a title can be around.
		start := floor + lastLineStart(src[floor:end])
		line := src[start:min(end, start+maxHeadingLength)]
		end = start - 1
		if l.Words && isSectionTitle(line) {
			return bytes.TrimSpace(line)
		}
		if indent == 0 {
			continue
		}
		columns, text := splitIndent(line)
		if columns >= indent || len(text) == 0 {
			continue
		}
		tokens := l.NewScanner(text).Range(buffer[:0], 0, len(text))
		goesOn := text[0] == '{' || text[0] == ')'
		isItem := isYAML && lang.HasPrefix(text, "- ")
		if len(tokens) == 0 || tokens[0].Kind == lang.Comment || tokens[0].Kind == lang.Operator && !isItem || goesOn {
			continue
		}
		if isYAML && columns == 0 {
			return keyPath(text, inner)
		}
		if l.Words && columns == 0 || !isYAML && declares(l, tokens, text, columns) {
			return text
		}
		if isYAML || len(tokens) != 2 || text[len(text)-1] != ':' { // A label is not indented with its block.
			indent, inner = columns, text
		}
	}
	return nil
}

// lastLineStart reads eight bytes at a time. bytes.LastIndexByte reads one, and was half of the search for a heading.
func lastLineStart(text []byte) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	for ; len(text) >= 8; text = text[:len(text)-8] {
		word := binary.BigEndian.Uint64(text[len(text)-8:]) ^ '\n'*ones
		if breaks := (word - ones) &^ word & tops; breaks != 0 { // Its lowest bit is that of the last zero byte.
			return len(text) - bits.TrailingZeros64(breaks)/8
		}
	}
	return bytes.LastIndexByte(text, '\n') + 1
}

// keyPath names a place in YAML by its outermost key and the one below, as "jobs.build:". Which of the two is the job
// or the service depends on the tool that reads it.
func keyPath(outer, inner []byte) []byte {
	bare := func(line []byte) []byte {
		line, _, _ = bytes.Cut(line, []byte(" #"))
		line, _, _ = bytes.Cut(line, []byte(" &"))
		return bytes.TrimSpace(line)
	}
	key, isKey := bytes.CutSuffix(bare(outer), []byte(":"))
	switch {
	case !isKey || len(inner) == 0:
		return outer
	case inner[0] == '-':
		return slices.Concat(key, []byte(": "), inner)
	case bytes.HasSuffix(bare(inner), []byte(":")):
		return slices.Concat(key, []byte("."), bare(inner))
	}
	return outer
}

// indentBelow returns the indentation of the first line that is not blank; a closer counts as inside its block.
func indentBelow(src []byte) int {
	for line := range bytes.Lines(src[:min(len(src), 4*maxHeadingLength)]) {
		if columns, text := splitIndent(line); len(text) > 0 {
			if lang.IsCloser(text[0]) {
				columns++
			}
			return columns
		}
	}
	return 0
}

func splitIndent(line []byte) (columns int, text []byte) {
	for i, c := range line {
		switch c {
		case ' ':
			columns++
		case '\t':
			columns += tabColumns
		default:
			return columns, bytes.TrimSpace(line[i:])
		}
	}
	return columns, nil
}

// isSectionTitle knows the titles of Markdown, AsciiDoc, INI and TOML.
func isSectionTitle(line []byte) bool {
	if len(line) == 0 || !lang.IsOneOf(line[0], "#=[") {
		return false
	}
	line = bytes.TrimRight(line, "\r")
	return lang.HasPrefix(line, "## ") || lang.HasPrefix(line, "### ") || lang.HasPrefix(line, "== ") ||
		len(line) > 2 && line[0] == '[' && line[len(line)-1] == ']'
}

// declares reports whether a line, which has deeper lines under it, begins a function or a type.
func declares(l *lang.Language, tokens []lang.Token, line []byte, indent int) bool {
	if line[0] == '}' {
		return false
	}
	for i := range tokens {
		switch m := lang.Mark(&tokens[i], line); {
		case l.Has(tokens, i, line, lang.RoleFunction|lang.RoleContainer) && tokens[i].Hash != lang.Hash("new"):
			// A closure inside a function makes a poor heading.
			return indent == 0 || i+1 < len(tokens) && tokens[i+1].IsWord()
		case m == '=' || m == '.' || tokens[i].Hash == lang.Hash("return") || tokens[i].Hash == lang.Hash("new"):
			return indent == 0 && !l.Words
		case m == '(' && i > 0 && l.BareFunctions:
			opens := line[len(line)-1] == '{'
			hasModifiers := i > 1 && tokens[0].Hash != lang.Hash("throw")
			return tokens[i-1].IsWord() && (indent == 0 || hasModifiers || opens && l.Script)
		}
	}
	hasBraces := l.Cut != lang.ByIndentation && l.Cut != lang.ByParagraphs
	return indent == 0 && hasBraces && line[len(line)-1] == '{' && !l.Script
}
