// Package similar finds near-copies of code.
//
// Two pieces of code are as similar as twice their weighted LCS over their two weights, on the tokens of package token:
// layout and comments do not count, local names and literals are placeholders, and called names, fields and types
// weigh most. The work is in finding the pairs worth scoring without visiting every pair:
//
//	text ──Parse──▶ units ──With──▶ classes ──▶ candidates ──cascade──▶ links ──▶ families ──Common──▶ cores
//	                as symbols      of equal    by rare symbols,                  strongest
//	                                units       or by seeds                       links first
//
// Take three functions, with "_" for a local name or a literal:
//
//		gross:  total = sum(prices)   log.info(total)   return round(total, 2)
//		net:    net = sum(costs)      log.info(net)     return round(net, 4)
//		due:    owed = sum(bills)                       return round(owed, 2)
//
//		gross, net:  _ = sum _   _ info _   return round _ _      weight 6 + 5 + 6
//		due:         _ = sum _              return round _ _      weight 6 + 6
//
//	 1. Units (parse.go). The first two have the same symbols. They form one class, which is compared only once.
//	 2. Candidates (segment.go, search.go). A copy shares most of a unit's weight, and so one of its rarest symbols.
//	    The index lists each class under those alone: "sum" leads from due to the class of gross. Signatures
//	    dismiss most other classes: a tiny one within the list (tail.go), and then one of the whole unit.
//	 3. Links. The cascade scores the pair: 2 × 12 / (12 + 17) = 0.83. That is over the threshold, which required.go
//	    raises where likeness is often chance. Blocks inside different units are found by seeds instead (blocks.go).
//	 4. Families (grouping.go, families.go). Classes join along their links, while all members stay alike: here all
//	    three functions. Lines that are the very same make a family too, across units (verbatim.go). Neighbouring
//	    families are told as one (merge.go), and put in order (rank.go).
//	 5. Cores (core.go). What they all share is the first and the last statement.
//
// A [Finder] answers the same question for one file as it is edited. The numbers that were tuned are in thresholds.go.
package similar
