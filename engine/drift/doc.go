// Package drift finds the twins that a change has missed: places that looked like an edited one, still have the old
// text, and were not changed alike.
//
//	change ─▶ edits ─▶ regions ─▶ candidates ─▶ evidence ─▶ match ─▶ level ─▶ fix
//	            │                                  │                   │
//	        edit.Rules                        match.Rules         level.Rules      each with a name and a reason
//
// Take a change to the first of two functions:
//
//	def gross(xs):                          def net(ys):
//	    total = sum(x.price for x in xs)        amount = sum(y.price for y in ys)
//	    log.info('sum %d', total)               log.info('sum %d', amount)
//	-   return round(total * RATE, 2)           return round(amount * RATE, 2)
//	+   return round(total * RATE, 4)
//
// The steps are packages under engine/internal, which read code through package syntax:
//
//  1. Edits (edit.Set). The line diff is narrowed to tokens: "2" is deleted and "4" inserted. The old tokens around
//     that, within the function, are the edit's surroundings. Rules drop the edits that no twin needs, such as a
//     renamed variable.
//  2. Regions (match.Index). One pass over each file finds the stretches that share enough runs of three tokens with
//     the surroundings: here the body of net.
//  3. Candidates (match.Candidate). Within a region, a candidate is any place where the deleted tokens fit, with their
//     neighbours: the "2" in "RATE, 2)".
//  4. Evidence (match.Evidence). The surroundings are aligned outwards from the candidate. That gives a similarity, and
//     the twin's names: total is amount, x is y. Rules drop the candidates that need no warning, such as one that has
//     the new text already. An edit with many twins is in an idiom, and goes no further.
//  5. Match (match.Match). All edits of one function are an update. The old function is aligned with the twin's as a
//     whole, which places the other edits, and gives the names for the fix.
//  6. Level (level.Verdict). If the edit makes no sense at the twin, say as that calls another function, it is a hint.
//     Else a logistic model tells a warning from a hint. bench/drift fits it.
//  7. Fix (fix.Make). The edits are written at the twin, in its names and with its indentation:
//     "return round(amount * RATE, 4)". Every name must exist there or be imported with the fix, and the result is read
//     again for flaws. In doubt there is no fix.
//
// A [Tracker] runs these steps, and remembers its regions from one keystroke to the next. Up to the first rule of step
// 4 they take only tokens, so [Tracker.Screen] can settle most files from a cache, unread. An [Audit] runs them for
// many past changes, with package audit in place of step 2. The numbers that were tuned are in package tuned.
package drift
