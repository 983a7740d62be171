// Package fix writes the edits of a match at its twin, in the twin's names, or says why it cannot.
package fix

import (
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Hunk replaces Count lines of the twin's file, which may be none, from line number Line with the lines in Text.
type Hunk struct {
	Line, Count int
	Text        []byte
}

// Make merges the update into the twin, or says why that would not come out whole.
func Make(m *match.Match, names *Names) (fixes []Hunk, whyNot string) {
	if whyNot := obstacle(m, names); whyNot != "" {
		return nil, whyNot
	}
	for _, c := range m.Carried {
		fixes = append(fixes, splice(c, names))
	}
	if !areInOrder(fixes) {
		return nil, "two of the edits conflict in the twin"
	}
	t := newTrial(m, fixes)
	if whyNot := t.flaw(names); whyNot != "" {
		return nil, whyNot
	}
	imports, ok := t.importFixes(names, fixes)
	fixes = append(imports, fixes...)
	slices.SortStableFunc(fixes, func(a, b Hunk) int { return cmp.Or(a.Line-b.Line, a.Count-b.Count) })
	if !ok || !areInOrder(fixes) {
		return nil, "the twin's imports would need more than a line added or dropped"
	}
	return fixes, ""
}

func areInOrder(fixes []Hunk) bool {
	for i := 1; i < len(fixes); i++ {
		if fixes[i].Line < fixes[i-1].Line+fixes[i-1].Count {
			return false
		}
	}
	return true
}

// obstacle returns what stands against a fix before it is made, or "".
func obstacle(m *match.Match, names *Names) string {
	changesCallers := func(c match.Candidate) bool {
		return c.ChangesHeader() && (c.ChangesItemCount() || !c.Language().HasOptionalTypes())
	}
	switch {
	case m.Twin.Language.IsNotebook():
		return "the twin is in a notebook"
	case m.CallsTwin() || m.MendsSlip():
		return "the edit suits only the edited copy"
	case m.IsTest && m.ChangesOnlyLiterals() && !m.HasSameLines():
		return "the twin may test other values"
	case m.LeftOver != "":
		return m.LeftOver
	case names.Fault.Kind != NoFault:
		return names.Fault.String()
	case m.Any(changesCallers):
		return "the twin's callers would have to change too"
	}
	for _, c := range m.Carried {
		if whyNot := obstacleTo(m, c, names); whyNot != "" {
			return whyNot
		}
	}
	return ""
}

func obstacleTo(m *match.Match, c match.Candidate, names *Names) string {
	adds := func(use token.Use) bool { return c.New.Uses(c.Inserted, use) && !c.Old.Uses(c.Deleted, use) }
	lacks := func(use token.Use) bool {
		return adds(use) && c.Old.Uses(c.Before.Span, use) && !m.Twin.Uses(m.Theirs.Span, use)
	}
	jumpsOutOfLoop := adds(token.Jumps) && !c.New.Uses(c.Inserted, token.Repeats) && isInLoop(c.New, c.Inserted.From)
	changesStructure := c.AddsLines() || c.DeletesLines() || c.Changed().Count > 1 || c.ChangesItemCount()
	switch {
	case !c.CanPair(c.Anchored()):
		return "the twin has other code beside that place"
	case !c.AddsLines() && c.ChangesHeader() != (m.Theirs.Function != nil && c.At <= m.Twin.HeaderOf(m.Theirs).End):
		return "only one of the two places is in a function's signature"
	case c.HasOtherCallee():
		return "the twin calls another function there"
	case names.touchesOtherName(c):
		return "the twin has another name there, which the edit may not suit"
	case passesOtherType(c, names):
		return "the twin's variable has another type"
	case redeclares(c):
		return "the twin shares that declaration already"
	case c.Old.Opener(c.Deleted.From) != c.Twin.Opener(c.At) && !c.Language().IsWords() && changesStructure:
		return "the twin stands within other brackets"
	case c.Old.ContinuesString(c.Deleted.From) != c.Twin.ContinuesString(c.At):
		return "only one of the two places is within a string"
	case losesComment(c):
		return "the twin has a comment of its own there"
	case adds(token.Returns) && !returnsAlike(m, c):
		return "the twin returns another type"
	case lacks(token.Waits):
		return "the twin is not asynchronous"
	case jumpsOutOfLoop && !isInLoop(m.Twin, c.At):
		return "the twin is not in a loop"
	case adds(token.Self) && isInContainer(c.New, c.After) && !isInContainer(m.Twin, m.Theirs):
		return "the twin is no method"
	}
	return ""
}

// isInLoop goes by the lines above a token that are indented less and less.
func isInLoop(f *syntax.File, at int32) bool {
	at = min(at, f.All().To-1)
	width := max(len(f.Indent(at)), len(f.Indent(max(at-1, 0))))
	for i := at - 1; i >= 0 && width > 0; i-- {
		mayBeHeader := f.StartsLine(i) && !f.Is(i, "{") && !f.Is(i, lang.DirectiveMark)
		if indent := len(f.Indent(i)); mayBeHeader && indent < width {
			if f.Uses(f.LineOf(i), token.Repeats) || f.Is(i, lang.CaseWord) || f.Is(i, lang.DefaultWord) {
				return true
			}
			width = indent
		}
	}
	return false
}

// returnsAlike reports whether the two functions, or the closures that the edit is in, have the same result type.
func returnsAlike(m *match.Match, c match.Candidate) bool {
	own, theirs := resultAt(c.Old, c.Deleted.From, c.Before), resultAt(m.Twin, c.At, m.Theirs)
	return slices.EqualFunc(own, theirs, func(a, b token.Token) bool {
		return syntax.SameText(a, b) || a.Kind == token.Local && b.Kind == token.Local
	})
}

// resultAt returns the words of the innermost header above a token that say what a return there must give.
func resultAt(f *syntax.File, at int32, s syntax.Scope) []token.Token {
	h := f.HeaderOf(s)
	result := slices.Clone(f.Slice(syntax.Range(min(max(h.Parameters.To, h.Name+1), h.End), h.End)))
	for i := h.Name - 1; i >= s.From && (f.Tokens[i].Kind == token.Type || f.Is(i, "*")); i-- {
		result = append(result, f.Tokens[i])
	}
	for block := f.Openers[at]; block > h.End; block = f.Openers[block] {
		if closure, ok := closureResult(f, block); ok {
			result = slices.Clone(f.Slice(closure))
			break
		}
	}
	return slices.DeleteFunc(result, func(t token.Token) bool { return t.Kind == token.Punctuation })
}

// closureResult returns what stands between a closure's parameters and its brace.
func closureResult(f *syntax.File, brace int32) (code.Span, bool) {
	for i := f.LineOf(brace).From; i < brace && f.Is(brace, "{"); i++ {
		if f.Tokens[i].Use() == token.Declares && f.Is(i+1, "(") && f.Closer(i+1) < brace {
			return syntax.Range(f.Closer(i+1), brace), true
		}
		if f.Is(i, lang.LambdaArrow) && i+1 == brace && f.Is(i-1, ")") && f.Language.HasOptionalTypes() {
			return syntax.Range(i, brace), true
		}
	}
	return code.Span{}, false
}
