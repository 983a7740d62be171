package mcs_test

import (
	"context"
	"fmt"

	"github.com/kindred-diff/kindred/engine/mcs"
)

func ExampleCore() {
	files := [][]uint32{{1, 2, 3, 4}, {1, 9, 2, 4}, {2, 1, 2, 3, 4}}
	fmt.Println(mcs.Core(context.Background(), files, 1_000_000))
	// Output: [[0 1 3] [0 2 3] [1 2 4]] true
}

func ExampleMaximal() {
	seqs := [][]uint32{{1, 2, 3, 4}, {4, 1, 2, 3}}
	fmt.Println(mcs.Maximal(context.Background(), seqs, 3, 0))
	// Output: [[1 2 3] [4]] <nil>
}

func ExampleLongest() {
	seqs := [][]uint32{{1, 2, 3}, {1, 3, 2}, {1, 2, 3, 2}}
	fmt.Println(mcs.Longest(context.Background(), seqs, -1, 0))
	// Output: [[1 2] [1 3]] <nil>
}
