package change

import (
	"bytes"
	"cmp"
	"io"
	"path/filepath"
	"strconv"
	"sync/atomic"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/parallel"
	"github.com/kindred-diff/kindred/internal/text"
)

// A PatchStyle says how a patch is written.
type PatchStyle struct {
	Git      bool // With git's headers, which carry modes and renames, and a/ and b/ before the names.
	Headings bool // Each hunk names the function it is in.
	Color    bool
	Brief    bool // One line for each file that differs, as from diff -q.
}

// WritePatch writes a unified diff of the bytes as they are, and reports whether any pair differs. It holds only a
// few files in memory at a time, and sets Err in the pairs that it cannot read.
func WritePatch(w io.Writer, pairs []Pair, options Options, style PatchStyle) (differs bool, err error) {
	var found atomic.Bool
	err = parallel.Write(w, len(pairs), func(dst []byte, i int) []byte {
		b := spareBuffers.Get().(*buffers)
		defer spareBuffers.Put(b)
		pair := pairs[i]
		if pair.read(b, options.MaxFileSize); pair.Status == Unreadable {
			pairs[i].fail(pair.Err)
			return dst
		}
		p := patcher{dst, &options, style}
		if p.pair(&pair); len(p.out) > len(dst) {
			found.Store(true)
		}
		return p.out
	})
	return found.Load(), err
}

type patcher struct {
	out     []byte
	options *Options
	PatchStyle
}

const (
	bold, red, green, cyan, plain = "\x1b[1m", "\x1b[31m", "\x1b[32m", "\x1b[36m", "\x1b[m"

	noFile = "/dev/null"
)

func hasNUL(data []byte) bool {
	return bytes.IndexByte(data, 0) >= 0
}

func (p *patcher) pair(pair *Pair) {
	same := pair.sameBytes()
	switch {
	case same && pair.onlyContentCounts():
		return
	case p.Brief:
		p.brief(pair)
		return
	case pair.Status == Unmerged:
		if p.line("", "* Unmerged path ", quote(pair.Name())); same {
			return
		}
	case pair.modeChanged() && (!pair.Old.isFile() || !pair.New.isFile()): // No header can change the kind of a file.
		p.pair(&Pair{Old: pair.Old})
		p.pair(&Pair{New: pair.New})
		return
	}
	binary := !same && !p.options.Text && (hasNUL(pair.Old.Data) || hasNUL(pair.New.Data))
	var hunks []diff.Hunk
	if !same && !binary {
		if hunks = p.hunks(pair); len(hunks) == 0 && pair.onlyContentCounts() {
			return
		}
	}
	if p.Git {
		p.gitHeader(pair)
	}
	oldName, newName := p.label("a/", &pair.Old), p.label("b/", &pair.New)
	if binary {
		p.line("", "Binary files ", oldName, " and ", newName, " differ")
	} else if len(hunks) > 0 || !p.Git {
		p.line(bold, "--- ", oldName, nameEnd(oldName))
		p.line(bold, "+++ ", newName, nameEnd(newName))
	}
	var language *token.Language
	if p.Headings {
		language = token.ForFile(pair.Name(), pair.New.Data)
	}
	for i := range hunks {
		p.hunk(pair.Old.Data, pair.New.Data, &hunks[i], language)
	}
}

func (p *patcher) hunks(pair *Pair) []diff.Hunk {
	return diff.Compare(pair.Old.Data, pair.New.Data, p.options.Options).Hunks(p.options.Context)
}

func (p *patcher) brief(pair *Pair) {
	o := p.options
	lenient := o.IgnoreAllSpace || o.IgnoreSpaceChange || o.IgnoreCase || o.IgnoreTrailingCR || o.IgnoreBlankLines
	if lenient && pair.onlyContentCounts() && len(p.hunks(pair)) == 0 {
		return
	}
	oldName, newName := pair.Old.Name, pair.New.Name
	if p.Git && pair.Old.Path != pair.New.Path && pair.Old.ID+pair.New.ID == "" { // Two folders.
		oldName, newName = cmp.Or(pair.Old.Path, oldName), cmp.Or(pair.New.Path, newName)
	} else if p.Git {
		oldName, newName = p.label("a/", &pair.Old), p.label("b/", &pair.New)
	}
	if pair.Old.Exists() && pair.New.Exists() {
		p.line("", "Files ", text.Visible(oldName), " and ", text.Visible(newName), " differ")
		return
	}
	if !pair.New.Exists() {
		newName = oldName
	}
	p.line("", "Only in ", text.Visible(filepath.Dir(newName)), ": ", text.Visible(filepath.Base(newName)))
}

func (p *patcher) line(color string, parts ...string) {
	p.color(color)
	for _, part := range parts {
		p.out = append(p.out, part...)
	}
	if color != "" {
		p.color(plain)
	}
	p.out = append(p.out, '\n')
}

func (p *patcher) color(code string) {
	if p.Color {
		p.out = append(p.out, code...)
	}
}

func (p *patcher) hunk(oldText, newText []byte, hunk *diff.Hunk, language *token.Language) {
	p.color(cyan)
	p.out = appendRange(append(p.out, "@@ -"...), hunk.Old)
	p.out = appendRange(append(p.out, " +"...), hunk.New)
	p.out = append(p.out, " @@"...)
	p.color(plain)
	if language != nil {
		if heading := headingAt(language, oldText, hunk.Edits[0].Old.Start); len(heading) > 0 {
			p.out = append(append(p.out, ' '), heading...)
		}
	}
	p.out = append(p.out, '\n')
	at := hunk.Old.Start
	for i := range hunk.Edits {
		edit := &hunk.Edits[i]
		p.lines(' ', "", oldText[at:edit.Old.Start])
		p.lines('-', red, oldText[edit.Old.Start:edit.Old.End])
		p.lines('+', green, newText[edit.New.Start:edit.New.End])
		at = edit.Old.End
	}
	p.lines(' ', "", oldText[at:hunk.Old.End])
}

func appendRange(dst []byte, r diff.Range) []byte {
	dst = strconv.AppendInt(dst, int64(r.Line+min(r.Count, 1)), 10) // An empty range names the line before it.
	if r.Count != 1 {
		dst = strconv.AppendInt(append(dst, ','), int64(r.Count), 10)
	}
	return dst
}

func (p *patcher) lines(sign byte, color string, block []byte) {
	out := p.out
	for len(block) > 0 {
		end := bytes.IndexByte(block, '\n')
		if end < 0 {
			end = len(block)
		}
		if p.Color && color != "" {
			out = append(append(append(append(out, color...), sign), block[:end]...), plain...)
		} else {
			out = append(append(out, sign), block[:end]...)
		}
		if out = append(out, '\n'); end == len(block) {
			out = append(out, "\\ No newline at end of file\n"...)
			break
		}
		block = block[end+1:]
	}
	p.out = out
}
