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

func newRevision(change Change) *revision {
	r := &revision{}
	r.lines = diff.Compare(change.Old, change.New, diff.Options{IgnoreSpaceChange: true}).Edits
	p := parsers.Get().(*parser)
	defer parsers.Put(p)
	var oldFunctions, newFunctions [][2]int32
	r.old, oldFunctions = p.parse(change.Path, change.Old, true)
	r.old.tokens = slices.Clone(r.old.tokens)
	r.new, newFunctions = p.parse(change.Path, change.New, true)
	r.new.tokens = slices.Clone(r.new.tokens)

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
	gone, come := e.goneLine, e.comeLine
	for min(gone.length(), come.length()) > 0 && r.old.tokens[gone.from].Hash == r.new.tokens[come.from].Hash {
		gone.from, come.from = gone.from+1, come.from+1
	}
	for min(gone.length(), come.length()) > 0 && r.old.tokens[gone.to-1].Hash == r.new.tokens[come.to-1].Hash {
		gone.to, come.to = gone.to-1, come.to-1
	}
	e.gone, e.come = gone, come
	return e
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
	// It is laid around the whole lines, so that typing on in them does not move it.
	above, below := max(e.goneLine.from-bounds.from, 0), max(bounds.to-e.goneLine.to, 0)
	e.window = span{
		e.goneLine.from - min(above, 2*contextTokens-min(below, contextTokens)),
		e.goneLine.to + min(below, 2*contextTokens-min(above, contextTokens)),
	}
}

func (e *edit) mayBeAFix() bool {
	if max(e.goneLine.length(), e.comeLine.length()) > 4*maxEditTokens || max(e.gone.length(), e.come.length()) > maxEditTokens {
		return false
	}
	return e.imbalance() == 0 && !e.new.isSilenced(e.changed()) && !e.renamesLocals() && !e.isStyle()
}

// holdsWhole reports whether some tokens take in a function from its first line to its last.
func (c *code) holdsWhole(s span, functions [][2]int32) bool {
	return s.length() > 0 && slices.ContainsFunc(functions, func(f [2]int32) bool {
		return c.tokens[s.from].Line <= f[0] && f[1] <= c.tokens[s.to-1].Line && c.startsLine(int(s.from))
	})
}

// renamesLocals reports whether the edit only gives local variables names that their surroundings did not have.
func (e *edit) renamesLocals() bool {
	if e.gone.length() != e.come.length() {
		return false
	}
	around := func(c *code, s span) []token.Token {
		return c.tokens[max(s.from-3*contextTokens, 0):min(int(s.to)+3*contextTokens, len(c.tokens))]
	}
	for k, before := range e.old.slice(e.gone) {
		after := e.new.tokens[int(e.come.from)+k]
		if before.Hash != after.Hash && (before.Kind != token.Local || after.Kind != token.Local ||
			holds(around(&e.old, e.gone), after) || holds(around(&e.new, e.come), before) && holds(e.old.tokens, after)) {
			return false
		}
	}
	return true
}

// isStyle reports whether the edit only adds or drops braces, last commas or semicolons, or changes quotes.
func (e *edit) isStyle() bool {
	essence := func(c *code, s span) (out []byte) {
		for i := int(s.from); i < int(s.to); i++ {
			text := c.text(i)
			if c.tokens[i].Kind == token.String {
				text = bytes.Trim(text, "\"'`")
			} else if len(text) == 1 && bytes.IndexByte([]byte(`{},;\`), text[0]) >= 0 {
				continue
			}
			out = append(append(out, text...), ' ')
		}
		return out
	}
	return bytes.Equal(essence(&e.old, e.gone), essence(&e.new, e.come))
}

func holds(tokens []token.Token, wanted token.Token) bool {
	return slices.ContainsFunc(tokens, func(t token.Token) bool { return t.Hash == wanted.Hash })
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

// appendLineHashes leaves out lines of punctuation alone.
func (c *code) appendLineHashes(hashes []uint32, s span) []uint32 {
	hash, says := uint32(0), false
	for i := int(s.from); i < int(s.to); i++ {
		hash, says = mix(hash)+c.tokens[i].Hash, says || c.tokens[i].Weight() > 0
		if c.startsLine(i + 1) {
			if says {
				hashes = append(hashes, hash)
			}
			hash, says = 0, false
		}
	}
	return hashes
}

// A lineCensus counts the lines that a whole change deletes and inserts.
type lineCensus map[uint32][2]int32

// onlyMoves reports whether most of what the edit deletes, or else of what it inserts, stands elsewhere in the change.
func (e *edit) onlyMoves(census lineCensus) bool {
	deleted, inserted := e.old.appendLineHashes(nil, e.goneLine), e.new.appendLineHashes(nil, e.comeLine)
	mostlyOn := func(side int, lines, own []uint32) bool {
		found := 0
		for _, hash := range lines {
			if census[hash][side] > 0 && !slices.Contains(own, hash) {
				found++
			}
		}
		return 3*found > 2*len(lines) && (len(own) == 0 || found > 1)
	}
	return mostlyOn(1, deleted, inserted) || len(deleted) == 0 && mostlyOn(0, inserted, nil)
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
