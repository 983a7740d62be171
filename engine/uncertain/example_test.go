package uncertain_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/kindred-diff/kindred/engine/uncertain"
)

var (
	sureA  = []uncertain.Choice{{Symbol: 'a', Probability: big.NewRat(1, 1)}}
	either = []uncertain.Choice{{Symbol: 'a', Probability: big.NewRat(1, 2)}, {Symbol: 'b', Probability: big.NewRat(1, 2)}}
)

func ExampleLongest() {
	x := uncertain.Sequence{Positions: [][]uncertain.Choice{sureA, sureA, sureA}, Threshold: big.NewRat(1, 1)}
	y := uncertain.Sequence{Positions: [][]uncertain.Choice{either, sureA, either}, Threshold: big.NewRat(1, 3)}
	answer, err := uncertain.Longest(context.Background(), x, y, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%c %v %v\n", answer.Symbols, answer.X.Probability, answer.Y.Probability)
	// Output: [a a] 1/1 1/2
}

func ExampleApproximate() {
	x := uncertain.Sequence{Positions: slices.Repeat([][]uncertain.Choice{sureA, either}, 50), Threshold: big.NewRat(1, 1000)}
	answer, err := uncertain.Approximate(context.Background(), x, x, 0.1, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(answer.Symbols), "symbols, of at most", answer.AtMost)
	// Output: 59 symbols, of at most 59
}
