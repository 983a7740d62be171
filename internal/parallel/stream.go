package parallel

import (
	"bytes"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
)

// A Stream is for an output whose parts become known one by one. It renders them in parallel and writes them in order,
// each as soon as it can. After a failure it writes nothing more, and later calls return that error.
// One goroutine adds the parts, and must call Close.
type Stream struct {
	out       io.Writer
	queue     chan *part
	unwritten sync.WaitGroup
	failure   atomic.Pointer[error]
}

type part struct {
	rendering sync.WaitGroup
	text      bytes.Buffer
	err       error
}

// NewStream returns a Stream that writes to out.
func NewStream(out io.Writer) *Stream {
	const partsPerProcessor = 16
	s := &Stream{out: out, queue: make(chan *part, min(partsPerProcessor*runtime.GOMAXPROCS(0), maxWaiting))}
	go s.writeParts()
	return s
}

func (s *Stream) writeParts() {
	for p := range s.queue {
		p.rendering.Wait()
		if s.err() == nil {
			_, err := p.text.WriteTo(s.out)
			s.note(err)
			s.note(p.err)
		}
		s.unwritten.Done()
	}
}

// Write adds a part that needs no rendering.
func (s *Stream) Write(text []byte) (int, error) {
	p := new(part)
	p.text.Write(text)
	return len(text), s.add(p)
}

// Ahead adds a part that is rendered in the background, and held in memory until its turn.
func (s *Stream) Ahead(render func(io.Writer) error) error {
	p := new(part)
	p.rendering.Go(func() { p.err = render(&p.text) })
	return s.add(p)
}

// InTurn adds a part that is too large to hold. It waits for those before it, and renders straight to the output.
func (s *Stream) InTurn(render func(io.Writer) error) error {
	s.unwritten.Wait()
	if s.err() == nil {
		s.note(render(s.out))
	}
	return s.err()
}

// Close waits until all parts are written.
func (s *Stream) Close() error {
	close(s.queue)
	s.unwritten.Wait()
	return s.err()
}

func (s *Stream) add(p *part) error {
	s.unwritten.Add(1)
	s.queue <- p
	return s.err()
}

func (s *Stream) note(err error) {
	if err != nil {
		s.failure.CompareAndSwap(nil, &err)
	}
}

func (s *Stream) err() error {
	if failure := s.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}
