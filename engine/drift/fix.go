package drift

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// fix merges the update into the twin, or says why that would not come out whole.
func (m *match) fix() (fixes []Fix, whyNot string) {
	if whyNot := m.obstacle(); whyNot != "" {
		return nil, whyNot
	}
	for _, c := range m.carried {
		fixes = append(fixes, m.splice(c))
	}
	text, ok := applied(m.twin.Src, fixes)
	if !ok {
		return nil, "two of the edits conflict in the twin"
	}
	fixed := parseAs(m.twin.Path, text, m.twin.Language)
	if whyNot := m.flawIn(fixed); whyNot != "" {
		return nil, whyNot
	}
	imports, ok := m.importFixes(fixed)
	fixes = append(imports, fixes...)
	slices.SortStableFunc(fixes, func(a, b Fix) int { return cmp.Or(a.Line-b.Line, a.Count-b.Count) })
	if _, fits := applied(m.twin.Src, fixes); !ok || !fits {
		return nil, "the twin's imports would need more than a line added or dropped"
	}
	return fixes, ""
}

// applied fails unless the fixes are in order, and do not overlap.
func applied(src []byte, fixes []Fix) (text []byte, ok bool) {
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
func (m *match) obstacle() string {
	switch {
	case m.twin.Language.IsNotebook():
		return "the twin is in a notebook"
	case m.isExpectation() && each(func(c candidate) bool { return c.writesValue() })(m):
		return "the twin may test other values"
	case m.leftOver != "":
		return m.leftOver
	case m.nameFault.kind != noFault:
		return m.nameFault.String()
	case m.isPlumbing() || slices.ContainsFunc(m.carried, candidate.changesHeader) && !m.language().HasOptionalTypes():
		return "the twin's callers would have to change too"
	}
	for _, c := range m.carried {
		if whyNot := m.obstacleTo(c); whyNot != "" {
			return whyNot
		}
	}
	return ""
}

func (m *match) obstacleTo(c candidate) string {
	adds := func(use token.Use) bool { return c.new.uses(c.inserted, use) && !c.old.uses(c.deleted, use) }
	above := span(m.theirs.From, max(c.at, m.theirs.From))
	switch {
	case !c.canPair(c.anchored()):
		return "the twin has other code beside that place"
	case !c.addsLines() && c.old.isInSignature(c.deleted.From) != c.twin.isInSignature(c.at):
		return "only one of the two places is in a function's signature"
	case c.hasOtherCallee() || c.usesResultOfOtherCall():
		return "the twin calls another function there"
	case c.namesOtherSubject():
		return "the twin has another name there, which the edit may not suit"
	case m.passesOtherType(c):
		return "the twin's variable has another type"
	case c.redeclares():
		return "the twin shares that declaration already"
	case c.old.opener(c.deleted.From) != c.twin.opener(c.at) && !c.language().IsWords() && c.changesStructure():
		return "the twin stands within other brackets"
	case c.old.continuesString(c.deleted.From) != c.twin.continuesString(c.at):
		return "only one of the two places is within a string"
	case c.losesComment():
		return "the twin has a comment of its own there"
	case adds(token.Returns) && !m.returnsAlike(c):
		return "the twin returns another type"
	case adds(token.Waits) && !m.twin.uses(m.theirs.Span, token.Waits) && c.old.uses(c.before.Span, token.Waits):
		return "the twin is not asynchronous"
	case adds(token.Jumps) && !c.new.uses(c.inserted, token.Repeats) && c.new.isInLoop(c.inserted.From) && !m.twin.isInLoop(c.at):
		return "the twin is not in a loop"
	case c.new.uses(c.inserted, token.Self) && !m.twin.uses(above, token.Self) && !m.twin.isInContainer(m.theirs) && c.new.isInContainer(c.after):
		return "the twin is no method"
	}
	return ""
}

// changesStructure reports whether the edit does more than change an expression within one line.
func (e *edit) changesStructure() bool {
	writesLines := e.inserted.Len() > 0 && e.new.Line(e.inserted.From) != e.new.Line(e.inserted.To-1)
	return e.addsLines() || e.newLines.Len() == 0 || writesLines || e.old.commas(e.deleted) != e.new.commas(e.inserted)
}

// isInLoop goes by the lines above a token that are indented less and less.
func (f *file) isInLoop(at int32) bool {
	at = min(at, f.All().To-1)
	width := max(len(f.Indent(at)), len(f.Indent(max(at-1, 0))))
	for i := at - 1; i >= 0 && width > 0; i-- {
		if indent := len(f.Indent(i)); f.StartsLine(i) && indent < width && !f.is(i, "{") && !f.is(i, "#") {
			line := f.OnLines(f.Line(i), 1)
			if f.uses(line, token.Repeats) || f.is(i, "case") || f.is(i, "default") {
				return true
			}
			width = indent
		}
	}
	return false
}

// returnsAlike reports whether the two functions, or the closures that the edit is in, have the same result type.
func (m *match) returnsAlike(c candidate) bool {
	own, theirs := c.old.resultAt(c.deleted.From, c.before), m.twin.resultAt(c.at, m.theirs)
	return slices.EqualFunc(own, theirs, func(a, b token.Token) bool {
		return sameText(a, b) || a.Kind == token.Local && b.Kind == token.Local
	})
}

// resultAt returns the words of the innermost header above a token that say what a return there must give.
func (f *file) resultAt(at int32, s scope) []token.Token {
	h := f.headerOf(s)
	result := slices.Clone(f.Slice(span(min(max(h.parameters.To, h.name+1), h.end), h.end)))
	for i := h.name - 1; i >= s.From && (f.Tokens[i].Kind == token.Type || f.is(i, "*")); i-- {
		result = append(result, f.Tokens[i])
	}
	for block := f.openers[at]; block > h.end; block = f.openers[block] {
		if closure, ok := f.closureResult(block); ok {
			result = slices.Clone(f.Slice(closure))
			break
		}
	}
	return slices.DeleteFunc(result, func(t token.Token) bool { return t.Kind == token.Punctuation })
}

// closureResult returns what stands between a closure's parameters and its brace.
func (f *file) closureResult(brace int32) (code.Span, bool) {
	for i := f.OnLines(f.Line(brace), 1).From; i < brace && f.is(brace, "{"); i++ {
		if f.Tokens[i].Use() == token.Declares && f.is(i+1, "(") && f.closer(i+1) < brace {
			return span(f.closer(i+1), brace), true
		}
		if f.is(i, "=>") && i+1 == brace && f.is(i-1, ")") && f.Language.HasOptionalTypes() {
			return span(i, brace), true
		}
	}
	return code.Span{}, false
}
