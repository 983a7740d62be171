package drift

import (
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// senseRules know the twins at which an edit makes no sense, however alike they are. Those get a hint at most.
var senseRules = []struct {
	*rule
	applies func(*match) bool
}{
	{&rule{"idiom-hint", "many places look like this"}, func(m *match) bool { return m.isInIdiom }},
	{&rule{"other-callee", "the twin calls another function there"}, func(m *match) bool { return m.hasOtherCallee() }},
	{&rule{"lacks-name", "the twin lacks a name that the edit uses"}, func(m *match) bool { return m.nameFault.kind == missing }},
	{&rule{"plumbing", "it follows from a change to the function's own signature"}, (*match).isPlumbing},
	{&rule{"new-feature", "it uses a field, constant or type that this change introduces"}, (*match).usesNewDeclaration},
	{&rule{"fork", "the edited function got a new name, and so may be meant to differ"}, (*match).isFork},
	{&rule{"prose", "it is in prose or data, where copies often differ on purpose"}, func(m *match) bool { return m.language().Content() >= token.Prose }},
	{&rule{"settings", "it is in settings, which often differ on purpose"}, (*match).isLooseSetting},
	{&rule{"next-row", "the twin is only a neighbouring line"}, func(m *match) bool { return m.isNextRow() }},
	{&rule{"annotation", "it only changes an annotation"}, each(candidate.isAnnotation)},
	{&rule{"expectation", "it changes what a test expects or is given"}, (*match).isExpectation},
	{&rule{"row", "it adds or deletes a row of a list, or a declaration"}, each(candidate.isRow)},
	{&rule{"no-fit", "the edit does not fit there as it is, and the functions differ"}, (*match).fitsBadly},
}

// each makes a rule that holds if a test does for every carried edit.
func each(test func(candidate) bool) func(*match) bool {
	return func(m *match) bool {
		return !slices.ContainsFunc(m.carried, func(c candidate) bool { return !test(c) })
	}
}

// senseRule returns the first that applies, or nil.
func (m *match) senseRule() *rule {
	for _, r := range senseRules {
		if r.applies(m) {
			return r.rule
		}
	}
	return nil
}

// hasOtherCallee reports whether the edit changes which arguments a function gets, and the twin calls another.
func (c candidate) hasOtherCallee() bool {
	own, theirs := c.old.callee(c.deleted.From), c.twin.callee(c.at)
	if own < 0 || c.old.namesFunction(own) {
		return false
	}
	if theirs >= 0 && c.callsAlike(own, theirs) {
		return false
	}
	isEmpty := func(f *file, s code.Span) bool {
		return s.Len() == 0 && f.bracket(s.From-1) > 0 && f.closer(s.From-1) == s.From
	}
	return c.old.commas(c.deleted) != c.new.commas(c.inserted) || isEmpty(c.old, c.deleted) || isEmpty(c.new, c.inserted) || c.changesOnlyLiterals()
}

// callsAlike reports whether two calls name the same function. Each file, or each class, may define its own.
func (c candidate) callsAlike(own, theirs int32) bool {
	if !sameText(c.old.Tokens[own], c.twin.Tokens[theirs]) {
		return false
	}
	isFree := !c.old.isSelected(own) || c.old.receiver(own) >= 0 && c.old.Tokens[c.old.receiver(own)].Use() == token.Self
	isNamed := func(f code.Function) bool { return f.Name == string(c.old.Text(own)) }
	return !isFree || c.twin.Path == c.new.Path || !slices.ContainsFunc(c.twin.Functions, isNamed) || !slices.ContainsFunc(c.new.Functions, isNamed)
}

// commas counts those that part the items of the list in which some tokens begin.
func (f *file) commas(s code.Span) int {
	count := 0
	for i := s.From; i < s.To; i++ {
		if f.is(i, ",") && f.openers[i] == f.openers[s.From] {
			count++
		}
	}
	return count
}

// changesOnlyLiterals reports whether the edit leaves all words, keywords and operators as they are.
func (e *edit) changesOnlyLiterals() bool {
	codeOf := func(f *file, s code.Span) []uint32 {
		var hashes []uint32
		for i := s.From; i < s.To; i++ {
			t := f.Tokens[i]
			if t.Kind > token.Punctuation && t.Kind != token.String && t.Kind != token.Number && !f.isInString(i) {
				hashes = append(hashes, t.Hash)
			}
		}
		return hashes
	}
	return !e.onlyIndents() && slices.Equal(codeOf(e.old, e.deleted), codeOf(e.new, e.inserted))
}

// changesHeader reports whether the edit is in its function's signature, so that callers may have to follow.
func (c candidate) changesHeader() bool {
	h := c.old.headerOf(c.before)
	return c.before.function != nil && c.deleted.From <= h.end && c.oldLines.From < h.end && c.oldLines.To > h.name
}

// isPlumbing reports whether the function gains or loses a parameter or a result, and the twin's has not.
func (m *match) isPlumbing() bool {
	if m.before.function == nil || m.after.function == nil || m.isInSameFunction() {
		return false
	}
	before, after, theirs := m.old.arity(m.before), m.new.arity(m.after), m.twin.arity(m.theirs)
	if before == after || theirs == after && m.isTwinEdited() {
		return false
	}
	if after.parameters <= before.parameters && after.results <= before.results && m.whole.similarity >= sameFunctions {
		return false // A copy can drop the same.
	}
	return before.results != after.results || slices.ContainsFunc(m.carried, candidate.changesHeader)
}

// An arity counts a function's parameters, and the commas among its results.
type arity struct {
	parameters, results int
}

func (f *file) arity(s scope) arity {
	h := f.headerOf(s)
	var a arity
	if h.parameters.Len() > 0 {
		a.parameters = f.commas(span(h.parameters.From, h.parameters.To-1)) + 1
	}
	if h.parameters.To > 0 && f.is(h.parameters.To+1, "(") {
		a.results = f.commas(span(h.parameters.To+2, f.closer(h.parameters.To+1)))
	}
	return a
}

// usesNewDeclaration spares a new function, since a fix often comes with a helper, and a twin that has got the name too.
func (m *match) usesNewDeclaration() bool {
	for i := m.inserted.From; i < m.inserted.To; i++ {
		t := m.new.Tokens[i]
		if m.judge.declared[t.Hash] && !m.new.is(i+1, "(") && !m.old.mentions(t.Hash) && !holds(m.twin.Slice(m.theirs.Span), t) {
			return m.isCode() && m.before.function != nil
		}
	}
	return false
}

func (m *match) isFork() bool {
	return m.before.function != nil && m.after.function != nil && m.before.name() != m.after.name() && m.theirs.name() == m.before.name()
}

// isLooseSetting spares a passage that another file has nearly word for word.
func (m *match) isLooseSetting() bool {
	return !m.isCode() && (m.twin.Path == m.new.Path || m.overall < sameFunctions)
}

func (m *match) isCode() bool {
	return m.language().Content() == token.Code && !m.language().IsWords()
}

func (m *match) fitsBadly() bool {
	return m.whyNoFix != "" && m.whole.similarity < alikeFunctions
}

func (c candidate) isNextRow() bool {
	theirs, own := c.twinPlace(), c.changed()
	return theirs.Path == own.Path && max(theirs.Line-place.End(own), own.Line-place.End(theirs)) < rowLines
}

// isAnnotation reports whether the edit only changes decorators or attributes, or types that the language ignores.
func (c candidate) isAnnotation() bool {
	if c.onlyIndents() {
		return false
	}
	inserted := c.new.isAnnotation(c.inserted, c.after, c.language())
	return inserted && c.old.isAnnotation(c.deleted, c.before, c.language())
}

func (f *file) isAnnotation(s code.Span, in scope, language *token.Language) bool {
	for i := s.From; i < s.To; i++ {
		first := f.OnLines(f.Line(i), 1).From
		isDecorator := f.is(first, "#") && f.is(first+1, "[") || f.is(first, "@") && !f.is(first+2, "=") && !f.is(first+2, ".") || f.is(first, "@") && i < in.From
		if !isDecorator && !(language.HasOptionalTypes() && f.isInType(i, in)) {
			return false
		}
	}
	return true
}

// isInType reports whether a token is in a function's header, in a cast, or in the type of a variable that is declared.
func (f *file) isInType(i int32, in scope) bool {
	if in.function != nil && i >= in.From && i < f.headerOf(in).end {
		return true
	}
	line := f.OnLines(f.Line(i), 1)
	for k := i; k >= line.From && !f.is(k, "="); k-- {
		isDeclaration := k-1 == line.From && f.opener(k) == 0 || k >= 2 && f.Tokens[k-2].Use() == token.Declares && !f.is(k-2, "lambda")
		if f.is(k, ":") && isDeclaration && f.Tokens[k-1].IsWord() || f.is(k, "as") && f.depths == nil {
			return true
		}
		if f.is(k, ":") && k >= 3 && f.Tokens[k-3].Use() == token.Self && k-3 == line.From {
			return true
		}
	}
	return false
}

func (m *match) isTest() bool {
	return m.judge.isTestFile(m.new.Path) || m.after.function != nil && slices.Contains(partsOf([]byte(m.after.name())), "test")
}

func (m *match) isExpectation() bool {
	return m.isTest() && !m.isSameTest() && each(func(c candidate) bool { return c.changesOnlyLiterals() || c.changesCheck() })(m)
}

// isSameTest reports whether a test was copied as it is to another file, where it tries another implementation.
func (m *match) isSameTest() bool {
	isNamedAlike := strings.Contains(m.theirs.name(), m.before.name()) || strings.Contains(m.before.name(), m.theirs.name())
	return m.twin.Path != m.new.Path && isNamedAlike && m.whole.similarity >= sameFunctions
}

// changesCheck reports whether the edit adds or deletes an assertion, or changes the values in one.
func (e *edit) changesCheck() bool {
	asserts := func(f *file, s code.Span) bool {
		return slices.ContainsFunc(f.Slice(s), func(t token.Token) bool { return t.Asserts(f.Src) })
	}
	if asserts(e.old, e.deleted) != asserts(e.new, e.inserted) {
		return !slices.ContainsFunc(e.insertedTokens(), token.Token.Decides) || e.writesValue()
	}
	statement := e.oldLines
	for statement.From > 0 && e.old.opener(statement.From) != 0 && e.old.isLiteral(e.old.openers[statement.From]) {
		statement.From = e.old.OnLines(e.old.Line(e.old.openers[statement.From]), 1).From
	}
	hasValue := slices.ContainsFunc(e.deletedTokens(), isValue) || slices.ContainsFunc(e.insertedTokens(), isValue)
	return hasValue && !asserts(e.old, e.deleted) && asserts(e.old, statement)
}

func isValue(t token.Token) bool {
	return t.Kind == token.String || t.Kind == token.Number || t.Kind == token.Type
}

// writesValue reports whether the edit writes a literal or a constant that it did not find there.
func (e *edit) writesValue() bool {
	return slices.ContainsFunc(e.insertedTokens(), func(t token.Token) bool { return isValue(t) && !holds(e.deletedTokens(), t) })
}

// isRow reports whether the edit adds or deletes whole items of a list that are no arguments, and no fields of one type.
func (c candidate) isRow() bool {
	f, rows := c.new, c.inserted
	if rows.Len() == 0 {
		f, rows = c.old, c.deleted
	} else if c.deleted.Len() > 0 {
		return false
	}
	if c.addsLines() && c.before.function == nil && c.after.function == nil && !c.language().IsWords() && f.declaresOnly(rows) {
		return true
	}
	if !f.StartsLine(rows.From) && !f.StartsLine(rows.From+1) || f.opener(rows.From) == 0 || !f.isLiteral(f.openers[rows.From]) || f.commas(rows) == 0 {
		return false
	}
	return f.callee(rows.From) < 0 || f.opener(rows.From) == '{' && !f.isLabel(rows.From)
}

// declaresOnly reports whether lines outside any function only declare something, such as a constant or a field.
func (f *file) declaresOnly(lines code.Span) bool {
	isCall := func(i int32) bool { return f.Tokens[i].IsWord() && f.is(i+1, "(") }
	for i := lines.From; i < lines.To; i++ {
		if f.Tokens[i].Decides() || f.StartsLine(i) && isCall(i) || f.isSelected(i) && isCall(i) {
			return false
		}
	}
	return true
}
