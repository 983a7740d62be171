package drift

import "github.com/kindred-diff/kindred/engine/token"

// Edits.
const (
	// An edit's surroundings are this many tokens on each side, about four lines.
	contextTokens = 36
	// A larger edit is a rewrite or a new feature, not a fix that a twin might lack. Its lines may be this much larger.
	maxEditTokens  = 160
	maxLinesTokens = 4 * maxEditTokens
	// Deleting up to this many tokens never counts as emptying a function.
	fixTokens = 24
	// A function has moved if the line diff shows this share of its lines as deleted, and of another's as inserted.
	movedShare = 0.7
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
	// The cascade asks for this share of the threshold, as a twin may be alike on only one side of the edit.
	oneSidedShare = 0.85
	// A file that has more regions than this for one edit is itself repetitive.
	maxRegions = 24
	// A candidate must fit this many tokens on each side of the edit.
	anchorTokens = 2
	// For added lines, this many on one side will do as well.
	loneAnchorTokens = 8
	// An edit with more candidates than this is in an idiom, without a closer look.
	maxCandidates = 1000
)

// Evidence.
const (
	// The twin is read this many tokens further than the edit's surroundings go, as it may have more in between.
	twinSlack = 16
	// A candidate is the edited code itself if more than one in this many aligned tokens are on the very same lines.
	itselfOneIn = 8
	// A part of the surroundings can speak for itself from this score on, which is about 28 tokens in each copy.
	leastBlockScore = 260
	// It raises the similarity to this at most, so that a twin that is alike all round comes first.
	mostForBlock = 0.8
	// About a token's score: what an alignment can gain by chance.
	chanceScore = 8
)

// tokenScore is what a token says about where it is. Unlike for copies, punctuation counts: an edit has to fit token
// for token.
var tokenScore = [...]int{
	token.Punctuation: 2, token.Operator: 4, token.Keyword: 4, token.String: 8, token.Number: 4,
	token.Local: 5, token.Name: 10, token.Type: 10, token.Word: 8,
}

// The leads of an audit.
const (
	// Old lines of more bytes than this are too large an edit, without a look at their tokens.
	maxLeadBytes = 16 * maxLinesTokens
	// A gram that stands more often than this in the edited files leads nowhere.
	commonGram = 100
	// A twin has this share of a lead's other grams, and this many, within two windows of this many tokens.
	leadShare      = 0.4
	leastLeadGrams = 5
	leadWindow     = 64
	// A place is a sighting if it has this share of a lead's surroundings in order.
	faintestLead = 0.6
	// The best so many leads are followed, and all others that are this strong.
	leadsFollowed = 100
	strongLead    = 0.85
	// A lead's strength is its likeness, less this much in a test, outside code, and in a change with so many leads.
	forTestLead     = 0.2
	forTextLead     = 0.1
	forBusyLead     = 0.1
	busyChangeLeads = 20
	// A change with more leads than this is a feature or a sweep. Such changes are few, and make up much of the work.
	maxChangeLeads = 100
	// A change that leads to more twins than this was meant to make copies differ.
	maxSightedLeads = 24
)

// Idioms.
const (
	// In an idiom, a twin is still reported if it is more similar than the rest by this margin.
	idiomMargin = 0.05
	// So are copies of a whole function of this many tokens, unless max-twins was set lower than its default.
	leastCopyTokens     = 50
	leastTwinsForCopies = 4
	// An idiom with up to this many times max-twins places still gives hints.
	hintedIdiom = 3
	// Beyond this many twins, none is looked at further.
	maxTwinsWeighed = 40
)

// Whole functions.
const (
	// Code outside functions is read this many tokens far, and a function this many, on each side of an edit.
	scopeMargin      = 200
	maxAlignedTokens = 1500
	// An aligned stretch with less than this score, about a short statement's, may be chance. Half of it is enough in
	// functions that are this similar.
	leastStretchScore = 32
	alikeFunctions    = 0.7
	// Functions that are this similar are copies of each other as a whole.
	sameFunctions = 0.9
)

// Level.
const (
	// A twin with fewer lines than this between it and the edit is the next row of a list.
	rowLines = 3
	// Words are compared literally on this many lines above and below an edit, if those have this many.
	literalLines      = 8
	leastLiteralWords = 6
	// Edits of one shape are made at twins of each other if their surroundings are this similar. This many are compared.
	mendedSimilarity = 0.6
	maxMendedSought  = 20
	// From this share on, agreeing words are given as a reason.
	tellingAgreement = 0.6
	// A twin with a lower score is not even a hint.
	hintScore = 0.01
)
