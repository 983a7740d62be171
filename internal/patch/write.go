package patch

import (
	"bytes"
	"cmp"
	"io"
	"path/filepath"
	"strconv"
	"sync/atomic"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/parallel"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Style says how a patch is written.
type Style struct {
	// Revisions follow the old and the new name after a tab, as "(revision 1)" does for Subversion.
	Revisions [2]string

	Git      bool // With git's headers, which carry modes and renames, and a/ and b/ before the names.
	Headings bool // Each hunk names the function it is in.
	Color    bool
	Brief    bool // One line for each file that differs, as from diff -q.

	Prefixes       *Prefixes // In place of a/ and b/, unless nil.
	BareBlankLines bool      // An empty line of context has no space before it.
}

// Prefixes stand before the names of the two sides.
type Prefixes struct {
	Old, New string
}

// UsualPrefixes returns those that git apply expects.
func UsualPrefixes() *Prefixes {
	return &Prefixes{"a/", "b/"}
}

// Write writes a unified diff of the bytes as they are, and reports whether any pair differs. It holds only a
// few files in memory at a time, and sets Err in the pairs that it cannot read.
func Write(to io.Writer, pairs []change.Pair, options change.Options, style Style) (differs bool, err error) {
	style.Prefixes = cmp.Or(style.Prefixes, UsualPrefixes())
	var found atomic.Bool
	err = parallel.Write(to, len(pairs), func(dst []byte, i int) []byte {
		w := writer{dst, &options, style}
		pairs[i].Borrow(options.MaxFileSize, func(pair change.Pair) { w.pair(&pair) })
		if len(w.out) > len(dst) {
			found.Store(true)
		}
		return w.out
	})
	return found.Load(), err
}

type writer struct {
	out     []byte
	options *change.Options
	Style
}

// The colours of git.
const (
	bold  = "\x1b[1m"
	red   = "\x1b[31m"
	green = "\x1b[32m"
	cyan  = "\x1b[36m"
	reset = "\x1b[m"
)

const noFile = "/dev/null"

func hasNUL(data []byte) bool {
	return bytes.IndexByte(data, 0) >= 0
}

func (w *writer) pair(pair *change.Pair) {
	same := pair.SameBytes()
	switch {
	case same && pair.OnlyContentCounts():
		return
	case w.Brief:
		w.brief(pair)
		return
	case pair.Status == change.Unmerged:
		w.line("", "* Unmerged path ", quote(pair.Name()))
		if same {
			return
		}
	case pair.ModeChanged() && (!pair.Old.IsFile() || !pair.New.IsFile()): // No header can change the kind of a file.
		w.pair(&change.Pair{Old: pair.Old})
		w.pair(&change.Pair{New: pair.New})
		return
	}
	binary := !same && w.isBinary(pair)
	var hunks []diff.Hunk
	if !same && !binary {
		hunks = w.hunks(pair)
		if len(hunks) == 0 && pair.OnlyContentCounts() {
			return
		}
	}
	if w.Git {
		w.gitHeader(pair)
	}
	oldName, newName := w.label(w.Prefixes.Old, &pair.Old), w.label(w.Prefixes.New, &pair.New)
	if binary {
		w.line("", "Binary files ", oldName, " and ", newName, " differ")
	} else if len(hunks) > 0 || !w.Git {
		w.line(bold, "--- ", nameLine(oldName, w.Revisions[0]))
		w.line(bold, "+++ ", nameLine(newName, w.Revisions[1]))
	}
	var language *token.Language
	if w.Headings {
		language = w.options.Languages.ForFile(pair.Name(), pair.New.Data)
	}
	for i := range hunks {
		w.hunk(pair.Old.Data, pair.New.Data, &hunks[i], language)
	}
}

func (w *writer) isBinary(pair *change.Pair) bool {
	return pair.IsBinary(w.options, hasNUL(pair.Old.Data) || hasNUL(pair.New.Data))
}

func (w *writer) hunks(pair *change.Pair) []diff.Hunk {
	return w.options.Hunks(diff.Compare(pair.Old.Data, pair.New.Data, w.options.Options), pair.Name())
}

func (w *writer) brief(pair *change.Pair) {
	lenient := w.options.IgnoresLines() && !w.isBinary(pair)
	if lenient && pair.OnlyContentCounts() && len(w.hunks(pair)) == 0 {
		return
	}
	oldName, newName := pair.Old.Name, pair.New.Name
	if w.Git && pair.Old.Path != pair.New.Path && pair.Old.ID+pair.New.ID == "" { // Two folders.
		oldName, newName = cmp.Or(pair.Old.Path, oldName), cmp.Or(pair.New.Path, newName)
	} else if w.Git {
		oldName, newName = w.label(w.Prefixes.Old, &pair.Old), w.label(w.Prefixes.New, &pair.New)
	}
	if pair.Old.Exists() && pair.New.Exists() {
		w.line("", "Files ", text.Visible(oldName), " and ", text.Visible(newName), " differ")
		return
	}
	if !pair.New.Exists() {
		newName = oldName
	}
	w.line("", "Only in ", text.Visible(filepath.Dir(newName)), ": ", text.Visible(filepath.Base(newName)))
}

func (w *writer) line(color string, parts ...string) {
	w.color(color)
	for _, part := range parts {
		w.out = append(w.out, part...)
	}
	if color != "" {
		w.color(reset)
	}
	w.out = append(w.out, '\n')
}

func (w *writer) color(code string) {
	if w.Color {
		w.out = append(w.out, code...)
	}
}

func (w *writer) hunk(oldText, newText []byte, hunk *diff.Hunk, language *token.Language) {
	w.color(cyan)
	w.out = append(w.out, "@@ -"...)
	w.out = appendRange(w.out, hunk.Old)
	w.out = append(w.out, " +"...)
	w.out = appendRange(w.out, hunk.New)
	w.out = append(w.out, " @@"...)
	w.color(reset)
	if language != nil {
		if heading := change.HeadingAt(language, oldText, hunk.Edits[0].Old.Start); len(heading) > 0 {
			w.out = append(w.out, ' ')
			w.out = append(w.out, heading...)
		}
	}
	w.out = append(w.out, '\n')
	at := hunk.Old.Start
	for i := range hunk.Edits {
		edit := &hunk.Edits[i]
		w.lines(' ', "", oldText[at:edit.Old.Start])
		w.lines('-', red, oldText[edit.Old.Start:edit.Old.End])
		w.lines('+', green, newText[edit.New.Start:edit.New.End])
		at = edit.Old.End
	}
	w.lines(' ', "", oldText[at:hunk.Old.End])
}

func appendRange(dst []byte, r diff.Range) []byte {
	dst = strconv.AppendInt(dst, int64(r.Line+min(r.Count, 1)), 10) // An empty range names the line before it.
	if r.Count != 1 {
		dst = strconv.AppendInt(append(dst, ','), int64(r.Count), 10)
	}
	return dst
}

func (w *writer) lines(sign byte, color string, block []byte) {
	out := w.out
	colored := w.Color && color != ""
	for len(block) > 0 {
		end := bytes.IndexByte(block, '\n')
		if end < 0 {
			end = len(block)
		}
		if colored {
			out = append(out, color...)
		}
		if end > 0 || sign != ' ' || !w.BareBlankLines {
			out = append(out, sign)
		}
		out = append(out, block[:end]...)
		if colored {
			out = append(out, reset...)
		}
		out = append(out, '\n')
		if end == len(block) {
			out = append(out, "\\ No newline at end of file\n"...)
			break
		}
		block = block[end+1:]
	}
	w.out = out
}
