// Package repeat finds the edits that a change makes again and again, so that a reader can be told each once.
//
// A repeat is a rule and its places. A place is folded on the strength of the rule, so one thing always holds: the
// rules turn the old lines of a place into its new ones, byte for byte. Texts are cut into words without regard to
// their language, and white space is a word like any other, so no part of a line can escape that.
//
//	edits ─► units ─► atoms ─► templates ─► rules that pay ─► widened rules ─► departures
//
// # An example
//
//		queue.push(mail, 30)   became   queue.add(mail, 60)
//		queue.push(sms, 30)    became   queue.add(sms, 60)
//		queue.push(job.id, 30) became   queue.add(job.id, 60)
//		queue.push(log, 30)    became   queue.drop(log, 30)
//
//	 1. Units (graph.go). An edit is cut into lines with their partners, and runs of lines that have none. A unit is
//	    folded wholly or not at all.
//	 2. Atoms (atoms.go). The words of partners are aligned. The first line differs in two atoms: push for add, and 30
//	    for 60.
//	 3. Templates (template.go, holes.go, insertions.go). Each atom proposes a rule, as do neighbouring atoms together,
//	    and runs of lines. What both sides have becomes a hole, and a bare value takes in the name that it belongs to.
//	    Here that gives push to add, and push(⟨1⟩, 30) to add(⟨1⟩, 60); 30 alone has no name within reach. A template is
//	    made from one place alone, so equal ones meet in a hash table, and no two places are ever compared. Only a
//	    place that was merely reformatted needs no name (layout.go).
//	 4. Choice (choose.go). The templates of an edit are the edges of a graph, and the edit takes the cheapest path.
//	    Rules with too few places, or that save fewer rows than they take, are dropped until none is left to drop.
//	 5. Widening (widen.go). Package mcs finds the words that all places of a rule share around it. They join the rule,
//	    which becomes queue.push(⟨1⟩, 30) to queue.add(⟨1⟩, 60).
//	 6. Departures (departures.go). The last line has the rule's old side, and became something else.
//	    A place that a rule fits is shown too if a far more frequent rule speaks against it (outvoted.go), or if it
//	    lacks what nearly all the others share (odd.go).
//
// Most edits of a change are like no other. So cheap signatures are counted first (propose.go), and templates are made
// only where those are frequent (build.go). thresholds.go has every tuned number and every cap, with its reason.
package repeat
