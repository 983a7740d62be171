package drift

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// flawIn reads the twin's file again as the fix leaves it, and returns what is wrong with it, or "".
func (m *match) flawIn(fixed *file) string {
	written, ok := m.findWritten(fixed)
	if !ok {
		return "the edit would not read the same in the twin's lines"
	}
	if fixed.balance(fixed.All()) != m.twin.balance(m.twin.All()) {
		return "the twin's brackets would not balance"
	}
	function := span(m.theirs.From, max(m.theirs.To+fixed.All().To-m.twin.All().To, m.theirs.From))
	function = within(fixed.widened(function, 0), span(written[0].From, written[len(written)-1].To), fixed.All().To)
	for k, c := range m.carried {
		if !c.keepsStatements(fixed, written[k]) {
			return "the twin's statements or indentation would not come out whole"
		}
		if c.partsDecorator() {
			return "the edit would come between a decorator of the twin and what it decorates"
		}
		if !c.fitsColumns(fixed, written[k]) {
			return "the twin's rows have other columns"
		}
		if fixed.repeats(written[k]) && !c.new.repeats(c.inserted) {
			return "the twin has a part of the edit already"
		}
		if whyNot := m.strandedVariable(c, fixed, function, written[k]); whyNot != "" {
			return whyNot
		}
	}
	return ""
}

// findWritten returns where each edit's tokens stand in the fixed file. It fails unless that has exactly the tokens that
// the merge should give.
func (m *match) findWritten(fixed *file) (written []code.Span, ok bool) {
	var wanted []uint32
	keep := func(s code.Span) {
		for _, t := range m.twin.Slice(s) {
			wanted = append(wanted, t.Hash)
		}
	}
	done := int32(0)
	for _, c := range m.carried {
		if c.at < done {
			return nil, false
		}
		keep(span(done, c.at))
		written = append(written, span(int32(len(wanted)), int32(len(wanted))+c.inserted.Len()))
		for i := c.inserted.From; i < c.inserted.To; i++ {
			hash := c.new.Tokens[i].Hash
			if known, ok := m.translate(c, i); ok {
				hash = m.twin.Tokens[known.at].Hash
			}
			wanted = append(wanted, hash)
		}
		done = c.counterpart(c.deleted).To
	}
	keep(span(done, m.twin.All().To))
	return written, slices.EqualFunc(wanted, fixed.Tokens, func(hash uint32, t token.Token) bool { return hash == t.Hash })
}

// keepsStatements reports whether the written tokens are in strings, on lines and in blocks as in the edited copy.
func (c candidate) keepsStatements(fixed *file, written code.Span) bool {
	for k := range written.Len() {
		own, theirs := c.inserted.From+k, written.From+k
		if c.new.continuesString(own) && !c.keepsString(fixed, own, theirs) {
			return false
		}
		if k > 0 && c.new.step(own) != fixed.step(theirs) {
			return false
		}
	}
	if c.language().IsWords() {
		return true
	}
	return fixed.misindented() <= c.twin.misindented() && c.keepsBody(fixed, written)
}

// keepsString asks that a string of several lines be not indented anew.
func (c candidate) keepsString(fixed *file, own, theirs int32) bool {
	s, _ := c.new.stringAt(own)
	return fixed.continuesString(theirs) && (s.From < c.inserted.From || slices.Equal(c.new.GapBefore(own), fixed.GapBefore(theirs)))
}

// keepsBody reports whether whole lines that come or go leave alone a body without braces, as of "if (x) y;".
func (c candidate) keepsBody(fixed *file, written code.Span) bool {
	if !c.addsLines() && c.newLines.Len() > 0 {
		return true
	}
	return c.new.awaitsBody(c.inserted.From) == fixed.awaitsBody(written.From) && c.new.awaitsBody(c.inserted.To) == fixed.awaitsBody(written.To) &&
		c.new.is(c.inserted.To, "else") == fixed.is(written.To, "else")
}

func (f *file) awaitsBody(i int32) bool {
	return f.is(i-1, "else") || f.is(i-1, ")") && f.openers[i-1] > 0 && f.Tokens[f.openers[i-1]-1].Decides() && f.depths == nil
}

// misindented counts the statements that lie deeper than the one before without a header above them, that do not
// after one, or that line up with no open block.
func (f *file) misindented() int {
	count := 0
	var widths []int
	for i := range int32(len(f.depths)) {
		depth := int(f.depths[i])
		if depth < 0 {
			continue
		}
		width := len(f.Indent(i))
		if f.is(i-1, ":") != (depth == len(widths)) && i > 0 || depth < len(widths) && widths[depth] != width {
			count++
		}
		widths = append(widths[:depth], width)
	}
	if len(f.depths) > 0 && f.is(f.All().To-1, ":") {
		count++
	}
	return count
}

// strandedVariable finds a variable that the fixed twin uses without its declaration, or declares without a use where
// that is an error.
func (m *match) strandedVariable(c candidate, fixed *file, function, written code.Span) string {
	reach := function // Of a type that is declared there.
	if m.theirs.function == nil {
		reach = fixed.All()
	}
	for i := c.deleted.From; i < c.deleted.To; i++ {
		theirs := i + c.at - c.deleted.From
		if c.dropsField(i) && fixed.has(reach, nameKey{m.twin.Tokens[theirs].Hash, true}) {
			return fmt.Sprintf("the twin still uses `%s`", m.twin.Text(theirs))
		}
		if c.old.Tokens[i].Kind != token.Local || !c.old.declares(i) || c.new.has(c.inserted, c.old.key(i)) {
			continue
		}
		if fixed.usesUndeclared(m.twin.key(theirs), written.To, function) && !c.new.usesUndeclared(c.old.key(i), c.inserted.To, c.after.Span) {
			return fmt.Sprintf("the twin still uses `%s`", m.twin.Text(theirs))
		}
	}
	if !c.language().RejectsUnused() || m.theirs.function == nil {
		return ""
	}
	return cmp.Or(fixed.unusedAmong(m.twin, c.counterpart(c.deleted), function), fixed.unusedAmong(fixed, written, function))
}

// dropsField reports whether a deleted token is the name of a field in Go's "struct {", which the edit does not write again.
func (e *edit) dropsField(i int32) bool {
	isField := e.old.StartsLine(i) && e.old.Tokens[i].IsWord() && e.old.is(e.old.openers[i]-1, "struct")
	return isField && e.old.Language.Reach() == token.InFolder && !holds(e.insertedTokens(), e.old.Tokens[i])
}

// usesUndeclared reports whether the next use of a variable in a function has no declaration in sight.
func (f *file) usesUndeclared(key nameKey, from int32, function code.Span) bool {
	uses := f.occurrences(span(from, max(function.To, from)), key)
	if len(uses) == 0 || f.introduces(uses[0]) {
		return false
	}
	body := f.headerOf(f.scopeAround(uses[0])).end
	return !slices.ContainsFunc(f.occurrences(span(min(function.From, from), from), key), func(i int32) bool {
		block := f.blockOf(i)
		return i < body || f.introduces(i) && (block < function.From || f.closer(block) >= uses[0])
	})
}

// unusedAmong looks through some tokens, of this file or another, for a variable that a function here only declares.
func (f *file) unusedAmong(source *file, tokens, function code.Span) string {
	for i := tokens.From; i < tokens.To; i++ {
		if source.Tokens[i].Kind != token.Local || source.is(i, "_") {
			continue
		}
		for _, at := range f.occurrences(function, source.key(i)) {
			if f.isUnused(at, function) {
				return fmt.Sprintf("`%s` would be unused in the twin", source.Text(i))
			}
		}
	}
	return ""
}

// isUnused reports whether a variable is declared here, and not read in the rest of its block.
func (f *file) isUnused(at int32, function code.Span) bool {
	line := f.OnLines(f.Line(at), 1)
	isNew := f.is(at-1, "var") || f.declares(at) && holds(f.Slice(span(at, line.To)), token.Token{Hash: token.Hash(":=")})
	block := f.blockOf(at)
	if !isNew || block < function.From {
		return false
	}
	end := f.closer(block)
	for f.is(end+1, "else") && block > at {
		end = f.closer(f.OnLines(f.Line(end), 1).To - 1)
	}
	return !f.hasWhere(span(at+1, end), f.key(at), func(i int32) bool { return !f.declares(i) })
}
