// Package workers spreads the engine's work over the processors.
package workers

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work for 0 to count-1, and returns when all are done. Each goroutine has a State of its own, for its
// buffers and counts, which starts as the zero value. Each returns those.
func Each[State any](count int, work func(state *State, i int)) []State {
	states := make([]State, min(count, runtime.GOMAXPROCS(0)))
	var next atomic.Int64
	var running sync.WaitGroup
	for k := range states {
		running.Add(1)
		run := func() {
			defer running.Done()
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				work(&states[k], i)
			}
		}
		if k < len(states)-1 {
			go run()
		} else {
			run()
		}
	}
	running.Wait()
	return states
}
