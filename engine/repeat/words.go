package repeat

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"
)

// A word is a name, a number, a run of white space, a line break, or one mark. A text is all of its words, also in its
// strings and comments, so nothing can differ between two texts whose words are equal.
type word struct {
	text   []byte
	symbol uint32 // A hash of the text.
	kind   kind
}

type kind uint8

const (
	mark kind = iota
	space
	number // Or a version, as 1.2.3 and v2.
	name
	hole // Only in a pattern. Its symbol is its index.
)

var kindOfByte = func() (table [256]kind) {
	for c := range table {
		switch {
		case c == ' ' || c == '\t':
			table[c] = space
		case c >= '0' && c <= '9':
			table[c] = number
		case c == '_' || c >= utf8.RuneSelf || unicode.IsLetter(rune(c)):
			table[c] = name
		}
	}
	return table
}()

// The constants of the FNV-1a hash.
const hashStart, hashPrime = 2166136261, 16777619

// wordAt returns the first word of a text that is not empty.
func wordAt(text []byte) word {
	k := kindOfByte[text[0]]
	if text[0] == 'v' && len(text) > 1 && kindOfByte[text[1]] == number && isVersion(text[1:]) {
		k = number
	}
	symbol, end := (hashStart^uint32(text[0]))*hashPrime, 1
	if k == mark { // Half of all words.
		return word{text[:end], symbol, k}
	}
	goesOn := continuations[k]
	for ; end < len(text) && (goesOn>>kindOfByte[text[end]]&1 != 0 || k == number && isInnerDot(text, end)); end++ {
		symbol = (symbol ^ uint32(text[end])) * hashPrime
	}
	return word{text[:end], symbol, k}
}

func isVersion(text []byte) bool {
	rest := bytes.TrimLeft(text, "0123456789")
	return len(rest) == 0 || kindOfByte[rest[0]] != name
}

// continuations has, for each kind of word, a bit for each kind of byte that goes on with it.
var continuations = [...]uint8{space: 1 << space, number: 1<<number | 1<<name, name: 1<<number | 1<<name}

func isInnerDot(text []byte, at int) bool {
	return text[at] == '.' && at+1 < len(text) && kindOfByte[text[at+1]] == number
}

func appendWords(words []word, text []byte) []word {
	for len(text) > 0 {
		w := wordAt(text)
		words, text = append(words, w), text[len(w.text):]
	}
	return words
}

func (w word) is(marks string) bool {
	return w.kind == mark && bytes.ContainsAny(w.text, marks)
}

func (w word) equals(other word) bool {
	return w.symbol == other.symbol && w.kind == other.kind && bytes.Equal(w.text, other.text)
}

// nesting is 1 for an opening bracket, and -1 for a closing one.
func (w word) nesting() int {
	if w.kind == mark {
		switch w.text[0] {
		case '(', '[', '{':
			return 1
		case ')', ']', '}':
			return -1
		}
	}
	return 0
}

var valueWords = [...]string{"true", "false", "null", "nullptr", "nil", "none", "undefined", "yes", "no", "on", "off"}

// isName is false for the words that are a value in most languages, and so say nothing of what they are the value of.
func (w word) isName() bool {
	if w.kind != name {
		return false
	}
	for _, value := range valueWords {
		if len(w.text) == len(value) && bytes.EqualFold(w.text, []byte(value)) {
			return false
		}
	}
	return true
}

func hasName(words []word) bool {
	return slices.ContainsFunc(words, word.isName)
}

// imbalance counts the brackets of a run whose other halves lie before it, and after it.
func imbalance(words []word) (closed, opened int) {
	for _, w := range words {
		if opened += w.nesting(); opened < 0 {
			closed, opened = closed+1, 0
		}
	}
	return closed, opened
}

func isBalanced(words []word) bool {
	closed, opened := imbalance(words)
	return closed+opened == 0
}

// joined returns the text of words that follow each other in one.
func joined(words []word) []byte {
	if len(words) == 0 {
		return nil
	}
	return words[0].text[:sizeOf(words)]
}

func sizeOf(words []word) (size int) {
	for _, w := range words {
		size += len(w.text)
	}
	return size
}

// A signature is the sum of an edit's new words less that of its old ones. Whatever stands on both sides cancels out,
// so all places of a rule have the same, and a rare one rules a place out before any rule is made for it.
type signature uint32

// mixed returns a signature that stands for two things at once. It also spreads the bits, as a census needs.
func (s signature) mixed(other signature) signature {
	const goldenPrime = 0x9E3779B1
	s = (s ^ s>>16 + other) * goldenPrime
	return s ^ s>>13
}

func (w word) signature() signature {
	if w.kind == space { // Indentation differs from place to place.
		return 0
	}
	return signature(w.symbol ^ w.symbol>>15) // A sum of plain FNV hashes would lose their last bytes' order.
}

func signatureOf(words []word) (sum signature) {
	for _, w := range words {
		sum += w.signature()
	}
	return sum
}

func signatureOfText(text []byte) (sum signature) {
	for at := 0; at < len(text); {
		w := wordAt(text[at:])
		sum += w.signature()
		at += len(w.text)
	}
	return sum
}

func indentOf(line []byte) []byte {
	return line[:len(line)-len(bytes.TrimLeft(line, " \t"))]
}
