// Package notebook reads all of a Jupyter notebook for a diff, and pairs the cells of two.
package notebook

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/internal/text"
)

// A Book is a notebook of format 4.
type Book struct {
	Cells    []*Cell
	Language string // Of its kernel.
	Metadata Text
	Widgets  string // Their saved state.
}

// A Cell has its texts, and what is only told apart from another cell's.
type Cell struct {
	Number                    int // From 1.
	ID, Type                  string
	Source, Outputs, Metadata Text
	Pictures                  string
	Counters                  string // And the times of its last run.
	OtherOutputs              string // Such as the HTML of a table, which has a plain form too.
}

// A Text is whole lines, and for each the line of the file in which it is stored, from 0.
type Text struct {
	Data   []byte
	Stored []int
}

func (t *Text) write(text string, stored int) {
	for line := range strings.Lines(text) {
		if t.isAtLineStart() {
			t.Stored = append(t.Stored, stored)
		}
		t.Data = append(t.Data, line...)
	}
}

func (t *Text) isAtLineStart() bool {
	return len(t.Data) == 0 || t.Data[len(t.Data)-1] == '\n'
}

func (t *Text) endLine() {
	if !t.isAtLineStart() {
		t.Data = append(t.Data, '\n')
	}
}

// add appends a string or a list of them, or else a value's JSON, and ends its last line.
func (t *Text) add(v *value, clean func(string) string) {
	switch {
	case v == nil:
	case !v.isText():
		t.write(v.canonical(), v.line)
	default:
		for _, piece := range append(v.items, v) {
			t.write(clean(piece.text()), piece.line)
		}
	}
	t.endLine()
}

func asItIs(text string) string { return text }

var colorCode = text.Pattern("\x1b\\[[0-9;]*m")

func withoutColors(s string) string { return colorCode().ReplaceAllString(s, "") }

// Read returns the notebook that data holds, or why there is none. No data at all is a notebook without cells.
func Read(data []byte) (*Book, error) {
	if len(data) == 0 {
		return new(Book), nil
	}
	if !utf8.Valid(data) {
		return nil, errors.New("it is not UTF-8")
	}
	root, err := parse(bytes.TrimPrefix(data, []byte("\ufeff")))
	if err != nil {
		return nil, err
	}
	cells := root.take("cells")
	if !cells.isList() {
		return nil, errors.New("it has no list of cells, as format 4 has")
	}
	metadata := root.get("metadata")
	language := cmp.Or(metadata.get("kernelspec").get("language").text(), metadata.get("language_info").get("name").text())
	book := &Book{Language: strings.ToLower(cmp.Or(language, "python")), Widgets: metadata.take("widgets").canonical()}
	if metadata != nil {
		root.line = metadata.line
	}
	book.Metadata.add(root, asItIs)
	for i, cell := range cells.items {
		if cell.get("cell_type").text() == "" || !cell.get("source").isText() {
			return nil, fmt.Errorf("cell %d lacks its type or its source", i+1)
		}
		book.Cells = append(book.Cells, readCell(cell, i+1))
	}
	return book, nil
}

func readCell(v *value, number int) *Cell {
	c := &Cell{Number: number, ID: v.take("id").text(), Type: v.take("cell_type").text()}
	c.Source.add(v.take("source"), asItIs)
	c.Pictures = v.take("attachments").canonical()
	c.Counters = v.take("execution_count").canonical()
	metadata := v.get("metadata")
	for _, key := range [...]string{"execution", "ExecuteTime", "executionInfo", "outputId"} {
		c.Counters += metadata.take(key).canonical()
	}
	if v.get("outputs").isList() {
		for _, output := range v.take("outputs").items {
			c.readOutput(output)
		}
	}
	if metadata != nil {
		v.line = metadata.line
	}
	if metadata.canonical() == "" {
		v.take("metadata")
	}
	c.Metadata.add(v, asItIs)
	return c
}

func (c *Cell) readOutput(v *value) {
	c.Counters += v.take("execution_count").canonical()
	switch v.take("output_type").text() {
	case "stream":
		c.Outputs.add(v.take("text"), withoutColors)
		if v.get("name").text() == "stdout" {
			v.take("name")
		}
	case "error":
		c.Outputs.write(v.take("ename").text()+": "+v.take("evalue").text()+"\n", v.line)
		for _, frame := range v.take("traceback").list() {
			c.Outputs.add(frame, withoutColors)
		}
	default:
		c.readData(v.take("data"))
	}
	if v.get("metadata").canonical() == "" {
		v.take("metadata")
	}
	c.OtherOutputs += v.canonical()
}

// readData takes the forms of one output. The plain one stands for all, but for pictures.
func (c *Cell) readData(forms *value) {
	if forms == nil {
		return
	}
	for _, shown := range [...]string{"text/markdown", "text/plain", "text/latex", "application/json"} {
		if form := forms.take(shown); form != nil {
			c.Outputs.add(form, withoutColors)
			break
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(forms.keys)) {
		var content Text
		content.add(forms.keys[kind], asItIs)
		if strings.HasPrefix(kind, "image/") {
			c.Pictures += kind + string(content.Data)
		} else {
			c.OtherOutputs += kind + string(content.Data)
		}
	}
}
