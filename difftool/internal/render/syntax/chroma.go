package syntax

import (
	"bytes"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/chroma/v3"
	"github.com/alecthomas/chroma/v3/lexers"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/engine/token"
)

// lexerFor returns nil for plain text. Chroma's own Match takes milliseconds, as it tries every pattern with every
// suffix of a backup.
func lexerFor(name string) (best chroma.Lexer) {
	base := filepath.Base(name)
	for _, lexer := range lexers.GlobalLexerRegistry.Lexers {
		config := lexer.Config()
		if config.Name == "plaintext" || best != nil && priority(config) <= priority(best.Config()) {
			continue
		}
		for _, pattern := range config.Filenames {
			if matches(pattern, base) {
				best = lexer
			}
		}
	}
	return best
}

func priority(config *chroma.Config) float32 {
	if config.Priority == 0 {
		return 1 // Chroma's default.
	}
	return config.Priority
}

// matches compares the plain end of a pattern first, which rules out nearly all of them at the last byte.
func matches(pattern, base string) bool {
	for back := 1; back <= len(pattern); back++ {
		c := pattern[len(pattern)-back]
		if c == '*' || c == '?' || c == ']' {
			break
		}
		if back > len(base) || c != base[len(base)-back] {
			return false
		}
	}
	matched, _ := path.Match(pattern, base)
	return matched
}

// lex appends the tokens of a piece that lies at an offset in its text, as far as the budget goes.
func (g *Grammar) lex(dst []token.Token, piece []byte, offset int) (tokens []token.Token) {
	size := 0
	for line := range bytes.Lines(piece) {
		// Chroma would count a stray byte as three.
		if size+len(line) > g.budget || len(line) > cells.LongLine || !utf8.Valid(line) {
			break
		}
		size += len(line)
	}
	if size == 0 {
		return dst
	}
	g.budget -= size
	defer func() {
		if recover() != nil { // That is how Chroma gives up on a pattern that runs away.
			g.budget, g.ranAway = 0, true
			tokens = dst
		}
	}()
	text := strings.TrimSuffix(string(piece[:size]), "\n") + "\n"
	found, err := g.lexer.Tokenise(&chroma.TokeniseOptions{State: "root"}, text)
	if err != nil {
		return dst
	}
	tokens = dst
	for t := range found {
		end := offset + len(t.Value)
		if kind := kindOf(t.Type); kind != token.Word {
			tokens = append(tokens, token.Token{Start: int32(offset), End: int32(end), Kind: kind})
		}
		offset = end
	}
	return tokens
}

// kindOf returns the kind whose colour a type of Chroma's gets. A Word has none.
func kindOf(t chroma.TokenType) token.Kind {
	switch t {
	case chroma.KeywordType, chroma.NameClass, chroma.NameConstant, chroma.NameNamespace, chroma.GenericEmph, chroma.GenericStrong:
		return token.Type
	case chroma.NameFunction, chroma.NameBuiltin, chroma.NameAttribute, chroma.NameDecorator, chroma.NameProperty, chroma.NameLabel:
		return token.Name
	case chroma.NameTag, chroma.OperatorWord, chroma.CommentPreproc, chroma.GenericHeading, chroma.GenericSubheading:
		return token.Keyword
	}
	switch {
	case t.InCategory(chroma.Comment):
		return token.Comment
	case t.InCategory(chroma.Keyword):
		return token.Keyword
	case t.InSubCategory(chroma.LiteralNumber):
		return token.Number
	case t.InCategory(chroma.Literal):
		return token.String
	}
	return token.Word
}
