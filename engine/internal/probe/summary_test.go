package probe

import (
	"reflect"
	"testing"

	"github.com/kindred-diff/kindred/engine/token"
)

func TestASummaryComesBackFromItsBytes(t *testing.T) {
	for _, path := range []string{"a.go", "a.h", "a.cpp", "a.tsx", "a.vue", "a.ipynb", "a.json", "Makefile", "caf\xe9", "a.md", "a.txt", "a.ini"} {
		want := Summarize(path, token.ForFile(path, nil), []byte("total = price(item) + tax(item.rate)\n"))
		data, err := want.MarshalBinary()
		got := new(Summary)
		if err != nil || got.UnmarshalBinary(data) != nil || got.language != want.language || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v (%v)", path, got, want, err)
		}
		if want.bloom != nil && got.UnmarshalBinary(data[:len(data)-1]) == nil {
			t.Errorf("%s: a torn summary was read", path)
		}
	}
}
