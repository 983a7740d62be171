package parallel

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"testing"
)

func TestStreamKeepsOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	var got, want bytes.Buffer
	stream := NewStream(&got)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 20 * maxWaiting {
		render := func(w io.Writer) error {
			for range i % 7 * 20 {
				runtime.Gosched()
			}
			_, err := fmt.Fprintln(w, i)
			return err
		}
		fmt.Fprintln(&want, i)
		var err error
		switch kind := random.IntN(100); {
		case kind == 0:
			err = stream.InTurn(render)
		case kind < 50:
			err = stream.Ahead(render)
		default:
			_, err = fmt.Fprintln(stream, i)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := stream.Close(); err != nil || got.String() != want.String() {
		t.Fatalf("got %q, %v", got.String(), err)
	}
}

func TestStreamTellsOfAFailedWriteBeforeItsEnd(t *testing.T) {
	reader, writer := io.Pipe()
	_ = reader.Close()
	stream := NewStream(writer)
	var err error
	for i := 0; i < 2*maxWaiting && err == nil; i++ {
		_, err = stream.Write([]byte("x"))
	}
	if closing := stream.Close(); !errors.Is(err, io.ErrClosedPipe) || !errors.Is(closing, io.ErrClosedPipe) {
		t.Fatalf("got %v, and at the end %v", err, closing)
	}
}

func TestStreamEndsAtAFailedPart(t *testing.T) {
	var got bytes.Buffer
	broken := errors.New("broken")
	stream := NewStream(&got)
	_, _ = fmt.Fprint(stream, "before")
	_ = stream.Ahead(func(io.Writer) error { return broken })
	_, _ = fmt.Fprint(stream, "after")
	if err := stream.Close(); !errors.Is(err, broken) || got.String() != "before" {
		t.Fatalf("got %q, %v", got.String(), err)
	}
}
