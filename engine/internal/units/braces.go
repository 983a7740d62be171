package units

import (
	"bytes"
	"unicode"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// bracedFunctions looks back from each brace, or arrow, for the header of a function.
func (c *cutting) bracedFunctions(from, to, depth int) []Unit {
	var units []Unit
	for i := from; i < to; i++ {
		isArrow := c.ArrowBodies && c.says(i, "=>")
		if c.mark(i) != '{' && !isArrow {
			continue
		}
		first := c.headerStart(from, i)
		name, isFunction := c.readHeader(first, i)
		if !isFunction || isArrow && name < 0 {
			continue
		}
		for len(units) > 0 && units[len(units)-1].End > first { // That was a brace within this header.
			units = units[:len(units)-1]
		}
		unit := Unit{c.skipAttributes(first, max(name, first)), min(int(c.partner[i])+1, to), name}
		if isArrow {
			unit.End = c.pastSemicolon(i, to)
		}
		if inner := c.wrapped(unit, i, depth); inner != nil {
			units = append(units, inner...)
		} else {
			units = append(units, unit)
		}
		i = unit.End - 1
	}
	return units
}

// pastSemicolon returns the end of the expression that an arrow leads to.
func (c *cutting) pastSemicolon(arrow, to int) int {
	for i := arrow; i < to; i = c.pastBrackets(i) {
		if c.mark(i) == ';' {
			return i + 1
		}
		if lang.IsCloser(c.mark(i)) {
			return i
		}
	}
	return to
}

// pastBrackets returns the token after this one, or after the brackets that it opens.
func (c *cutting) pastBrackets(i int) int {
	return max(i, int(c.partner[i])) + 1
}

// wrapped returns the functions inside a nameless one that is mostly made of them: a module or a test suite.
func (c *cutting) wrapped(outer Unit, brace, depth int) []Unit {
	if outer.Name >= 0 || !c.Script || depth == maxWrapping {
		return nil
	}
	inner := c.bracedFunctions(brace+1, outer.End, depth+1)
	if !mostlyCover(inner, outer) {
		return nil
	}
	return inner
}

func mostlyCover(inner []Unit, outer Unit) bool {
	covered := 0
	for _, unit := range inner {
		covered += unit.End - unit.First
	}
	return 2*covered >= outer.End-outer.First
}

// headerStart returns the first token of the declaration or statement that ends in a brace.
func (c *cutting) headerStart(floor, brace int) int {
	first := brace
	for i, steps := brace-1, 0; i >= floor && steps < maxHeader; i, steps = i-1, steps+1 {
		t, m := c.tokens[i], c.mark(i)
		if t.Kind == lang.Comment {
			continue
		}
		isBoundary := m == ';' || lang.CloserOf(m) != 0 || t.Kind == lang.Import || m == '}' && !c.continuesHeader(i)
		if isBoundary || c.breaksBefore(i, first, brace) {
			break
		}
		if lang.IsCloser(m) && int(c.partner[i]) >= floor {
			i = int(c.partner[i])
		}
		first = i
	}
	return first
}

// continuesHeader reports whether a closing brace belongs to a type or an initializer, not to an earlier block.
func (c *cutting) continuesHeader(i int) bool {
	opener := c.partner[i]
	isOneLine := opener >= 0 && c.tokens[opener].Line == c.tokens[i].Line
	return isOneLine && (c.mark(i+1) == '{' || c.mark(i+1) == ',' && c.Semicolons)
}

// breaksBefore reports whether tokens[i] belongs to an earlier statement than the header so far.
func (c *cutting) breaksBefore(i, first, brace int) bool {
	gap := c.tokens[first].Line - c.tokens[i].Line
	switch {
	case first == brace, c.mark(i) == ',' && c.Semicolons:
		return false
	case !c.Semicolons:
		return gap > 0 || c.mark(i) == ',' && c.Script
	case gap == 0:
		return false
	}
	start := i
	for start > max(i-maxHeader, 0) && c.tokens[start-1].Line == c.tokens[i].Line {
		start--
	}
	return gap > 1 && c.mark(i) != ')' || gap > 2 || c.mark(start) == '#' || c.mark(start) == '<'
}

// readHeader reports whether tokens[first:brace] begin a function, and finds its name.
func (c *cutting) readHeader(first, brace int) (name int, isFunction bool) {
	if first == brace || c.says(brace-1, "struct") || c.says(brace-1, "interface") {
		return -1, false
	}
	if c.is(brace-1, lang.RoleAccessor) {
		return -1, true
	}
	name = -1
	declared, isContainer := false, false
	assigned := -1 // The name before "=" or ":".
	for i := first; i < brace; i = c.pastBrackets(i) {
		switch m := c.mark(i); {
		case c.is(i, lang.RoleFunction):
			declared = true
			if name < 0 && c.tokens[i+1].IsWord() && c.mark(i+2) == '<' { // Its type parameters may hold calls.
				name = i + 1
			}
		case c.is(i, lang.RoleContainer):
			isContainer = isContainer || name < 0 || c.says(i, "class") && !c.isConstraint(i)
		case (m == '=' || m == ':') && assigned < 0 && i > first && c.tokens[i-1].IsWord():
			assigned = i - 1
		case m == '(' && (name < 0 || c.isMacro(name) && c.nameBefore(first, i) >= 0 && !c.isMacro(i-1)):
			name = c.nameBefore(first, i)
		}
	}
	if declared && name < 0 {
		return assigned, true
	}
	return name, declared || c.BareFunctions && name >= 0 && !isContainer
}

// isConstraint knows the "class" in C#'s "where T : class".
func (c *cutting) isConstraint(i int) bool {
	return i > 0 && c.mark(i-1) == ':' && !c.tokens[i+1].IsWord()
}

// isMacro reports whether a name is spelled as attributes and macros in C are, which may stand before the true name.
func (c *cutting) isMacro(i int) bool {
	text := c.src[c.tokens[i].Start:c.tokens[i].End]
	isUpperCase := bytes.IndexByte(text, '_') > 0 && !bytes.ContainsFunc(text, unicode.IsLower)
	return lang.HasPrefix(text, "__attribute") || isUpperCase
}

// nameBefore returns the name that a parenthesis follows, perhaps after type parameters, or -1.
func (c *cutting) nameBefore(first, paren int) int {
	i := paren - 1
	if i > first && c.mark(i) == ']' {
		i = int(c.partner[i]) - 1
	}
	for depth := 0; i > first && (depth > 0 || c.mark(i) == '>'); i-- {
		switch c.mark(i) {
		case '>':
			depth++
		case '<':
			depth--
		}
	}
	if i < first || !c.tokens[i].IsWord() || i > first && c.mark(i-1) == '@' {
		return -1
	}
	return i
}

// skipAttributes moves a function's start past the lines of annotations and labels above its name.
func (c *cutting) skipAttributes(first, name int) int {
	for c.tokens[first].Line < c.tokens[name].Line {
		next := lang.BracketedLineEnd(c.tokens, first, c.src)
		m := c.mark(first)
		isAttribute := m == '@' || m == '[' || m == '#' || c.tokens[first].Kind == lang.Comment
		if next > name || !isAttribute && c.mark(next-1) != ':' {
			break
		}
		first = next
	}
	return first
}
