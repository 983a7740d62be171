package similar

import (
	"math"
	"slices"
)

// A copy need not keep to units: a whole file, or the end of one function and the start of the next. Such copies are
// found where the lines are the very same. From each line on, the shortest window that is large enough for a copy is
// hashed. Equal windows form a group, which is extended up and down for as long as all its members agree.
//
// Nor need a copy keep to lines. A run that lacks a few tokens counts if the lines on either side make up for them.

// verbatimCopies returns each longest run of lines that some set of places all have.
func verbatimCopies(files []*File, options *Options) []*draft {
	large := windowSize{options.MinLines, options.MinTokens, math.MaxInt}
	nearlyLarge := windowSize{options.MinLines, max(options.MinTokens-headTokens-tailTokens, 1), options.MinTokens - 1}
	runs := sameRuns(files, large)
	for _, run := range sameRuns(files, nearlyLarge) {
		if lacking := options.MinTokens - sizeOf(run[0].lines(files)).tokens; lacking > 0 {
			runs = append(runs, sharingEdges(files, run, lacking))
		}
	}
	var drafts []*draft
	for _, run := range runs {
		if d := verbatimDraft(files, run, options); d != nil {
			drafts = append(drafts, d)
		}
	}
	return drafts
}

// sharingEdges keeps the members of a run whose bordering lines share some tokens with those of a member near them.
func sharingEdges(files []*File, run []window, tokens int) (kept []window) {
	for i, w := range run {
		near := run[max(i-witnesses, 0):min(i+witnesses+1, len(run))]
		sharesEnough := func(other window) bool { return other != w && sharedEdges(files, w, other) >= tokens }
		if slices.ContainsFunc(near, sharesEnough) {
			kept = append(kept, w)
		}
	}
	return kept
}

// sharedEdges counts the tokens that the lines above two windows end with alike, and those below start with.
func sharedEdges(files []*File, a, b window) int {
	linesA, linesB := files[a.file].lines, files[b.file].lines
	joins := func(lines []line, lower int32) bool {
		return lower > 0 && int(lower) < len(lines) && lines[lower].traits&followsGap == 0
	}
	shared := 0
	if joins(linesA, a.from) && joins(linesB, b.from) {
		shared += sharedTail(linesA[a.from-1], linesB[b.from-1])
	}
	if joins(linesA, a.to) && joins(linesB, b.to) {
		shared += sharedHead(linesA[a.to], linesB[b.to])
	}
	return shared
}

// sameRuns returns the runs of whole lines that hold a window of some size.
func sameRuns(files []*File, size windowSize) (runs [][]window) {
	var groups [][]window
	for _, equal := range groupedByHash(repeatedWindows(files, size)) {
		if group := apart(files, equal); len(group) > 1 {
			groups = append(groups, group)
		}
	}

	latest := map[int][]window{} // By the number of members: the run that was extended last.
	for _, group := range groups {
		if isPartOf(group, latest[len(group)]) {
			continue
		}
		extend(files, group)
		latest[len(group)] = group
		runs = append(runs, slices.Clone(group)) // So that the other windows can be freed.
	}
	return runs
}

// apart keeps the windows that are truly like the first, and do not overlap the one before.
func apart(files []*File, group []window) []window {
	kept := group[:1]
	for _, w := range group[1:] {
		last := kept[len(kept)-1]
		if (w.file != last.file || w.from >= last.to) && sameLines(w.lines(files), last.lines(files)) {
			kept = append(kept, w)
		}
	}
	return kept
}

// isPartOf reports whether each window lies within the run's member of the same index.
func isPartOf(group, run []window) bool {
	return slices.EqualFunc(group, run, func(w, member window) bool {
		return w.file == member.file && member.from <= w.from && w.to <= member.to
	})
}

// extend widens all windows alike, until they differ or would overlap.
func extend(files []*File, group []window) {
	for mayExtend(files, group, -1) {
		for i := range group {
			group[i].from--
		}
	}
	for mayExtend(files, group, 1) {
		for i := range group {
			group[i].to++
		}
	}
}

func mayExtend(files []*File, group []window, direction int) bool {
	var wanted uint32
	for i, w := range group {
		lines := files[w.file].lines
		next, lower := w.to, w.to // The line to take in, and the lower of the two that would be joined.
		if direction < 0 {
			next, lower = w.from-1, w.from
		}
		if next < 0 || int(next) == len(lines) || lines[lower].traits&followsGap != 0 {
			return false
		}
		if i == 0 {
			wanted = lines[next].hash
		}
		touches := i > 0 && group[i-1].file == w.file && group[i-1].to == w.from
		if touches || lines[next].hash != wanted {
			return false
		}
	}
	return true
}

// verbatimDraft returns nil for a run that is not worth telling of.
func verbatimDraft(files []*File, group []window, options *Options) *draft {
	if len(group) < 2 {
		return nil
	}
	all := group[0].lines(files)
	kept := trimmed(all, options.MinLines)
	lines := all[kept.From:kept.To]
	if !areWorthTelling(all, options) {
		return nil
	}
	d := &draft{similarity: 1}
	fingerprint := fingerprintOfLines(lines)
	for _, w := range group {
		f := files[w.file]
		e := extent{file: f, fingerprint: fingerprint}
		e.First, e.Last = f.lines[w.from+kept.From].number, f.lines[w.from+kept.To-1].number
		e.name = f.functionAround(e)
		if len(d.members) == 0 || e.language().Family() == d.members[0].language().Family() {
			d.members = append(d.members, e)
		}
	}
	if len(d.members) < 2 {
		return nil
	}
	d.id = fingerprint * uint64(len(d.members))
	return d
}

// trimmed drops the first lines if they only close earlier code, and the last if they only open later code, as far as
// that leaves enough lines.
func trimmed(lines []line, least int) span {
	s := span{To: int32(len(lines))}
	hasEnough := func(from, to int32) bool { return from < to && int(lines[to-1].number-lines[from].number)+1 >= least }
	for hasEnough(s.From+1, s.To) && (lines[s.From].symbols == 0 || lines[s.From].traits&(closes|opens) == closes) {
		s.From++
	}
	for hasEnough(s.From, s.To-1) && lines[s.To-1].traits&opens != 0 {
		s.To--
	}
	return s
}

// areWorthTelling is isWorthTelling for lines that are the very same. Those may all have one shape.
func areWorthTelling(lines []line, options *Options) bool {
	size := sizeOf(lines)
	if float64(size.literals) > tableShare*float64(size.symbols) && countWith(lines, decides) < leastDecisions {
		return options.Tables
	}
	type pair [2]uint32
	different := map[pair]bool{}
	sample := lines[:min(len(lines), varietySample)]
	for i := 1; i < len(sample); i++ {
		different[pair{sample[i-1].hash, sample[i].hash}] = true
	}
	return options.Repeats || float64(len(different)) >= leastDifferentLines*float64(len(sample)-1)
}

// functionAround returns the name of the function that holds most of an extent, or "".
func (f *File) functionAround(e extent) string {
	byLastLine := func(u unit, line int32) int { return int(u.line + u.count - 1 - line) }
	at, _ := slices.BinarySearchFunc(f.units, e.First, byLastLine)
	for _, u := range f.units[at:] {
		if u.line > e.Last {
			break
		}
		shared := min(e.Last, u.line+u.count-1) - max(e.First, u.line) + 1
		if float64(shared) >= withinShare*float64(e.Last-e.First+1) {
			return u.name
		}
	}
	return ""
}
