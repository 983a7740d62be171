package workspace

import (
	"sync"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
)

// A buffer is one version of an open text.
type buffer struct {
	*session
	text []byte

	summing    sync.Mutex
	summed     *drift.Summary
	summedWith *token.Mapping

	using  sync.Mutex
	use    use
	usedIn int // The epoch in which use was worked out.

	// These belong to the overlay, and are guarded by its lock.
	parsed  *similar.File
	options similar.Options
}

// A session is what the versions of a buffer share.
type session struct {
	first []byte // The text when it was opened: its base, for want of another.

	finding sync.Mutex
	finder  similar.Finder
	foundIn *similar.Index
	found   []similar.Copies
	stats   similar.Stats // The finder's, after its last search; guarded by the workspace's lock.

	basing  sync.Mutex
	bases   map[string]base // By revision.
	lexicon lexicon
}

// next returns the version after b, which is nil for a buffer that is being opened.
func (b *buffer) next(text []byte) *buffer {
	shared := &session{first: text, bases: map[string]base{}}
	if b != nil {
		shared = b.session
	}
	return &buffer{session: shared, text: text}
}

func (b *buffer) summary(d *disk, path string) *drift.Summary {
	b.summing.Lock()
	defer b.summing.Unlock()
	languages := d.settings.Drift.Options().Languages
	if b.summed == nil || b.summedWith != languages {
		b.summed, b.summedWith = drift.Summarize(path, b.text, languages), languages
	}
	return b.summed
}

func (b *buffer) useIn(d *disk, path string) use {
	b.using.Lock()
	defer b.using.Unlock()
	if !d.complete {
		return d.useOf(path, b.text)
	}
	if b.usedIn != d.epoch {
		b.use, b.usedIn = d.useOf(path, b.text), d.epoch
	}
	return b.use
}

// An overlay lays buffers over the index of the disk. It goes on from the last result, so a keystroke costs one file.
type overlay struct {
	mu              sync.Mutex
	inside, outside layer
	empty           *similar.Index // What lies under the buffers outside the folders.
	options         similar.Options
}

type layer struct {
	under, index *similar.Index
	files        map[string]*similar.File // Nil for a buffer that is left out, and so only hides its file.
}

// indexes returns the index of the folders, and that of the buffers outside them.
func (o *overlay) indexes(s *Snapshot) (inside, outside *similar.Index) {
	o.mu.Lock()
	defer o.mu.Unlock()
	options := s.disk.settings.Similar.Options()
	if o.empty == nil || o.options != options {
		o.empty, o.options = similar.NewIndex(options), options
	}
	in, out := map[string]*similar.File{}, map[string]*similar.File{}
	for path, b := range s.buffers {
		files := in
		if s.disk.folderOf(path) == nil {
			files = out
		}
		files[path] = nil
		if b.useIn(s.disk, path).copies {
			if b.parsed == nil || b.options != options {
				b.parsed, b.options = similar.Parse(path, b.text, options), options
			}
			files[path] = b.parsed
		}
	}
	under := s.disk.index
	if under == nil {
		under = o.empty
	}
	return o.inside.lay(under, in), o.outside.lay(o.empty, out)
}

func (l *layer) lay(under *similar.Index, files map[string]*similar.File) *similar.Index {
	restart := l.under != under
	for path := range l.files {
		if _, open := files[path]; !open {
			restart = true
		}
	}
	if restart {
		*l = layer{under: under, index: under}
	}
	var added []*similar.File
	var removed []string
	for path, f := range files {
		switch last, laid := l.files[path]; {
		case laid && last == f:
		case f == nil:
			removed = append(removed, path)
		default:
			added = append(added, f)
		}
	}
	if len(added)+len(removed) > 0 {
		l.index = l.index.With(added, removed)
	}
	l.files = files
	return l.index
}
