// Package similar finds near-copies of code, and the copies that an edit has missed.
//
// Two pieces of code are as similar as twice their weighted LCS over their two weights, on the tokens of package token:
// layout and comments do not count, local names and literals are placeholders, and called names, fields and types
// weigh most. An [Index] finds the pairs worth scoring without visiting every pair, a [Tracker] looks for missed twins,
// and a [Query] for the code most like a snippet.
package similar

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
)

// Options say what counts as a copy.
type Options struct {
	Threshold float64 // The least similarity, from 0.3 to 1.
	MinLines  int
	MinTokens int

	// Each of these takes in something that is otherwise left out.
	Imports  bool
	Comments bool
	Tables   bool // Code that is mostly literals.
	Repeats  bool // Code that says the same few things over and over.
}

// A Place is Count lines of a file from line number Line, counted from 0.
type Place struct {
	Path        string
	Line, Count int
	Name        string // Of the function that it is, or is in; may be empty.
	// Fingerprint is the same for code that differs only in layout, comments, local names and literals.
	// It is 0 in the results of a Tracker or a Query.
	Fingerprint uint64
}

// A Match is a place, and how similar it is to something else, from 0 to 1.
type Match struct {
	Place
	Similarity float64
}

// Stats tell what the stages of the pre-filter cascade did.
type Stats struct {
	Pairs       int // Pairs of sequences that the index put forward.
	ByLength    int // Dismissed because one was too light.
	ByHistogram int // Dismissed because they share too little in any order.
	Projected   int // Symbols dropped because the other side lacks them.
	Sketches    int // Sequences sketched.
	Sketched    int // Symbols that sketches dropped.
	ByKernel    int // Dismissed by the LCS itself.
	Accepted    int
	// Capped counts the functions, made only of very common symbols, that were compared just with those nearest to
	// them in size. If it is not 0, the families may lack some copies.
	Capped int
}

func (s *Stats) add(counts cascade.Counts) {
	(*cascade.Counts)(s).Add(counts)
}

// Rank sorts matches, the most similar first and then by place.
func Rank(matches []Match) {
	slices.SortFunc(matches, func(a, b Match) int {
		if a.Similarity != b.Similarity {
			return cmp.Compare(b.Similarity, a.Similarity)
		}
		return comparePlaces(a.Place, b.Place)
	})
}

func comparePlaces(a, b Place) int {
	return cmp.Or(strings.Compare(a.Path, b.Path), a.Line-b.Line, b.Count-a.Count, cmp.Compare(a.Fingerprint, b.Fingerprint))
}

func (p Place) end() int {
	return p.Line + p.Count
}

func (p Place) overlaps(other Place) bool {
	return p.Path == other.Path && p.Line < other.end() && other.Line < p.end()
}

// mix scrambles the bits of a hash.
func mix(hash uint32) uint32 {
	hash = (hash ^ hash>>16) * 0x7FEB352D
	hash = (hash ^ hash>>15) * 0x846CA68B
	return hash ^ hash>>16
}
