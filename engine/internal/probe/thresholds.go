package probe

const (
	// A stretch needs at least this many of a target's grams, whatever their share: fewer meet by chance.
	leastGrams = 4
	// They must lie within this many tokens more than the target has, which leaves room for a few added statements.
	maxSkew = 24
	// A stretch must hold, in order, this share of what the threshold asks. The cascade does not know renamed names.
	leniency = 0.85
	// Grams of only keywords, operators and placeholders are everywhere. A target with this many others does without
	// them.
	enoughNamedGrams = 16
	// A Summary has a word of 64 bits for this many tokens.
	tokensPerWord = 12
)
