package heap

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"slices"
	"syscall"
)

// FitAddressSpace makes the most of what ulimit -v leaves, of which the runtime knows nothing. It must come first of
// all, as it may start the program anew.
func FitAddressSpace() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur > math.MaxInt64 {
		return
	}
	// A plain go install links the C library, which would reserve 64 MiB for each thread.
	if self, err := os.Executable(); err == nil && linksC() && os.Getenv("MALLOC_ARENA_MAX") == "" {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), "MALLOC_ARENA_MAX=1"))
	}
	var pages int64
	sizes, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(sizes), &pages); err == nil && os.Getenv("GOMEMLIMIT") == "" {
		left := int64(limit.Cur) - pages*int64(os.Getpagesize())
		debug.SetMemoryLimit(max(left/4*3, leastLimit)) // The rest is for threads, and for gaps in the heap.
	}
}

// leastLimit is the part of the heap that is reserved from the start.
const leastLimit = 64 << 20

func linksC() bool {
	build, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "1"})
}
