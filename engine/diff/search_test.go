package diff

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestSearchAgreesWithTheLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	some := func(size int) (text []byte) {
		for range size {
			text = append(text, "e kZ"[random.IntN(4)])
		}
		return text
	}
	for range 5000 {
		text, piece := some(random.IntN(40)), some(1+random.IntN(4))
		if got, want := index(text, piece), bytes.Index(text, piece); got != want {
			t.Fatalf("%q is at %d in %q, not at %d", piece, want, text, got)
		}
		if got, want := countUpTo(text, piece, 3), min(bytes.Count(text, piece), 3); got != want {
			t.Fatalf("%q counts %d times in %q, not %d", piece, want, text, got)
		}
	}
}
