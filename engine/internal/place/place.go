// Package place says where a finding is. Copies, drift and snippet search share it.
package place

import (
	"cmp"
	"strings"
)

// A Place is Count lines of a file from line number Line, counted from 0.
type Place struct {
	Path        string
	Line, Count int
	Name        string // Of the function that it is, or is in; may be empty.
	// Fingerprint is the same for code that differs only in layout, comments, local names and literals.
	// It is set only for copies.
	Fingerprint uint64
}

// End returns the number of the line after a place.
func End(p Place) int {
	return p.Line + p.Count
}

// Overlap reports whether two places share a line.
func Overlap(a, b Place) bool {
	return a.Path == b.Path && a.Line < End(b) && b.Line < End(a)
}

// Compare orders places by path and line, and the longer first.
func Compare(a, b Place) int {
	byPath := strings.Compare(a.Path, b.Path)
	return cmp.Or(byPath, a.Line-b.Line, b.Count-a.Count, cmp.Compare(a.Fingerprint, b.Fingerprint))
}
