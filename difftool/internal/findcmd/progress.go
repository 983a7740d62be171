package findcmd

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

// Progress is redrawn this often, so work that is over sooner shows none.
const redrawEvery = 250 * time.Millisecond

// A progress shows how far the work is, on standard error if that is a terminal.
type progress struct {
	stage   atomic.Pointer[stage]
	stopped chan struct{}
	drawing sync.WaitGroup
}

type stage struct {
	name  string
	total int
	done  atomic.Int64
}

// counted fits in a narrow terminal, where a line that wrapped could not be cleared.
func (s *stage) counted() string {
	const width = 16
	done := min(int(s.done.Load()), s.total)
	bar := strings.Repeat("#", width*done/s.total)
	return fmt.Sprintf("%s: %d of %d [%-*s]", s.name, done, s.total, width, bar)
}

func startProgress(firstStage string) *progress {
	p := &progress{stopped: make(chan struct{})}
	p.begin(firstStage, 0)
	if term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		p.drawing.Go(p.draw)
	}
	return p
}

// begin starts a stage of so many steps, or of an unknown number for 0.
func (p *progress) begin(name string, total int) {
	p.stage.Store(&stage{name: name, total: total})
}

func (p *progress) advance() {
	p.stage.Load().done.Add(1)
}

// step is advance for work that names its stage each time. The stages must not overlap.
func (p *progress) step(name string, total int) {
	if current := p.stage.Load(); current.name != name {
		p.stage.CompareAndSwap(current, &stage{name: name, total: total})
	}
	p.advance()
}

// stop clears the line.
func (p *progress) stop() {
	close(p.stopped)
	p.drawing.Wait()
}

func (p *progress) draw() {
	ticker := time.NewTicker(redrawEvery)
	defer ticker.Stop()
	for width, frame := 0, 0; ; frame++ {
		select {
		case <-p.stopped:
			if width > 0 {
				fmt.Fprintf(os.Stderr, "\r%*s\r", width, "")
			}
			return
		case <-ticker.C:
			s := p.stage.Load()
			line := s.name + " " + "..."[:frame%4]
			if s.total > 0 {
				line = s.counted()
			}
			width = max(width, len(line))
			fmt.Fprintf(os.Stderr, "\r%-*s", width, line)
		}
	}
}
