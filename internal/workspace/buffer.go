package workspace

import (
	"sync"
	"sync/atomic"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/base"
)

// A buffer is one version of an open text.
type buffer struct {
	*session
	text []byte

	// Two who ask at once may both work these out.
	summed atomic.Pointer[memo[*token.Mapping, *drift.Summary]] // For some languages.
	used   atomic.Pointer[memo[int, use]]                       // For one listing.

	parsed map[similar.Options]*similar.File // It belongs to the overlay, and is guarded by its lock.
}

// A session is what the versions of a buffer share.
type session struct {
	bases base.Memory

	finding sync.Mutex
	finder  similar.Finder
	foundIn *similar.Index
	found   []similar.Copies
	stats   similar.Stats // The finder's, after its last search; guarded by the workspace's lock.
}

// next returns the version after b, which is nil for a buffer that is being opened.
func (b *buffer) next(text []byte) *buffer {
	shared := &session{bases: base.Memory{First: text}}
	if b != nil {
		shared = b.session
	}
	return &buffer{session: shared, text: text, parsed: map[similar.Options]*similar.File{}}
}

// A memo is a value, with what it was worked out for.
type memo[Key comparable, Value any] struct {
	key   Key
	value Value
}

func recall[Key comparable, Value any](last *atomic.Pointer[memo[Key, Value]], key Key, workOut func() Value) Value {
	m := last.Load()
	if m == nil || m.key != key {
		m = &memo[Key, Value]{key, workOut()}
		last.Store(m)
	}
	return m.value
}

func (b *buffer) summary(d *disk, path string) *drift.Summary {
	languages := d.settings.Drift.Options().Languages
	return recall(&b.summed, languages, func() *drift.Summary { return drift.Summarize(path, b.text, languages) })
}

func (b *buffer) useIn(d *disk, path string) use {
	switch {
	case d.movedFrom[path]:
		return use{}
	case !d.complete: // The first listing is shown before it is whole.
		return d.useOf(path, b.text)
	}
	return recall(&b.used, d.listing, func() use { return d.useOf(path, b.text) })
}
