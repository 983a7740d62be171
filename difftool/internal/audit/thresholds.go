package audit

// Following lines.
const (
	// A block that leaves its place has moved if it has this many lines. Fewer are the same by chance.
	leastMovedLines = 5
	// A deleted line is tried against this many inserted ones with its text, which keeps a large rewrite cheap.
	maxPlacesTried = 8
	// An edit is followed by its tokens if it, and the lines around it that changed since, are no more than this.
	maxRestyledLines = 40
)

// Reading.
const (
	// Each git process keeps its own cache of 96 MB, and more than this many no longer shorten the wait.
	maxReaders = 8
	// More problems than this are counted, not named.
	maxProblemsNamed = 20
)

// Rank. These are log odds, as the engine's score is. They were set by reading the findings on six repositories.
const (
	// Beyond this, a higher score says that two places are more alike, but no longer that the edit matters more.
	surestScore = 0.97

	forFixSubject   = 1.0
	forOtherSubject = -1.5
	// The subject has a word, of this many letters, from the name of only the edited copy.
	leastNameLetters = 4
	forOwnName       = -1.5
	// A function of the same name in another folder was copied to do the same job. In the same folder, it is the
	// variant for another type or system.
	forSameName = 1.0
	// Whoever made the fix has read the rest of its function.
	forSameFunction = -1.0
	// A fix is mostly a file or two, a test and a line in the release notes.
	smallCommitFiles   = 4
	perDoublingOfFiles = -0.6
	// A test that lacks an edit harms no user.
	forTest = -1.5

	// Neither does a line of a manual or of a setting, mostly.
	forNoFunction = -1.0
	// Where the engine cannot carry an edit over, it seldom belongs there.
	forNoPatch = -1.5
	// Code that was taken out had mostly become useless, and only there.
	forRemoval = -1.5

	// Code is a fresh copy for this many commits.
	freshCommits   = 50
	forAdaptedCopy = -2.0

	// Whoever wrote the twin's lines, or this many lines beside them, since the fix has seen them and let them be.
	nearLines       = 4
	forWrittenLater = -2
	forEditedNearby = -0.3

	// Below this, a finding is a hint if its commit is not small, or says that it is no fix.
	leastRank = -0.25

	// One commit is not to fill the first screen: if its best twin is of no use, the others seldom are.
	perEarlierTwin = 1.0
)
