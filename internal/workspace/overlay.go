package workspace

import (
	"cmp"
	"sync"

	"github.com/kindred-diff/kindred/engine/similar"
)

// An overlay lays buffers over the index of the disk. It goes on from the last result, so a keystroke costs one file.
type overlay struct {
	mu      sync.Mutex
	inside  map[similar.Options]*layer
	outside *layer
}

type layer struct {
	options      similar.Options
	empty        *similar.Index // What lies under it where the disk has no index.
	under, index *similar.Index
	files        map[string]*similar.File // Nil for a buffer that is left out, and so only hides its file.
}

// indexes are those of the folders, one for each set of options, and that of the buffers outside them.
type indexes struct {
	inside  map[similar.Options]*similar.Index
	outside *similar.Index
}

func (o *overlay) indexes(s *Snapshot) indexes {
	o.mu.Lock()
	defer o.mu.Unlock()
	all := indexes{inside: map[similar.Options]*similar.Index{}}
	layers := map[similar.Options]*layer{}
	for _, options := range distinct(s.disk, s.disk.similarOptions) {
		l := o.inside[options].with(options)
		layers[options] = l
		all.inside[options] = l.lay(cmp.Or(s.disk.indexFor(options), l.empty), s.parsedBuffers(options, true))
	}
	o.inside = layers
	o.outside = o.outside.with(s.disk.similarOptions(""))
	all.outside = o.outside.lay(o.outside.empty, s.parsedBuffers(o.outside.options, false))
	return all
}

// parsedBuffers returns those inside the folders, or those outside.
func (s *Snapshot) parsedBuffers(options similar.Options, inside bool) map[string]*similar.File {
	files := map[string]*similar.File{}
	for path, b := range s.buffers {
		if isInside := s.disk.folderOf(path) != nil; isInside != inside {
			continue
		}
		files[path] = nil
		if b.useIn(s.disk, path).copies {
			if b.parsed[options] == nil {
				b.parsed[options] = similar.Parse(path, b.text, options)
			}
			files[path] = b.parsed[options]
		}
	}
	return files
}

// with returns l, which may be nil, if it has these options, and else a new layer.
func (l *layer) with(options similar.Options) *layer {
	if l != nil && l.options == options {
		return l
	}
	return &layer{options: options, empty: similar.NewIndex(options)}
}

func (l *layer) lay(under *similar.Index, files map[string]*similar.File) *similar.Index {
	restart := l.under != under
	for path := range l.files {
		if _, open := files[path]; !open {
			restart = true
		}
	}
	if restart {
		l.under, l.index = under, under
		l.files = nil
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
