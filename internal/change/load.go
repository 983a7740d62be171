package change

import (
	"sync"

	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/tree"
)

// Load reads the pairs into memory, and sets Err in those it cannot read. Of a pair that it finds unchanged on disk
// it keeps no bytes.
func Load(pairs []Pair, limit config.Size) {
	load(PointersTo(pairs), limit)
}

// PointersTo lets a caller change some of the pairs in place.
func PointersTo(pairs []Pair) []*Pair {
	pointers := make([]*Pair, len(pairs))
	for i := range pairs {
		pointers[i] = &pairs[i]
	}
	return pointers
}

func load(pairs []*Pair, limit config.Size) {
	stored := slotsOf(pairs, (*Side).InRepository)
	tree.Read(filesOf(stored), int64(limit), 1, func(i int, data []byte, err error) {
		stored[i].receive(data, err, limit)
	})
	workers.Each(len(pairs), func(i int) { pairs[i].load(limit) })
}

// A slot is one side of a pair.
type slot struct {
	pair *Pair
	*Side
}

func slotsOf(pairs []*Pair, wanted func(*Side) bool) []slot {
	var slots []slot
	for _, p := range pairs {
		for _, side := range p.Sides() {
			if side.Exists() && p.Status != Unreadable && wanted(side) {
				slots = append(slots, slot{p, side})
			}
		}
	}
	return slots
}

func filesOf(slots []slot) []tree.File {
	files := make([]tree.File, len(slots))
	for i, s := range slots {
		files[i] = *s.Side
	}
	return files
}

func (s slot) receive(data []byte, err error, limit config.Size) {
	if err != nil {
		s.pair.fail(fileio.Problem(s.Label(), limit.Explain(err)))
	} else if s.pair.Status != Unreadable {
		s.SetData(data)
	}
}

// buffers hold the two sides of one pair after another.
type buffers [2][]byte

var idleBuffers = sync.Pool{New: func() any { return new(buffers) }}

// read fills in the sides that are still unread. They then share the memory of b.
func (p *Pair) read(b *buffers, limit config.Size) {
	for i, side := range p.Sides() {
		if side.Unread() && p.Status != Unreadable {
			err := side.Load(b[i], int64(limit))
			if err != nil {
				slot{p, side}.receive(nil, err, limit)
				return
			}
			b[i] = side.Data
		}
	}
}

func (p *Pair) load(limit config.Size) {
	if !p.Old.Unread() && !p.New.Unread() {
		return
	}
	b := idleBuffers.Get().(*buffers)
	p.read(b, limit)
	if p.OnlyContentCounts() && p.SameBytes() {
		p.Old.Data, p.New.Data = nil, nil
		idleBuffers.Put(b)
	}
}

// Borrow hands use the pair with its bytes, which last only for the call. If they cannot be read, it sets Err instead.
func (p *Pair) Borrow(limit config.Size, use func(Pair)) {
	b := idleBuffers.Get().(*buffers)
	defer idleBuffers.Put(b)
	loaded := *p
	loaded.read(b, limit)
	if loaded.Status == Unreadable {
		p.fail(loaded.Err)
		return
	}
	use(loaded)
}
