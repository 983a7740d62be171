package terminal

import (
	"bytes"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/text"
)

// AppendVerbatim appends a file's patch line for line, with syntax colour and its changed words marked.
func AppendVerbatim(dst []byte, f *patch.File, options Options) []byte {
	p, pair := &options.Palette, f.Pair()
	for _, line := range f.Header {
		dst = append(p.Append(dst, p.Bold, text.Visible(string(bytes.TrimSuffix(line, []byte{'\t'})))), '\n')
	}
	language := token.ForFile(pair.Name(), nil)
	for i, explained := range explain(f) {
		hunk := &f.Hunks[i]
		dst = append(p.Append(dst, p.Heading, text.Visible(string(hunk.Header))), '\n')
		for k, line := range hunk.Lines {
			if line[0] == '\\' {
				dst = append(p.Append(dst, p.Faint, text.Visible(string(line))), '\n')
				continue
			}
			var content cells.Line
			tint := options.ink(&content, line, f.Parents, explained[k], language)
			dst = append(append(append(dst, p.Back[tint]...), p.Accent[tint]...), line[:f.Parents]...)
			dst = append(append(p.AppendCells(dst, &content, 0, len(content.Text), tint, tint), p.Reset...), '\n')
		}
	}
	return dst
}

// AppendMerge appends the combined diff of a merge, with a column of signs for each parent.
func AppendMerge(dst []byte, f *patch.File, options Options) []byte {
	pair, last := f.Pair(), &f.Hunks[len(f.Hunks)-1]
	v := view{Options: &options, digits: digitsFor(last.NewLine + last.NewCount)}
	v.out = v.appendHeader(dst, pair.Name(), "", "merged", nil)
	v.out = v.appendWrapped(v.out, "   ", v.Palette.Warning, pair.Note)
	language, p := token.ForFile(pair.Name(), nil), &v.panes[0]
	for i, explained := range explain(f) {
		v.heading(f.Hunks[i].Heading, i == 0)
		number := f.Hunks[i].NewLine
		for k, line := range f.Hunks[i].Lines {
			*p = pane{cells: p.cells, sign: string(line[:f.Parents]) + " ", numbers: []int{0}}
			if p.tint = options.ink(&p.cells, line, f.Parents, explained[k], language); p.tint != style.Deleted {
				number++
				p.numbers[0] = number
			}
			p.mark = p.tint
			v.fullRows(p)
		}
	}
	return v.out
}

func tintOf(signs []byte) style.Tint {
	switch {
	case bytes.IndexByte(signs, '-') >= 0:
		return style.Deleted
	case bytes.IndexByte(signs, '+') >= 0:
		return style.Inserted
	}
	return style.None
}

func (o *Options) ink(dst *cells.Line, line []byte, parents int, explained *diff.Line, language *token.Language) style.Tint {
	source := cells.Source{Text: line[parents:], TabWidth: o.TabWidth}
	if explained != nil {
		source.Spans = explained.Spans
	}
	// A CR is shown where it is the change.
	if n := len(source.Spans); n == 0 || source.Spans[n-1].End < len(source.Text) {
		source.Text = bytes.TrimSuffix(source.Text, []byte{'\r'})
	}
	if len(source.Text) <= cells.LongLine && language.Name() != "text" {
		source.Tokens = language.NewScanner(source.Text).Range(nil, 0, len(source.Text))
	}
	dst.Set(&source)
	return tintOf(line[:parents])
}

// explain keeps git's choice of deleted and inserted lines, and finds what changed in each, by hunk and line.
func explain(f *patch.File) [][]*diff.Line {
	var d diff.File
	var next diff.Edit                  // Empty ranges, at the end of the texts so far.
	var deleted, inserted []**diff.Line // Where the results go.
	explained := make([][]*diff.Line, len(f.Hunks))
	for i := range f.Hunks {
		explained[i] = make([]*diff.Line, len(f.Hunks[i].Lines))
		inEdit := false
		for k, line := range f.Hunks[i].Lines {
			if line[0] == '\\' {
				continue
			}
			tint := tintOf(line[:f.Parents])
			if tint != style.None && !inEdit {
				d.Edits = append(d.Edits, next)
			}
			switch inEdit = tint != style.None; tint {
			case style.Deleted:
				deleted = append(deleted, &explained[i][k])
				d.Old = appendLine(d.Old, line[f.Parents:], &d.Edits[len(d.Edits)-1].Old, &next.Old)
			case style.Inserted:
				inserted = append(inserted, &explained[i][k])
				d.New = appendLine(d.New, line[f.Parents:], &d.Edits[len(d.Edits)-1].New, &next.New)
			default:
				next.Old.Line, next.New.Line = next.Old.Line+1, next.New.Line+1
			}
		}
	}
	diff.Explain([]*diff.File{&d})
	for _, edit := range d.Edits {
		for k := range edit.Deleted {
			*deleted[0], deleted = &edit.Deleted[k], deleted[1:]
		}
		for k := range edit.Inserted {
			*inserted[0], inserted = &edit.Inserted[k], inserted[1:]
		}
	}
	return explained
}

// appendLine adds a line to a text and to the range that ends it, and moves next past it.
func appendLine(content, line []byte, r, next *diff.Range) []byte {
	content = append(append(content, line...), '\n')
	r.Count, r.End = r.Count+1, len(content)
	*next = diff.Range{Line: next.Line + 1, Start: r.End, End: r.End}
	return content
}
