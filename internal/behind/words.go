package behind

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

var isWordByte = func() (table [256]bool) {
	for c := range table {
		table[c] = c == '_' || c >= utf8.RuneSelf || unicode.IsLetter(rune(c)) || unicode.IsDigit(rune(c))
	}
	return table
}()

// wordsOf yields each word of a text with its offset.
func wordsOf(text []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for at := 0; at < len(text); at++ {
			start := at
			for at < len(text) && isWordByte[text[at]] {
				at++
			}
			if at > start && !yield(start, text[start:at]) {
				return
			}
		}
	}
}

// A wordSet finds any number of whole words in one pass over a text. The zero value is empty.
type wordSet struct {
	has map[string]bool
	// lengths has a bit for each length of the words that begin with a byte, which spares most look-ups.
	lengths [256]uint64
}

// hits are the offsets of each word that a text has.
type hits map[string][]int

func (s *wordSet) add(word string) {
	if s.has == nil {
		s.has = map[string]bool{}
	}
	s.has[word] = true
	s.lengths[word[0]] |= 1 << (len(word) % 64)
}

func (s *wordSet) isEmpty() bool {
	return len(s.has) == 0
}

func (s *wordSet) in(text []byte) hits {
	if s.isEmpty() {
		return nil
	}
	found := hits{}
	for at, word := range wordsOf(text) {
		if s.holds(word) {
			found[string(word)] = append(found[string(word)], at)
		}
	}
	return found
}

// count adds step to the count of a word at each of its mentions in a text.
func (s *wordSet) count(text []byte, counts map[string]int, step int) {
	if s.isEmpty() {
		return
	}
	for _, word := range wordsOf(text) {
		if s.holds(word) {
			counts[string(word)] += step
		}
	}
}

func (s *wordSet) holds(word []byte) bool {
	return s.lengths[word[0]]&(1<<(len(word)%64)) != 0 && s.has[string(word)]
}

func isLower(c byte) bool { return c >= 'a' && c <= 'z' }
func isUpper(c byte) bool { return c >= 'A' && c <= 'Z' }

// isCompound reports whether a name is made of several words. One of a single word cannot be told from prose.
func isCompound[Text string | []byte](name Text) bool {
	if len(name) < shortestName {
		return false
	}
	for i := 2; i+1 < len(name); i++ {
		startsHump := isUpper(name[i]) && (isLower(name[i-1]) || isLower(name[i+1]) && name[i-1] != '_')
		if startsHump || name[i] == '_' && name[i-1] != '_' && name[i+1] != '_' {
			return true
		}
	}
	return false
}

func isListed(list, word string) bool {
	for listed := range strings.FieldsSeq(list) {
		if listed == word {
			return true
		}
	}
	return false
}
