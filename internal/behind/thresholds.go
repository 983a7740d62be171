package behind

const (
	// shortestName is the fewest bytes of a name that is followed. Shorter ones, as toJS, are found by chance.
	shortestName = 6
	// annotationLines is how far above its name a function can say that it overrides another.
	annotationLines = 2
	// newShare of a copy's lines must be new. A paste beside its like often has a line or two aligned with old ones.
	newShare = 0.75
)
