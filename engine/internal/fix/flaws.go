package fix

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// flaw returns what is wrong with the twin as the fix leaves it, or "".
func (t trial) flaw(names *Names) string {
	fixed := t.fixed
	written, ok := t.findWritten(names)
	switch {
	case !ok:
		return "the edit would not read the same in the twin's lines"
	case fixed.Balance(fixed.All()) != t.before.Balance(t.before.All()):
		return "the twin's brackets would not balance"
	}
	grown := fixed.All().To - t.before.All().To
	start := t.Theirs.From - t.part.From
	function := fixed.Widened(syntax.Range(start, start+max(t.Theirs.Len()+grown, 0)), 0)
	function = syntax.Within(function, syntax.Range(written[0].From, written[len(written)-1].To), fixed.All().To)
	for k, c := range t.Carried {
		switch {
		case !keepsStatements(c, fixed, written[k]) || misindented(fixed) > misindented(t.before):
			return "the twin's statements or indentation would not come out whole"
		case c.AddsLines() && followsDecorator(c.Twin, c.At) && !followsDecorator(c.New, c.Inserted.From):
			return "the edit would come between a decorator of the twin and what it decorates"
		case c.AddsLines() && cellsBeside(c.Old, c.Deleted.From) != cellsBeside(c.Twin, c.At):
			return "the twin's rows have other columns"
		case repeats(fixed, written[k]) && !repeats(c.New, c.Inserted):
			return "the twin has a part of the edit already"
		}
		if whyNot := strandedVariable(t.Match, c, fixed, function, written[k]); whyNot != "" {
			return whyNot
		}
	}
	return ""
}

func followsDecorator(f *syntax.File, at int32) bool {
	last := at - 1
	if last >= 0 && f.Bracket(last) < 0 { // Its arguments may take several lines.
		last = f.Openers[last]
	}
	return last >= 0 && f.IsOnPragma(last)
}

// cellsBeside counts those of the row, such as {"name", 2, true}, that begins at a token or else ends before it.
func cellsBeside(f *syntax.File, at int32) int {
	if at >= 2 && f.Is(at-1, ",") && f.Bracket(at-2) < 0 {
		at = max(f.Openers[at-2], 0)
	}
	if at == f.All().To || f.Bracket(at) <= 0 || !f.StartsLine(at) || !f.Is(f.Closer(at)+1, ",") {
		return 0
	}
	return 1 + f.Commas(syntax.Range(at+1, f.Closer(at)-1))
}

// findWritten returns where each edit's tokens stand in the fixed part. It fails unless that has just the tokens that
// the merge should give.
func (t trial) findWritten(names *Names) (written []code.Span, ok bool) {
	var wanted []uint32
	keep := func(s code.Span) {
		for _, kept := range t.Twin.Slice(s) {
			wanted = append(wanted, kept.Hash)
		}
	}
	done := t.part.From
	for _, c := range t.Carried {
		if c.At < done {
			return nil, false
		}
		keep(syntax.Range(done, c.At))
		written = append(written, syntax.Range(int32(len(wanted)), int32(len(wanted))+c.Inserted.Len()))
		for i := c.Inserted.From; i < c.Inserted.To; i++ {
			hash := c.New.Tokens[i].Hash
			if known, ok := names.translate(c, i); ok {
				hash = t.Twin.Tokens[known.at].Hash
			}
			wanted = append(wanted, hash)
		}
		done = c.Counterpart(c.Deleted).To
	}
	keep(syntax.Range(done, t.part.To))
	return written, slices.EqualFunc(wanted, t.fixed.Tokens, func(h uint32, k token.Token) bool { return h == k.Hash })
}

// keepsStatements reports whether the written tokens are in strings, on lines and in blocks as in the edited copy.
func keepsStatements(c match.Candidate, fixed *syntax.File, written code.Span) bool {
	for k := range written.Len() {
		own, theirs := c.Inserted.From+k, written.From+k
		isInString := c.New.ContinuesString(own)
		keepsGap := !isInString || k == 0 || slices.Equal(c.New.GapBefore(own), fixed.GapBefore(theirs))
		if isInString && !fixed.ContinuesString(theirs) || !keepsGap || k > 0 && c.New.Step(own) != fixed.Step(theirs) {
			return false
		}
	}
	return c.Language().IsWords() || keepsBody(c, fixed, written)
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
	for i := c.Deleted.From; i < c.Deleted.To; i++ {
		theirs := c.InTwin(i)
		isField := c.Old.StartsLine(i) && c.Old.Is(c.Old.Openers[i]-1, lang.StructWord) && !c.Inserts(c.Old.Tokens[i])
		if isField && m.Twin.Names()[syntax.NameKey{Hash: m.Twin.Tokens[theirs].Hash, IsMember: true}] != nil {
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

// repeats reports whether some tokens say again what can be said only once: a label, a case, a variable or a line.
func repeats(f *syntax.File, s code.Span) bool {
	isCaseValue := func(k int32) bool {
		return (f.Is(k+1, ",") || f.Is(k+1, ":")) && f.Bracket(k) == 0 && f.Is(f.LineOf(k).From, lang.CaseWord)
	}
	isNewVariable := func(k int32) bool { // The clauses of a switch share their braces.
		return f.StartsLine(k) && f.Is(k+1, lang.ShortDeclarer) && !f.Is(f.Openers[k]+1, lang.CaseWord)
	}
	for i := s.From; i < s.To; i++ {
		for _, isUnique := range [...]func(int32) bool{f.IsLabel, isCaseValue, isNewVariable} {
			opener := f.Openers[i]
			isRival := func(k int32) bool { return k != i && f.Openers[k] == opener && isUnique(k) }
			if opener >= 0 && isUnique(i) && f.HasWhere(syntax.Range(opener, f.Closer(opener)), f.Key(i), isRival) {
				return true
			}
		}
	}
	if s.Len() == 0 || s.From == 0 || !f.StartsLine(s.From) {
		return false
	}
	line := f.LineOf(s.From)
	return line.To <= s.To && line.Len() > 1 && syntax.SameTexts(f.Slice(line), f.Slice(f.LineOf(s.From-1)))
}
