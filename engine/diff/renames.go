package diff

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/token"
)

const (
	// Git's own default for how alike a renamed file is.
	renamedSimilarity = 0.5
	// A line in more new files than this points to none of them, and each old file tries this many.
	maxFilesPerLine = 16
	renameTries     = 8
	// Longer files are judged by their first lines.
	maxRenameLines = 50_000
)

// A Rename says that the Old-th deleted text became the New-th added one.
type Rename struct {
	Old, New   int
	Similarity float64 // From 0.5 to 1.
}

// Renames pairs deleted texts with the added texts that are most like them, line by line and whatever their
// indentation. Each text is in at most one pair, and an empty one in none. The pairs are in the order of deleted.
func Renames(deleted, added [][]byte) []Rename {
	if len(deleted) == 0 || len(added) == 0 {
		return nil
	}
	var renames []Rename
	oldTaken, newTaken := make([]bool, len(deleted)), make([]bool, len(added))
	take := func(r Rename) {
		if !oldTaken[r.Old] && !newTaken[r.New] {
			oldTaken[r.Old], newTaken[r.New], renames = true, true, append(renames, r)
		}
	}
	byContent := map[uint64][]int{}
	for j, text := range added {
		hash := maphash.Bytes(seed, text)
		byContent[hash] = append(byContent[hash], j)
	}
	for i, text := range deleted {
		if hash := maphash.Bytes(seed, text); len(text) > 0 && len(byContent[hash]) > 0 && bytes.Equal(text, added[byContent[hash][0]]) {
			take(Rename{i, byContent[hash][0], 1})
			byContent[hash] = byContent[hash][1:]
		}
	}
	for _, r := range likePairs(deleted, added, oldTaken, newTaken) {
		take(r)
	}
	slices.SortFunc(renames, func(a, b Rename) int { return a.Old - b.Old })
	return renames
}

// likePairs returns the pairs of texts not yet taken that are alike enough, the most alike first.
func likePairs(deleted, added [][]byte, oldTaken, newTaken []bool) []Rename {
	symbols, holders := make([][]uint32, len(added)), map[uint32][]int{}
	for j, text := range added {
		if newTaken[j] {
			continue
		}
		symbols[j] = lineSymbols(text)
		for _, symbol := range symbols[j] {
			if list := holders[symbol]; len(list) <= maxFilesPerLine && (len(list) == 0 || list[len(list)-1] != j) {
				holders[symbol] = append(list, j)
			}
		}
	}
	var pairs []Rename
	var filter cascade.Filter
	for i, text := range deleted {
		if oldTaken[i] {
			continue
		}
		own := lineSymbols(text)
		filter.Load(own)
		for _, j := range likeliestHolders(own, holders) {
			if similarity, ok := filter.Similarity(symbols[j], cascade.Total(symbols[j]), renamedSimilarity); ok {
				pairs = append(pairs, Rename{i, j, min(similarity, 0.99)}) // Only equal texts are called the same.
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b Rename) int { return cmp.Compare(b.Similarity, a.Similarity) })
	return pairs
}

func likeliestHolders(symbols []uint32, holders map[uint32][]int) []int {
	votes := map[int]int{}
	var voted []int
	for _, symbol := range symbols {
		if list := holders[symbol]; len(list) <= maxFilesPerLine {
			for _, j := range list {
				if votes[j]++; votes[j] == 1 {
					voted = append(voted, j)
				}
			}
		}
	}
	slices.SortFunc(voted, func(a, b int) int { return cmp.Or(votes[b]-votes[a], a-b) })
	return voted[:min(len(voted), renameTries)]
}

func lineSymbols(text []byte) []uint32 {
	var symbols []uint32
	for line := range bytes.Lines(text) {
		if content := trimSpace(line); len(content) > 0 && len(symbols) < maxRenameLines {
			symbols = append(symbols, cascade.Symbol(token.Hash(content), 1+min(len(content)/seedInk, 2)))
		}
	}
	return symbols
}
