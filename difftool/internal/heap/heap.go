// Package heap trades memory against time, for commands that know how they use their heap.
package heap

import (
	"os"
	"runtime/debug"
)

// GrowBy lets the heap grow by that percentage between collections, unless the user has set GOGC.
func GrowBy(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
