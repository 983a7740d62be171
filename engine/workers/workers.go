// Package workers spreads work over the processors. The engine and both programs share it.
package workers

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work for 0 to count-1, starting them in that order, and returns when all are done.
func Each(count int, work func(i int)) {
	EachWith(count, func(_ *struct{}, i int) { work(i) })
}

// EachWith is Each for work that needs buffers or counts. Each goroutine has a State of its own, which starts as the
// zero value. EachWith returns those.
func EachWith[State any](count int, work func(state *State, i int)) []State {
	if count <= 0 {
		return nil
	}
	states := make([]State, min(count, runtime.GOMAXPROCS(0)))
	var taken atomic.Int64
	run := func(state *State) {
		for {
			i := int(taken.Add(1)) - 1
			if i >= count {
				return
			}
			work(state, i)
		}
	}
	var running sync.WaitGroup
	for k := 1; k < len(states); k++ {
		running.Go(func() { run(&states[k]) })
	}
	run(&states[0]) // A single piece of work starts no goroutine.
	running.Wait()
	return states
}
