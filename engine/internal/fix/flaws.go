package fix

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// partsDecorator reports whether new lines would take over a decorator that only the twin has above that place.
func partsDecorator(c match.Candidate) bool {
	if !c.AddsLines() || c.IsAnnotation() {
		return false
	}
	return followsDecorator(c.Twin, c.At) && !followsDecorator(c.New, c.Inserted.From)
}

func followsDecorator(f *syntax.File, at int32) bool {
	if at == 0 {
		return false
	}
	last := at - 1
	if f.Bracket(last) < 0 && f.Openers[last] >= 0 { // Its arguments may take several lines.
		last = f.Openers[last]
	}
	in := f.ScopeAround(at)
	isInBody := in.Function != nil && last >= f.HeaderOf(in).End
	return !isInBody && f.IsOnDecorator(last, syntax.Scope{Span: syntax.Range(at, at)})
}

// flawIn reads the twin's file again as the fix leaves it, and returns what is wrong with it, or "".
func flawIn(m *match.Match, names *Names, fixed *syntax.File) string {
	written, ok := findWritten(m, names, fixed)
	if !ok {
		return "the edit would not read the same in the twin's lines"
	}
	if fixed.Balance(fixed.All()) != m.Twin.Balance(m.Twin.All()) {
		return "the twin's brackets would not balance"
	}
	function := syntax.Range(m.Theirs.From, max(m.Theirs.To+fixed.All().To-m.Twin.All().To, m.Theirs.From))
	allWritten := syntax.Range(written[0].From, written[len(written)-1].To)
	function = syntax.Within(fixed.Widened(function, 0), allWritten, fixed.All().To)
	for k, c := range m.Carried {
		if !keepsStatements(c, fixed, written[k]) {
			return "the twin's statements or indentation would not come out whole"
		}
		if partsDecorator(c) {
			return "the edit would come between a decorator of the twin and what it decorates"
		}
		if !fitsColumns(c, fixed, written[k]) {
			return "the twin's rows have other columns"
		}
		if repeats(fixed, written[k]) && !repeats(c.New, c.Inserted) {
			return "the twin has a part of the edit already"
		}
		if whyNot := strandedVariable(m, c, fixed, function, written[k]); whyNot != "" {
			return whyNot
		}
	}
	return ""
}

// findWritten returns where each edit's tokens stand in the fixed file. It fails unless that has just the tokens that
// the merge should give.
func findWritten(m *match.Match, names *Names, fixed *syntax.File) (written []code.Span, ok bool) {
	var wanted []uint32
	keep := func(s code.Span) {
		for _, t := range m.Twin.Slice(s) {
			wanted = append(wanted, t.Hash)
		}
	}
	done := int32(0)
	for _, c := range m.Carried {
		if c.At < done {
			return nil, false
		}
		keep(syntax.Range(done, c.At))
		written = append(written, syntax.Range(int32(len(wanted)), int32(len(wanted))+c.Inserted.Len()))
		for i := c.Inserted.From; i < c.Inserted.To; i++ {
			hash := c.New.Tokens[i].Hash
			if known, ok := names.translate(c, i); ok {
				hash = m.Twin.Tokens[known.at].Hash
			}
			wanted = append(wanted, hash)
		}
		done = c.Counterpart(c.Deleted).To
	}
	keep(syntax.Range(done, m.Twin.All().To))
	return written, slices.EqualFunc(wanted, fixed.Tokens, func(h uint32, t token.Token) bool { return h == t.Hash })
}

// keepsStatements reports whether the written tokens are in strings, on lines and in blocks as in the edited copy.
func keepsStatements(c match.Candidate, fixed *syntax.File, written code.Span) bool {
	for k := range written.Len() {
		own, theirs := c.Inserted.From+k, written.From+k
		if c.New.ContinuesString(own) && !keepsString(c, fixed, own, theirs) {
			return false
		}
		if k > 0 && c.New.Step(own) != fixed.Step(theirs) {
			return false
		}
	}
	if c.Language().IsWords() {
		return true
	}
	return misindented(fixed) <= misindented(c.Twin) && keepsBody(c, fixed, written)
}

// keepsString asks that a string of several lines be not indented anew.
func keepsString(c match.Candidate, fixed *syntax.File, own, theirs int32) bool {
	s, _ := c.New.StringAt(own)
	keepsGap := s.From < c.Inserted.From || slices.Equal(c.New.GapBefore(own), fixed.GapBefore(theirs))
	return fixed.ContinuesString(theirs) && keepsGap
}

// keepsBody reports whether whole lines that come or go leave alone a body without braces, as of "if (x) y;".
func keepsBody(c match.Candidate, fixed *syntax.File, written code.Span) bool {
	if !c.AddsLines() && !c.DeletesLines() {
		return true
	}
	isAlike := func(own, theirs int32) bool { return awaitsBody(c.New, own) == awaitsBody(fixed, theirs) }
	return isAlike(c.Inserted.From, written.From) && isAlike(c.Inserted.To, written.To) &&
		c.New.Is(c.Inserted.To, lang.ElseWord) == fixed.Is(written.To, lang.ElseWord)
}

func awaitsBody(f *syntax.File, i int32) bool {
	followsCondition := f.Is(i-1, ")") && f.Openers[i-1] > 0 && f.Tokens[f.Openers[i-1]-1].Decides()
	return f.Is(i-1, lang.ElseWord) || followsCondition && f.Depths == nil
}

// misindented counts the statements that lie deeper than the one before without a header above them, that do not
// after one, or that line up with no open block.
func misindented(f *syntax.File) int {
	count := 0
	var widths []int
	for i := range int32(len(f.Depths)) {
		depth := int(f.Depths[i])
		if depth < 0 {
			continue
		}
		width := len(f.Indent(i))
		if f.Is(i-1, ":") != (depth == len(widths)) && i > 0 || depth < len(widths) && widths[depth] != width {
			count++
		}
		widths = append(widths[:depth], width)
	}
	if len(f.Depths) > 0 && f.Is(f.All().To-1, ":") {
		count++
	}
	return count
}

// strandedVariable finds a variable that the fixed twin uses without its declaration, or declares without a use where
// that is an error.
func strandedVariable(m *match.Match, c match.Candidate, fixed *syntax.File, function, written code.Span) string {
	reach := function // Of a type that is declared there.
	if m.Theirs.Function == nil {
		reach = fixed.All()
	}
	for i := c.Deleted.From; i < c.Deleted.To; i++ {
		theirs := c.InTwin(i)
		if dropsField(c.Edit, i) && fixed.Has(reach, syntax.NameKey{Hash: m.Twin.Tokens[theirs].Hash, IsMember: true}) {
			return fmt.Sprintf("the twin still uses `%s`", m.Twin.Text(theirs))
		}
		if c.Old.Tokens[i].Kind != token.Local || !c.Old.Declares(i) || c.New.Has(c.Inserted, c.Old.Key(i)) {
			continue
		}
		isStranded := usesUndeclared(fixed, m.Twin.Key(theirs), written.To, function)
		if isStranded && !usesUndeclared(c.New, c.Old.Key(i), c.Inserted.To, c.After.Span) {
			return fmt.Sprintf("the twin still uses `%s`", m.Twin.Text(theirs))
		}
	}
	if !c.Language().RejectsUnused() || m.Theirs.Function == nil {
		return ""
	}
	deleted := c.Counterpart(c.Deleted)
	return cmp.Or(unusedAmong(fixed, m.Twin, deleted, function), unusedAmong(fixed, fixed, written, function))
}

// dropsField reports whether a deleted token names a field in Go's "struct {", and the edit does not write it again.
func dropsField(e *edit.Edit, i int32) bool {
	isField := e.Old.StartsLine(i) && e.Old.Tokens[i].IsWord() && e.Old.Is(e.Old.Openers[i]-1, lang.StructWord)
	return isField && e.Old.Language.Reach() == token.InFolder && !e.Inserts(e.Old.Tokens[i])
}

// usesUndeclared reports whether the next use of a variable in a function has no declaration in sight.
func usesUndeclared(f *syntax.File, key syntax.NameKey, from int32, function code.Span) bool {
	uses := f.Occurrences(syntax.Range(from, max(function.To, from)), key)
	if len(uses) == 0 || f.Introduces(uses[0]) {
		return false
	}
	body := f.HeaderOf(f.ScopeAround(uses[0])).End
	return !slices.ContainsFunc(f.Occurrences(syntax.Range(min(function.From, from), from), key), func(i int32) bool {
		block := blockOf(f, i)
		return i < body || f.Introduces(i) && (block < function.From || f.Closer(block) >= uses[0])
	})
}

// unusedAmong looks through some tokens, of this file or another, for a variable that a function here only declares.
func unusedAmong(f *syntax.File, source *syntax.File, tokens, function code.Span) string {
	for i := tokens.From; i < tokens.To; i++ {
		if source.Tokens[i].Kind != token.Local || source.Is(i, lang.Blank) {
			continue
		}
		for _, at := range f.Occurrences(function, source.Key(i)) {
			if isUnused(f, at, function) {
				return fmt.Sprintf("`%s` would be unused in the twin", source.Text(i))
			}
		}
	}
	return ""
}

// isUnused reports whether a variable is declared here, and not read in the rest of its block.
func isUnused(f *syntax.File, at int32, function code.Span) bool {
	isNew := f.Is(at-1, lang.VarWord) || f.Declares(at) && f.IsBeforeShortDeclarer(at)
	block := blockOf(f, at)
	if !isNew || block < function.From {
		return false
	}
	end := f.Closer(block)
	for f.Is(end+1, lang.ElseWord) && block > at {
		end = f.Closer(f.LineOf(end).To - 1)
	}
	return !f.HasWhere(syntax.Range(at+1, end), f.Key(at), func(i int32) bool { return !f.Declares(i) })
}

// fitsColumns reports whether a new row, such as {"name", 2, true}, is as wide as the twin's, if it fits its own table.
func fitsColumns(c match.Candidate, fixed *syntax.File, written code.Span) bool {
	return !c.AddsLines() || !isAsWideAsNeighbour(c.New, c.Inserted) || isAsWideAsNeighbour(fixed, written)
}

// isAsWideAsNeighbour reports whether some lines begin with a row in brackets with as many cells as one beside them.
func isAsWideAsNeighbour(f *syntax.File, rows code.Span) bool {
	cells := f.CellsOfRow(rows.From)
	if cells == 0 {
		return false
	}
	followsRow := rows.From >= 2 && f.Is(rows.From-1, ",") && f.Bracket(rows.From-2) < 0
	return cells == f.CellsOfRow(rows.To) || followsRow && cells == f.CellsOfRow(f.Openers[rows.From-2])
}
