package substring_test

import (
	"context"
	"fmt"
	"log"

	"github.com/kindred-diff/kindred/engine/substring"
)

// twoIfEqual scores equal symbols 2 and all other pairs 0.
var twoIfEqual = substring.Scores{Max: 2, Pair: func(a, b uint32) int {
	if a == b {
		return 2
	}
	return 0
}}

func ExampleTable_Windows() {
	snippet, file := []uint32{1, 2, 3}, []uint32{1, 9, 9, 9, 2, 3, 9, 9, 1, 2, 9, 3}
	table, err := substring.New(context.Background(), snippet, file, twoIfEqual, 0)
	if err != nil {
		log.Fatal(err)
	}
	halfAPoint := substring.Penalty{Cost: func(uint32) int { return 1 }, Per: 2}
	fmt.Println(table.Score(0, 5))
	fmt.Printf("%+v\n", table.Windows(halfAPoint, 2))
	// Output:
	// 4
	// [{Start:8 End:12 Score:6} {Start:4 End:6 Score:4}]
}

func ExampleTable_OfWidth() {
	x, ring := []uint32{1, 2, 3, 4}, []uint32{3, 4, 1, 2}
	table, err := substring.New(context.Background(), x, append(ring, ring...), twoIfEqual, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("by rotation:", table.OfWidth(len(ring))[:len(ring)])
	// Output: by rotation: [4 6 8 6]
}

func ExampleApproximate() {
	x := make([]uint32, 500)
	estimate, err := substring.Approximate(context.Background(), x, x, twoIfEqual, 0.1, 4, 0)
	if err != nil {
		log.Fatal(err)
	}
	score := estimate.Score(0, len(x))
	fmt.Println(900 <= score && score <= 1000)
	// Output: true
}
