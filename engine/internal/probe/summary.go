package probe

import (
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Summary is a few bits for each line of a file, enough to rule it out of most searches without reading it.
type Summary struct {
	path     string
	language *token.Language
	bloom    []uint64 // A Bloom filter of its grams. A notebook has none, as drift and snippet search read it differently.
}

// Summarize returns the Summary of a file of UTF-8 text.
func Summarize(path string, language *token.Language, src []byte) *Summary {
	if language.IsNotebook() {
		return &Summary{path: path, language: language}
	}
	parser := code.NewParser()
	defer parser.Release()
	file := parser.Parse(path, language, language.Read(src), false)
	s := &Summary{path, language, make([]uint64, 1+len(file.Tokens)/tokensPerWord)}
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
	if mayHold := s.language.MayHold(t.Language); !mayHold || s.bloom == nil {
		return mayHold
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
