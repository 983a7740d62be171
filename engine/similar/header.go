package similar

import "github.com/kindred-diff/kindred/engine/token"

// inSignature lightens a token of a function's signature, which callbacks and overrides share without being copies:
// types weigh 1 there, and the rest nothing.
func inSignature(t token.Token) token.Token {
	if t.IsWord() && t.Kind != token.Local {
		t.Kind = token.Keyword
	} else {
		t.Kind = token.Punctuation
	}
	return t
}

// bodyStart returns where the parameters of a function end, given the index of its name, or 0 for other code.
func bodyStart(tokens []token.Token, name int, src []byte) int {
	depth := 0
	for i := name + 1; name >= 0 && i < len(tokens) && (depth > 0 || tokens[i].Line == tokens[name].Line); i++ {
		if tokens[i].Kind != token.Punctuation {
			continue
		}
		switch src[tokens[i].Start] {
		case '{':
			if depth == 0 {
				return 0
			}
		case '(':
			depth++
		case ')':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}
