package viewer

import (
	"time"
)

// A Pacer sends the viewer the latest content, with a pause after each. What comes during a pause is sent at its end,
// also if nothing more comes for long.
type Pacer struct {
	latest         chan *Content
	closing, ended chan struct{}
}

// NewPacer returns one that must be closed.
func NewPacer(send func(*Content), pause time.Duration) *Pacer {
	p := &Pacer{latest: make(chan *Content, 1), closing: make(chan struct{}), ended: make(chan struct{})}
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

// Offer replaces the content that is waiting, if any. Only one goroutine may call it.
func (p *Pacer) Offer(content *Content) {
	select {
	case <-p.latest:
	default:
	}
	p.latest <- content
}

// Close sends what is waiting at once.
func (p *Pacer) Close() {
	close(p.latest)
	close(p.closing)
	<-p.ended
}
