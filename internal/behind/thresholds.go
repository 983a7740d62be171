package behind

const (
	// shortestName is the fewest bytes of a name that is followed. Shorter ones, as toJS, are found by chance.
	shortestName = 6
	// annotationLines is how far above its name a function can say that it overrides another.
	annotationLines = 2
	// leastAlike is the least similarity of a paste, whatever a scan takes. Below it, most share only an idiom.
	leastAlike = 0.8
	// A vocabulary has leastVocabulary bytes, and one for each textPerVocabulary of its text. Code has a new word every
	// 40 bytes or so, which gives each about 13 bits, and lets one file in a hundred pass for a word that it lacks.
	leastVocabulary, textPerVocabulary = 64, 24
	// newShare of a copy's lines must be new. A paste beside its like often has a line or two aligned with old ones.
	newShare = 0.75
	// weakShare scales the places that may be left of a rule that was made in one file, and again of one that is only
	// common words around holes. Nearer to half of all places, such rules were mostly local tidying.
	weakShare = 0.5
	// One plain word, as a project's name, must have been replaced nearly everywhere, and in several files.
	oneWordShare, leastRenamedFiles = 0.1, 5
	// deletionShare is the places that may be left for each deletion. Text mostly goes for a reason beside it.
	deletionShare = 0.25
)
