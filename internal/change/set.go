package change

import (
	"bytes"
	"slices"
	"sort"
	"sync"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/source"
)

// A File is a pair that differs, decoded and compared.
type File struct {
	Pair
	// Notes are sentences on what the hunks do not show, such as "only the line ends differ: LF → CRLF".
	Notes  []string
	Binary bool
	// OnlySorted says that the texts are the same JSON, but that the new one has its keys sorted.
	OnlySorted bool
	// Diff is never nil. Its texts are UTF-8 and end in "\n"; they hold CRLF only where line ends are mixed.
	Diff  *diff.File
	Hunks []diff.Hunk // Where the pair has parts, one for each.
	// Section is set if it is only a part of the notebook before it in the set.
	Section *Section

	sections     []*File // Of a notebook, which then has no texts of its own.
	languages    *token.Mapping
	isGenerated  func() bool
	lacksNewline bool // The new text has no final newline, and no note says so yet.
}

// A Set is the files of one change, and the code that moved within and between them.
type Set struct {
	Files []*File // A diff.Place counts in these.
	Moves []*diff.Move
	// Skipped are the files that [Options.SkipGenerated] kept out of the search for moves and partners.
	Skipped []*File
	Options Options
}

// Compare reads and explains the pairs, and leaves out those that do not differ. It sets Err in those it cannot read.
func Compare(pairs []Pair, options Options) *Set {
	return compareWith(pairs, options, func(i int) *File { return compare(pairs[i], &options) })
}

// compareWith asks fileOf for each pair once that has been read.
func compareWith(pairs []Pair, options Options, fileOf func(i int) *File) *Set {
	files := make([]*File, len(pairs))
	workers.Each(len(pairs), func(i int) {
		pairs[i].load(options.MaxFileSize)
		files[i] = fileOf(i)
	})
	var wanted, skipped []*File
	for _, f := range files {
		switch {
		case f == nil:
		case options.SkipGenerated && f.IsGenerated():
			skipped = append(skipped, f)
		default:
			wanted = append(append(wanted, f), f.sections...)
		}
	}
	set := explain(wanted, &options)
	set.Skipped = skipped
	return set
}

// WithSkipped compares all files of the set anew, and skips none.
func (s *Set) WithSkipped() *Set {
	var pairs []Pair
	for _, f := range slices.Concat(s.Files, s.Skipped) {
		if f.Section == nil {
			pairs = append(pairs, f.Pair)
		}
	}
	SortByName(pairs)
	options := s.Options
	options.SkipGenerated = false
	return Compare(pairs, options)
}

func explain(files []*File, options *Options) *Set {
	diffs := make([]*diff.File, len(files))
	for i, f := range files {
		diffs[i] = f.Diff
	}
	moves := diff.Explain(diffs)
	for _, f := range files {
		if !f.Diff.Exact {
			f.note("the search was cut short: more lines may be marked than have changed, and moves may be missed")
		}
	}
	return &Set{Files: files, Moves: moves, Options: *options}
}

// compare returns nil if there is nothing to show.
func compare(p Pair, options *Options) *File {
	dispensable := p.OnlyContentCounts() && p.Note == ""
	if dispensable && p.SameBytes() {
		return nil
	}
	f := &File{Pair: p, languages: options.Languages}
	f.Status, f.isGenerated = p.status(), sync.OnceValue(f.hasGeneratedSides)
	if f.compareCells(options) {
		if dispensable && len(f.sections)+len(f.Notes) == 0 {
			return nil
		}
		return f
	}
	oldText, newText := f.texts(options)
	if len(p.Parts) > 0 && len(oldText)+len(newText) > 0 {
		f.compareParts(oldText, newText, options)
	} else {
		f.compareTexts(oldText, newText, options)
	}
	f.Diff.Language = f.Language()
	if f.Diff.Screening.Rewritten {
		f.note("rewritten: the two versions have next to nothing in common")
	}
	f.noteKeyOrder()
	f.noteMissingNewline()
	if dispensable && len(f.Hunks)+len(f.Notes) == 0 {
		return nil
	}
	return f
}

func (f *File) compareTexts(oldText, newText []byte, options *Options) {
	f.Diff = diff.CompareForReader(oldText, newText, options.Options)
	f.Hunks = options.Hunks(f.Diff, f.LanguageName())
	if options.hidesEdits() {
		f.dropHiddenEdits()
	}
}

// dropHiddenEdits keeps the edits that no hunk shows out of counts and moves.
func (f *File) dropHiddenEdits() {
	shown := f.Diff.Edits[:0]
	for i := range f.Hunks {
		first := len(shown)
		shown = append(shown, f.Hunks[i].Edits...)
		f.Hunks[i].Edits = shown[first:]
	}
	f.Diff.Edits = shown
}

// compareParts compares each part alone. Offsets then count in the excerpt, and line numbers in the whole file.
func (f *File) compareParts(oldText, newText []byte, options *Options) {
	f.Diff = diff.Compare(nil, nil, options.Options) // It keeps the options, for the marks.
	f.Diff.Old, f.Diff.New = oldText, newText
	var before, after diff.Range
	for _, part := range f.Parts {
		before = LinesAt(oldText, before.End, part.OldLine, part.OldCount)
		after = LinesAt(newText, after.End, part.NewLine, part.NewCount)
		d := diff.CompareForReader(oldText[before.Start:before.End], newText[after.Start:after.End], options.Options)
		for i := range d.Edits {
			d.Edits[i].Old, d.Edits[i].New = within(before, d.Edits[i].Old), within(after, d.Edits[i].New)
		}
		if len(f.Parts) == 1 && part.OldLine+part.NewLine == 0 {
			f.Diff.Screening = d.Screening
		}
		f.Diff.Exact = f.Diff.Exact && d.Exact
		f.Diff.Edits = append(f.Diff.Edits, d.Edits...)
		f.Hunks = append(f.Hunks, diff.Hunk{Old: before, New: after, Edits: d.Edits})
	}
	f.Diff.Excerpts = f.Hunks
	if len(f.Diff.Edits) == 0 {
		f.Hunks = nil
	}
	shareEdits(f.Hunks, f.Diff.Edits)
}

// LinesAt returns the range of count lines from an offset, the first of which has the number line.
func LinesAt(text []byte, start, line, count int) diff.Range {
	end := start
	for range count {
		end += bytes.IndexByte(text[end:], '\n') + 1
	}
	return diff.Range{Line: line, Count: count, Start: start, End: end}
}

func within(outer, r diff.Range) diff.Range {
	return diff.Range{Line: outer.Line + r.Line, Count: r.Count, Start: outer.Start + r.Start, End: outer.Start + r.End}
}

// Language returns the language of the file, by either of its names.
func (f *File) Language() *token.Language {
	if f.Section != nil {
		return f.Section.language
	}
	language := f.languages.ForFile(f.Name(), f.Diff.New)
	if language.Name() == "text" && f.Old.Exists() {
		return f.languages.ForFile(f.Old.Name, f.Diff.Old)
	}
	return language
}

// IsGenerated reports whether a tool wrote both versions of a file, so that a new name or notice hides nothing.
func (f *File) IsGenerated() bool {
	return f.Section == nil && f.isGenerated() // A section goes with its notebook.
}

func (f *File) hasGeneratedSides() bool {
	heads := [...][]byte{f.Old.Data, f.New.Data}
	if len(f.Parts) > 0 && f.Parts[0].OldLine+f.Parts[0].NewLine > 0 {
		heads = [2][]byte{}
	}
	for i, side := range f.Sides() {
		if !side.Exists() {
			continue
		}
		said := f.generated[i]
		isGenerated := said == git.Set || said == git.Unspecified && source.IsMachineWritten(side.Name, heads[i])
		if !side.IsFile() || !isGenerated {
			return false
		}
	}
	return f.Status != Unreadable && f.Status != Unmerged && !f.ModeChanged()
}

// HeadingAt returns the first line of the function or section that an offset is in, or nil.
func HeadingAt(language *token.Language, text []byte, offset int) []byte {
	// Plain text mostly has no titles at all, and each of its hunks would search far for one.
	const plainReach = 4 << 10
	if from := offset - plainReach; from > 0 && language.Name() == "text" {
		from += max(bytes.IndexByte(text[from:offset], '\n'), 0)
		return language.Heading(text[from:], offset-from)
	}
	return language.Heading(text, offset)
}

// DeletedLine returns the old line with that number, from 0, or nil if it was kept.
func (f *File) DeletedLine(number int) *diff.Line {
	return f.changedLine(number, func(e *diff.Edit) (int, []diff.Line) { return e.Old.Line, e.Deleted })
}

// InsertedLine returns the new line with that number, from 0, or nil if it was kept.
func (f *File) InsertedLine(number int) *diff.Line {
	return f.changedLine(number, func(e *diff.Edit) (int, []diff.Line) { return e.New.Line, e.Inserted })
}

func (f *File) changedLine(number int, side func(*diff.Edit) (first int, lines []diff.Line)) *diff.Line {
	edits := f.Diff.Edits
	i := sort.Search(len(edits), func(i int) bool {
		first, lines := side(&edits[i])
		return first+len(lines) > number
	})
	if i < len(edits) {
		if first, lines := side(&edits[i]); first <= number {
			return &lines[number-first]
		}
	}
	return nil
}
