package view

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/text"
)

var (
	// assignment matches the start of a statement that gives one name a value.
	assignment = text.Pattern(`^(?:(?:export|const|let|var|local|my) +)*\$?(\w+) *(?::[^=]+)?=[^=]`)
	// inclusion matches a line that brings names into a compiled file, from there on.
	inclusion = text.Pattern(`^(#\s*(include|import)|using)\b`)
)

// mayPass reports whether the declarations in one stretch of bytes mean the same on the far side of another.
func (o *outline) mayPass(moved, passed diff.Span) bool {
	first, end := o.lineAt(passed.Start), o.lineAt(passed.End)
	if !runsFromTheTop(o.language) {
		return !slices.ContainsFunc(o.lines[first:end], func(line codeLine) bool { return inclusion().Match(line.text) })
	}
	top, needed := o.lines[o.lineAt(moved.Start)], o.wordsThatRun(moved.Start, moved.End)
	for i := first; i < end; i++ {
		if beginsStatement := !o.goesOn(i, top) && !o.belongsToNext(i); !beginsStatement {
			continue
		}
		if name, ok := o.definedAt(i); !ok || needed[name] {
			return false
		}
	}
	return true
}

// definedAt returns the name of the function, the type or the variable that the i-th line defines. Any other statement
// may do anything.
func (o *outline) definedAt(i int) (name string, ok bool) {
	line := &o.lines[i]
	if f := o.functionAt(o.tokens[line.first].Start); f != nil {
		return string(o.text[f.name.Start:f.name.End]), true
	}
	if parts := assignment().FindSubmatch(line.text); parts != nil {
		return string(parts[1]), true
	}
	return o.declared(i, i+1)
}

// wordsThatRun returns those, from one offset to another, that are looked up where they stand and not at a later call.
func (o *outline) wordsThatRun(start, end int) map[string]bool {
	words, open := map[string]bool{}, 0 // Parentheses of a header.
	bindsEarly := o.language.Name() == "lua"
	for i := o.lineAt(start); i < o.lineAt(end); i++ {
		tokens := o.tokensOf(i)
		f := o.functionAt(tokens[0].Start)
		if isBody := f != nil && f.name.Start < o.lines[i].start && open <= 0; isBody && !bindsEarly {
			continue
		}
		for _, t := range tokens {
			word := o.text[t.Start:t.End]
			words[string(bytes.TrimPrefix(word, []byte("$")))] = true
			if t.Kind == token.Punctuation {
				open += bytes.Count(word, []byte("(")) - bytes.Count(word, []byte(")"))
			}
		}
	}
	return words
}

func (o *outline) tokensOf(line int) []token.Token {
	if line+1 == len(o.lines) {
		return o.tokens[o.lines[line].first:]
	}
	return o.tokens[o.lines[line].first:o.lines[line+1].first]
}
