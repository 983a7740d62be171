package workspace

import (
	"encoding"
	"strings"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/cache"
	"github.com/kindred-diff/kindred/internal/config"
)

// A parser works out what the searches need of each file, unless an earlier start has left that in the cache.
type parser struct {
	settings    *config.Settings
	fingerprint string
	pack        *cache.Pack // Nil if there is no cache.
}

// newParser uses the cache for the first load only: later ones read few files, and a pack takes memory.
func (l *loader) newParser() parser {
	p := parser{settings: &l.settings}
	if l.w.options.Cache && !l.complete {
		p.fingerprint = l.settings.Fingerprint()
		p.pack = cache.Open(l.settings.Cache, "start", strings.Join(l.request.folders, "\x00"))
	}
	return p
}

// parse fills in the parts of f that use asks for.
func (p parser) parse(f *file, use use, path string, content []byte) {
	var source string
	if p.pack != nil {
		source = cache.KeyOf([]byte(p.fingerprint), []byte(path), content).String()
	}
	if use.copies {
		f.parsed = remembered(p.pack, cache.KeyOf("copies", source), func() *similar.File {
			return similar.Parse(path, content, p.settings.Similar.Options())
		})
	}
	if use.drift {
		f.summary = remembered(p.pack, cache.KeyOf("drift", source), func() *drift.Summary {
			return drift.Summarize(path, content, p.settings.Drift.Options().Languages)
		})
	}
}

type storable[Value any] interface {
	*Value
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// remembered returns the value that a pack has for a key, or else works it out and leaves it there.
func remembered[Value any, Pointer storable[Value]](pack *cache.Pack, key cache.Key, workOut func() Pointer) Pointer {
	if pack == nil {
		return workOut()
	}
	if data, ok := pack.Get(key); ok {
		stored := Pointer(new(Value))
		if stored.UnmarshalBinary(data) == nil {
			return stored
		}
	}
	fresh := workOut()
	if data, err := fresh.MarshalBinary(); err == nil {
		pack.Put(key, data)
	}
	return fresh
}
