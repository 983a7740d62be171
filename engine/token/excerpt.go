package token

import (
	"bytes"
	"slices"
)

// Excerpt returns the code on count lines of the file, from line number first, and the language that most of it is in.
// Within a notebook, that is the text of its cells and not how they are stored.
func (d Document) Excerpt(first, count int) ([]byte, *Language) {
	end := first + count
	if d.Lines != nil {
		first, _ = slices.BinarySearch(d.Lines, int32(first))
		end, _ = slices.BinarySearch(d.Lines, int32(end))
	}
	from := skipLines(d.Src, 0, first)
	to := skipLines(d.Src, from, end-first)
	share := func(s Section) int { return min(int(s.End), to) - max(int(s.Start), from) }
	largest := slices.MaxFunc(d.Sections, func(a, b Section) int { return share(a) - share(b) })
	return d.Src[from:to], largest.Language
}

func skipLines(src []byte, at, count int) int {
	const stride = 4096 // Counting the lines of so many bytes at once is far quicker than visiting each.
	for at+stride <= len(src) {
		lines := int(countLines(src[at : at+stride]))
		if lines >= count {
			break
		}
		at += stride
		count -= lines
	}
	for ; count > 0; count-- {
		n := bytes.IndexByte(src[at:], '\n')
		if n < 0 {
			return len(src)
		}
		at += n + 1
	}
	return at
}
