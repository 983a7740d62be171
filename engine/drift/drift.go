package drift

import (
	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/internal/probe"
	"github.com/kindred-diff/kindred/engine/token"
)

type (
	// A Place is Count lines of the file at Path, from line number Line, counted from 0.
	Place = place.Place
	// Stats tell what the stages of the pre-filter cascade did.
	Stats = cascade.Stats
	// A Summary is a few bits for each line of a file, enough to rule it out of most searches without reading it.
	Summary = probe.Summary
)

// Summarize returns the Summary of a file of UTF-8 text. The mapping may be nil.
func Summarize(path string, src []byte, languages *token.Mapping) *Summary {
	return probe.Summarize(path, languages.ForFile(path, src), src)
}

// Options say what counts as a missed twin.
type Options struct {
	Threshold float64        // How similar its surroundings must be to the edit's, from 0.3 to 1.
	MaxTwins  int            // An edit with more twins than this is in an idiom, and is not reported.
	NoSketch  bool           // Leaves that stage of the cascade out, which changes no answer.
	Languages *token.Mapping // May be nil.
}

// A Change is a file, as UTF-8 text, before and after. Old is empty for an added file, and New for a deleted one.
type Change struct {
	Path     string // After the change.
	Old, New []byte
}

// A Finding is a place that looked like an edited one, still has the old text, and was not changed alike.
type Finding struct {
	Changed    Place // In the new text. For a deletion, the line that now stands there.
	Twin       Place // The lines that would have to change. For an insertion, the line that it would go before.
	Similarity float64
	Before     []byte // The whole lines that the edit replaced,
	After      []byte // and those that it wrote.
	Fix        Fix
}

// A Fix makes the same edit in the twin's file, in the twin's own names: it replaces Count lines, which may be none,
// from line number Line with the whole lines in Text.
type Fix struct {
	Line, Count int
	Text        []byte
}
