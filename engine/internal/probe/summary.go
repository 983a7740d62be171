package probe

import "github.com/kindred-diff/kindred/engine/internal/code"

// A Summary is a few bits for each line of a file, enough to rule it out of most searches without reading it.
type Summary struct {
	path, group string
	bloom       []uint64 // A Bloom filter of its grams.
}

// Summarize returns the Summary of a file of UTF-8 text.
func Summarize(path string, src []byte) *Summary {
	parser := code.NewParser()
	defer parser.Release()
	file := parser.Parse(path, src, false)
	s := &Summary{path, GroupOf(path), make([]uint64, 1+len(file.Tokens)/tokensPerWord)}
	code.EachGram(file.Tokens, func(gram uint32, _ int, _ bool) {
		word, bits := s.slot(gram)
		s.bloom[word] |= bits
	})
	return s
}

// PathOf returns the path of the file that was summarized.
func PathOf(s *Summary) string {
	return s.path
}

func (s *Summary) slot(gram uint32) (word int, bits uint64) {
	word = int(uint64(gram) * uint64(len(s.bloom)) >> 32)
	return word, 1<<(gram&63) | 1<<(gram>>6&63) | 1<<(gram>>12&63)
}

// MayBeIn never denies that a file has enough of the target's grams.
func (t *Target) MayBeIn(s *Summary) bool {
	if t.Group != s.group {
		return false
	}
	spare := len(t.grams) - t.need
	for _, gram := range t.grams {
		word, bits := s.slot(gram)
		if s.bloom[word]&bits == bits {
			continue
		}
		spare--
		if spare < 0 {
			break
		}
	}
	return spare >= 0
}
