package parallel

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"strconv"
	"sync/atomic"
	"testing"
)

func TestWriteKeepsOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for _, count := range []int{0, 1, 2, 20 * maxWaiting} {
		var got bytes.Buffer
		var want []byte
		for i := range count {
			want = strconv.AppendInt(want, int64(i), 10)
		}
		err := Write(&got, count, func(dst []byte, i int) []byte {
			for range i % 7 * 20 {
				runtime.Gosched()
			}
			return strconv.AppendInt(dst, int64(i), 10)
		})
		if err != nil || !bytes.Equal(got.Bytes(), want) {
			t.Fatalf("%d parts: got %q, %v", count, got.Bytes(), err)
		}
	}
}

func TestWriteStopsAtAnError(t *testing.T) {
	reader, writer := io.Pipe()
	_ = reader.Close()
	var started atomic.Int64
	err := Write(writer, 10*maxWaiting, func([]byte, int) []byte {
		started.Add(1)
		return make([]byte, 100<<10)
	})
	if !errors.Is(err, io.ErrClosedPipe) || started.Load() > maxWaiting {
		t.Fatalf("started %d parts, and got %v", started.Load(), err)
	}
}
