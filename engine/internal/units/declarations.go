package units

import "github.com/kindred-diff/kindred/engine/internal/lang"

// A form is what a statement declares.
type form uint8

const (
	isOther form = iota
	isFunction
	isProperty // With a body, such as a getter or a lambda.
	isContainer
)

// readStatement tells what tokens[first:end] declare, and finds the name of a function or property.
func (c *cutting) readStatement(first, end int) (form form, name int) {
	if c.Labelled {
		return c.readBlock(first, end)
	}
	if c.BareFunctions && c.isClosure(first, end) {
		return isFunction, -1
	}
	name = -1 // The last word so far.
	for i := first; i < end; i = c.past(i, end) {
		next := c.past(i, end)
		switch m := c.mark(i); {
		case m == '@':
			i = c.annotationEnd(i, end) - 1
		case c.is(i, lang.RoleFunction) && !c.isKey(next, end):
			return c.readFunction(i, end)
		case c.is(i, lang.RoleContainer) && next < end && c.beginsContainer(next):
			return isContainer, -1
		case c.is(i, lang.RoleVariable):
			return c.readProperty(i, end)
		case c.is(i, lang.RoleAccessor) && next < end && c.mark(next) == '{':
			return isFunction, -1
		case !c.BareFunctions && (m == '(' || m == '{' || m == '='):
			return isOther, -1
		case m == '=' || m == ':':
			return c.readBinding(name, i, end)
		case m == '(' || m == '{':
			return c.readMethod(name, i, end)
		case c.tokens[i].IsWord() || c.tokens[i].Kind == lang.Keyword:
			name = i
		case m != '<' && m != '?' && m != '!':
			name = -1
		}
	}
	return isOther, -1
}

// beginsContainer reports whether the token after a word such as "class" shows that it declares one.
func (c *cutting) beginsContainer(next int) bool {
	mayFollow := c.tokens[next].IsWord() || c.mark(next) == '{' || c.says(next, "extends")
	return mayFollow && !c.is(next, lang.RoleFunction|lang.RoleVariable)
}

func (c *cutting) isKey(next, end int) bool {
	return next < end && c.mark(next) == ':'
}

// annotationEnd passes over @name, @a.b and @a:b, and the arguments that follow without a space.
func (c *cutting) annotationEnd(at, end int) int {
	i := at + 1
	for i < end && c.tokens[i].Start == c.tokens[i-1].End {
		i = c.groupEnd(i, end)
	}
	return i
}

// readFunction reads on from a function's keyword. One without a body is only declared.
func (c *cutting) readFunction(keyword, end int) (form form, name int) {
	name = -1
	if !c.BareFunctions {
		name = keyword // As for "init".
	}
	isNamed := false
	for i := c.past(keyword, end); i < end; i = c.past(i, end) {
		switch m := c.mark(i); {
		case m == '{' && (!c.BareFunctions || c.isLast(i, end)), m == '=' && !c.BareFunctions:
			return isFunction, name
		case m == '(' || m == ':':
			isNamed = true
		case !isNamed && c.tokens[i].IsWord():
			name = i
		}
	}
	return isOther, -1
}

// isLast reports whether only a separator follows some brackets.
func (c *cutting) isLast(i, end int) bool {
	next := c.past(i, end)
	return next == end || next == end-1 && (c.mark(next) == ';' || c.mark(next) == ',')
}

func (c *cutting) readProperty(keyword, end int) (form form, name int) {
	name = -1
	isNamed := false
	for i := c.past(keyword, end); i < end; i = c.past(i, end) {
		switch m := c.mark(i); {
		case m == '{' && name >= 0:
			return isProperty, name
		case m == ':' || m == '=' || c.says(i, "by") || c.startsLine(i):
			isNamed = true
		case !isNamed && c.tokens[i].IsWord():
			name = i
		}
	}
	return isOther, -1
}

// readMethod reads "name(parameters): type { body }" from its parenthesis.
func (c *cutting) readMethod(name, paren, end int) (form, int) {
	if name < 0 || c.mark(paren) != '(' || lang.Listed("if for while switch catch with await return", c.text(name)) {
		return isOther, -1
	}
	next := c.past(paren, end)
	if next == end || c.mark(next) != '{' && c.mark(next) != ':' {
		return isOther, -1
	}
	for i := next; i < end; i = c.past(i, end) {
		// Braces right after the colon are the type of what is returned.
		if c.mark(i) == '{' && c.isLast(i, end) && c.mark(i-1) != ':' {
			return isFunction, name
		}
	}
	return isOther, -1
}

func (c *cutting) text(i int) string {
	return string(c.src[c.tokens[i].Start:c.tokens[i].End])
}

// readBinding reads "name = value", "name: value" or "name: type = value" from its first mark.
func (c *cutting) readBinding(name, mark, end int) (form, int) {
	if name > 0 && c.says(name-1, "type") {
		return isOther, -1
	}
	for i := mark; i < end; i = c.past(i, end) {
		if c.mark(i) == '=' {
			mark = i
			break
		}
	}
	if c.wrapsClosure(c.past(mark, end), end) {
		return isFunction, name
	}
	return isOther, -1
}

// wrapsClosure reports whether a value is a closure, or a call that has one as its first argument, as memo(() => {}).
func (c *cutting) wrapsClosure(first, end int) bool {
	for range maxWrapping {
		if c.isClosure(first, end) {
			return true
		}
		i := first
		for i < end && (c.tokens[i].IsWord() || c.mark(i) == '.' || c.mark(i) == '<') {
			i = c.past(i, end)
		}
		if i == first || i == end || c.mark(i) != '(' || !c.isLast(i, end) && !c.says(c.past(i, end), "as") {
			return false
		}
		first, end = i+1, c.groupEnd(i, end)
		for first < end && c.tokens[first].Kind == lang.Comment {
			first++
		}
	}
	return false
}

// isClosure knows "function (", "x =>" and "<T>(x): R =>", perhaps after "async".
func (c *cutting) isClosure(i, end int) bool {
	if i < end && c.says(i, "async") {
		i = c.past(i, end)
	}
	if i < end && c.mark(i) == '<' {
		i = c.past(i, end)
	}
	if i >= end {
		return false
	}
	next := c.past(i, end)
	switch {
	case next == end:
		return false
	case c.is(i, lang.RoleFunction): // With a name of its own it is declared like any other, unless it is a value.
		return c.mark(next) == '(' || i > 0 && c.isBeforeValue(i-1)
	case c.mark(i) == '(' && c.mark(next) == ':':
		for next < end && !c.says(next, "=>") {
			next = c.past(next, end)
		}
	case c.mark(i) != '(' && !c.tokens[i].IsWord():
		return false
	}
	return next < end && c.says(next, "=>")
}

func (c *cutting) isBeforeValue(i int) bool {
	if c.says(i, "async") && i > 0 {
		i--
	}
	return c.mark(i) == '=' || c.mark(i) == ':' || c.mark(i) == '(' && i > 0 && c.tokens[i-1].IsWord()
}

// readBlock reads `kind "label" "label" { body }`.
func (c *cutting) readBlock(first, end int) (form, int) {
	for i := first; i < end && c.mark(i) != '='; i = c.past(i, end) {
		if c.mark(i) == '{' && i > first {
			return isFunction, i - 1
		}
	}
	return isContainer, -1
}
