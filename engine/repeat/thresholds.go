package repeat

const (
	// leastPlaces is how often an edit must be made. Two alike are as quickly read as a rule about them.
	leastPlaces = 3
	// In a huge change, an edit needs one place for each linesPerPlace changed lines, up to mostNeededPlaces. Two years
	// of a project have hundreds of edits that recur by chance, and their rules would bury the few that matter.
	linesPerPlace, mostNeededPlaces = 2500, 100
	// ruleRows is what a view spends on a rule besides its lines: a title, the place of its example, and an empty row.
	ruleRows = 3
	// fileRows is what a view spends on a file besides its hunks: a title and an empty row.
	fileRows = 2
	// censusRoom is how many counters a census has for each measure, which keeps collisions rare.
	censusRoom = 6
	// popularity, being over 1, makes two rules that a line shares with many others cheaper than one rule of its own.
	popularity = 1.2
	// outvoting is how many times as frequent a rule must be as another, for a place of that one to depart from it.
	// It is also how many places must share a trait for each that is odd without it.
	outvoting = 4
	// weakOutvoting is the same for a trait that places often lack by chance.
	weakOutvoting = 8
	// halfCost makes a line that is deleted and inserted by two rules dearer than one rule that shows what replaces what.
	halfCost = 3
	// leastPart is the fewest bytes of a name's part that can make a rule. Shorter ones are found in any name.
	leastPart = 3

	// The caps bound the steps for each line, so that all work is linear. What lies past one is shown unfolded.

	// longestLine is the most bytes of a line that a rule can be made in.
	longestLine = 1000
	// mostAtoms is the most stretches in which a line and its partner can differ, and still be several rules' work.
	mostAtoms = 24
	// mostJoined is how many neighbouring atoms, lines or units one rule can join, short of all that there are.
	mostJoined = 4
	// mostSplitLines is the longest run of lines, or edit in units, that is cut up among rules for whole lines.
	mostSplitLines = 16
	// mostReplacedLines is the longest edit that one rule can replace.
	mostReplacedLines = 400
	// mostHoledWords is the most words, of both sides together, among which holes are looked for.
	mostHoledWords = 600
	// mostHoles keeps a rule readable.
	mostHoles = 6
	// alignSteps caps the alignment of one line with its partner, and matchSteps one try of a pattern.
	alignSteps, matchSteps = 100_000, 2000
	// mostRounds caps the choice of rules. Each round drops some that do not pay; real changes need about five.
	mostRounds = 30
	// mostContext is how many words on each side of a rule can join it, and mostSampled how many places propose them.
	mostContext, mostSampled = 24, 12
	// mostFormsSampled is how many places show what a hole may stand for at another.
	mostFormsSampled = 200
	// mostLinesToHeader is how far above a line of settings its section is looked for.
	mostLinesToHeader = 100
	// mostRulesOfWord is how many rules a changed line is held against for each of its words.
	mostRulesOfWord = 4
)
