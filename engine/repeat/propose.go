package repeat

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

// A proposal is an edge of an edit's graph that may get a rule. It is made of signatures alone, and costs next to
// nothing, so most are dropped before a word is looked at twice.
type proposal struct {
	from, to  int32 // Nodes.
	signature signature
	scope     scope
	// unit is the first that it touches. first and last count that unit's atoms or lines, or for a block its units.
	unit, first, last int32
}

// A scope says what a proposal's rule would do.
type scope uint8

const (
	joinsAtoms scope = iota
	renamesPart
	deletesLines
	insertsLines
	replacesUnits
)

// measure appends all that proposals need to know of a unit. For a run, that is the signature of each line. For a pair
// it is that of the old line, the count of atoms, and for each its own signature and that of its renamed part, or 0.
func (c *comparison) measure(measures []signature, file *diff.File, u unit) []signature {
	switch {
	case u.isFixed:
	case u.isPair:
		c.align(lineOf(file.Old, u.old), lineOf(file.New, u.new))
		measures = append(measures, signatureOf(c.old), signature(len(c.atoms)))
		for _, a := range c.atoms {
			var ofPart signature
			if part, ok := c.renamedPart(a); ok {
				ofPart = part.signature()
			}
			measures = append(measures, c.signature(a), ofPart)
		}
	default:
		for _, text := range [...][]byte{textOf(file.Old, u.old), textOf(file.New, u.new)} {
			for line := range bytes.Lines(text) {
				measures = append(measures, signatureOfText(line[:len(line)-1]))
			}
		}
	}
	return measures
}

// A proposer lists the proposals of one edit after another.
type proposer struct {
	units     []unit
	starts    []int32 // The first node of each unit, and then the last node.
	proposals []proposal

	sums      [][2]signature // Of the old and the new words of all units before each.
	isReached []bool
}

// cut starts on an edit of the file-th file.
func (p *proposer) cut(edit *diff.Edit, file int) {
	p.units = unitsOf(p.units[:0], edit, file)
}

// propose lists those of the edit, from its measures, and returns the measures that follow them. Without counts, it
// leaves out the proposals for several lines of a run: if those are frequent, so is each of the lines.
func (p *proposer) propose(measures []signature, counts *census) (rest []signature) {
	p.proposals = p.proposals[:0]
	p.starts, p.sums = append(p.starts[:0], 0), append(p.sums[:0], [2]signature{})
	for k, u := range p.units {
		nodes, sums := 1, p.sums[k]
		switch {
		case u.isFixed:
		case u.isPair:
			count := int(measures[1])
			before, after := p.proposePair(int32(k), measures[0], measures[2:][:2*count])
			nodes, measures = count+1, measures[2+2*count:]
			sums[0], sums[1] = sums[0]+before, sums[1]+after
		default:
			nodes = u.old.Count + u.new.Count
			sums[0] += p.proposeLines(int32(k), 0, deletesLines, measures[:u.old.Count], counts)
			sums[1] += p.proposeLines(int32(k), int32(u.old.Count), insertsLines, measures[u.old.Count:nodes], counts)
			measures = measures[nodes:]
		}
		p.starts, p.sums = append(p.starts, p.starts[k]+int32(nodes)), append(p.sums, sums)
	}
	for first := range p.units {
		p.proposeBlocks(first)
	}
	return measures
}

// proposePair proposes a rule for each few neighbouring atoms of a line. It has a node before each atom, and one more
// for the way on which the old line is deleted and the new one inserted. It returns the signatures of the two lines.
func (p *proposer) proposePair(unit int32, before signature, atoms []signature) (_, after signature) {
	start, count := p.starts[unit], int32(len(atoms)/2)
	nodeAfter := func(last int32) int32 {
		if last+1 == count {
			return start + count + 1
		}
		return start + last + 1
	}
	after = before
	for first := range count {
		after += atoms[2*first]
		var joined signature
		for last := first; last < count && (first == 0 || last-first < mostJoined); last++ {
			joined += atoms[2*last]
			if last-first < mostJoined || last == count-1 {
				p.add(proposal{start + first, nodeAfter(last), joined, joinsAtoms, unit, first, last})
			}
		}
		if part := atoms[2*first+1]; part != 0 {
			p.add(proposal{start + first, nodeAfter(first), part, renamesPart, unit, first, first})
		}
	}
	if after != before {
		p.add(proposal{start, start + count, before, deletesLines, unit, 0, 0})
		p.add(proposal{start + count, start + count + 1, after, insertsLines, unit, 0, 0})
	}
	return before, after
}

func (p *proposer) add(one proposal) {
	one.signature = one.signature.mixed(signature(one.scope))
	p.proposals = append(p.proposals, one)
}

func (p *proposer) appendSignatures(signatures []signature) []signature {
	for i := range p.proposals {
		signatures = append(signatures, p.proposals[i].signature)
	}
	return signatures
}

// proposeLines proposes a rule for one side of a run, and for each few neighbours among its lines. It has a node before
// each line, and returns the signature of them all.
func (p *proposer) proposeLines(unit, offset int32, scope scope, lines []signature, counts *census) (sum signature) {
	start, count := p.starts[unit]+offset, int32(len(lines))
	for _, line := range lines {
		sum += line
	}
	if count > 0 {
		p.add(proposal{start, start + count, sum, scope, unit, 0, count - 1})
	}
	isRare := func(line signature) bool { return !counts.isFrequent(line.mixed(signature(scope))) }
	if count < 2 || count > mostSplitLines || counts != nil && slices.ContainsFunc(lines, isRare) {
		return sum
	}
	for first := range count {
		var joined signature
		for last := first; last < min(first+mostJoined, count) && last-first < count-1; last++ {
			if joined += lines[last]; counts != nil || last == first {
				p.add(proposal{start + first, start + last + 1, joined, scope, unit, first, last})
			}
		}
	}
	return sum
}

// proposeBlocks proposes one rule for a unit and the next few, and for the whole edit.
func (p *proposer) proposeBlocks(first int) {
	arePairs := true
	for last := first; last < len(p.units) && !p.units[last].isFixed; last++ {
		arePairs = arePairs && p.units[last].isPair
		isNear := last-first < mostJoined && len(p.units) <= mostSplitLines
		if !isNear && first > 0 {
			return
		}
		before, after := p.linesOf(first, last)
		lines := before.Count + after.Count
		replaces := before.Count > 0 && after.Count > 0 && lines > 2 && lines <= mostReplacedLines
		if !replaces || !isNear && last < len(p.units)-1 {
			continue
		}
		oldSum, newSum := p.sums[last+1][0]-p.sums[first][0], p.sums[last+1][1]-p.sums[first][1]
		s := (newSum - oldSum).mixed(signature(before.Count)).mixed(signature(after.Count))
		if arePairs { // Rules of single lines serve these, unless the very text recurs.
			s = s.mixed(oldSum)
		}
		p.add(proposal{p.starts[first], p.starts[last+1], s, replacesUnits, int32(first), int32(first), int32(last)})
	}
}

func (p *proposer) linesOf(first, last int) (before, after diff.Range) {
	return through(p.units[first].old, p.units[last].old), through(p.units[first].new, p.units[last].new)
}

// keep drops the proposals that are rare, and then those that lie on no way through a whole unit. A rule for several
// lines of a run is taken on trust if mayBeUncounted.
func (p *proposer) keep(counts *census, mayBeUncounted bool) {
	p.proposals = slices.DeleteFunc(p.proposals, func(one proposal) bool {
		u := &p.units[one.unit]
		isPartOfRun := one.scope == deletesLines && int(one.last-one.first) < u.old.Count-1 ||
			one.scope == insertsLines && int(one.last-one.first) < u.new.Count-1
		return !counts.isFrequent(one.signature) && (!mayBeUncounted || !isPartOfRun)
	})
	p.keepReached(func(one proposal) (int32, int32) { return one.from, one.to })
	p.keepReached(func(one proposal) (int32, int32) { return one.to, one.from })
}

// keepReached keeps the proposals that a way from the bound of a unit leads to, and turns their order round.
func (p *proposer) keepReached(ends func(proposal) (near, far int32)) {
	if len(p.proposals) == 0 {
		return
	}
	p.isReached = append(p.isReached[:0], make([]bool, p.starts[len(p.units)]+1)...)
	for _, node := range p.starts {
		p.isReached[node] = true
	}
	p.proposals = slices.DeleteFunc(p.proposals, func(one proposal) bool {
		near, far := ends(one)
		p.isReached[far] = p.isReached[far] || p.isReached[near]
		return !p.isReached[near]
	})
	slices.Reverse(p.proposals)
}

// A census counts signatures, in a table in which they can collide. So it never counts too few.
type census struct {
	counts []uint8
	least  uint8 // From this count on, a signature is frequent.
}

func (c *census) at(s signature) *uint8 {
	return &c.counts[uint64(s)*uint64(len(c.counts))>>32]
}

func censusOf(surveys []survey, size int, least uint8) *census {
	c := &census{make([]uint8, size), least}
	for i := range surveys {
		for _, s := range surveys[i].proposed {
			count := c.at(s)
			*count = min(*count+1, least)
		}
	}
	return c
}

func (c *census) isFrequent(s signature) bool {
	return *c.at(s) == c.least
}
