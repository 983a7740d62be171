package similar

import "math/bits"

// A posting says that a class has a seed at a position, or has a symbol with so much to spare in its tail.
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

// bucket returns where the postings of a key lie, among a few of other keys.
func (list *postings) bucket(key uint32) span {
	at := uint64(key) >> list.shift
	return span{From: list.starts[at], To: list.starts[at+1]}
}

// peek reads the memory that a search for a key begins with.
func (list *postings) peek(key uint32) uint32 {
	if len(list.all) == 0 {
		return 0
	}
	found := list.bucket(key)
	return list.all[min(int(found.From+found.Len()/2), len(list.all)-1)].key
}

// find returns where the postings of a key lie for the classes from lo to hi-1.
func (list *postings) find(key uint32, lo, hi int32) span {
	found := list.bucket(key)
	found.From += countBefore(list.all[found.From:found.To], key, lo)
	found.To = found.From + countBefore(list.all[found.From:found.To], key, hi)
	return found
}

func countBefore(list []posting, key uint32, class int32) int32 {
	wanted := uint64(key)<<32 | uint64(class)
	lo, hi := 0, len(list)
	for lo < hi {
		if middle := (lo + hi) / 2; uint64(list[middle].key)<<32|uint64(list[middle].class) < wanted {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return int32(lo)
}
