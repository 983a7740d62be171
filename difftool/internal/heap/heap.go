// Package heap trades memory for time, in commands that use nearly all that they allocate until they end.
package heap

import (
	"os"
	"runtime/debug"
)

// CollectLess lets the heap grow by that percentage between collections, unless the user has set GOGC.
func CollectLess(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
