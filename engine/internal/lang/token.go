package lang

// A Kind is a token's role.
type Kind uint8

// The kinds of token. Package token says what each is.
const (
	Comment Kind = iota
	Import
	Punctuation
	Operator
	Keyword
	String
	Number
	Local
	Name
	Type
	Word
)

// A Token is src[Start:End].
type Token struct {
	Start, End int32
	Line       int32  // Where it starts, from 0.
	Hash       uint32 // Of its text; equal texts have equal hashes.
	Kind       Kind
}

// IsWord reports whether the token is a name or word other than a keyword.
func (t Token) IsWord() bool {
	return t.Kind >= Local
}

// Tokens appends the tokens of src, which must be under 2 GiB, to dst.
func (l *Language) Tokens(dst []Token, src []byte) []Token {
	s := l.NewScanner(src)
	first := len(dst)
	dst = s.Range(dst, 0, len(src))
	l.markImports(dst[first:], src)
	if l.DocStrings {
		markDocStrings(dst[first:], src)
	}
	return dst
}

// The hash is 32-bit FNV-1a.
const (
	hashBasis = 2166136261
	hashPrime = 16777619
)

// Hash returns the hash of a token with the given text.
func Hash[Text string | []byte](text Text) uint32 {
	hash := uint32(hashBasis)
	for i := range len(text) {
		hash = (hash ^ uint32(text[i])) * hashPrime
	}
	return hash
}
