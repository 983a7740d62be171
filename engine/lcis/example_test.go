package lcis_test

import (
	"context"
	"fmt"
	"log"

	"github.com/kindred-diff/kindred/engine/lcis"
)

func ExampleLongest() {
	x, y := []uint32{3, 1, 2, 2, 5}, []uint32{1, 2, 2, 5, 3}
	for _, weakly := range []bool{false, true} {
		matches, err := lcis.Longest(context.Background(), x, y, lcis.Options{Weakly: weakly})
		if err != nil {
			log.Fatal(err)
		}
		var values []uint32
		for _, m := range matches {
			values = append(values, x[m.X])
		}
		fmt.Println(values)
	}
	// Output:
	// [1 2 5]
	// [1 2 2 5]
}
