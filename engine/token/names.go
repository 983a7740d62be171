package token

// classify tells, by their neighbours, which names are more than local variables.
func (l *Language) classify(tokens []Token, src []byte) {
	if l.words {
		return
	}
	var none Token // Where there is no neighbour, a comment stands in.
	before := &none
	for i := range tokens {
		t := &tokens[i]
		if t.Kind == Local || t.Kind == Keyword {
			after := &none
			if i+1 < len(tokens) {
				after = &tokens[i+1]
			}
			t.Kind = l.kindBetween(before, t, after, src)
		}
		before = t
	}
}

func (l *Language) kindBetween(before, t, after *Token, src []byte) Kind {
	switch {
	case isAccess(before, src) && before.Line == t.Line:
		return Name
	case l.sigils && (mark(before, src) == '$' || mark(before, src) == '{' && before.Start > 0 && src[before.Start-1] == '$'):
		return Local
	case t.Kind == Keyword:
		return Keyword
	case l.labelled && (mark(after, src) == '=' || mark(after, src) == '{'): // The name of a setting.
		return Name
	case l.allNames && (isAccess(after, src) || before.Kind == Name || before.Hash == Hash("as") || mark(before, src) == '@'):
		return Local // An alias or a parameter.
	case mark(after, src) == '(', l.allNames, l.sigils && mark(after, src) != '=':
		return Name
	case src[t.Start] >= 'A' && src[t.Start] <= 'Z' && !l.sigils,
		l.typeFirst && after.Kind == Local,
		l.typeFirst && before.Hash == Hash("struct"),
		l.typeLast && before.Line == t.Line && (before.Kind == Local || mark(before, src) == ']'):
		return Type
	}
	return Local
}

// mark returns the byte of a one-byte operator or punctuation, and 0 for any other token.
func mark(t *Token, src []byte) byte {
	if (t.Kind == Punctuation || t.Kind == Operator) && t.End == t.Start+1 {
		return src[t.Start]
	}
	return 0
}

// isAccess reports whether t selects a member: ".", "->", "::" or "?.".
func isAccess(t *Token, src []byte) bool {
	return t.Kind == Punctuation && (t.End-t.Start == 2 || src[t.Start] == '.')
}

// importLead is how many tokens may stand before the word, as in "const { a, b } = require(".
const importLead = 12

// markImports gives every token of an import statement the kind Import.
func (l *Language) markImports(tokens []Token, src []byte) {
	if l.imports == "" {
		return
	}
	lineStart, require := 0, Hash("require")
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Line != tokens[lineStart].Line {
			lineStart = i
		}
		mayLead := i-lineStart <= 1 || i-lineStart <= importLead && tokens[i].Hash == require
		if !mayLead || !l.has(tokens, i, src, roleImport) || !l.beginsImport(tokens[lineStart:], i-lineStart, src) {
			continue
		}
		end := bracketedLineEnd(tokens, lineStart, src)
		for k := lineStart; k < end; k++ {
			if tokens[k].Kind != Comment {
				tokens[k].Kind = Import
			}
		}
		i = max(i, end-1)
	}
}

// beginsImport reports whether line[i], an import word, makes its line an import.
func (l *Language) beginsImport(line []Token, i int, src []byte) bool {
	if i+1 == len(line) {
		return false
	}
	word, next := line[i], line[i+1]
	isString := next.Kind == String || mark(&next, src) == '(' && i+2 < len(line) && line[i+2].Kind == String
	switch {
	case word.Hash == Hash("require") && word.Kind != Keyword:
		return isString
	case word.Hash == Hash("library"):
		return i == 0 && mark(&next, src) == '('
	case i == 1:
		return mark(&line[0], src) == '#' || line[0].Hash == Hash("pub")
	case i > 0 || mark(&next, src) == '=' || mark(&next, src) == ':':
		return false
	case word.Hash == Hash("using"): // In C# it also guards a resource, and in C++ names a type.
		return next.Kind != Punctuation && next.Hash != Hash("var") && i+2 < len(line) && (line[i+2].Kind != Local || next.Kind == Keyword)
	}
	return word.Kind == Keyword || isString || l.sigils
}

// bracketedLineEnd returns the end of the line of tokens[from], and of further lines while a bracket is open.
func bracketedLineEnd(tokens []Token, from int, src []byte) int {
	depth := 0
	for i := from; i < len(tokens); i++ {
		if i > from && tokens[i].Line != tokens[i-1].Line {
			// At the margin only a closer goes on: the bracket may never have been closed.
			if depth <= 0 || src[tokens[i].Start-1] == '\n' && !isCloser(mark(&tokens[i], src)) && tokens[i].Kind == Keyword {
				return i
			}
		}
		switch c := mark(&tokens[i], src); {
		case closerOf(c) != 0:
			depth++
		case isCloser(c):
			depth--
		case c == ';' && depth == 0:
			return i + 1
		}
	}
	return len(tokens)
}

// markDocStrings gives the kind Comment to each triple-quoted string that opens a file or a body.
func markDocStrings(tokens []Token, src []byte) {
	opens := true
	for i, t := range tokens {
		if t.Kind == Comment {
			continue
		}
		isTriple := t.Kind == String && t.End-t.Start >= 6 && src[t.Start+1] == src[t.Start]
		if opens && isTriple && (i == 0 || tokens[i-1].Line < t.Line) {
			tokens[i].Kind = Comment
		}
		opens = mark(&t, src) == ':'
	}
}
