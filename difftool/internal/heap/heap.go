// Package heap trades memory against time, for commands that know how they use their heap.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// GrowBy lets the heap grow by that percentage between collections, unless the user has set GOGC.
func GrowBy(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}

// leastPercent keeps the time spent on collections in proportion to the work, however large the heap.
const leastPercent = 15

// Spare lets the heap grow by about that many bytes between collections, unless the user has set GOGC. A small job
// then never pauses, and a large one takes little more than it keeps.
func Spare(bytes uint64) {
	allowance{spare: bytes}.renew()
}

type allowance struct {
	spare uint64
	peak  uint64 // The most that the heap has kept. To fill that again costs no more memory.
}

func (a allowance) renew() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	const leastHeap = 4 << 20 // The collector counts a smaller heap as this much.
	size := max(live[0].Value.Uint64(), leastHeap)
	a.peak = max(a.peak, size)
	GrowBy(max(int(100*max(a.spare, a.peak-size)/size), leastPercent))
	// Nothing refers to the new object, so the next collection renews the allowance.
	runtime.AddCleanup(new(*byte), allowance.renew, a)
}
