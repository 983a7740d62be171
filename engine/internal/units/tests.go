package units

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// Tests returns, in order, the tests that stand among the other code of src.
func Tests(l *lang.Language, tokens []lang.Token, src []byte) []Unit {
	if l.InlineTests == 0 {
		return nil
	}
	c := cutting{Language: l, tokens: tokens, src: src, partner: pairBrackets(tokens, src)}
	var tests []Unit
	for i := 0; i+2 < len(tokens); i++ {
		end := i
		switch {
		case l.InlineTests == lang.TestBlocks:
			if c.says(i, "test") && tokens[i].Kind == lang.Keyword {
				end = c.itemEnd(i)
			}
		case c.mark(i) != '#':
		case c.mark(i+1) == '[' && c.isTestAttribute(i+1):
			end = c.itemEnd(i)
		case c.mark(i+1) == '!' && c.mark(i+2) == '[' && c.isTestAttribute(i+2): // It speaks of the whole file.
			end = len(tokens)
		}
		if end > i {
			tests = append(tests, Unit{i, end, -1})
			i = end - 1
		}
	}
	return tests
}

// isTestAttribute knows [test], [tokio::test], [cfg(test)] and [cfg(all(test, …))].
func (c *cutting) isTestAttribute(bracket int) bool {
	var words []string
	for _, t := range c.tokens[bracket:c.pastBrackets(bracket)] {
		if t.IsWord() {
			words = append(words, string(c.src[t.Start:t.End]))
		}
	}
	at := slices.Index(words, "test")
	switch {
	case at < 0 || words[0] == "cfg_attr":
		return false
	case words[0] == "cfg":
		return at == 1 || words[1] == "all" && words[at-1] != "not" && words[at-1] != "any"
	}
	return at == 0 || at == 1 && c.tokens[bracket+2].Hash == lang.Hash("::")
}

// itemEnd returns the end of the first braces or semicolon.
func (c *cutting) itemEnd(first int) int {
	isKeyed := false // It has a keyword, and so is no field or argument.
	for i := first; i < len(c.tokens); i = c.pastBrackets(i) {
		declaresValue := c.says(i, "type") || c.says(i, "static") || c.says(i, "const")
		isKeyed = isKeyed || c.is(i, lang.RoleFunction|lang.RoleContainer) || declaresValue
		switch m := c.mark(i); {
		case m == '{' || m == ';' || m == ',' && !isKeyed:
			return c.pastBrackets(i)
		case lang.IsCloser(m): // It was a field or an argument, the last one.
			return i
		}
	}
	return len(c.tokens)
}
