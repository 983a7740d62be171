// Package syntax finds the syntax colour of lines: by Kindred's own tables, and by Chroma where there is none.
package syntax

import (
	"github.com/alecthomas/chroma/v3"

	"github.com/kindred-diff/kindred/engine/token"
)

// Chroma reads as little as 100 kB a second, so it gets only so many bytes of one change, and the rest stays plain.
// Each file has a share that is fixed beforehand, which keeps the output from depending on threads.
const (
	changeBudget = 512 << 10
	leastBudget  = 8 << 10
	mostBudget   = 128 << 10
	screenBudget = 16 << 10
)

// A Grammar colours the texts of one file.
type Grammar struct {
	name     string
	language *token.Language
	lexer    chroma.Lexer
	budget   int
	ranAway  bool
}

// For returns the grammar of a file that is shown as one of some number, or nil if there is none.
func For(name string, language *token.Language, files int) *Grammar {
	g := &Grammar{name: name, language: language, budget: min(max(changeBudget/files, leastBudget), mostBudget)}
	if language.NewPainter(name, nil) != nil {
		return g
	}
	g.lexer = lexerFor(name)
	if g.lexer == nil {
		return nil
	}
	return g
}

// Refill gives Chroma a new budget, for a viewer that asks for a screen or two at a time.
func (g *Grammar) Refill() {
	if !g.ranAway {
		g.budget = screenBudget
	}
}

// A Text is coloured line by line, from the top down.
type Text struct {
	grammar *Grammar
	src     []byte
	painter *token.Painter

	from, to int // What is shown as one piece.
	isLexed  bool
	tokens   []token.Token // Of that piece, from the last line asked for on.
}

// Text starts on a text.
func (g *Grammar) Text(src []byte) *Text {
	return &Text{grammar: g, src: src}
}

// Expect says that the whole lines in src[from:to] are about to be shown. Chroma reads those together, and any others
// one by one.
func (t *Text) Expect(from, to int) {
	t.from, t.to = from, to
	t.isLexed = false
}

// Line appends the tokens of the line src[start:end].
func (t *Text) Line(dst []token.Token, start, end int) []token.Token {
	g := t.grammar
	if g.lexer == nil {
		if t.painter == nil {
			t.painter = g.language.NewPainter(g.name, t.src)
		}
		return t.painter.Line(dst, start, end)
	}
	if start < t.from || start >= t.to {
		return g.lex(dst, t.src[start:end], start)
	}
	if !t.isLexed {
		t.tokens = g.lex(nil, t.src[t.from:t.to], t.from)
		t.isLexed = true
	}
	for len(t.tokens) > 0 && int(t.tokens[0].End) <= start {
		t.tokens = t.tokens[1:]
	}
	for _, next := range t.tokens {
		if int(next.Start) >= end {
			break
		}
		dst = append(dst, next)
	}
	return dst
}

// Alone appends the tokens of a line that is seen without those around it.
func (g *Grammar) Alone(dst []token.Token, line []byte) []token.Token {
	return g.Text(line).Line(dst, 0, len(line))
}
