package behind

import (
	"bytes"
	"sort"
	"sync"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Site is a stretch of a file.
type Site struct {
	Path        string
	Line, Count int       // Its lines, from 0.
	Text        []byte    // Those lines.
	Span        diff.Span // Where it is in Text.
	New         string    // At a place left, what the rule makes of the stretch.
	CanFix      bool      // That is known to suit the place.
}

// A file is a text that is read only as far as a search asks.
type file struct {
	path     string
	text     []byte
	language *token.Language
	code     func() *code
	// isSilenced reports whether kindred:ignore covers one of some lines.
	isSilenced func(line, count int) bool
	lineStarts func() []int
}

func newFile(path string, text []byte, languages *token.Mapping) *file {
	f := &file{path: path, text: text, language: languages.ForFile(path, text)}
	f.code = sync.OnceValue(func() *code { return readCode(f.language, text) })
	f.isSilenced = drift.Silenced(f.language, text)
	f.lineStarts = sync.OnceValue(func() []int {
		starts := []int{0}
		for line := range bytes.Lines(text) {
			starts = append(starts, starts[len(starts)-1]+len(line))
		}
		return starts
	})
	return f
}

func (f *file) lineOf(offset int) int {
	return sort.SearchInts(f.lineStarts(), offset+1) - 1
}

func (f *file) lines(first, count int) []byte {
	return f.text[f.lineStarts()[first]:f.lineStarts()[first+count]]
}

func (f *file) site(start, end int) Site {
	line := f.lineOf(start)
	count, top := f.lineOf(end-1)-line+1, f.lineStarts()[line]
	span := diff.Span{Start: start - top, End: end - top}
	return Site{Path: f.path, Line: line, Count: count, Text: bytes.Clone(f.lines(line, count)), Span: span}
}

var (
	// pastPaths are those of the prose that tells of the past, and so rightly keeps old names.
	pastPaths = text.Pattern(`(?i)(^|[/._-])(change(s|log|set)s?|news|history|releases?|rel(ease)?[_-]?notes|` +
		`migrat\w+|upgrad\w+|deprecat\w+|whats[_-]?new|blog|posts|rfcs?|adrs?)($|[/._-])`)
	// recordedPaths are those of what a tool has recorded, or a test takes as it is.
	recordedPaths = text.Pattern(`(?i)(^|[/._-])(snapshots?|expected|golden|fixtures?|testdata)($|[/._-])|` +
		`\.(patch|diff|mbox|cocci|log|stderr|stdout)$`)
)

// isScript reports whether the file is a build file or a shell script, whose commands take any word as an argument.
func (f *file) isScript() bool {
	return f.language.Family() == "text"
}

// isRecord reports whether nobody goes back to edit the file.
func (f *file) isRecord() bool {
	isCode := f.language.Content() == token.Code
	return recordedPaths().MatchString(f.path) || !isCode && pastPaths().MatchString(f.path)
}
