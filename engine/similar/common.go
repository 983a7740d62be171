package similar

import (
	"context"
	"slices"

	"github.com/kindred-diff/kindred/engine/mcs"
	"github.com/kindred-diff/kindred/engine/token"
)

// The exact search for a core may take this many steps for each statement, before it falls back to pairs.
const coreStepsPerStatement = 300

// An Excerpt is whole lines of a file. The path tells their language.
type Excerpt struct {
	Path string
	Text []byte
}

// A Core is the longest run of statements that some excerpts all have, in order, whatever their layout, comments and
// local names. In text of no known language, a statement is a line.
type Core struct {
	Lines   int     // How many lines of the first excerpt are in it.
	Shared  []int   // Which those are, from 0.
	Departs [][]int // For each excerpt, the lines, from 0, that hold a statement outside it.
	Exact   bool    // False if the search was cut short: they do share this core, and perhaps a longer one.
}

// statements are the statements of one excerpt.
type statements struct {
	symbols []uint32
	lines   [][2]int32 // The first and last of each.
}

// Common returns the core of the excerpts.
func Common(ctx context.Context, excerpts []Excerpt) (Core, error) {
	all, sequences, total := make([]statements, len(excerpts)), make([][]uint32, len(excerpts)), 0
	p := parsers.Get().(*parser)
	for i, excerpt := range excerpts {
		language := token.ForFile(excerpt.Path, excerpt.Text)
		p.tokens = language.Tokens(p.tokens[:0], excerpt.Text)
		for _, u := range language.Units(p.tokens, excerpt.Text) {
			if u.Name >= 0 && u.First == 0 { // A copy has a name of its own.
				p.tokens[u.Name].Kind = token.Local
			}
		}
		all[i] = splitStatements(p.tokens, excerpt.Text, language != plainText())
		sequences[i], total = all[i].symbols, total+len(all[i].symbols)
	}
	parsers.Put(p)

	positions, exact := mcs.Core(ctx, sequences, coreStepsPerStatement*(total+1))
	core := Core{Departs: make([][]int, len(excerpts)), Exact: exact}
	for i, list := range all {
		var shared []int
		for k, lines := range list.lines {
			if len(positions[i]) > 0 && positions[i][0] == k {
				shared, positions[i] = appendLines(shared, lines), positions[i][1:]
			} else {
				core.Departs[i] = appendLines(core.Departs[i], lines)
			}
		}
		if i == 0 {
			core.Shared = slices.DeleteFunc(shared, func(line int) bool {
				_, departs := slices.BinarySearch(core.Departs[0], line)
				return departs
			})
			core.Lines = len(core.Shared)
		}
	}
	return core, ctx.Err()
}

func appendLines(list []int, lines [2]int32) []int {
	for line := int(lines[0]); line <= int(lines[1]); line++ {
		if len(list) == 0 || list[len(list)-1] < line {
			list = append(list, line)
		}
	}
	return list
}

// splitStatements ends a statement of code at a brace or semicolon, and at a line break unless the line is carried on.
func splitStatements(tokens []token.Token, src []byte, isCode bool) statements {
	var out statements
	var last token.Token
	open := false
	for _, t := range tokens {
		if t.Kind == token.Comment {
			continue
		}
		if !open || t.Line > out.lines[len(out.lines)-1][1] && !(isCode && carriesOn(last, t, src)) {
			out.symbols, out.lines = append(out.symbols, 0), append(out.lines, [2]int32{t.Line, t.Line})
		}
		n, c, symbol := len(out.symbols)-1, src[t.Start], t.Hash
		if t.Kind == token.Local {
			symbol = t.Symbol()
		}
		if c != ',' || !isCode { // A list gains a last comma when it is spread over lines.
			out.symbols[n] = mix(out.symbols[n]) + symbol
		}
		out.lines[n][1] = t.Line
		if t.Kind == token.String {
			out.lines[n][1] += countLines(src[t.Start:t.End])
		}
		open, last = !isCode || t.Kind != token.Punctuation || c != ';' && c != '{' && c != '}', t
	}
	return out
}

func carriesOn(last, next token.Token, src []byte) bool {
	switch end, start := src[last.End-1], src[next.Start]; {
	case next.Kind == token.Punctuation && (start == '{' || start == ')' || start == '.'):
		return true
	case last.Kind == token.Operator:
		return end == '=' || end == '&' || end == '|' || end == '+' && last.End == last.Start+1
	default:
		return last.Kind == token.Punctuation && (end == '(' || end == '.' || end == ',' && next.Kind != token.Type)
	}
}
