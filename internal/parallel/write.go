// Package parallel renders the parts of an output on all processors.
package parallel

import (
	"bufio"
	"io"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/workers"
)

// maxWaiting is how many parts may wait for a slow one before them, or for a slow reader.
const maxWaiting = 64

// Write renders parts 0 to count-1 in parallel and writes them in order. Each call appends its part to dst.
// After a write has failed, no further part is started.
func Write(w io.Writer, count int, render func(dst []byte, i int) []byte) error {
	if count == 1 {
		_, err := w.Write(render(nil, 0))
		return err
	}
	var (
		out     = bufio.NewWriterSize(w, 64<<10)
		turn    = sync.NewCond(new(sync.Mutex))
		parts   [maxWaiting][]byte
		ready   [maxWaiting]bool
		free    [][]byte
		written int
		err     error
	)
	workers.Each(count, func(i int) {
		turn.L.Lock()
		defer turn.L.Unlock()
		for err == nil && i >= written+maxWaiting {
			turn.Wait()
		}
		if err != nil {
			return
		}
		var part []byte
		if last := len(free) - 1; last >= 0 {
			// The largest is taken first, or each would grow to its size in time.
			slices.SortFunc(free, func(a, b []byte) int { return cap(a) - cap(b) })
			part, free = free[last], free[:last]
		}
		turn.L.Unlock()
		part = render(part[:0], i)
		turn.L.Lock()
		parts[i%maxWaiting], ready[i%maxWaiting] = part, true
		for ; err == nil && ready[written%maxWaiting]; written++ {
			_, err = out.Write(parts[written%maxWaiting])
			free = append(free, parts[written%maxWaiting])
			ready[written%maxWaiting] = false
		}
		turn.Broadcast()
	})
	return out.Flush()
}
