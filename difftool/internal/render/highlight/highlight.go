// Package highlight turns the lines of a view into cells, with syntax colour and their changed words marked.
package highlight

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/syntax"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// A Highlighter turns the lines of one file into cells. It must get the lines of each side from the top down.
type Highlighter struct {
	Language *token.Language

	file     *view.File
	grammar  *syntax.Grammar // Nil for no syntax colour.
	tabWidth int
	texts    [2]*syntax.Text
	starts   [2]int // Where each text begins in its side.
	reached  [2]int // Where the last piece that Seek was given ends.
	tokens   []token.Token
}

// New returns a Highlighter for a file. With a tab width of 0, tabs stay.
func New(f *view.File, colored bool, tabWidth int) *Highlighter {
	h := &Highlighter{Language: f.Language(), file: f, tabWidth: tabWidth}
	if colored {
		h.grammar = syntax.For(f.LanguageName(), h.Language, max(len(f.View().Changed), 1))
	}
	if h.grammar != nil {
		h.texts = [2]*syntax.Text{h.grammar.Text(f.Diff.Old), h.grammar.Text(f.Diff.New)}
	}
	return h
}

// Begin is called before each hunk. In an excerpt, a comment that one hunk leaves open must not reach into the next.
func (h *Highlighter) Begin(hunk *diff.Hunk) {
	if h.grammar == nil {
		return
	}
	texts := [...][]byte{h.file.Diff.Old, h.file.Diff.New}
	for side, r := range [...]diff.Range{hunk.Old, hunk.New} {
		if h.file.IsExcerpt() {
			h.starts[side] = r.Start
			h.texts[side] = h.grammar.Text(texts[side][r.Start:r.End])
		}
		h.texts[side].Expect(r.Start-h.starts[side], r.End-h.starts[side])
	}
}

// Seek takes the place of Begin for a reader who may go anywhere. The lines that follow lie in one piece of each side,
// which in an excerpt is part of the hunk.
func (h *Highlighter) Seek(hunk *diff.Hunk, pieces [2]diff.Range) {
	if h.grammar == nil {
		return
	}
	h.grammar.Refill()
	if h.file.IsExcerpt() {
		h.Begin(hunk)
		return
	}
	for side, whole := range [...][]byte{h.file.Diff.Old, h.file.Diff.New} {
		piece := pieces[side]
		if piece.End == 0 {
			continue
		}
		if piece.Start < h.reached[side] {
			h.texts[side] = h.grammar.Text(whole)
		}
		h.texts[side].Expect(piece.Start, piece.End)
		h.reached[side] = piece.End
	}
}

// Set puts a line of a block into dst.
func (h *Highlighter) Set(dst *cells.Line, b *view.Block, side int, line *view.Line) {
	source := cells.Source{Text: line.Text, Spans: line.Spans, Echoes: line.Echoes, TabWidth: h.tabWidth}
	source.SpellMarks = h.looksUnchanged(side, line)
	if h.grammar != nil && len(line.Text) > 0 && len(line.Text) <= cells.LongLine {
		if line.Offset < 0 {
			h.tokens = h.grammar.Alone(h.tokens[:0], line.Text)
		} else {
			source.Offset = line.Offset - h.starts[side]
			h.tokens = h.texts[side].Line(h.tokens[:0], source.Offset, source.Offset+len(line.Text))
		}
		source.Tokens = h.tokens
	}
	if len(line.Text) > cells.LongLine && len(line.Spans) == 0 && line.Change == diff.Edited {
		// Nothing in it changed, so it is cut to where its partner first differs.
		if partner := h.file.PartnerOf(&line.Line, side); partner != nil && len(partner.Spans) > 0 {
			at := min(partner.Spans[0].Start, len(line.Text))
			source.Spans = []diff.Span{{Start: at, End: at}}
		}
	}
	dst.Set(&source)
	switch {
	case b.Kind == view.Kept || b.Kind == view.Repeated:
	case side == view.New: // As git does.
		dst.FlagTrailingSpace()
	case line.Change == diff.Rewrapped || endsMarked(line): // It may be all that differs.
		dst.SpellTrailingSpace()
	}
}

func endsMarked(line *view.Line) bool {
	return len(line.Spans) > 0 && line.Spans[len(line.Spans)-1].End == len(line.Text)
}

// looksUnchanged reports whether a changed word would look just as it does in the line's partner: the same accent
// in another normal form, or a space that does not break.
func (h *Highlighter) looksUnchanged(side int, line *view.Line) bool {
	if len(line.Text) > cells.LongLine {
		return false
	}
	var seen []byte // The partner's appearance.
	for _, span := range line.Spans {
		word := line.Text[span.Start:span.End]
		if text.IsASCII(word) {
			continue
		}
		partner := h.file.PartnerOf(&line.Line, side)
		if partner == nil || len(partner.Text) > cells.LongLine || bytes.Contains(partner.Text, word) {
			continue
		}
		if seen == nil {
			seen = appearance(partner.Text)
		}
		if bytes.Contains(seen, appearance(word)) {
			return true
		}
	}
	return false
}

func appearance(line []byte) []byte {
	return bytes.Map(func(r rune) rune {
		if r >= utf8.RuneSelf && unicode.In(r, unicode.Cf, unicode.Variation_Selector) {
			return -1
		}
		return r
	}, norm.NFKC.Bytes(line))
}
