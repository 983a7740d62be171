package similar

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
)

const (
	// An edit's surroundings are this many tokens on each side, within its function.
	contextTokens = 36
	// A larger edit is a rewrite or a new feature, not a fix that a twin might lack.
	maxEditTokens = 160
	// Edits with up to this many tokens between them are one. So are those up to maxEditTokens apart, if one opens a
	// bracket and the other closes it.
	joiningGap = 3
)

// A revision is one file of a change.
type revision struct {
	old, new code
	edits    []*edit
	lines    []diff.Edit // All of them, also those not worth a search.
	// The hashes of the lines of code that went and came, to tell moves by.
	deleted, inserted []uint32
}

// An edit turns old.tokens[gone] into new.tokens[come].
type edit struct {
	*revision
	raw                diff.Edit // The whole lines.
	gone, come         span
	goneLine, comeLine span // The tokens of those lines.
	window             span // Around gone.
	site               *site
}

func (c *code) tokensOf(lines diff.Range) span {
	return span{int32(c.firstOnLine(lines.Line)), int32(c.firstOnLine(lines.Line + lines.Count))}
}

func (c *code) slice(s span) []token.Token {
	return c.tokens[s.from:s.to]
}

func (p *parser) revision(change Change) *revision {
	r := &revision{}
	var oldFunctions, newFunctions [][2]int32
	r.old, oldFunctions = p.parse(change.Path, change.Old, true)
	r.old.tokens = slices.Clone(r.old.tokens)
	r.new, newFunctions = p.parse(change.Path, change.New, true)
	r.new.tokens = slices.Clone(r.new.tokens)
	r.lines = diff.Compare(change.Old, change.New, diff.Options{IgnoreSpaceChange: !r.new.indents, IgnoreTrailingCR: true}).Edits
	if bytes.Contains(change.New, []byte("\n=======")) && bytes.Contains(change.New, []byte("\n>>>>>>> ")) {
		return r // A merge conflict is nobody's edit yet.
	}

	for _, e := range r.tokenEdits() {
		r.deleted, r.inserted = r.old.appendLineHashes(r.deleted, e.goneLine), r.new.appendLineHashes(r.inserted, e.comeLine)
		if e.frame(oldFunctions); e.mayBeAFix() && !r.old.holdsWhole(e.gone, oldFunctions) && !r.new.holdsWhole(e.come, newFunctions) {
			r.edits = append(r.edits, e)
		}
	}
	return r
}

// tokenEdits returns the edits that change more than layout and comments.
func (r *revision) tokenEdits() []*edit {
	var edits []*edit
	for _, lines := range r.lines {
		e := r.edit(lines)
		if e.gone.length()+e.come.length() == 0 {
			continue
		}
		if n := len(edits); n > 0 {
			last := edits[n-1]
			if gap := e.gone.from - last.gone.to; gap <= joiningGap || gap <= maxEditTokens && last.imbalance() != 0 {
				e, edits = r.edit(diff.Edit{Old: through(last.raw.Old, lines.Old), New: through(last.raw.New, lines.New)}), edits[:n-1]
			}
		}
		if e.gone.length()+e.come.length() > 0 {
			edits = append(edits, e)
		}
	}
	return edits
}

func through(first, last diff.Range) diff.Range {
	return diff.Range{Line: first.Line, Count: last.Line + last.Count - first.Line, Start: first.Start, End: last.End}
}

func (r *revision) edit(lines diff.Edit) *edit {
	e := &edit{revision: r, raw: lines, goneLine: r.old.tokensOf(lines.Old), comeLine: r.new.tokensOf(lines.New)}
	if e.trim(false); r.new.indents && e.gone.length()+e.come.length() > 0 {
		e.trim(true)
	}
	return e
}

// trim leaves out the tokens at either end of the lines that stay as they are, and perhaps as they are indented.
func (e *edit) trim(mindIndentation bool) {
	gone, come := e.goneLine, e.comeLine
	stays := func(i, k int32) bool {
		return e.old.tokens[i].Hash == e.new.tokens[k].Hash && (!mindIndentation || bytes.Equal(e.old.indent(int(i)), e.new.indent(int(k))))
	}
	for min(gone.length(), come.length()) > 0 && stays(gone.from, come.from) {
		gone.from, come.from = gone.from+1, come.from+1
	}
	for min(gone.length(), come.length()) > 0 && stays(gone.to-1, come.to-1) {
		gone.to, come.to = gone.to-1, come.to-1
	}
	e.gone, e.come = gone, come
}

// imbalance is how many more brackets the edit opens than it closes.
func (e *edit) imbalance() int {
	if max(e.gone.length(), e.come.length()) > maxEditTokens {
		return 0
	}
	return e.new.depth(e.come) - e.old.depth(e.gone)
}

func (c *code) depth(s span) int {
	depth := 0
	for _, t := range c.slice(s) {
		if t.Kind == token.Punctuation {
			switch c.src[t.Start] {
			case '(', '[', '{':
				depth++
			case ')', ']', '}':
				depth--
			}
		}
	}
	return depth
}

// frame sets the window. Where the function ends on one side, the other side gets the rest.
func (e *edit) frame(functions [][2]int32) {
	bounds := span{0, int32(len(e.old.tokens))}
	line := int32(e.raw.Old.Line)
	at, _ := slices.BinarySearchFunc(functions, line, func(f [2]int32, line int32) int { return int(f[1] - line) })
	if at < len(functions) && (functions[at][0] < line || functions[at][0] == line && e.raw.Old.Count > 0) {
		bounds = span{int32(e.old.firstOnLine(int(functions[at][0]))), int32(e.old.firstOnLine(int(functions[at][1]) + 1))}
	}
	if e.old.isText && kinOf(e.old.path) != documents {
		bounds = e.paragraph()
	}
	// It is laid around the whole lines, so that typing on in them does not move it.
	above, below := max(e.goneLine.from-bounds.from, 0), max(bounds.to-e.goneLine.to, 0)
	e.window = span{
		e.goneLine.from - min(above, 2*contextTokens-min(below, contextTokens)),
		e.goneLine.to + min(below, 2*contextTokens-min(above, contextTokens)),
	}
}

// paragraph returns, in a configuration file, the lines around the edit up to a blank line or a [section], if that leaves enough to go by.
func (e *edit) paragraph() span {
	const enough = 14
	c := &e.old
	parts := func(i int32) bool {
		if i == 0 || int(i) == len(c.tokens) {
			return true
		}
		return c.startsParagraph(i) || c.src[c.tokens[i].Start-1] == '\n' && c.src[c.tokens[i].Start] == '['
	}
	s := e.goneLine
	if s.length() == 0 && s.from > 0 { // What is added at a paragraph's end belongs to it.
		s.from--
	}
	for !parts(s.from) && e.goneLine.from-s.from < 2*contextTokens {
		s.from--
	}
	for !parts(s.to) && s.to-e.goneLine.to < 2*contextTokens {
		s.to++
	}
	if s.length() < enough {
		return span{0, int32(len(c.tokens))}
	}
	return s
}

// changed returns the edited lines in the new text; for a deletion, the line that now stands there.
func (e *edit) changed() Place {
	if e.come.length() > 0 {
		first, last := e.new.line(int(e.come.from)), e.new.line(int(e.come.to)-1)
		return Place{Path: e.new.path, Line: first, Count: last - first + 1}
	}
	line := e.raw.New.Line
	if e.comeLine.length() > 0 {
		line = e.new.line(int(min(e.come.from, e.comeLine.to-1)))
	} else if e.raw.New.Start == len(e.new.src) {
		line = max(line-1, 0)
	}
	return Place{Path: e.new.path, Line: line, Count: 1}
}

// touches reports whether the change wrote, or deleted beside, any line from first to last of the new text.
func (r *revision) touches(first, last int) bool {
	at, _ := slices.BinarySearchFunc(r.lines, first, func(e diff.Edit, line int) int { return e.New.Line + e.New.Count - line })
	for _, lines := range r.lines[at:] {
		if lines.New.Line > last {
			break
		}
		e := r.edit(lines)
		if e.gone.length()+e.come.length() > 0 && (lines.New.Count == 0 || lines.New.Line+lines.New.Count > first) {
			return true
		}
	}
	return false
}

// lineNow returns where a line of the old text is in the new, or about there if it was changed.
func (r *revision) lineNow(line int) int {
	at, _ := slices.BinarySearchFunc(r.lines, line+1, func(e diff.Edit, line int) int { return e.Old.Line + e.Old.Count - line })
	if at == 0 {
		return line
	}
	above := r.lines[at-1]
	return line - above.Old.Line - above.Old.Count + above.New.Line + above.New.Count
}
