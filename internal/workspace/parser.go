package workspace

import (
	"strings"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/cache"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/twins"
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
		f.parsed = cache.Memo(p.pack, cache.KeyOf("copies", source), func() *similar.File {
			return similar.Parse(path, content, p.settings.Similar.Options())
		})
	}
	if use.drift {
		summaries := twins.Summaries{Pack: p.pack, Settings: p.fingerprint}
		f.summary = summaries.Of(path, source, content, p.settings.Drift.Options().Languages)
	}
}
