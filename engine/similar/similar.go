package similar

import (
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// Options say what counts as a copy.
type Options struct {
	Threshold float64 // The least similarity, from 0.3 to 1.
	MinLines  int
	MinTokens int

	// Each of these takes in something that is otherwise left out.
	Imports  bool
	Comments bool
	Tables   bool // Code that is mostly literals; data files; keys.
	Repeats  bool // Code that says the same few things over and over.
	Tests    bool // Those that stand among other code, as Rust's do.

	Languages *token.Mapping // May be nil.
}

// A Place is Count lines of the file at Path, from line number Line, counted from 0. Name is that of the function that
// it is, or is in, if any. Fingerprint is the same for code that differs only in layout, comments, local names and
// literals. The places of packages drift and snippet convert to it.
type Place place.Place

// A Match is a place, and how similar it is to something else, from 0 to 1.
type Match struct {
	Place
	Similarity float64
}

// Stats tell what the stages of the pre-filter cascade did. Capped counts the functions, made only of very common
// symbols, that were compared just with those nearest to them in size. If it is not 0, the families may lack some
// copies.
type Stats cascade.Stats

// Add adds other to s.
func (s *Stats) Add(other Stats) {
	(*cascade.Stats)(s).Add(cascade.Stats(other))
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
	return place.Compare(place.Place(a), place.Place(b))
}
