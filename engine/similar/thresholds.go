package similar

// Short functions and blocks in a row make one unit, up to this many tokens (parse.go).
const maxRunTokens = 1000

// What is left out (exclusions.go).
const (
	// Code is a table if more than this share of its symbols are literals.
	tableShare = 0.42
	// Code only repeats itself if under this share of its stretches of varietyLength symbols are new.
	leastVariety  = 0.3
	varietyLength = 4
	// The start of a long run tells enough of its variety.
	varietySample = 512
	// A licence header starts within this many bytes.
	licenceReach = 1500
)

// Where likeness may well be chance, the threshold moves a share of the way towards 1 (required.go).
const (
	// Code lighter than this is mostly signature and boilerplate.
	shortWeight = 60
	shortShare  = 0.6
	// A large code base has many functions of one shape. Those that share fewer names than this count fully only if
	// they are in one folder or have one name.
	enoughSharedNames = 8
	unrelatedShare    = 0.6
	// In text of no known language keywords pass for names, and in markup so do tags.
	textShare   = 0.3
	markupShare = 0.9
)

// The index (index.go, search.go, signature.go).
const (
	// An Index may have this many segments before its smallest are merged.
	maxSegments = 12
	// The sizes of signatures, in words of 64 bits. Units from wideWeight up have a wide one too.
	narrowWords = 16
	wideWords   = 128
	wideWeight  = 250
	// This many of its copies are listed for one place.
	maxMatches = 100
)

// scanLimits keep a scan linear however large the code base. Within a family, it is enough to link each member to a
// few others.
var scanLimits = limits{copies: 12, postings: 40_000, failures: 200, perSeed: 6}

// Blocks (seeds.go, blocks.go).
const (
	// A seed is seedLength symbols. One in every seedWindow is indexed, chosen by its hash (winnowing), so equal
	// stretches of seedLength+seedWindow-1 symbols always share one.
	seedLength = 9
	seedWindow = 5
	// A unit is indexed under this many places of the same seed, and two units must share this many seeds.
	seedRepeats = 2
	leastHits   = 2

	// A block has no frame that vouches for it, as a function has, so more is asked of it.
	blockThreshold = 0.8
	blockSize      = 1.6 // Its least weight, in MinTokens.
	// More still is asked of two blocks in one function.
	innerBlockThreshold = 0.9
	innerBlockFactor    = 1.25
	// A block that covers this share of its unit is the unit.
	wholeShare = 0.88

	// A block grows across up to this many symbols that differ, if resumeLength equal ones follow.
	maxGap       = 24
	resumeLength = 4
)

// Families (grouping.go).
const (
	// Two groups join only if their members are all nearly as similar as the threshold asks. That rules out chains,
	// where each member is like the next and the ends have nothing in common.
	familySlack = 0.07
	// Of a large group, this many members are put to that test.
	witnesses = 4
)

// Verbatim copies, and families told as one (verbatim.go, merge.go).
const (
	// Lines only repeat themselves if under this share of them are different.
	leastDifferentLines = 0.5
	// Lines of literals are no table if this many of them branch or loop.
	leastDecisions = 3
	// A verbatim copy is told if a member has this share of MinTokens, or of its own tokens, that no family covers,
	uncoveredShare = 0.5
	// or if it is this many times as large as any family within it.
	joiningFactor = 1.5
	// Families are neighbours if the code between them is at most this share of their own, or at most MinTokens.
	gapShare = 0.35
	// A member lies within another if this share of its tokens do.
	withinShare = 0.85
)

// Ranking (rank.go, kind.go).
const (
	// Against a line that calls or decides, these are what one of a list or of running text, and any other, count for.
	listedWork   = 0.15
	declaredWork = 0.6
	// A name after this many others in a row shows running text.
	sentenceWords = 3
	// A line that is only alike in two members counts this share of one that is the very same.
	alikeWork = 0.3
	// Lines that a better family has shown lose this share.
	shownDiscount = 0.8

	// Code is prose if over this share of its symbols stand in lines of running text. Tags make up much of the rest.
	textShareOfCode = 0.25

	// Boilerplate is a list of parameters: this share of its lines end in a comma, and under one in so many does
	// anything;
	mostlyListed  = 0.7
	listedPerCall = 5
	// or overriding methods of up to this many lines each;
	shortOverride = 8
	// or so many functions in a row, of so few lines each, of which at most one in so many branches, unless they
	// are so similar that they were copied and renamed;
	renamedSimilarity = 0.95
	leastForwarders   = 3
	shortForwarder    = 4
	// or a form without a branch, which this many members fill in so that under this share is the very same.
	manyMembers   = 5
	filledInShare = 0.8
)

// Cores (core.go).
const (
	// The exact search for a core may take this many steps for each symbol, before it falls back to pairs.
	coreSteps = 100
	// Tokens are lined up in pieces once every excerpt has more than this many between two shared statements.
	maxGapTokens = 4000
	// Of statements that differ only in names, one with the same names is looked for this many further on or back.
	statementReach = 8
	// A block that ends more than this many tokens later in one excerpt is another block with a header like its own.
	maxMovedTokens = 100
	// Between shared statements, single tokens join the core if they are at least leastGapShare of the fewest that an
	// excerpt has there, or of the most if those are over lopsidedGap. Less is chance.
	lopsidedGap   = 400
	leastGapShare = 0.4
)

// A file with this many empty functions declares an interface. Fewer are hooks, and may be part of a copy.
const leastStubs = 4
