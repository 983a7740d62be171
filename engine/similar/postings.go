package similar

import "math/bits"

// A posting says that a class has a seed at a position, or has a symbol with so much weight from there on.
type posting struct {
	key       uint32
	class, at int32
}

// postings are sorted by key, then class, and reached through the key's top bits.
type postings struct {
	all    []posting
	starts []int32
	shift  int
}

// newPostings takes postings in the order of their classes.
func newPostings(all []posting) postings {
	// A radix sort keeps that order among equal keys, in linear time.
	scratch := make([]posting, len(all))
	for shift := 0; shift < 32; shift += 8 {
		var starts [257]int
		for _, p := range all {
			starts[p.key>>shift&255+1]++
		}
		for digit := range 256 {
			starts[digit+1] += starts[digit]
		}
		for _, p := range all {
			scratch[starts[p.key>>shift&255]] = p
			starts[p.key>>shift&255]++
		}
		all, scratch = scratch, all
	}
	width := bits.Len(uint(len(all) / 8))
	list := postings{append(scratch[:0], all...), make([]int32, 1<<width+1), 32 - width}
	for _, p := range all {
		list.starts[uint64(p.key)>>list.shift+1]++
	}
	for i := range 1 << width {
		list.starts[i+1] += list.starts[i]
	}
	return list
}

// find returns the postings of a key for the classes from lo to hi-1.
func (list *postings) find(key uint32, lo, hi int32) []posting {
	found := list.from(key, lo)
	return found[:countBefore(found, key, hi)]
}

// from returns the postings of a key for the classes from lo on, followed by a few of other keys.
func (list *postings) from(key uint32, lo int32) []posting {
	bucket := uint64(key) >> list.shift
	found := list.all[list.starts[bucket]:list.starts[bucket+1]]
	return found[countBefore(found, key, lo):]
}

func countBefore(list []posting, key uint32, class int32) int {
	wanted := uint64(key)<<32 | uint64(class)
	lo, hi := 0, len(list)
	for lo < hi {
		if middle := (lo + hi) / 2; uint64(list[middle].key)<<32|uint64(list[middle].class) < wanted {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return lo
}
