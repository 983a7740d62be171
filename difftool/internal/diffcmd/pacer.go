package diffcmd

import (
	"time"

	"github.com/kindred-diff/kindred/difftool/internal/viewer"
)

// A pacer sends the viewer the latest content, with a pause after each. What comes during a pause is sent at its end,
// also if nothing more comes for long.
type pacer struct {
	latest         chan *viewer.Content
	closing, ended chan struct{}
}

func newPacer(send func(*viewer.Content), pause time.Duration) *pacer {
	p := &pacer{latest: make(chan *viewer.Content, 1), closing: make(chan struct{}), ended: make(chan struct{})}
	go func() {
		defer close(p.ended)
		for content := range p.latest {
			send(content)
			select {
			case <-time.After(pause):
			case <-p.closing:
			}
		}
	}()
	return p
}

// offer replaces the content that is waiting, if any. Only one goroutine may call it.
func (p *pacer) offer(content *viewer.Content) {
	select {
	case <-p.latest:
	default:
	}
	p.latest <- content
}

// close sends what is waiting at once.
func (p *pacer) close() {
	close(p.latest)
	close(p.closing)
	<-p.ended
}
