package token

import (
	"path"
	"slices"
	"strings"
)

// These hold tests and their data in any language. Names are in lower case.
const testFolders = "t test tests testdata __tests__ fixtures __fixtures__ __mocks__ __snapshots__ unit-tests androidtest"

// IsTestFile reports whether a relative path, with slashes, is that of a test or its data, by the convention of the
// file's own language.
func IsTestFile(relative string) bool {
	folders, name := path.Split(relative)
	patterns := ForFile(name, nil).tests
	for folder := range strings.SplitSeq(folders, "/") {
		if listed(testFolders, strings.ToLower(folder)) || strings.HasSuffix(folder, "Tests") || matchesOne(patterns, folder+"/") {
			return true
		}
	}
	return matchesOne(patterns, strings.TrimSuffix(name, path.Ext(name)))
}

// matchesOne knows patterns with a star at the start or the end.
func matchesOne(patterns, name string) bool {
	for pattern := range strings.FieldsSeq(patterns) {
		prefix, suffix, hasStar := strings.Cut(pattern, "*")
		if pattern == name || hasStar && strings.HasPrefix(name, prefix) && strings.HasSuffix(name, suffix) {
			return true
		}
	}
	return false
}

// inlineTests is how a language marks the tests that stand among other code.
type inlineTests uint8

const (
	_              inlineTests = iota
	testAttributes             // #[cfg(test)] or #[test] before an item
	testBlocks                 // test "name" { }
)

// Tests returns, in order, the tests that stand among the other code of src.
func (l *Language) Tests(tokens []Token, src []byte) []Unit {
	if l.inlineTests == 0 {
		return nil
	}
	c := cutting{Language: l, tokens: tokens, src: src, partner: pairBrackets(tokens, src)}
	var tests []Unit
	for i := 0; i+2 < len(tokens); i++ {
		end := i
		switch {
		case l.inlineTests == testBlocks:
			if c.says(i, "test") && tokens[i].Kind == Keyword {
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
	return at == 0 || at == 1 && c.tokens[bracket+2].Hash == Hash("::")
}

// itemEnd returns the end of the first braces or semicolon.
func (c *cutting) itemEnd(first int) int {
	isKeyed := false // It has a keyword, and so is no field or argument.
	for i := first; i < len(c.tokens); i = c.pastBrackets(i) {
		isKeyed = isKeyed || c.is(i, roleFunction|roleContainer) || c.says(i, "type") || c.says(i, "static") || c.says(i, "const")
		switch m := c.mark(i); {
		case m == '{' || m == ';' || m == ',' && !isKeyed:
			return c.pastBrackets(i)
		case isCloser(m): // It was a field or an argument, the last one.
			return i
		}
	}
	return len(c.tokens)
}
