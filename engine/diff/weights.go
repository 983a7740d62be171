package diff

// The score of a place for a block is a conditional logit, which bench/placement fits and writes here. Higher is
// better.
const (
	gitWeight        = 80 // For the place that git takes: the lead that another must have.
	unbalancedWeight = -56
	outdentsWeight   = -61
	lowerWeight      = 19 // For each line further down.
)

// cutWeights are the rest of that fit: what each trait is worth at the top of a block, and at its bottom.
var cutWeights = [traitCount]struct{ top, bottom int }{
	atEdge:            {20, 61},
	blankAbove:        {22, 26},
	blankBelow:        {-3, -14},
	gapAbove:          {25, 28},
	indentRises:       {7, -2},
	indentFalls:       {-28, 26},
	indentSteps:       {-6, -23},
	risesAcrossBlank:  {23, 1},
	aboveOpens:        {-31, -30},
	aboveContinues:    {-3, -5},
	aboveCloses:       {24, 27},
	aboveIsComment:    {-22, -19},
	aboveEndsComment:  {-4, -8},
	aboveIsAttribute:  {-36, -34},
	aboveIsBare:       {0, 9},
	belowCloses:       {-65, 12},
	belowIsBrace:      {-16, -12},
	belowOpensComment: {23, 26},
	belowIsComment:    {-1, 7},
	belowInComment:    {-21, -24},
	belowIsAttribute:  {38, 14},
	belowIsBare:       {22, 3},
	belowOpens:        {25, 10},
	betweenComments:   {-9, -6},
}
