// Package duplication counts the lines of code that lie in copies.
package duplication

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/similar"
)

// A Share is how many lines of code there are, and how many of them lie in a member of a family.
type Share struct {
	Lines, Duplicated int
}

// Percent has two decimals. It rounds up, so that a limit which it meets is truly met.
func (s Share) Percent() float64 {
	if s.Lines == 0 {
		return 0
	}
	hundredths := (10000*int64(s.Duplicated) + int64(s.Lines) - 1) / int64(s.Lines)
	return float64(hundredths) / 100
}

// A File is the share of one file.
type File struct {
	Path string
	Share
}

// Count returns the share of all files, and of each that has duplicated lines, those with the most first.
func Count(parsed map[string]*similar.File, families []similar.Family) (total Share, files []File) {
	members := map[string][]similar.Place{}
	for _, family := range families {
		for _, part := range append([]similar.Family{family}, family.Parts...) { // A part may reach a little further.
			for _, p := range part.Members {
				members[p.Path] = append(members[p.Path], p)
			}
		}
	}
	for path, file := range parsed {
		share := shareOf(file.CodeLines(), members[path])
		total.Lines += share.Lines
		total.Duplicated += share.Duplicated
		if share.Duplicated > 0 {
			files = append(files, File{path, share})
		}
	}
	slices.SortFunc(files, func(a, b File) int { return cmp.Or(b.Duplicated-a.Duplicated, strings.Compare(a.Path, b.Path)) })
	return total, files
}

func shareOf(lines []int, members []similar.Place) Share {
	slices.SortFunc(members, func(a, b similar.Place) int { return a.Line - b.Line })
	share := Share{Lines: len(lines)}
	end := 0 // Of the members that have begun.
	for _, line := range lines {
		for ; len(members) > 0 && members[0].Line <= line; members = members[1:] {
			end = max(end, members[0].Line+members[0].Count)
		}
		if line < end {
			share.Duplicated++
		}
	}
	return share
}
