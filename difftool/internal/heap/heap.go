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
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	const leastHeap = 4 << 20 // The collector counts a smaller heap as this much.
	percent := 100 * bytes / max(live[0].Value.Uint64(), leastHeap)
	GrowBy(max(int(percent), leastPercent))
	// Nothing refers to the new object, so the next collection calls Spare again.
	runtime.AddCleanup(new(*byte), Spare, bytes)
}
