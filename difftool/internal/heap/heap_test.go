package heap

import (
	"runtime"
	"runtime/metrics"
	"testing"
)

func percent() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func TestSpareFollowsTheSizeOfTheHeap(t *testing.T) {
	t.Setenv("GOGC", "")
	Spare(16 << 20)
	if got := percent(); got != 400 {
		t.Fatalf("a small heap may grow by %d%%, want 400%%", got)
	}
	kept := make([]byte, 32<<20)
	if !comesTrue(func() bool { return percent() <= 50 }) {
		t.Errorf("a heap of 32 MB may grow by %d%%, want about 50%%", percent())
	}
	runtime.KeepAlive(kept)
	if !comesTrue(func() bool { return percent() >= 700 }) {
		t.Errorf("a heap that has kept 32 MB may grow by %d%% once it is small, want 700%%", percent())
	}
}

// comesTrue collects until a condition holds, for cleanups run a little later.
func comesTrue(holds func() bool) bool {
	for range 10_000 {
		runtime.GC()
		if holds() {
			return true
		}
	}
	return false
}
