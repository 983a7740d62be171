package notebook

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestEachCellIsInOnePairAndOnlyMovedOnesCross(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	draw := func() *Book {
		book := new(Book)
		for i := range r.IntN(9) {
			c := &Cell{Number: i + 1, Type: []string{"code", "raw"}[r.IntN(2)], ID: []string{"", "", "a", "b"}[r.IntN(4)]}
			c.Source.write(strings.Repeat(fmt.Sprintf("x = %d\n", r.IntN(5)), r.IntN(3)), 0)
			book.Cells = append(book.Cells, c)
		}
		return book
	}
	for range 3000 {
		before, after := draw(), draw()
		seen, last := map[*Cell]int{}, 0
		for _, pair := range PairCells(before, after) {
			seen[pair.Old]++
			seen[pair.New]++
			if pair.Old != nil && pair.New != nil && !pair.Moved {
				if pair.Old.Number < last {
					t.Fatalf("cell %d passed cell %d, and has not moved", pair.Old.Number, last)
				}
				last = pair.Old.Number
			}
		}
		for _, c := range append(before.Cells, after.Cells...) {
			if seen[c] != 1 {
				t.Fatalf("cell %d is in %d pairs", c.Number, seen[c])
			}
		}
	}
}

func FuzzEachLineIsStoredInTheFile(f *testing.F) {
	f.Add([]byte(`{"cells": [{"cell_type": "code", "source": ["a", "b\n",` + "\n" + `"c"], "outputs": [1, null,
		{"output_type": "error", "traceback": ["x\ny", 2]}, {"data": {"application/json": [-Infinity, {}]}}]}]}`))
	f.Add([]byte(`{"cells": [3]}`))
	f.Add([]byte(`[]`))
	f.Fuzz(func(t *testing.T, data []byte) {
		book, err := Read(data)
		if err != nil {
			return
		}
		for _, c := range book.Cells {
			for _, text := range [...]Text{c.Source, c.Outputs, c.Metadata} {
				lines := bytes.Count(text.Data, []byte("\n"))
				if lines != len(text.Stored) || lines > 0 && text.Stored[lines-1] > bytes.Count(data, []byte("\n")) {
					t.Fatalf("%q is stored at %v", text.Data, text.Stored)
				}
			}
		}
	})
}
