package baseline

const (
	// Two ranges of lines are the same copy if they share more than this much of one of them. With more than half, an
	// entry cannot stand for two places that lie apart.
	sameShare = 0.5
	// An edited copy is looked for in this many times the lines that it had. Lines further apart are alike by chance.
	growth = 2
	// A place of version 1 is looked for with bounds up to this many lines from those of today, as annotations and
	// closing brackets move them. It may also start or end at one of the first cutsInLine tokens of today's line.
	boundsSlack, cutsInLine = 4, 24
	// A function's name is looked for this many tokens from its start, which long attributes need.
	longestHeader = 120
	// Version 1 joined short paragraphs up to this many tokens, and cut a longer one at the next line.
	longestOldParagraph = 2000
	// A search in runs of paragraphs or lines gives a file up after hashing this many symbols, which takes some 60 ms.
	searchSteps = 30_000_000
)
