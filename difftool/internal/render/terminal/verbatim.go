package terminal

import (
	"bytes"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/render/syntax"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/text"
)

// AppendVerbatim appends a file's patch line for line, with syntax colour and its changed words marked.
func AppendVerbatim(dst []byte, f *patch.File, options Options) []byte {
	p, pair := &options.Palette, f.Pair()
	for _, line := range f.Header {
		dst = options.appendPlain(dst, p.Bold, bytes.TrimSuffix(line, []byte{'\t'}))
	}
	language := options.Languages.ForFile(pair.Name(), nil)
	grammar := syntax.For(pair.Name(), language, 1)
	for i, explained := range explain(f, language) {
		hunk := &f.Hunks[i]
		dst = options.appendPlain(dst, p.Heading, hunk.Header)
		for k, line := range hunk.Lines {
			if line[0] == '\\' {
				dst = options.appendPlain(dst, p.Faint, line)
				continue
			}
			var content cells.Line
			tint := options.highlight(&content, line, f.Parents, explained[k], grammar)
			dst = append(dst, p.Back[tint]...)
			dst = append(dst, p.Accent[tint]...)
			dst = append(dst, line[:f.Parents]...)
			dst = p.AppendCells(dst, &content, 0, len(content.Text), tint, tint)
			dst = append(dst, p.Reset...)
			dst = append(dst, '\n')
		}
	}
	return dst
}

// appendPlain appends a line that is not code, in one colour.
func (o *Options) appendPlain(dst []byte, code string, line []byte) []byte {
	dst = o.Palette.Append(dst, code, text.Visible(string(line)))
	return append(dst, '\n')
}

// AppendMerge appends the combined diff of a merge, with a column of signs for each parent.
func AppendMerge(dst []byte, f *patch.File, options Options) []byte {
	pair, last := f.Pair(), &f.Hunks[len(f.Hunks)-1]
	d := drawer{Options: &options, digits: digitsFor(last.NewLine + last.NewCount)}
	status := "merged"
	if _, _, ok := f.Unmerged(); ok {
		status = "unmerged"
	}
	d.out = d.appendHeader(dst, pair.Name(), nil, status, nil)
	d.out = d.appendWrapped(d.out, "   ", d.Palette.Warning, pair.Note)
	language, p := options.Languages.ForFile(pair.Name(), nil), &d.panes[0]
	grammar := syntax.For(pair.Name(), language, 1)
	for i, explained := range explain(f, language) {
		d.heading(f.Hunks[i].Heading, i == 0)
		number := f.Hunks[i].NewLine
		for k, line := range f.Hunks[i].Lines {
			*p = pane{cells: p.cells, sign: string(line[:f.Parents]) + " ", numbers: []int{0}}
			p.tint = options.highlight(&p.cells, line, f.Parents, explained[k], grammar)
			if p.tint != style.Deleted {
				number++
				p.numbers[0] = number
			}
			p.mark = p.tint
			d.fullRows(p)
		}
	}
	return d.out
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

// highlight puts a line of a patch into dst without its signs, and returns the tint that they give it.
func (o *Options) highlight(dst *cells.Line, line []byte, parents int, explained *diff.Line, grammar *syntax.Grammar) style.Tint {
	source := cells.Source{Text: line[parents:], TabWidth: o.TabWidth}
	if explained != nil {
		source.Spans = explained.Spans
	}
	// A CR is shown where it is the change.
	if n := len(source.Spans); n == 0 || source.Spans[n-1].End < len(source.Text) {
		source.Text = bytes.TrimSuffix(source.Text, []byte{'\r'})
	}
	if len(source.Text) <= cells.LongLine && grammar != nil {
		source.Tokens = grammar.Alone(nil, source.Text)
	}
	dst.Set(&source)
	tint := tintOf(line[:parents])
	if tint == style.Inserted {
		dst.FlagTrailingSpace()
	}
	return tint
}

// explain keeps git's choice of deleted and inserted lines, and finds what changed in each, by hunk and line.
func explain(f *patch.File, language *token.Language) [][]*diff.Line {
	d := diff.File{Language: language}
	var next diff.Edit                  // Empty ranges, at the end of the texts so far.
	var deleted, inserted []**diff.Line // Where the results go.
	explained := make([][]*diff.Line, len(f.Hunks))
	for i := range f.Hunks {
		explained[i] = make([]*diff.Line, len(f.Hunks[i].Lines))
		inEdit := false
		next.Old.Line = max(next.Old.Line, f.Hunks[i].OldLine)
		next.New.Line = max(next.New.Line, f.Hunks[i].NewLine)
		for k, line := range f.Hunks[i].Lines {
			if line[0] == '\\' {
				continue
			}
			tint := tintOf(line[:f.Parents])
			if tint != style.None && !inEdit {
				d.Edits = append(d.Edits, next)
			}
			inEdit = tint != style.None
			switch tint {
			case style.Deleted:
				deleted = append(deleted, &explained[i][k])
				d.Old = appendLine(d.Old, line[f.Parents:], &d.Edits[len(d.Edits)-1].Old, &next.Old)
			case style.Inserted:
				inserted = append(inserted, &explained[i][k])
				d.New = appendLine(d.New, line[f.Parents:], &d.Edits[len(d.Edits)-1].New, &next.New)
			default:
				next.Old.Line++
				next.New.Line++
			}
		}
	}
	for _, edit := range d.Edits { // The texts lack the kept lines, so each edit is an excerpt.
		d.Excerpts = append(d.Excerpts, diff.Hunk{Old: edit.Old, New: edit.New})
	}
	diff.Explain([]*diff.File{&d})
	for _, edit := range d.Edits {
		for k := range edit.Deleted {
			*deleted[0] = &edit.Deleted[k]
			deleted = deleted[1:]
		}
		for k := range edit.Inserted {
			*inserted[0] = &edit.Inserted[k]
			inserted = inserted[1:]
		}
	}
	return explained
}

// appendLine adds a line to a text and to the range that ends it, and moves next past it.
func appendLine(content, line []byte, r, next *diff.Range) []byte {
	content = append(content, line...)
	content = append(content, '\n')
	r.Count++
	r.End = len(content)
	*next = diff.Range{Line: next.Line + 1, Start: r.End, End: r.End}
	return content
}
