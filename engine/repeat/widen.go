package repeat

import (
	"bytes"
	"context"
	"slices"

	"github.com/kindred-diff/kindred/engine/mcs"
)

// widened returns a rule with all that its places share: a hole that is the same everywhere is filled, and the words
// around it that all places have join it.
func (r *rule) widened() template {
	first := r.uses[0].template
	var lefts, rights [][]word
	for _, use := range r.uses {
		left := slices.Clone(use.template.left)
		slices.Reverse(left) // So both read away from the rule.
		lefts, rights = append(lefts, left), append(rights, use.template.right)
	}
	holes := len(first.holes)
	left := sharedContext(lefts, &holes, -1)
	slices.Reverse(left)
	right := sharedContext(rights, &holes, 1)
	left, right = worthShowing(left, first.old, right)
	return renumbered(slices.Concat(left, r.filled(first.old), right), slices.Concat(left, r.filled(first.new), right))
}

// filled puts text for the holes that stand for the same at all places.
func (r *rule) filled(p pattern) (whole pattern) {
	holes := r.uses[0].template.holes
	var text []byte
	for _, w := range p {
		differs := func(use *edge) bool { return !bytes.Equal(use.template.holes[w.symbol], holes[w.symbol]) }
		if isHole(w) && slices.ContainsFunc(r.uses, differs) {
			whole, text = append(appendWords(whole, text), w), nil
		} else {
			text = append(text, pattern{w}.fill(holes)...)
		}
	}
	return appendWords(whole, text)
}

// sharedContext returns the words that all contexts have, in order, with a new hole wherever they differ between those.
// It ends before a hole that would not be balanced. Contexts on the left run backwards, which direction says with -1.
func sharedContext(contexts [][]word, holes *int, direction int) (shared pattern) {
	at := make([]int, len(contexts))
	for _, w := range commonWords(contexts) {
		ends, hasGap := make([]int, len(contexts)), false
		for i, words := range contexts {
			gap := balancedGap(words[at[i]:], w, direction)
			if gap < 0 {
				return shared
			}
			ends[i], hasGap = at[i]+gap+1, hasGap || gap > 0
		}
		if hasGap {
			shared = append(shared, holeAt(*holes))
			*holes++
		}
		shared, at = append(shared, w), ends
	}
	return shared
}

// commonWords returns a longest common subsequence of a sample of the contexts. White space counts only at the start,
// and beside a word that is no gap's end.
func commonWords(contexts [][]word) (common []word) {
	var sample [][]uint32
	for i := range min(len(contexts), mostSampled) {
		sample = append(sample, appendSymbols(nil, contexts[i*len(contexts)/min(len(contexts), mostSampled)]))
	}
	positions, _ := mcs.Core(context.Background(), sample, alignSteps)
	for k, at := range positions[0] {
		followsGap := slices.ContainsFunc(positions, func(p []int) bool { return k == 0 && p[0] > 0 || k > 0 && p[k] > p[k-1]+1 })
		w := contexts[0][at]
		if !followsGap || !isSpace(w) && !w.is(".,"+quotes) {
			common = append(common, w)
		}
	}
	return common
}

// balancedGap returns how many words stand before the first one, outside their own brackets, that is the wanted one. It
// is -1 if there is none.
func balancedGap(words []word, wanted word, direction int) int {
	depth := 0
	for i, w := range words {
		if depth == 0 && w.equals(wanted) {
			return i
		}
		if depth += direction * w.nesting(); depth < 0 {
			break
		}
	}
	return -1
}

// worthShowing cuts the context of a rule down to its names, and to the other halves of the brackets among those.
// Past one hole on a side, what places share is mostly chance.
func worthShowing(left, core, right pattern) (pattern, pattern) {
	if holes := indexesOf(left, isHole); len(holes) > 1 {
		left = left[holes[len(holes)-2]+1:]
	}
	if holes := indexesOf(right, isHole); len(holes) > 1 {
		right = right[:holes[1]]
	}
	isWord := func(w word) bool { return w.kind == name || w.kind == number }
	start, end := len(left), 0
	if words := indexesOf(left, isWord); len(words) > 0 {
		start = words[0]
	}
	if words := indexesOf(right, isWord); len(words) > 0 {
		end = words[len(words)-1] + 1
	}
	if end == 0 && len(right) > 0 && right[0].is("(") { // A call is shown as one.
		end = 1
	}
	// A rule that only adds or drops words needs a mark to hold on to.
	if start == len(left) && start > 0 && left[start-1].kind == mark && len(core) == 0 {
		start--
	}
	lacksHalf := func(end int) bool {
		shown := slices.Concat(left[start:], core, right[:end])
		_, opened := imbalance(shown)
		return opened > 0 || shown.count(func(w word) bool { return w.is(quotes) })%2 == 1
	}
	for closed := end; closed <= len(right); closed++ {
		if !lacksHalf(closed) {
			end = closed
			break
		}
	}
	return left[start:], right[:end]
}

func indexesOf(p pattern, wanted func(word) bool) (indexes []int) {
	for i, w := range p {
		if wanted(w) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// renumbered counts the holes in the order of the old side.
func renumbered(before, after pattern) template {
	var order []uint32
	for _, p := range [...]pattern{before, after} {
		for i, w := range p {
			if !isHole(w) {
				continue
			}
			if !slices.Contains(order, w.symbol) {
				order = append(order, w.symbol)
			}
			p[i] = holeAt(slices.Index(order, w.symbol))
		}
	}
	return template{old: before, new: after}
}
