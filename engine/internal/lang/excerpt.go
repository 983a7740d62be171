package lang

import "slices"

// Excerpt returns the code on count lines of the file, from line number first, and the language that most of it is in.
func (d Document) Excerpt(first, count int) ([]byte, *Language) {
	end := first + count
	if d.Lines != nil {
		first, _ = slices.BinarySearch(d.Lines, int32(first))
		end, _ = slices.BinarySearch(d.Lines, int32(end))
	}
	from := SkipLines(d.Src, 0, first)
	to := SkipLines(d.Src, from, end-first)
	share := func(s Section) int { return min(int(s.End), to) - max(int(s.Start), from) }
	largest := slices.MaxFunc(d.Sections, func(a, b Section) int { return share(a) - share(b) })
	return d.Src[from:to], largest.Language
}
