package spacing

import "sort"

// brackets are those of a section's code.
type brackets struct {
	steps   []bracketStep
	closers map[int32]int32 // By their openers.
}

// A bracketStep says which opener is the innermost from an offset on.
type bracketStep struct {
	from, opener int32
}

// isBracket is quicker than a switch, whose branches the processor cannot foresee.
var isBracket = [256]bool{'(': true, '[': true, '{': true, ')': true, ']': true, '}': true}

func (p *parsedSection) readBrackets() *brackets {
	b := &brackets{closers: map[int32]int32{}}
	open := []int32{-1}
	regions := p.regions
	for at := p.start; at < p.readEnd; at++ {
		if len(regions) > 0 && at >= regions[0].start {
			at = regions[0].end - 1
			regions = regions[1:]
			continue
		}
		if !isBracket[p.src[at]] {
			continue
		}
		switch p.src[at] {
		case '(', '[', '{':
			open = append(open, int32(at))
		default:
			if p.isOptional != nil {
				b.closers[open[len(open)-1]] = int32(at)
			}
			open = open[:max(len(open)-1, 1)]
		}
		b.steps = append(b.steps, bracketStep{int32(at + 1), open[len(open)-1]})
	}
	return b
}

// openerAround returns the offset of the innermost bracket that is open before the byte at an offset, or -1.
func (p *parsedSection) openerAround(offset int) int {
	steps := p.brackets().steps
	i := sort.Search(len(steps), func(i int) bool { return int(steps[i].from) > offset })
	if i == 0 {
		return -1
	}
	return int(steps[i-1].opener)
}

// pairAt returns the offsets of the bracket at an offset and its partner, if they are these two.
func (p *parsedSection) pairAt(at int, pair string) (opener, closer int, ok bool) {
	opener = at
	if p.src[at] == pair[1] {
		opener = p.openerAround(at)
	}
	if opener < 0 || p.src[opener] != pair[0] {
		return 0, 0, false
	}
	end, ok := p.brackets().closers[int32(opener)]
	return opener, int(end), ok && p.src[end] == pair[1]
}

// hasOutermost reports whether a byte of code between two offsets, and in no brackets there, passes a test.
func (p *parsedSection) hasOutermost(opener, closer int, test func(at int) bool) bool {
	for at := opener + 1; at < closer; at++ {
		if isBlank(p.src[at]) {
			continue
		}
		if r := p.regionAt(at); r != nil {
			at = r.end - 1
			continue
		}
		if test(at) {
			return true
		}
		if end, ok := p.brackets().closers[int32(at)]; ok {
			at = int(end)
		}
	}
	return false
}

func (p *parsedSection) hasComma(opener, closer int) bool {
	return p.hasOutermost(opener, closer, func(at int) bool { return p.src[at] == ',' })
}
