// Package fix writes the edits of a match at its twin, in the twin's names, or says why it cannot.
package fix

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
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
	text, ok := applied(m.Twin.Src, fixes)
	if !ok {
		return nil, "two of the edits conflict in the twin"
	}
	fixed := syntax.ParseAs(m.Twin.Path, text, m.Twin.Language)
	if whyNot := flawIn(m, names, fixed); whyNot != "" {
		return nil, whyNot
	}
	imports, ok := importFixes(m, names, fixed)
	fixes = append(imports, fixes...)
	slices.SortStableFunc(fixes, func(a, b Hunk) int { return cmp.Or(a.Line-b.Line, a.Count-b.Count) })
	if _, fits := applied(m.Twin.Src, fixes); !ok || !fits {
		return nil, "the twin's imports would need more than a line added or dropped"
	}
	return fixes, ""
}

// applied fails unless the fixes are in order, and do not overlap.
func applied(src []byte, fixes []Hunk) (text []byte, ok bool) {
	lines := bytes.SplitAfter(src, []byte("\n"))
	done := 0
	for _, fix := range fixes {
		if fix.Line < done || fix.Line+fix.Count > len(lines) {
			return nil, false
		}
		text = slices.Concat(text, slices.Concat(lines[done:fix.Line]...), fix.Text)
		done = fix.Line + fix.Count
	}
	return append(text, slices.Concat(lines[done:]...)...), true
}

// obstacle returns what stands against a fix before it is made, or "".
func obstacle(m *match.Match, names *Names) string {
	switch {
	case m.Twin.Language.IsNotebook():
		return "the twin is in a notebook"
	case m.IsExpectation() && m.All(match.Candidate.WritesValue):
		return "the twin may test other values"
	case m.LeftOver != "":
		return m.LeftOver
	case names.Fault.Kind != NoFault:
		return names.Fault.String()
	case m.IsPlumbing() || m.ChangesSignature() && !m.Language().HasOptionalTypes():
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
	above := syntax.Range(m.Theirs.From, max(c.At, m.Theirs.From))
	jumpsOutOfLoop := adds(token.Jumps) && !c.New.Uses(c.Inserted, token.Repeats) && isInLoop(c.New, c.Inserted.From)
	usesOwnObject := c.New.Uses(c.Inserted, token.Self) && isInContainer(c.New, c.After)
	switch {
	case !c.CanPair(c.Anchored()):
		return "the twin has other code beside that place"
	case !c.AddsLines() && c.Old.IsInSignature(c.Deleted.From) != c.Twin.IsInSignature(c.At):
		return "only one of the two places is in a function's signature"
	case c.HasOtherCallee() || usesResultOfOtherCall(c):
		return "the twin calls another function there"
	case namesOtherSubject(c):
		return "the twin has another name there, which the edit may not suit"
	case passesOtherType(c, names):
		return "the twin's variable has another type"
	case redeclares(c):
		return "the twin shares that declaration already"
	case c.Old.Opener(c.Deleted.From) != c.Twin.Opener(c.At) && !c.Language().IsWords() && changesStructure(c.Edit):
		return "the twin stands within other brackets"
	case c.Old.ContinuesString(c.Deleted.From) != c.Twin.ContinuesString(c.At):
		return "only one of the two places is within a string"
	case losesComment(c):
		return "the twin has a comment of its own there"
	case adds(token.Returns) && !returnsAlike(m, c):
		return "the twin returns another type"
	case adds(token.Waits) && !m.Twin.Uses(m.Theirs.Span, token.Waits) && c.Old.Uses(c.Before.Span, token.Waits):
		return "the twin is not asynchronous"
	case jumpsOutOfLoop && !isInLoop(m.Twin, c.At):
		return "the twin is not in a loop"
	case usesOwnObject && !m.Twin.Uses(above, token.Self) && !isInContainer(m.Twin, m.Theirs):
		return "the twin is no method"
	}
	return ""
}

// changesStructure reports whether the edit does more than change an expression within one line.
func changesStructure(e *edit.Edit) bool {
	writesLines := e.Inserted.Len() > 0 && e.New.Line(e.Inserted.From) != e.New.Line(e.Inserted.To-1)
	return e.AddsLines() || e.DeletesLines() || writesLines || e.ChangesItemCount()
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
