package drift

import "github.com/kindred-diff/kindred/engine/token"

// Edits.
const (
	// An edit's surroundings are this many tokens on each side, about four lines.
	contextTokens = 36
	// A larger edit is a rewrite or a new feature, not a fix that a twin might lack. Its lines may be this much larger.
	maxEditTokens  = 160
	maxLinesTokens = 4 * maxEditTokens
	// Edits with up to this many tokens between them are one.
	joiningGap = 3
	// A section of a configuration file with fewer tokens than this is too little to go by.
	leastSectionTokens = 14
	// What is added at the top level is something new from this many lines on.
	leastParagraphLines = 3
	// The surroundings are a table if each of their grams stands, on average, over this many times.
	tableRepeats = 4
	// A variable's new name must be missing from this many tokens on each side, for the edit to be a renaming.
	renamingReach = 3 * contextTokens
)

// Regions and candidates.
const (
	// A region is worth a closer look if it has this share of the grams of an edit's surroundings.
	gramShare = 0.3
	// It is kept with this many tokens around it, in which the twin's names are looked up.
	regionMargin = 120
	// A file that has more regions than this for one edit is itself repetitive.
	maxRegions = 24
	// A candidate must fit this many tokens on each side of the edit.
	anchorTokens = 2
	// An edit with more candidates than this is in an idiom, without a closer look.
	maxCandidates = 1000
)

// Evidence.
const (
	// The twin is read this many tokens further than the edit's surroundings go, as it may have more in between.
	twinSlack = 16
	// A candidate is the edited code itself if more than one in this many aligned tokens are on the very same lines.
	itselfOneIn = 8
	// About a token's score: what an alignment can gain by chance.
	chanceScore = 8
)

// tokenScore is what a token says about where it is. Unlike for copies, punctuation counts: an edit has to fit token
// for token.
var tokenScore = [...]int{
	token.Punctuation: 2, token.Operator: 4, token.Keyword: 4, token.String: 8, token.Number: 4,
	token.Local: 5, token.Name: 10, token.Type: 10, token.Word: 8,
}

// Level. Surroundings of the same shape are weak evidence by themselves, so the similarity asked for rises.
const (
	// By up to fewNamesCost, where fewer than enoughNames names agree.
	enoughNames  = 12
	fewNamesCost = 0.18
	// By up to mismatchCost, where names differ at random, as between the rows of a list. A fix that rests on such a
	// pair adds guessShare of that.
	mismatchCost = 0.45
	guessShare   = 0.3
	// By up to bulkCost, as what is written grows from a fix to a feature.
	fixTokens     = 24
	featureTokens = 84
	bulkCost      = 0.3
	// An exact copy always passes.
	highestRequired = 0.97

	// In an idiom, a twin is still reported if it is more similar than the rest by this margin.
	idiomMargin = 0.05
)
