package lang

// classify tells, by their neighbours, which names are more than local variables.
func (l *Language) classify(tokens []Token, src []byte) {
	if l.Words {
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
	case IsAccess(before, src) && before.Line == t.Line:
		return Name
	case l.Sigils && followsSigil(before, src):
		return Local
	case t.Kind == Keyword:
		return Keyword
	case l.Labelled && (Mark(after, src) == '=' || Mark(after, src) == '{'): // The name of a setting.
		return Name
	case l.AllNames && standsAsAlias(before, after, src):
		return Local // An alias or a parameter.
	case Mark(after, src) == '(', l.AllNames, l.Sigils && Mark(after, src) != '=':
		return Name
	case src[t.Start] >= 'A' && src[t.Start] <= 'Z' && !l.Sigils,
		l.TypeFirst && after.Kind == Local,
		l.TypeFirst && before.Hash == Hash("struct"),
		l.TypeLast && before.Line == t.Line && (before.Kind == Local || Mark(before, src) == ']'):
		return Type
	}
	return Local
}

// followsSigil reports whether the token before a name is the "$" or "${" of a variable.
func followsSigil(before *Token, src []byte) bool {
	m := Mark(before, src)
	return m == '$' || m == '{' && before.Start > 0 && src[before.Start-1] == '$'
}

func standsAsAlias(before, after *Token, src []byte) bool {
	return IsAccess(after, src) || before.Kind == Name || before.Hash == Hash("as") || Mark(before, src) == '@'
}

// Mark returns the byte of a one-byte operator or punctuation, and 0 for any other token.
func Mark(t *Token, src []byte) byte {
	if (t.Kind == Punctuation || t.Kind == Operator) && t.End == t.Start+1 {
		return src[t.Start]
	}
	return 0
}

// IsAccess reports whether t selects a member: ".", "->", "::" or "?.".
func IsAccess(t *Token, src []byte) bool {
	return t.Kind == Punctuation && (t.End-t.Start == 2 || src[t.Start] == '.')
}

// maxImportPrefix is how many tokens may stand before the word, as in "const { a, b } = require(".
const maxImportPrefix = 12

// markImports gives every token of an import statement the kind Import.
func (l *Language) markImports(tokens []Token, src []byte) {
	if l.Imports == "" {
		return
	}
	lineStart, require := 0, Hash("require")
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Line != tokens[lineStart].Line {
			lineStart = i
		}
		isNearStart := i-lineStart <= 1 || i-lineStart <= maxImportPrefix && tokens[i].Hash == require
		if !isNearStart || !l.Has(tokens, i, src, RoleImport) || !l.beginsImport(tokens[lineStart:], i-lineStart, src) {
			continue
		}
		end := BracketedLineEnd(tokens, lineStart, src)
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
	isString := next.Kind == String || Mark(&next, src) == '(' && i+2 < len(line) && line[i+2].Kind == String
	switch {
	case word.Hash == Hash("require") && word.Kind != Keyword:
		return isString
	case word.Hash == Hash("library"):
		return i == 0 && Mark(&next, src) == '('
	case i == 1:
		return Mark(&line[0], src) == '#' || line[0].Hash == Hash("pub")
	case i > 0 || Mark(&next, src) == '=' || Mark(&next, src) == ':':
		return false
	case word.Hash == Hash("using"): // In C# it also guards a resource, and in C++ names a type.
		namesNoVariable := i+2 < len(line) && (line[i+2].Kind != Local || next.Kind == Keyword)
		return next.Kind != Punctuation && next.Hash != Hash("var") && namesNoVariable
	}
	return word.Kind == Keyword || isString || l.Sigils
}

// BracketedLineEnd returns the end of the line of tokens[from], and of further lines while a bracket is open.
func BracketedLineEnd(tokens []Token, from int, src []byte) int {
	depth := 0
	for i := from; i < len(tokens); i++ {
		if i > from && tokens[i].Line != tokens[i-1].Line {
			// At the margin only a closer goes on: the bracket may never have been closed.
			isAtMargin := src[tokens[i].Start-1] == '\n'
			if depth <= 0 || isAtMargin && !IsCloser(Mark(&tokens[i], src)) && tokens[i].Kind == Keyword {
				return i
			}
		}
		switch c := Mark(&tokens[i], src); {
		case CloserOf(c) != 0:
			depth++
		case IsCloser(c):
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
		opens = Mark(&t, src) == ':'
	}
}
