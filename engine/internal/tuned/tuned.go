// Package tuned holds drift's thresholds, each with its reason. The model's weights are in package level.
package tuned

import "github.com/kindred-diff/kindred/engine/token"

// Edits.
const (
	// An edit's surroundings are this many tokens on each side, about four lines.
	ContextTokens = 36
	// A larger edit is a rewrite or a new feature, not a fix that a twin might lack. Its lines may be this much larger.
	MaxEditTokens  = 160
	MaxLinesTokens = 4 * MaxEditTokens
	// So is a change with more edits than this in one function.
	MaxEditsOfUpdate = 16
	// Deleting up to this many tokens never counts as emptying a function.
	FixTokens = 24
	// A function may have moved if the line diff shows this share of its lines as deleted, or as inserted.
	MovedShare = 0.7
	// Edits with up to this many tokens between them are one.
	JoiningGap = 3
	// The surroundings are a table if each of their grams stands, on average, over this many times.
	TableRepeats = 4
	// A variable's new name must be missing from this many tokens on each side, for the edit to be a renaming.
	RenamingReach = 3 * ContextTokens
)

// Regions and candidates.
const (
	// A region is worth a closer look if it has this share of the grams of an edit's surroundings.
	GramShare = 0.3
	// The cascade asks for this share of the threshold, as a twin may be alike on only one side of the edit.
	OneSidedShare = 0.85
	// A file is searched for one edit up to this many regions, or one of this many lengths of the edit's surroundings.
	MaxRegions = 64
	// A candidate must fit this many tokens on each side of the edit.
	Anchor = 2
	// A line of this many tokens, word for word, settles which place is the counterpart.
	TellingLine = 8
	// An edit with more candidates than this is in an idiom, without a closer look.
	MaxCandidates = 1000
)

// Evidence.
const (
	// The twin is read this many tokens further than the edit's surroundings go, as it may have more in between.
	TwinSlack = 16
	// A candidate is the edited code itself if more than one in this many aligned tokens are on the very same lines.
	ItselfOneIn = 8
	// One side of the surroundings can speak for itself from this score on, which is about 28 tokens in each copy.
	LeastBlockScore = 260
	// It raises the similarity to this at most, so that a twin that is alike all round comes first.
	MostForBlock = 0.8
	// About a token's score: what an alignment can gain by chance.
	ChanceScore = 8
)

// TokenScore is what a token says about where it is. Unlike for copies, punctuation counts: an edit has to fit token
// for token.
var TokenScore = [...]int{
	token.Punctuation: 2, token.Operator: 4, token.Keyword: 4, token.String: 8, token.Number: 4,
	token.Local: 5, token.Name: 10, token.Type: 10, token.Word: 8,
}

// The queries of an audit.
const (
	// Old lines of more bytes than this are too large an edit, without a look at their tokens.
	MaxQueryBytes = 16 * MaxLinesTokens
	// A gram that stands more often than this in the edited files finds nothing.
	CommonGram = 100
	// A twin has this share of a query's other grams, and this many, within two windows of this many tokens.
	QueryShare      = 0.4
	LeastQueryGrams = 5
	QueryWindow     = 64
	// A place is a hit if it has this share of a query's surroundings in order.
	LeastHitLikeness = 0.6
	// A change with more queries than this is a feature or a sweep. Such changes are few, and make up much of the work.
	MaxChangeQueries = 100
)

// Idioms.
const (
	// In an idiom, a twin is still reported if it is more similar than the rest by this margin.
	IdiomMargin = 0.05
	// So are copies of a whole function of this many tokens, unless max-twins was set lower than its default.
	LeastCopyTokens     = 50
	LeastTwinsForCopies = 4
	// An edit calls its twin if a chain of at most this many calls leads there.
	MostCallsFollowed = 3
	// An idiom with up to this many times max-twins places still gives hints.
	HintedIdiom = 3
	// Beyond this many twins, none is looked at further.
	MaxTwinsWeighed = 40
)

// Whole functions.
const (
	// Code outside functions is read this many tokens far, and a function this many, on each side of an edit.
	ScopeMargin      = 200
	MaxAlignedTokens = 1500
	// An aligned stretch with less than this score, about a short statement's, may be chance. Half of it is enough in
	// functions that are this similar.
	LeastStretchScore = 32
	AlikeFunctions    = 0.7
	// From this similarity on, two functions differ in hardly more than their names.
	WholeCopy = 0.95
)

// Level.
const (
	// Words are compared literally on this many lines above and below an edit, if those have this many.
	LiteralLines      = 8
	LeastLiteralWords = 6
	// From this share on, agreeing words are given as a reason.
	TellingAgreement = 0.6
	// A twin with a lower score is not even a hint.
	HintScore = 0.01
)
