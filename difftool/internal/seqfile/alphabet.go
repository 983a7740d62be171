package seqfile

import "unicode/utf8"

// A Unit is what counts as one symbol of a text.
type Unit string

// The units.
const (
	Char Unit = "char"
	Word Unit = "word"
	Line Unit = "line"
)

// An Alphabet numbers symbols. A character is its own number; words and lines are numbered as they come.
type Alphabet struct {
	By      Unit
	numbers map[string]uint32
	names   []string
	bytes   int
}

// Bytes returns about how much memory the words or lines take.
func (a *Alphabet) Bytes() int {
	const perName = 96 // In the map and the list, with their room to grow.
	return a.bytes + perName*len(a.names)
}

// Number returns the number of a symbol. It reports false if the symbols are characters and name is not just one.
func (a *Alphabet) Number(name string) (uint32, bool) {
	if a.By == Char {
		r, size := utf8.DecodeRuneInString(name)
		return uint32(r), size > 0 && size == len(name)
	}
	return a.intern([]byte(name)), true
}

func (a *Alphabet) intern(name []byte) uint32 {
	number, known := a.numbers[string(name)]
	if !known {
		if a.numbers == nil {
			a.numbers = map[string]uint32{}
		}
		number = uint32(len(a.names))
		a.bytes += len(name)
		a.names = append(a.names, string(name))
		a.numbers[a.names[number]] = number
	}
	return number
}

// Name is the inverse of Number.
func (a *Alphabet) Name(symbol uint32) string {
	if a.By == Char {
		return string(rune(symbol))
	}
	return a.names[symbol]
}

// Spell returns a sequence as JSON holds it: a string of characters, or a list of words or lines.
func (a *Alphabet) Spell(symbols []uint32) any {
	if a.By == Char {
		text := make([]byte, 0, len(symbols))
		for _, symbol := range symbols {
			text = utf8.AppendRune(text, rune(symbol))
		}
		return string(text)
	}
	names := make([]string, len(symbols))
	for i, symbol := range symbols {
		names[i] = a.names[symbol]
	}
	return names
}
