package similar

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/code"
)

// A draft is a family that may yet be told together with others, or not at all.
type draft struct {
	members    []extent // In order.
	similarity float64
	id         uint64
	parts      []*draft // Those that it stands for, if it stands for more than itself.
}

func (d *draft) allParts() []*draft {
	if d.parts == nil {
		return []*draft{d}
	}
	return d.parts
}

// tokens returns the size of the first member.
func (d *draft) tokens() int {
	return sizeOf(d.members[0].lines()).tokens
}

func compareExtents(a, b extent) int {
	return cmp.Or(strings.Compare(a.file.path, b.file.path), cmp.Compare(a.First, b.First), cmp.Compare(b.Last, a.Last))
}

func compareDrafts(a, b *draft) int {
	return cmp.Or(slices.CompareFunc(a.members, b.members, compareExtents), cmp.Compare(a.id, b.id))
}

// sortLargestFirst orders by the size of one member, and then by the number of members.
func sortLargestFirst(drafts []*draft) {
	tokens := make(map[*draft]int, len(drafts))
	for _, d := range drafts {
		tokens[d] = d.tokens()
	}
	slices.SortFunc(drafts, func(a, b *draft) int {
		return cmp.Or(tokens[b]-tokens[a], len(b.members)-len(a.members), compareDrafts(a, b))
	})
}

// withVerbatim adds the verbatim copies that say something which the other families do not.
func withVerbatim(drafts, verbatim []*draft, options *Options) []*draft {
	covering := map[*File][]int32{} // By line of code: the tokens of the largest member that covers it.
	cover := func(d *draft) {
		for _, m := range d.members {
			if covering[m.file] == nil {
				covering[m.file] = make([]int32, len(m.file.lines))
			}
			s := m.file.lineSpan(m.Lines)
			tokens := int32(sizeOf(m.lines()).tokens)
			for i := s.From; i < s.To; i++ {
				covering[m.file][i] = max(covering[m.file][i], tokens)
			}
		}
	}
	saysMore := func(m extent) bool {
		if covering[m.file] == nil {
			return true
		}
		s := m.file.lineSpan(m.Lines)
		uncovered := 0
		for i := s.From; i < s.To; i++ {
			if covering[m.file][i] == 0 {
				uncovered += int(m.file.lines[i].tokens)
			}
		}
		largest := slices.Max(covering[m.file][s.From:s.To])
		if float64(uncovered) >= uncoveredShare*float64(options.MinTokens) {
			return true
		}
		return float64(sizeOf(m.lines()).tokens) >= joiningFactor*float64(largest)
	}
	for _, d := range drafts {
		cover(d)
	}
	sortLargestFirst(verbatim)
	for _, d := range verbatim {
		if slices.ContainsFunc(d.members, saysMore) {
			cover(d)
			drafts = append(drafts, d)
		}
	}
	return drafts
}

// mergeNeighbours tells as one the families over the same files whose members follow or overlap each other.
func mergeNeighbours(drafts []*draft, options *Options) []*draft {
	slices.SortFunc(drafts, compareDrafts)
	var merged []*draft
	byFiles := map[string][]int{} // Indexes into merged.
	for _, d := range drafts {
		var key strings.Builder
		for _, m := range d.members {
			key.WriteString(m.file.path + "\x00")
		}
		earlier := byFiles[key.String()]
		if !mergeIntoOne(merged, earlier[max(len(earlier)-witnesses, 0):], d, options) {
			byFiles[key.String()] = append(earlier, len(merged))
			merged = append(merged, d)
		}
	}
	return merged
}

func mergeIntoOne(merged []*draft, indexes []int, d *draft, options *Options) bool {
	for _, i := range slices.Backward(indexes) {
		if both := join(merged[i], d, options); both != nil {
			merged[i] = both
			return true
		}
	}
	return false
}

// join returns two families as one, or nil if they are no neighbours or would no longer be alike.
func join(a, b *draft, options *Options) *draft {
	both := &draft{id: a.id + b.id, similarity: 1}
	firstGap := between(a.members[0], b.members[0]).lines()
	gapsAgree := true
	for i, upper := range a.members {
		lower := b.members[i]
		if lower.Last < upper.First || upper.overlaps(lower) != a.members[0].overlaps(b.members[0]) {
			return nil
		}
		whole := extent{file: upper.file, fingerprint: upper.fingerprint*31 + lower.fingerprint}
		whole.First, whole.Last = min(upper.First, lower.First), max(upper.Last, lower.Last)
		whole.name = whole.file.functionAround(whole)
		gap := between(upper, lower).lines()
		own := sizeOf(upper.lines()).tokens + sizeOf(lower.lines()).tokens
		isFar := sizeOf(gap).tokens > max(options.MinTokens, int(gapShare*float64(own)))
		if isFar || i > 0 && both.members[i-1].overlaps(whole) || hasGap(whole.lines()) {
			return nil
		}
		both.members = append(both.members, whole)
		gapsAgree = gapsAgree && sameLines(gap, firstGap)
	}
	for i, whole := range both.members {
		both.similarity = min(both.similarity, joinedSimilarity(a, b, i, whole, gapsAgree))
	}
	if both.similarity < options.Threshold {
		return nil
	}
	both.parts = slices.Concat(a.allParts(), b.allParts())
	return both
}

func between(upper, lower extent) extent {
	return extent{file: upper.file, Lines: code.Lines{First: upper.Last + 1, Last: lower.First - 1}}
}

func hasGap(lines []line) bool {
	return len(lines) > 0 && slices.ContainsFunc(lines[1:], func(l line) bool { return l.traits&followsGap != 0 })
}

// joinedSimilarity is the mean, over the symbols of one member, of the similarity of the family that each is in. Where
// both have a line the lower counts, and the code between them counts only if it is the same in all members.
func joinedSimilarity(a, b *draft, member int, whole extent, gapsAgree bool) float64 {
	var shared, total float64
	for _, l := range whole.lines() {
		similarity, isCovered := 1.0, false
		for _, d := range [...]*draft{a, b} {
			if m := d.members[member]; m.First <= l.number && l.number <= m.Last {
				similarity, isCovered = min(similarity, d.similarity), true
			}
		}
		if isCovered || gapsAgree {
			shared += float64(similarity * float64(l.symbols))
		}
		total += float64(l.symbols)
	}
	return shared / max(total, 1)
}

// dropContained makes each family whose members lie within those of a larger one a part of that.
func dropContained(drafts []*draft) []*draft {
	sortLargestFirst(drafts)
	var kept []*draft
	byFile := map[*File][]int{} // Indexes into kept.
	for _, d := range drafts {
		candidates := byFile[d.members[0].file]
		if at := slices.IndexFunc(candidates, func(i int) bool { return kept[i].contains(d) }); at >= 0 {
			larger := *kept[candidates[at]]
			larger.parts = slices.Concat(kept[candidates[at]].allParts(), d.allParts())
			kept[candidates[at]] = &larger
			continue
		}
		for i, m := range d.members {
			if i == 0 || m.file != d.members[i-1].file {
				byFile[m.file] = append(byFile[m.file], len(kept))
			}
		}
		kept = append(kept, d)
	}
	return kept
}

// contains reports whether each member of the other family lies within another member of this one.
func (d *draft) contains(other *draft) bool {
	rest := d.members
	for _, m := range other.members {
		at := slices.IndexFunc(rest, m.liesWithin)
		if at < 0 {
			return false
		}
		rest = rest[at+1:]
	}
	return true
}

func (e extent) liesWithin(outer extent) bool {
	if !e.overlaps(outer) {
		return false
	}
	shared := e
	shared.First, shared.Last = max(e.First, outer.First), min(e.Last, outer.Last)
	return float64(sizeOf(shared.lines()).tokens) >= withinShare*float64(sizeOf(e.lines()).tokens)
}

// withImports lets a family of whole files, which are no single function, begin with the imports that they share.
func (d *draft) withImports() []extent {
	for _, m := range d.members {
		if m.name != "" || len(m.lines()) < len(m.file.lines) || m.file.imports != d.members[0].file.imports {
			return d.members
		}
	}
	members := slices.Clone(d.members)
	for i, m := range members {
		members[i].First = min(m.First, m.file.top)
	}
	return members
}
