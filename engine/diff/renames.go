package diff

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/token"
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
			oldTaken[r.Old], newTaken[r.New] = true, true
			renames = append(renames, r)
		}
	}
	byContent := map[uint64][]int{}
	for j, text := range added {
		hash := maphash.Bytes(hashSeed, text)
		byContent[hash] = append(byContent[hash], j)
	}
	for i, text := range deleted {
		hash := maphash.Bytes(hashSeed, text)
		equals := byContent[hash]
		if len(text) > 0 && len(equals) > 0 && bytes.Equal(text, added[equals[0]]) {
			take(Rename{i, equals[0], 1})
			byContent[hash] = equals[1:]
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
	symbols := make([][]uint32, len(added))
	holders := map[uint32][]int{} // The added texts that have each line, up to one too many.
	for j, text := range added {
		if newTaken[j] {
			continue
		}
		symbols[j] = lineSymbols(text)
		for _, symbol := range symbols[j] {
			list := holders[symbol]
			listed := len(list) > 0 && list[len(list)-1] == j
			if !listed && len(list) <= maxFilesPerLine {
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
				pairs = append(pairs, Rename{i, j, min(similarity, maxEditedSimilarity)})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b Rename) int { return cmp.Compare(b.Similarity, a.Similarity) })
	return pairs
}

// likeliestHolders returns the few added texts that have the most of the lines.
func likeliestHolders(symbols []uint32, holders map[uint32][]int) []int {
	votes := map[int]int{}
	var voted []int
	for _, symbol := range symbols {
		list := holders[symbol]
		if len(list) > maxFilesPerLine {
			continue
		}
		for _, j := range list {
			votes[j]++
			if votes[j] == 1 {
				voted = append(voted, j)
			}
		}
	}
	slices.SortFunc(voted, func(a, b int) int { return cmp.Or(votes[b]-votes[a], a-b) })
	return voted[:min(len(voted), renameTries)]
}

func lineSymbols(text []byte) []uint32 {
	var symbols []uint32
	for line := range bytes.Lines(text) {
		content := trimSpace(line)
		if len(content) > 0 && len(symbols) < maxRenameLines {
			symbols = append(symbols, symbolOfLine(content, renameWeightStep))
		}
	}
	return symbols
}

// symbolOfLine gives a line one more weight for each step of its length.
func symbolOfLine(content []byte, step int) uint32 {
	return cascade.Symbol(token.Hash(content), min(1+len(content)/step, maxRenameWeight))
}
