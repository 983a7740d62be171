package base

import (
	"sync"
	"sync/atomic"
	"testing"
)

func TestAQueryIsLookedUpOnceAndGetsTheLastAnswer(t *testing.T) {
	var m Memory
	var lookups atomic.Int32
	find := func(last Version) Version {
		lookups.Add(1)
		return Version{Text: []byte(string(last.Text) + "x")}
	}
	for listing, want := range []string{"x", "xx"} {
		var askers sync.WaitGroup
		for range 8 {
			askers.Go(func() {
				if got := m.Get(Query{Revision: Head, Listing: listing}, nil, find); string(got.Text) != want {
					t.Errorf("got %q, want %q", got.Text, want)
				}
			})
		}
		askers.Wait()
	}
	if lookups.Load() != 2 {
		t.Errorf("%d lookups for two queries", lookups.Load())
	}
}
