package layout

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
)

// The sides of a file.
const (
	Old = iota
	New
)

// A Highlighter turns the lines of one file into cells. It must get the lines of each side from the top down.
type Highlighter struct {
	Language *token.Language

	file     *File
	syntax   bool
	tabWidth int
	scanners [2]*token.Scanner
	starts   [2]int // Where each scanner's text begins in its side.
	tokens   []token.Token
}

// Highlighter returns a Highlighter for the file. With a tab width of 0, tabs stay.
func (f *File) Highlighter(syntax bool, tabWidth int) *Highlighter {
	language := f.Language()
	h := &Highlighter{Language: language, file: f, syntax: syntax && !language.IsPlain(), tabWidth: tabWidth}
	if h.syntax {
		h.scanners = [2]*token.Scanner{language.NewScanner(f.Diff.Old), language.NewScanner(f.Diff.New)}
	}
	return h
}

// Begin is called before each hunk. In an excerpt, a comment that one hunk leaves open must not reach into the next.
func (h *Highlighter) Begin(hunk *diff.Hunk) {
	if d := h.file.Diff; h.syntax && len(h.file.Parts) > 0 {
		h.starts = [2]int{hunk.Old.Start, hunk.New.Start}
		h.scanners = [2]*token.Scanner{
			h.Language.NewScanner(d.Old[hunk.Old.Start:hunk.Old.End]), h.Language.NewScanner(d.New[hunk.New.Start:hunk.New.End]),
		}
	}
}

// Set puts a line of a side into dst.
func (h *Highlighter) Set(dst *cells.Line, side int, line *Line) {
	source := cells.Source{Text: line.Text, Spans: line.Spans, TabWidth: h.tabWidth, SpellMarks: h.looksUnchanged(side, line)}
	if h.syntax && len(line.Text) > 0 && len(line.Text) <= cells.LongLine {
		if line.Offset < 0 {
			h.tokens = h.Language.NewScanner(line.Text).Range(h.tokens[:0], 0, len(line.Text))
		} else {
			source.Offset = line.Offset - h.starts[side]
			h.tokens = h.scanners[side].Range(h.tokens[:0], source.Offset, source.Offset+len(line.Text)+1)
		}
		source.Tokens = h.tokens
	}
	if len(line.Text) > cells.LongLine && len(line.Spans) == 0 && line.Change == diff.Edited {
		// Nothing in it changed, so it is cut to where its partner first differs.
		if partner := h.partner(side, line); partner != nil && len(partner.Spans) > 0 {
			at := min(partner.Spans[0].Start, len(line.Text))
			source.Spans = []diff.Span{{Start: at, End: at}}
		}
	}
	dst.Set(&source)
}

func (h *Highlighter) partner(side int, line *Line) *diff.Line {
	other := h.file.set.Files[line.Partner.File]
	if side == Old {
		return other.InsertedLine(line.Partner.Line)
	}
	return other.DeletedLine(line.Partner.Line)
}

// looksUnchanged reports whether a changed word would look just as it does in the line's partner: the same accent
// in another normal form, or a space that does not break.
func (h *Highlighter) looksUnchanged(side int, line *Line) bool {
	for _, span := range line.Spans {
		word := line.Text[span.Start:span.End]
		if len(line.Text) > cells.LongLine || !bytes.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf }) {
			continue
		}
		if partner := h.partner(side, line); partner != nil && len(partner.Text) <= cells.LongLine &&
			!bytes.Contains(partner.Text, word) && bytes.Contains(appearance(partner.Text), appearance(word)) {
			return true
		}
	}
	return false
}

func appearance(text []byte) []byte {
	return bytes.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cf, unicode.Variation_Selector) {
			return -1
		}
		return r
	}, norm.NFKC.Bytes(text))
}
