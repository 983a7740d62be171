package change

import (
	"sync"

	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
)

// buffers hold the two sides of one pair after another.
type buffers [2][]byte

var spareBuffers = sync.Pool{New: func() any { return new(buffers) }}

// read fills in the sides that are still on disk. They then share the memory of b.
func (p *Pair) read(b *buffers, limit config.Size) {
	for i, side := range [...]*Side{&p.Old, &p.New} {
		if !side.unread || p.Status == Unreadable {
			continue
		}
		data, executable, err := fileio.ReadInto(b[i], side.Path, int64(limit))
		if err != nil {
			p.fail(fileio.Problem(side.Path, limit.Explain(err)))
			return
		}
		b[i], side.Data, side.unread = data, data, false
		if side.Mode == "" {
			if side.Mode = ModeFile; executable {
				side.Mode = modeExecutable
			}
		}
	}
}

// Load reads the pairs into memory. Of a pair that is unchanged it keeps no bytes.
func Load(pairs []Pair, limit config.Size) {
	workers.Each(len(pairs), func(i int) { pairs[i].load(limit) })
}

func (p *Pair) load(limit config.Size) {
	if !p.Old.unread && !p.New.unread {
		return
	}
	b := spareBuffers.Get().(*buffers)
	p.read(b, limit)
	if p.OnlyContentCounts() && p.SameBytes() {
		p.Old.Data, p.New.Data = nil, nil
		spareBuffers.Put(b)
	}
}

// Borrow hands use the pair with its bytes, which last only for the call. If they cannot be read, it sets Err instead.
func (p *Pair) Borrow(limit config.Size, use func(Pair)) {
	b := spareBuffers.Get().(*buffers)
	defer spareBuffers.Put(b)
	loaded := *p
	loaded.read(b, limit)
	if loaded.Status == Unreadable {
		p.fail(loaded.Err)
		return
	}
	use(loaded)
}
