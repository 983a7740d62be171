package report

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/text"
)

// A document is a file, ready to give excerpts.
type document struct {
	token.Document
	language *token.Language
	lines    text.Lines
}

func readDocument(path string, src []byte, languages *token.Mapping) document {
	language := languages.ForFile(path, src)
	d := language.Read(src)
	return document{d, language, text.IndexLines(d.Src)}
}

// An excerpt is the code of a place, in the language that it has there.
type excerpt struct {
	similar.Excerpt
	first   int     // Its line in the file, from 0.
	numbers []int32 // In a notebook, where the lines of code do not follow each other, the line of each.
}

// code is Excerpt, which counts the lines from the top each time. A large file can have thousands of places.
func (d document) code(p similar.Place) ([]byte, *token.Language) {
	if len(d.Sections) == 1 && d.Lines == nil {
		return d.lines.Slice(p.Line, p.Line+p.Count), d.Sections[0].Language
	}
	return d.Excerpt(p.Line, p.Count)
}

func (d document) excerpt(p similar.Place) excerpt {
	code, language := d.code(p)
	e := excerpt{first: p.Line}
	if d.Lines != nil {
		from, _ := slices.BinarySearch(d.Lines, int32(p.Line))
		e.numbers = d.Lines[from:]
		code = bytes.TrimSuffix(code, []byte("\n")) // The blank line that ends a cell.
	} else if len(d.Sections) > 1 && len(d.language.Read(code).Sections) > 1 {
		// It holds a whole script or style block.
		language = d.language
	}
	e.Excerpt = similar.Excerpt{Path: p.Path, Text: bytes.Clone(code), Language: language}
	return e
}

// number returns where a line of the excerpt is in the file, from 1.
func (e *excerpt) number(line int) int {
	if e.numbers != nil {
		return int(e.numbers[line]) + 1
	}
	return e.first + line + 1
}

func (e *excerpt) rows() []row {
	rows := rowsIn(e.Language, e.Text)
	for i := range rows {
		if e.numbers == nil || i == 0 || len(rows[i].Text) > 0 || e.number(i) != e.number(i-1) {
			rows[i].number = e.number(i)
		}
	}
	return rows
}

// rowsOf returns the lines of a text, the first of which has that line number, from 0.
func rowsOf(language *token.Language, text []byte, line int) []row {
	e := excerpt{Excerpt: similar.Excerpt{Text: text, Language: language}, first: line}
	return e.rows()
}

// rowsIn returns the lines of a text in their colours, without numbers.
func rowsIn(language *token.Language, text []byte) []row {
	var tokens []token.Token
	if !language.IsPlain() {
		for _, section := range language.Read(text).Sections {
			tokens = section.Tokens(tokens, text)
		}
	}
	rows := make([]row, 0, bytes.Count(text, []byte("\n"))+1)
	offset := 0
	for content := range bytes.Lines(text) {
		for len(tokens) > 0 && int(tokens[0].End) <= offset {
			tokens = tokens[1:]
		}
		n := 0
		for n < len(tokens) && int(tokens[n].Start) < offset+len(content) {
			n++
		}
		source := cells.Source{Text: bytes.TrimRight(content, "\r\n"), Tokens: tokens[:n], Offset: offset}
		rows = append(rows, row{Source: source, sign: ' ', endsInCRLF: bytes.HasSuffix(content, []byte("\r\n"))})
		offset += len(content)
	}
	return rows
}
