package behind

import (
	"hash/fnv"
	"slices"

	"github.com/kindred-diff/kindred/internal/cache"
	"github.com/kindred-diff/kindred/internal/tree"
)

// A vocabulary is a Bloom filter of the words of a text. The cache keeps one for each blob, as git takes far longer to
// unpack a file than a search takes to pass over it. An empty one has no words.
type vocabulary []byte

func hashOf(word []byte) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write(word) // It cannot fail.
	return hash.Sum64()
}

func hashesOf(words []string) (hashes []uint64) {
	for _, word := range words {
		hashes = append(hashes, hashOf([]byte(word)))
	}
	return hashes
}

func vocabularyOf(text []byte) vocabulary {
	if len(text) == 0 {
		return nil
	}
	v := make(vocabulary, leastVocabulary+len(text)/textPerVocabulary)
	for _, word := range wordsOf(text) {
		for _, bit := range v.bitsOf(hashOf(word)) {
			v[bit/8] |= 1 << (bit % 8)
		}
	}
	return v
}

func (v vocabulary) bitsOf(hash uint64) (bits [3]uint32) {
	first, step := uint32(hash), uint32(hash>>32)
	for i := range bits {
		bits[i] = (first + uint32(i)*step) % uint32(8*len(v))
	}
	return bits
}

// mayHaveAll never denies that the text has all words with these hashes.
func (v vocabulary) mayHaveAll(hashes []uint64) bool {
	if len(v) == 0 {
		return false
	}
	for _, hash := range hashes {
		for _, bit := range v.bitsOf(hash) {
			if v[bit/8]&(1<<(bit%8)) == 0 {
				return false
			}
		}
	}
	return true
}

// A wordSearch finds the files that have all words of any of some groups.
type wordSearch struct {
	wordSet
	groups   [][]uint64 // As hashes.
	pack     *cache.Pack
	settings string // They decide which texts are covered.
}

func (s *wordSearch) addGroup(words ...string) {
	for _, word := range words {
		s.add(word)
	}
	s.groups = append(s.groups, hashesOf(words))
}

// open reads the vocabularies from the cache, and returns what saves them.
func (s *wordSearch) open(t *Tree) (save func()) {
	if !s.isEmpty() {
		s.pack, s.settings = cache.Open(t.Settings.Cache, "words", t.Project), t.Settings.Fingerprint()
	}
	return s.pack.Save
}

// visitOf returns what finds the words in a file's text, or nil if that is not needed.
func (s *wordSearch) visitOf(f *tree.File) func(text []byte) hits {
	if s.isEmpty() {
		return nil
	}
	if s.pack == nil || !f.InRepository() {
		return s.in
	}
	key := cache.KeyOf(s.settings, f.ID)
	stored, isKnown := s.pack.Get(key)
	if !isKnown {
		return func(text []byte) hits {
			s.pack.Put(key, vocabularyOf(text))
			return s.in(text)
		}
	}
	if slices.ContainsFunc(s.groups, vocabulary(stored).mayHaveAll) {
		return s.in
	}
	return nil
}
