package lcs_test

import (
	"fmt"

	"github.com/kindred-diff/kindred/engine/lcs"
)

func ExampleAlign() {
	x, y := []uint32{1, 2, 3, 4, 5}, []uint32{2, 3, 9, 5}
	fmt.Println(lcs.Length(x, y), lcs.Align(x, y))
	// Output: 3 [{1 0 2} {4 3 1}]
}

func ExampleAlignWeighted() {
	weight := func(symbol uint32) int { return int(symbol) }
	runs, exact := lcs.AlignWeighted([]uint32{1, 2, 10}, []uint32{10, 1, 2}, weight, 0)
	fmt.Println(runs, exact)
	// Output: [{2 0 1}] true
}
