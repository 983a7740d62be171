package units

import (
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// A scope is tokens[from:to]: a file, or the inside of some brackets.
type scope struct {
	from, to int
	depth    int
	isList   bool // A comma ends a statement.
}

// declaredFunctions splits a scope into statements, and returns those that are functions, or else the functions in
// them.
func (c *cutting) declaredFunctions(s scope) []Unit {
	var units []Unit
	for first := s.from; first < s.to && s.depth < maxNesting; {
		if c.tokens[first].Kind <= lang.Import {
			first++
			continue
		}
		end := c.statementEnd(first, s)
		units = append(units, c.functionsOf(Unit{first, end, -1}, s.depth)...)
		first = end
	}
	return units
}

func (c *cutting) functionsOf(statement Unit, depth int) []Unit {
	var form form
	form, statement.Name = c.readStatement(statement.First, statement.End)
	if form == isFunction && statement.Name >= 0 {
		return []Unit{statement}
	}
	inner := c.functionsInside(statement, form == isContainer, depth)
	if form == isOther || form == isContainer {
		return inner
	}
	// A closure or a property may only wrap functions, as a module or a test suite does.
	if mostlyCover(inner, statement) || c.holdsLongFunction(inner) {
		return inner
	}
	return []Unit{statement}
}

func (c *cutting) holdsLongFunction(units []Unit) bool {
	for _, u := range units {
		if u.Name >= 0 && c.tokens[u.End-1].Line-c.tokens[u.First].Line >= longFunctionLines {
			return true
		}
	}
	return false
}

func (c *cutting) functionsInside(statement Unit, isContainer bool, depth int) []Unit {
	var units []Unit
	for i := statement.First; i < statement.End; i = c.pastBrackets(i) {
		m := c.mark(i)
		if m == ':' && isContainer && c.Offside && i+1 < statement.End && c.startsLine(i+1) { // A body without braces.
			return c.declaredFunctions(scope{from: i + 1, to: statement.End, depth: depth + 1})
		}
		if lang.CloserOf(m) == 0 {
			continue
		}
		inside := scope{from: i + 1, to: min(c.pastBrackets(i), statement.End), depth: depth + 1}
		if inside.to > inside.from && lang.IsCloser(c.mark(inside.to-1)) && int(c.partner[inside.to-1]) == i {
			inside.to--
		}
		inside.isList = m != '{' || c.BareFunctions && !isContainer
		units = append(units, c.declaredFunctions(inside)...)
	}
	return units
}

func (c *cutting) startsLine(i int) bool {
	_, isFirst := indentOf(c.tokens[i], c.src)
	return isFirst
}

// past returns the next token that is no comment, after this one and after any brackets or type parameters that it
// opens.
func (c *cutting) past(i, to int) int {
	i = c.groupEnd(i, to)
	for i < to && c.tokens[i].Kind == lang.Comment {
		i++
	}
	return i
}

func (c *cutting) groupEnd(first, to int) int {
	// "a < b" compares, and "a<b>" does not.
	if c.mark(first) != '<' || first+1 == to || c.src[c.tokens[first].End] == ' ' {
		return min(c.pastBrackets(first), to)
	}
	open := 0
	for i, steps := first, 0; i < to && steps < maxTypeTokens; i, steps = c.pastBrackets(i), steps+1 {
		switch m := c.mark(i); {
		case m == '<':
			open++
		case m == '>' && open == 1:
			return i + 1
		case m == '>':
			open--
		case m == ';' || c.says(i, "&&") || c.says(i, "||") || c.is(i, lang.RoleFunction):
			return first + 1
		}
	}
	return first + 1
}

func (c *cutting) statementEnd(first int, s scope) int {
	indent, isFirst := indentOf(c.tokens[first], c.src)
	if !isFirst {
		indent = -1
	}
	for i := first; ; {
		end, next := c.groupEnd(i, s.to), c.past(i, s.to)
		m := c.mark(i)
		isSeparator := m == ';' || m == ',' && s.isList
		if next == s.to || isSeparator || c.tokens[next].Kind == lang.Import || !c.goesOn(end-1, next, indent) {
			return end
		}
		i = next
	}
}

// goesOn reports whether the next token belongs to the same statement as the last one. The statement's first line has
// that indentation, which is negative if the statement does not begin the line.
func (c *cutting) goesOn(last, next, indent int) bool {
	columns, isOnNewLine := indentOf(c.tokens[next], c.src)
	closesBlock := c.mark(last) == '}'
	switch {
	case c.needsMore(last) || c.joinsBack(next):
		return true
	case !isOnNewLine:
		const declares = lang.RoleFunction | lang.RoleContainer | lang.RoleVariable
		return !closesBlock || !c.tokens[next].IsWord() && !c.is(next, declares)
	case closesBlock && !c.Offside:
		return c.Variables != "" && (c.says(next, "get") || c.says(next, "set"))
	}
	isDeeper := indent >= 0 && columns > indent
	return isDeeper && (c.Offside || !c.is(next, lang.RoleFunction) || c.says(next, "constructor"))
}

// needsMore reports whether a statement cannot end with a token.
func (c *cutting) needsMore(i int) bool {
	switch t := c.tokens[i]; t.Kind {
	case lang.Operator: // Some of these end a type or follow a value.
		return strings.IndexByte(">?!*/", c.mark(i)) < 0 && !c.says(i, "++") && c.mark(i) != '-'
	case lang.Punctuation:
		return c.mark(i) == ',' || c.mark(i) == ':' || lang.IsAccess(&t, c.src)
	}
	return false
}

// joinsBack reports whether a statement cannot begin with a token.
func (c *cutting) joinsBack(i int) bool {
	switch t := c.tokens[i]; t.Kind {
	case lang.Operator:
		return strings.IndexByte("@#!<*~-", c.mark(i)) < 0 && !c.says(i, "++") && !c.says(i, "..")
	case lang.Punctuation:
		return c.mark(i) == '{' || c.mark(i) == ':' || lang.IsAccess(&t, c.src)
	default:
		return c.says(i, "where") && !c.BareFunctions || c.says(i, "extends") || c.says(i, "throws")
	}
}
