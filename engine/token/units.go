package token

// A Unit is a function or a block of other code: tokens[First:End].
type Unit struct {
	First, End int
	Name       int // The token that names it, or -1.
}

const (
	// A header is looked for this many tokens before its brace, a bracketed group counting as one.
	maxHeader = 60
	// Functions that only wrap others are opened to this depth.
	maxWrapping = 4
	// A paragraph of this many lines is a block of its own; shorter ones join up to this many tokens.
	paragraphLines = 6
	maxBlockTokens = 2000
)

// Units cuts the tokens of src into its outermost functions and, in languages where code stands outside functions, the
// blocks between them. They are in order and do not overlap.
func (l *Language) Units(tokens []Token, src []byte) []Unit {
	l.once.Do(l.build)
	c := cutting{Language: l, tokens: tokens, src: src}
	var functions []Unit
	switch l.cut {
	case byBraces:
		c.partner = pairBrackets(tokens, src)
		functions = c.bracedFunctions(0, len(tokens), 0)
	case byIndentation:
		functions = c.indentedFunctions()
	case byParagraphs:
	}
	if !l.script {
		return functions
	}
	var units []Unit
	from := 0
	for _, function := range functions {
		units = append(c.appendBlocks(units, from, function.First), function)
		from = function.End
	}
	return c.appendBlocks(units, from, len(tokens))
}

type cutting struct {
	*Language
	tokens  []Token
	src     []byte
	partner []int32
}

func (c *cutting) mark(i int) byte {
	return mark(c.tokens[i], c.src)
}

func (c *cutting) is(i int, r role) bool {
	return c.has(c.tokens, i, c.src, r)
}

func (c *cutting) bracedFunctions(from, to, depth int) []Unit {
	var units []Unit
	for i := from; i < to; i++ {
		if c.mark(i) != '{' {
			continue
		}
		first := c.headerStart(from, i)
		name, isFunction := c.readHeader(first, i)
		if !isFunction {
			continue
		}
		for len(units) > 0 && units[len(units)-1].End > first { // That was a brace within this header.
			units = units[:len(units)-1]
		}
		unit := Unit{c.skipAttributes(first, max(name, first)), min(int(c.partner[i])+1, to), name}
		if inner := c.wrapped(unit, i, depth); inner != nil {
			units = append(units, inner...)
		} else {
			units = append(units, unit)
		}
		i = unit.End - 1
	}
	return units
}

// wrapped returns the functions inside a nameless one that is mostly made of them: a module or a test suite.
func (c *cutting) wrapped(outer Unit, brace, depth int) []Unit {
	if outer.Name >= 0 || !c.script || depth == maxWrapping {
		return nil
	}
	inner, covered := c.bracedFunctions(brace+1, outer.End, depth+1), 0
	for _, unit := range inner {
		covered += unit.End - unit.First
	}
	if len(inner) == 0 || 2*covered < outer.End-outer.First {
		return nil
	}
	return inner
}

// headerStart returns the first token of the declaration or statement that ends in a brace.
func (c *cutting) headerStart(floor, brace int) int {
	first := brace
	for i, steps := brace-1, 0; i >= floor && steps < maxHeader; i, steps = i-1, steps+1 {
		t, m := c.tokens[i], c.mark(i)
		if t.Kind == Comment {
			continue
		}
		if m == ';' || closerOf(m) != 0 || t.Kind == Import || m == '}' && !c.continuesHeader(i) || c.breaksBefore(i, first, brace) {
			break
		}
		if isCloser(m) && int(c.partner[i]) >= floor {
			i = int(c.partner[i])
		}
		first = i
	}
	return first
}

// continuesHeader reports whether a closing brace belongs to a type or an initializer, not to an earlier block.
func (c *cutting) continuesHeader(i int) bool {
	opener := c.partner[i]
	return opener >= 0 && c.tokens[opener].Line == c.tokens[i].Line && (c.mark(i+1) == '{' || c.mark(i+1) == ',' && c.semicolons)
}

// breaksBefore reports whether tokens[i] belongs to an earlier statement than the header so far.
func (c *cutting) breaksBefore(i, first, brace int) bool {
	gap := c.tokens[first].Line - c.tokens[i].Line
	switch {
	case first == brace:
		return false
	case !c.semicolons:
		return gap > 0 || c.mark(i) == ',' && c.script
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
	if first == brace || c.tokens[brace-1].Hash == Hash("struct") || c.tokens[brace-1].Hash == Hash("interface") {
		return -1, false
	}
	if c.is(brace-1, roleAccessor) {
		return -1, true
	}
	name = -1
	declared := c.script && c.tokens[brace-1].Hash == Hash("=>")
	holds, assigned := false, -1
	for i := first; i < brace; i++ {
		switch m := c.mark(i); {
		case c.is(i, roleFunction):
			declared = true
		case c.is(i, roleContainer):
			holds = holds || name < 0 || c.tokens[i].Hash == Hash("class")
		case (m == '=' || m == ':') && assigned < 0 && i > first && c.tokens[i-1].IsWord():
			assigned = i - 1
		case closerOf(m) != 0:
			if m == '(' && name < 0 {
				name = c.nameBefore(first, i)
			}
			i = max(i, int(c.partner[i]))
		}
	}
	if declared && name < 0 {
		return assigned, true
	}
	return name, declared || c.bareFunctions && name >= 0 && !holds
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
		next := statementEnd(c.tokens, first, c.src)
		if m := c.mark(first); next > name || m != '@' && m != '[' && c.mark(next-1) != ':' && c.tokens[first].Kind != Comment {
			break
		}
		first = next
	}
	return first
}

func (c *cutting) indentedFunctions() []Unit {
	var units []Unit
	lineStart, indent := 0, 0
	for i := 0; i < len(c.tokens); i++ {
		if columns, leads := indentOf(c.tokens[i], c.src); leads {
			lineStart, indent = i, columns
		}
		if !c.is(i, roleFunction) {
			continue
		}
		unit := Unit{lineStart, c.bodyEnd(i, indent), -1}
		for k := i + 1; k < unit.End && c.tokens[k].Line == c.tokens[i].Line && c.mark(k) != '('; k++ {
			if c.tokens[k].IsWord() && (unit.Name < 0 || c.tokens[k-1].Kind == Punctuation) {
				unit.Name = k
			}
		}
		units = append(units, unit)
		i, lineStart = unit.End-1, unit.End
	}
	return units
}

// bodyEnd returns the end of what is indented deeper than a header, with the "end" that closes it.
func (c *cutting) bodyEnd(header, indent int) int {
	end := header + 1
	for i := end; i < len(c.tokens); i++ {
		t := c.tokens[i]
		if t.Kind == Comment {
			continue
		}
		if columns, leads := indentOf(t, c.src); leads && columns <= indent {
			if columns == indent && t.Kind == Keyword && t.Hash == Hash("end") {
				return i + 1
			}
			if !isCloser(c.mark(i)) && t.Hash != Hash("rescue") && t.Hash != Hash("ensure") {
				break
			}
		}
		end = i + 1
	}
	return end
}

// appendBlocks cuts tokens[from:to] into paragraphs, which start at the margin after a blank line.
func (c *cutting) appendBlocks(units []Unit, from, to int) []Unit {
	joins := false // Whether the last unit is a run of short paragraphs.
	for from < to {
		if kind := c.tokens[from].Kind; kind == Comment || kind == Import {
			from++
			continue
		}
		end := c.paragraphEnd(from, to)
		short := c.tokens[end-1].Line-c.tokens[from].Line+1 < paragraphLines
		if last := len(units) - 1; short && joins && end-units[last].First <= maxBlockTokens {
			units[last].End = end
		} else {
			units = append(units, Unit{from, end, -1})
		}
		from, joins = end, short
	}
	return units
}

func (c *cutting) paragraphEnd(from, to int) int {
	end := from + 1
	for i := end; i < to; i++ {
		t := c.tokens[i]
		if t.Kind == Comment {
			continue
		}
		atMargin := c.src[t.Start-1] == '\n' && !isCloser(c.mark(i))
		if atMargin && t.Line > c.tokens[end-1].Line+1 || i-from > maxBlockTokens && t.Line > c.tokens[i-1].Line {
			break
		}
		end = i + 1
	}
	return end
}
