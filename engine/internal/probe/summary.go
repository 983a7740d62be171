package probe

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Summary is a few bits for each line of a file, enough to rule it out of most searches without reading it.
type Summary struct {
	path     string
	language *token.Language
	// A Bloom filter of its grams. A notebook has none, as drift and snippet search read it differently.
	bloom []uint64
}

// Summarize returns the Summary of a file of UTF-8 text.
func Summarize(path string, language *token.Language, src []byte) *Summary {
	if language.IsNotebook() {
		return &Summary{path: path, language: language}
	}
	parser := code.NewParser()
	defer parser.Release()
	file := parser.Parse(path, language, language.Read(src), false)
	return SummaryOf(&file)
}

// SummaryOf is Summarize for a file that has been parsed.
func SummaryOf(file *code.File) *Summary {
	s := &Summary{path: file.Path, language: file.Language}
	if file.Language.IsNotebook() {
		return s
	}
	s.bloom = make([]uint64, 1+len(file.Tokens)/tokensPerWord)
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
	if mayHold := s.language.MayHold(t.Language); !mayHold || len(s.bloom) == 0 {
		return mayHold
	}
	slack := len(t.grams) - t.need
	for _, gram := range t.grams {
		word, bits := s.slot(gram)
		if s.bloom[word]&bits == bits {
			continue
		}
		slack--
		if slack < 0 {
			break
		}
	}
	return slack >= 0
}

// MarshalBinary returns the Summary in a form that is good for a cache: only the same build can rely on it.
func (s *Summary) MarshalBinary() ([]byte, error) {
	data := fmt.Appendf(nil, "%d\x00%s\x00", s.language.Number(), s.path)
	return binary.Append(data, binary.LittleEndian, s.bloom)
}

// UnmarshalBinary reads what MarshalBinary wrote, into the memory that s has.
func (s *Summary) UnmarshalBinary(data []byte) error {
	parts := bytes.SplitN(data, []byte{0}, 3)
	number, err := strconv.Atoi(string(parts[0]))
	language := token.Numbered(number)
	if err != nil || language == nil || len(parts) < 3 || len(parts[2])%8 != 0 {
		return errors.New("not the summary of a file")
	}
	words := len(parts[2]) / 8
	*s = Summary{path: string(parts[1]), language: language, bloom: slices.Grow(s.bloom[:0], words)[:words]}
	_, err = binary.Decode(parts[2], binary.LittleEndian, s.bloom)
	return err
}
