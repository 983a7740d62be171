package diff

// Every number that was tuned is here. Three units recur:
//
//   - The size of a text is its count of bytes that are not white space.
//   - The weight of a line is 1 plus its size, unless Options.Weight changes that.
//   - The likeness of two lines, from 0 to 1, is the share of their words' weight that they have in common, in order.

// Aligning lines.
const (
	// maxSteps caps the search for the best alignment of one file at about a second.
	maxSteps = 60_000_000
	// The guess from which pins are taken need not be the best, so it gets only a part of that.
	maxGuessSteps = maxSteps / 4
	// Each gap between pins may spend this much for each line, besides its share of maxSteps, so that a huge gap
	// does not starve the small ones.
	gapStepsPerLine = 64
	// Fewer lines than this are aligned faster than they are pinned.
	leastPinned = 32
	// maxLineWeight keeps sums of weights far from overflow.
	maxLineWeight = 1 << 20
)

// Screening two texts, before they are aligned for a reader.
const (
	// Texts are plainly related if the longer has leastSamples, in order, of sampleCount pieces of the shorter. A piece
	// is a line or two, so that boilerplate is seldom all of one.
	sampleCount  = 8
	leastSamples = 3
	sampleBytes  = 64
	// With fewer lines that have words, a reader sees at a glance what is chance.
	leastScreenedLines = 20
	// A line weighs 1, and 1 more for every screenWeightStep bytes, up to maxRenameWeight.
	screenWeightStep = 16
	// A file is rewritten if less than this share of the lighter text's lines is in the other, in order. That takes in
	// nearly all unrelated files of one project, and hardly any two versions of a file: see docs/figures.md.
	rewrittenShare = 0.15
	// It is not if this share is there in another order, since the moves are then worth finding. Nor is it if its words
	// are this alike, since each line then has a partner.
	reorderedShare     = 0.35
	rewordedSimilarity = 0.4
	// The kernel takes about 50 ms for this product of lengths. Longer texts are judged by a sample.
	maxScreenedCells = 1 << 30
)

// A shifted block is aligned again across runs of kept lines up to this long. A longer one is no chance.
const maxChanceLines = 4

// Sliding a block.
const (
	// maxSlide is how far a block may slide, which bounds the work in a file of like lines.
	maxSlide = 100
	// A cut looks past this many blank lines, and a block is read this far for its brackets. Both bound the work
	// for one place.
	maxBlankLines = 10
	maxBlockBytes = 8 << 10
	// Deeper indentation counts as this many steps, so that it cannot outweigh every other trait.
	maxIndentSteps = 20
)

// Folding kept lines into a rewrite.
const (
	// A kept run lighter than this tells a reader nothing: a brace and a blank line weigh 3.
	foldWeight = 6
	// An edit of more lines than this is a rewrite. Smaller ones read better with the lines between them kept.
	smallEdit = 5
	// For a reader, a rewrite takes in up to this many kept lines that end a block which it began. Its sides are
	// compared for that by this many of their bytes.
	maxClosingLines  = 8
	maxComparedBytes = 2 << 10
)

// A file with more lines than this both deleted and inserted is beyond reading, so they get no partners.
const maxExplainedLines = 150_000

// Finding moves.
const (
	// A line smaller than this, such as "} else {", is equal to others by chance. It neither starts a move nor
	// counts towards one.
	seedSize = 8
	// A line that was deleted or inserted in more places than this starts no move: each pair of them would be tried.
	seedPlaces = 6

	// Code is often edited as it moves. So a move goes on past this many deleted or inserted lines if an equal line
	// follows, past fewer if only a like line does, and through lines this alike.
	maxSkippedLines  = 6
	maxSkippedToLike = 2
	movedLikeness    = 0.55
	// It ends after this many edited lines in a row: in a table, every line is like every other.
	maxEditedRun = 24
	// It may span this many lines that the alignment happened to keep, such as a brace and a blank line.
	maxKeptLines = 2

	// A block smaller than moveSize is read faster than a note that it moved. On fewer than leastMoveLines, it
	// needs twice that size.
	moveSize       = 40
	leastMoveLines = 3
	// One equal line may be chance, however long, so this many must count towards the size.
	leastCountedLines = 2
	// Lines that were changed in more places than this, or that stand in their file more often, are boilerplate and
	// do not count. In a block of longBlock lines they may have been changed anywhere: it is no chance all the same.
	commonPlaces = 3
	longBlock    = 12
	// Only under doubtfulSize is boilerplate likely to decide, so only then is the file searched for it, this many
	// bytes up and down.
	doubtfulSize = 160
	searchReach  = 32 << 10

	// A block that passed kept lines of less than this size has not moved: the diff only lined up on a brace inside
	// it. So little is found at the start of a kept run, and no more of it is read.
	passedSize     = 12
	maxPassedBytes = 1024

	// The search may follow this many pairs of lines for each deleted line, and a fixed number more. That keeps it
	// linear, and lets it finish on any small change.
	followsPerLine = 4
	leastFollows   = 300_000
)

// Finding re-wrapped lines.
const (
	// Lines were re-wrapped if their words are this alike, read as one stream. With less, it is a rewrite.
	rewrapLikeness = 0.8
	// Less will do where a phrase of this weight, some three words, went to another line.
	reflowLikeness = 0.55
	phraseWeight   = 10
	// Otherwise each line must also keep one part in this many of its weight, or a new line could hide among re-wrapped
	// ones.
	rewrapKeptParts = 3
	// This many words in a row tie the lines that they are on together. Fewer match by chance.
	tyingRun = 3
	// Larger edits are not searched, as aligning all their words is quadratic.
	maxRewrapLines = 400
	maxRewrapWords = 8000
)

// Pairing lines in order.
const (
	// Lines this alike are partners anywhere in an edit. Next to partners, their place is evidence too, and much
	// less will do.
	pairLikeness      = 0.45
	neighbourLikeness = 0.25
	// A pair of lines smaller than this, such as braces, gains less, so that it does not displace a pair of statements.
	fullGainSize = 10
	// The brace that ends a function prefers its like at the margin to an indented one.
	outermostBonus = 1.1
	// Trying every pair of lines is quadratic. An edit of more than maxPairs is first cut at its anchors, and then
	// into parts of under partLines on their shorter side.
	maxPairs  = 1600
	partLines = 64
)

// Pairing the rows of a table of versions or hashes.
const (
	// Fewer rows are paired well enough by their likeness.
	leastRecords = 2
	// Rows that differ in their values alone count as this alike, so that no other line takes either.
	recordLikeness = 0.95
	// Git's short ids have seven digits, and MD5 in base 64 has 22.
	shortestHash   = 7
	shortestDigest = 22
)

// Judging what stayed in place, and what is layout.
const (
	// An identical line stays in place rather than this many others less one, since it is then shown only once.
	stayingWeight = 3
	// A line smaller than this, such as "return nil, err", is written anew rather than moved.
	stockSize = 14
	// Lines nested deeper than this are taken to have lost their place.
	maxAncestors = 200
)

// Pairing lines out of order.
const (
	// Lines that were reordered within an edit, or within nearLines of each other, have lost the evidence of order,
	// and must be more alike. Across edits, that takes lines larger than a mark or two.
	reorderedLikeness = 0.5
	nearLines         = 4
	leastNearSize     = 3
	// Lines far apart must be more alike still; under distantSize, they must be equal.
	distantLikeness = 0.7
	distantSize     = 8
	// To take a line from its partner, another must be better by this much, as an edit in place is likelier.
	stealingMargin = 0.1
	// A word on more lines than this points to none of them.
	rareWord = 6
	// A line is looked up by this many of its first words, which bounds the work for a long one.
	maxSearchWords = 64
)

// Aligning and marking words.
const (
	// A name weighs 2, and 1 more for every two bytes up to this length: long names seldom match by chance.
	fullWeightLength = 9
	// Word alignments are capped, for the sake of minified files.
	stepsPerWord = 200
	// Up to this many cells, filling the table beats setting up the general solver.
	smallTable = 2048
	// Lines with more words than this, as in minified files, are first aligned by phrases.
	maxDirectWords = 20_000
	// A phrase ends where its last few words hash to a multiple of phraseWords, so that an edit moves only the ends
	// near it, and at the latest after maxPhraseWords.
	phraseWords    = 32
	maxPhraseWords = 512
	// Lines of this size are compared by their bytes, if that leaves at least this share of them equal.
	longLineSize     = 64 << 10
	longLineLikeness = 0.9
	// After a difference, they must agree for rejoinBytes within the next rejoinReach.
	rejoinBytes = 64
	rejoinReach = 4 << 10

	// Under this likeness, what partners share in the middle is chance, and marks around it would only distract.
	markedLikeness = 0.5
	// Characters are marked within a word of this length, if the rest of it is more than half and in large pieces.
	// Any other word is easier to read whole.
	shortestMarkedWord = 4
	longestMarkedWord  = 64
	leastKeptPiece     = 3
	// A typo is up to this many letters: two that changed places, or one wrong at each of two.
	typoLetters = 2
	// In a script without spaces, this many syllables between two changes are the same by chance. Of Chinese
	// characters, which say more, only one is.
	chanceSyllables = 2

	// A word is followed into this many lines above and below a line's partner.
	maxFlowLines = 12
	// Such a line was split from the other, or joined to it, if this share of its weight is there. Where it goes on
	// with the partner's statement, less will do.
	flowedShare    = 0.75
	continuedShare = 0.2
)

// Finding renamed files.
const (
	// Git's own default for how alike a renamed file is.
	renamedSimilarity = 0.5
	// Only equal texts are called the same, so others are at most this alike.
	maxEditedSimilarity = 0.99
	// A line weighs 1, and 1 more for every renameWeightStep bytes, so that a brace counts for less than a statement.
	renameWeightStep = 8
	maxRenameWeight  = 3
	// A line in more new files than this points to none of them, and each old file tries this many. The work is
	// then linear in the number of files.
	maxFilesPerLine = 16
	renameTries     = 8
	// Longer files are judged by their first lines, which bounds the work for one pair.
	maxRenameLines = 50_000
)

// The search for stretches that only a formatter touched.
const (
	// After a real edit, it goes on where this many letters agree: enough to tell most statements apart.
	resumingLetters = 16
	// It looks that far ahead, in lines of both sides together.
	resumingLines = 64
	// It may read the two texts this many times over, which keeps false starts from adding up.
	reformattingPasses = 4
)
