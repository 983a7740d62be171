//go:build refit

package main

// prior is what each weight is pulled towards, in the order of engine/diff/weights.go. Ratings have few decorators or
// attributes, so a fit to them alone would forget what is plain to see. These come from judgement, and from the ratings
// of git, JUnit, IPython, Magit, AFNetworking, Docker and CouchDB, which are therefore never wholly left out.
var prior = []float64{
	0, -75, -72, 2, 20, 58, 17, 27, -2, -21, 20, 32, 5, 2, -28, 23, -2, -21, 18, 1, -32, -28, -4, -6, 31, 40, -20,
	-17, -6, -9, -36, -35, -1, 12, -72, 24, -27, -22, 21, 22, 3, 8, -21, -21, 41, 20, 18, -3, 21, 1, -5, -2,
}
