package workers

import (
	"slices"
	"testing"
)

func TestEveryIndexIsWorkedOnOnce(t *testing.T) {
	for _, count := range []int{0, 1, 2, 1000} {
		seen := slices.Concat(EachWith(count, func(own *[]int, i int) { *own = append(*own, i) })...)
		slices.Sort(seen)
		if len(seen) != count || len(slices.Compact(seen)) != count || count > 0 && seen[count-1] != count-1 {
			t.Errorf("of %d, worked on %v", count, seen)
		}
	}
}
