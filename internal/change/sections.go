package change

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/notebook"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Section is a part of a notebook that is compared as a text of its own. In a Set it is a File that follows the
// notebook's, and has the same Pair. Its lines count from its own start: see [File.StoredLine].
type Section struct {
	Kind  string // A cell's type, "output" or "metadata".
	Cells [2]int // The old and the new number of its cell, from 1. It is 0 where there is none.
	Moved bool

	language *token.Language
	texts    [2]notebook.Text
}

// Label names the section on the old side, for 0, or on the new: "cell 3", "cell 3, output".
func (s *Section) Label(side int) string {
	cell := "cell " + strconv.Itoa(s.Cells[side])
	switch {
	case s.Cells == [2]int{}:
		return s.Kind
	case s.Cells[side] == 0:
		return "old " + s.Label(0)
	case s.Kind == "code":
		return cell
	}
	return cell + ", " + s.Kind
}

// StoredLine returns the line of the file that holds a line of a compared text, on the old side for 0. Both count
// from 1, and they differ only in a section.
func (f *File) StoredLine(side, number int) int {
	if f.Section == nil || number == 0 {
		return number
	}
	stored := f.Section.texts[side].Stored
	if len(stored) == 0 {
		return 1
	}
	return stored[min(number, len(stored))-1] + 1
}

// LanguageName returns a name of a file that would be in the language of the compared texts.
func (f *File) LanguageName() string {
	if f.Section == nil {
		return f.Name()
	}
	return "cell" + token.ExtensionFor(f.Section.language.Name())
}

// compareCells gives a notebook its sections, and reports whether it is one that can be read so.
func (f *File) compareCells(options *Options) bool {
	isNotebook := func(s *Side) bool {
		return !s.Exists() || s.IsFile() && f.languages.ForFile(s.Name, nil).IsNotebook()
	}
	hasTexts := f.Status != Unreadable && f.Status != Unmerged && !f.SameBytes() && f.Content != BinaryContent
	if !options.ByCell || options.Text || !hasTexts || !isNotebook(&f.Old) || !isNotebook(&f.New) {
		return false
	}
	if len(f.Parts) > 0 {
		f.note("not shown by cell: the patch has only parts of the notebook")
		return false
	}
	var books [2]*notebook.Book
	for i, side := range f.Sides() {
		var err error
		if books[i], err = notebook.Read(side.Data); err != nil {
			f.note("shown as text: the %s version cannot be read as a notebook: %v", [...]string{"old", "new"}[i], err)
			return false
		}
	}
	if f.Note != "" {
		f.note("%s", f.Note)
	}
	if f.ModeChanged() {
		f.note("mode %s → %s", f.Old.Mode, f.New.Mode)
	}
	f.Diff = diff.Compare(nil, nil, options.Options)
	pairs := notebook.PairCells(books[0], books[1])
	differs := false
	add := func(s Section) {
		differs = differs || !bytes.Equal(s.texts[0].Data, s.texts[1].Data)
		f.addSection(s, options)
	}
	for _, pair := range pairs {
		for _, s := range sectionsOf(pair, cmp.Or(books[1].Language, books[0].Language)) {
			add(s)
		}
		if pair.Old != nil && pair.New != nil && pair.Old.Type != pair.New.Type {
			f.note("cell %d: %s → %s", pair.New.Number, pair.Old.Type, pair.New.Type)
		}
	}
	if f.Old.Exists() && f.New.Exists() {
		add(Section{Kind: "metadata", language: named("json"), texts: [2]notebook.Text{books[0].Metadata, books[1].Metadata}})
	}
	f.noteCells(pairs)
	if books[0].Widgets != books[1].Widgets {
		f.note("the saved state of widgets differs")
	}
	if !differs && len(f.Notes)+len(f.sections) == 0 {
		f.note("only how the notebook is stored differs; --text shows it")
	}
	return true
}

func named(language string) *token.Language {
	return cmp.Or(token.Named(language), token.ForFile("a.txt", nil))
}

func sectionsOf(pair notebook.Pair, kernel string) []Section {
	a, b := cmp.Or(pair.Old, new(notebook.Cell)), cmp.Or(pair.New, new(notebook.Cell))
	kind, cells := cmp.Or(b.Type, a.Type), [2]int{a.Number, b.Number}
	language := kind
	hasMagic := bytes.HasPrefix(a.Source.Data, []byte("%%")) || bytes.HasPrefix(b.Source.Data, []byte("%%"))
	if kind == "code" && !hasMagic { // With %%bash and the like, a cell is in another language.
		language = kernel
	}
	return []Section{
		{kind, cells, pair.Moved, named(language), [2]notebook.Text{a.Source, b.Source}},
		{"output", cells, false, named("text"), [2]notebook.Text{a.Outputs, b.Outputs}},
		{"metadata", cells, false, named("json"), [2]notebook.Text{a.Metadata, b.Metadata}},
	}
}

// addSection keeps a section if it has something to show.
func (f *File) addSection(s Section, options *Options) {
	part := &File{Pair: f.Pair, Section: &s, languages: f.languages}
	part.Status = Modified
	if s.Cells != [2]int{} && s.Cells[0] == 0 {
		part.Status = Added
	} else if s.Cells != [2]int{} && s.Cells[1] == 0 {
		part.Status = Deleted
	}
	part.compareTexts(s.texts[0].Data, s.texts[1].Data, options)
	part.Diff.Language = s.language
	isSource := s.Kind != "output" && s.Kind != "metadata"
	switch {
	case s.Moved:
		first, _, _ := bytes.Cut(bytes.TrimSpace(s.texts[1].Data), lf)
		part.note("moved from cell %d: %.60s", s.Cells[0], first)
	case isSource && part.Status != Modified && len(part.Diff.Edits) == 0:
		part.note("empty cell")
	}
	if len(part.Hunks)+len(part.Notes) > 0 {
		f.sections = append(f.sections, part)
	}
}

// noteCells says once, for each kind of thing that has no lines to show, in which cells it differs.
func (f *File) noteCells(pairs []notebook.Pair) {
	const mostNamed = 8
	for _, kind := range [...]struct {
		name    string
		of      func(*notebook.Cell) string
		isOfAll bool // It is worth a word in a cell that was added or deleted, too.
	}{
		{"pictures", func(c *notebook.Cell) string { return c.Pictures }, true},
		{"outputs other than plain text", func(c *notebook.Cell) string { return c.OtherOutputs }, true},
		{"execution counters", func(c *notebook.Cell) string { return c.Counters }, false},
		{"ids", func(c *notebook.Cell) string { return c.ID }, false},
	} {
		var numbers []string
		for _, pair := range pairs {
			a, b := cmp.Or(pair.Old, new(notebook.Cell)), cmp.Or(pair.New, new(notebook.Cell))
			switch {
			case kind.of(a) == kind.of(b) || !kind.isOfAll && min(a.Number, b.Number) == 0:
			case pair.New == nil:
				numbers = append(numbers, fmt.Sprint("old ", a.Number))
			default:
				numbers = append(numbers, strconv.Itoa(b.Number))
			}
		}
		switch {
		case len(numbers) > mostNamed:
			f.note("%s differ in %s", kind.name, text.Plural(len(numbers), "cell"))
		case len(numbers) > 1:
			f.note("%s differ in cells %s", kind.name, strings.Join(numbers, ", "))
		case len(numbers) == 1:
			f.note("%s differ in cell %s", kind.name, numbers[0])
		}
	}
}
