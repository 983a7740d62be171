// Package drift finds the twins that a change has missed: places that looked like an edited one, still have the old
// text, and were not changed alike.
//
//	change ─▶ edits ─▶ regions ─▶ candidates ─▶ evidence ─▶ match ─▶ level ─▶ fix
//	            │                                  │                   │
//	       editrules.go                      twinrules.go          sense.go      rules, each with a name and a reason
//
// Take a change to the first of two functions:
//
//		def gross(xs):                          def net(ys):
//		    total = sum(x.price for x in xs)        amount = sum(y.price for y in ys)
//		    log.info('sum %d', total)               log.info('sum %d', amount)
//		-   return round(total * RATE, 2)           return round(amount * RATE, 2)
//		+   return round(total * RATE, 4)
//
//	 1. Edits (edits.go). The line diff is narrowed to tokens: "2" is deleted and "4" inserted. The old tokens around
//	    that, within the function, are the edit's surroundings. Rules drop the edits that no twin needs, such as a
//	    renamed variable.
//	 2. Regions (regions.go). One pass over each file finds the stretches that share enough runs of three tokens with
//	    the surroundings: here the body of net.
//	 3. Candidates (candidates.go). Within a region, a candidate is any place where the deleted tokens fit, with their
//	    neighbours: the "2" in "RATE, 2)".
//	 4. Evidence (evidence.go). The surroundings are aligned outwards from the candidate. That gives a similarity, and
//	    the twin's names: total is amount, x is y. Rules drop the candidates that need no warning, such as one that has
//	    the new text already.
//	 5. Match (match.go). All edits of one function are an update. The old function is aligned with the twin's as a whole
//	    (whole.go), which places the other edits, and gives the names for the fix (renaming.go). An edit with many twins
//	    is in an idiom, and gets no match (twins.go).
//	 6. Level (level.go). If the edit makes no sense at the twin (sense.go), say as that calls another function, it is a
//	    hint. Else a logistic model (features.go, weights.go) tells a warning from a hint. bench/drift fits it.
//	 7. Fix (fix.go). The edits are written at the twin, in its names and with its indentation (splice.go):
//	    "return round(amount * RATE, 4)". Every name must exist there (names.go, members.go) or be imported with the fix
//	    (imports.go), and the result is read again for flaws (flaws.go). In doubt there is no fix.
//
// A [Tracker] runs these steps, and remembers its regions from one keystroke to the next. An [Audit] runs them
// for many past changes, with leads (leads.go) in place of step 2. The numbers that were tuned are in thresholds.go.
package drift
