package similar

import (
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestWindowsAreGroupedAsByAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		var windows []hashedWindow
		var order []uint64
		byHash := map[uint64][]window{}
		for i := range int32(random.IntN(60)) {
			w := hashedWindow{random.Uint64N(4)<<62 | random.Uint64N(8), window{from: i}} // Many meet in one slot.
			windows = append(windows, w)
			if byHash[w.hash] == nil {
				order = append(order, w.hash)
			}
			byHash[w.hash] = append(byHash[w.hash], w.window)
		}
		var want [][]window
		for _, hash := range order {
			if len(byHash[hash]) > 1 {
				want = append(want, byHash[hash])
			}
		}
		if got := groupedByHash(windows); !reflect.DeepEqual(got, want) {
			t.Fatalf("%v\ngave %v\nwant %v", windows, got, want)
		}
	}
}
