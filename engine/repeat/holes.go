package repeat

import "slices"

// all is the count of fixed words that leaves no room for a hole.
const all = -1

// abstract makes a hole of each balanced run of words that both sides of a frame have, the longest first. The first
// words of both sides stay, and so does the key of a value that changed.
func (f frame) abstract(fixed int) *template {
	before, after := f.sides()
	t := &template{left: f.leftWords(), right: f.rightWords()}
	if fixed == all || len(before)+len(after) > mostHoledWords {
		t.old, t.new = slices.Clone(before), slices.Clone(after)
		return t
	}
	// Here a hole takes as many words as it stands for, so that no index shifts.
	oldTaken, newTaken := pinKeys(before, after, fixed), pinKeys(after, before, fixed)
	var runs [][]word
	for len(runs) < mostHoles {
		run := longestSharedRun(before, after, oldTaken, newTaken)
		if len(run) == 0 {
			break
		}
		runs = append(runs, run)
		take(before, oldTaken, run, len(runs))
		take(after, newTaken, run, len(runs))
	}
	indexes := make([]int, len(runs)+1) // From 1, in the order of the old side.
	collapse := func(words []word, taken []int) pattern {
		p := make(pattern, 0, len(words))
		for i := 0; i < len(words); i++ {
			k := taken[i]
			if k <= 0 {
				p = append(p, words[i])
				continue
			}
			if indexes[k] == 0 {
				t.holes = append(t.holes, joined(runs[k-1]))
				indexes[k] = len(t.holes)
			}
			p = append(p, holeAt(indexes[k]-1))
			i += len(runs[k-1]) - 1
		}
		return p
	}
	t.old = collapse(before, oldTaken)
	t.new = collapse(after, newTaken)
	return t
}

const pinned = -1

// pinKeys keeps out of all holes the first words, and each key whose plain value is not the same on the other side.
func pinKeys(words, other []word, fixed int) (taken []int) {
	taken = make([]int, len(words))
	for i, w := range words {
		if i < fixed {
			taken[i] = pinned
		}
		end, assigns := i+1, false
		for ; end < len(words) && (isSpace(words[end]) || words[end].is(":=<>!-^~"+quotes)); end++ {
			assigns = assigns || words[end].is(":=")
		}
		if !w.isName() || !assigns || end == len(words) || words[end].kind < number {
			continue
		}
		isPlain := !words[end].isName() || words[end-1].is(quotes)
		if isPlain && hasRun(other, words[i:end]) && !hasRun(other, words[i:end+1]) {
			taken[i] = pinned
		}
	}
	return taken
}

func hasRun(words, run []word) bool {
	for i := range words {
		if beginsWith(words[i:], run) {
			return true
		}
	}
	return false
}

func beginsWith(words, run []word) bool {
	return len(run) <= len(words) && slices.EqualFunc(words[:len(run)], run, word.equals)
}

func take(words []word, taken []int, run []word, number int) {
	for i := 0; i+len(run) <= len(words); i++ {
		isFree := !slices.ContainsFunc(taken[i:i+len(run)], func(k int) bool { return k != 0 })
		if isFree && beginsWith(words[i:], run) {
			for k := range run {
				taken[i+k] = number
			}
		}
	}
}

// longestSharedRun returns the longest run that can be a hole, among the words that are not yet taken.
func longestSharedRun(before, after []word, oldTaken, newTaken []int) (longest []word) {
	isShared := func(i, j int) bool {
		return i < len(before) && j < len(after) && oldTaken[i] == 0 && newTaken[j] == 0 && before[i].equals(after[j])
	}
	for i := range before {
		for j := range after {
			if !isShared(i, j) || i > 0 && j > 0 && isShared(i-1, j-1) {
				continue
			}
			size := 1
			for isShared(i+size, j+size) {
				size++
			}
			if size > len(longest) {
				if run := holeWithin(before[i : i+size]); len(run) > len(longest) {
					longest = run
				}
			}
		}
	}
	return longest
}

// holeWithin returns the longest balanced part of a run that has a name or a number, and no separator at its ends.
func holeWithin(run []word) (longest []word) {
	const separators = ",.;:=\n\r"
	for start := 0; start+len(longest) < len(run); start++ {
		first := run[start]
		if isSpace(first) || first.is(separators+"([") && (start == 0 || !first.is("([")) {
			continue
		}
		hasWord := false
		for end, depth := start, 0; end < len(run) && depth >= 0; end++ {
			w := run[end]
			depth += w.nesting()
			hasWord = hasWord || w.kind >= number
			if depth == 0 && hasWord && !isSpace(w) && !w.is(separators) && end+1-start > len(longest) {
				longest = run[start : end+1]
			}
		}
	}
	return longest
}
