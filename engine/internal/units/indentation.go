package units

import "github.com/kindred-diff/kindred/engine/internal/lang"

// indentedFunctions finds the lines with a word that begins a function, and what is indented below them.
func (c *cutting) indentedFunctions() []Unit {
	var units []Unit
	lineStart, indent := 0, 0
	for i := 0; i < len(c.tokens); i++ {
		if columns, isFirst := indentOf(c.tokens[i], c.src); isFirst {
			lineStart, indent = i, columns
		}
		if !c.is(i, lang.RoleFunction) {
			continue
		}
		unit := Unit{First: lineStart, End: c.bodyEnd(i, indent)}
		unit.Name = c.nameOnLine(unit, i)
		units = append(units, unit)
		i, lineStart = unit.End-1, unit.End
	}
	return units
}

// nameOnLine returns the last part of the name after a function's keyword, or else of the one that it is assigned to.
func (c *cutting) nameOnLine(unit Unit, keyword int) int {
	name := -1
	for k := keyword + 1; k < unit.End && c.tokens[k].Line == c.tokens[keyword].Line && c.mark(k) != '('; k++ {
		if c.tokens[k].IsWord() && (name < 0 || lang.IsAccess(&c.tokens[k-1], c.src) || c.mark(k-1) == ':') {
			name = k
		}
	}
	if name >= 0 {
		return name
	}
	for k := keyword - 1; k >= unit.First; k-- {
		switch m := c.mark(k); {
		case m == '=' || m == '<' || m == '-':
		case k < keyword-1 && c.tokens[k].IsWord():
			return k
		default:
			return -1
		}
	}
	return -1
}

// bodyEnd returns the end of what is indented deeper than a header, with the "end" that closes it.
func (c *cutting) bodyEnd(header, indent int) int {
	end := header + 1
	open := 0 // Brackets. Within them, indentation means nothing.
	for i := end; i < len(c.tokens); i++ {
		t := c.tokens[i]
		if t.Kind == lang.Comment {
			continue
		}
		columns, isFirst := indentOf(t, c.src)
		// A keyword that far left shows that a bracket was never closed.
		if isFirst && columns <= indent && (open <= 0 || t.Kind == lang.Keyword || t.Kind == lang.Import) {
			if columns == indent && t.Kind == lang.Keyword && c.says(i, "end") {
				return i + 1
			}
			if !c.goesOnAtHeader(i, columns == indent) {
				break
			}
		}
		if m := c.mark(i); lang.CloserOf(m) != 0 {
			open++
		} else if lang.IsCloser(m) {
			open--
		}
		end = i + 1
	}
	return end
}

// goesOnAtHeader reports whether a line that is no deeper than a function's header still belongs to the function.
func (c *cutting) goesOnAtHeader(i int, isLevel bool) bool {
	isLoneBrace := c.mark(i) == '{' && c.tokens[i-1].Line == c.tokens[i].Line-1 && c.mark(i-1) != '}'
	if lang.IsCloser(c.mark(i)) || isLoneBrace && !c.Offside {
		return true
	}
	isHandler := c.says(i, "rescue") || c.says(i, "catch")
	isClause := isHandler || c.says(i, "ensure") || c.says(i, "else") || c.says(i, "after")
	return isClause && isLevel && !c.Offside && c.tokens[i].Kind == lang.Keyword
}

// equations finds each run of lines at the margin that start with one name, with what is indented below them.
func (c *cutting) equations() []Unit {
	var units []Unit
	isOpen := false
	for i, t := range c.tokens {
		if t.Kind == lang.Comment {
			continue
		}
		if t.Start == 0 || c.src[t.Start-1] == '\n' {
			goesOn := isOpen && c.tokens[units[len(units)-1].Name].Hash == t.Hash
			isOpen = t.IsWord()
			if isOpen && !goesOn {
				units = append(units, Unit{First: i, Name: i})
			}
		}
		if isOpen {
			units[len(units)-1].End = i + 1
		}
	}
	return units
}
