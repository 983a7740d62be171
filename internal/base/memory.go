package base

import (
	"cmp"
	"sync"
)

// maxRevisions is how many a Memory keeps: drift's, the setting's and a few that were asked for.
const maxRevisions = 8

// A Memory keeps the bases of one open file. It is safe for concurrent use, and is not locked while git runs.
type Memory struct {
	First []byte // The text when the file was opened: its base, for want of another.

	mu      sync.Mutex
	lookups map[string]*lookup // By revision.
	lexicon lexicon
}

// A lookup is shared by all who ask the same at one time.
type lookup struct {
	query Query
	run   func() Version
	found *Version // Nil until it has run.
}

// Get answers a query, from memory or through find, which is given the last answer. Buffer is the editor's text.
func (m *Memory) Get(q Query, buffer []byte, find func(last Version) Version) Version {
	l, isNew := m.lookupFor(q, find)
	found := m.keep(l, l.run(), buffer)
	if !isNew && found.isStale(q.Path) {
		return m.Get(q, buffer, find)
	}
	return found
}

func (v *Version) isStale(path string) bool {
	if v.onDisk == nil {
		return false
	}
	now, _ := stampOf(path)
	return !v.onDisk.Matches(now)
}

func (m *Memory) lookupFor(q Query, find func(last Version) Version) (_ *lookup, isNew bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	var last Version
	switch l := m.lookups[q.Revision]; {
	case l == nil, l.found != nil && l.found.isStale(q.Path):
	case l.query == q:
		return l, false
	case l.found != nil:
		last = *l.found
	}
	if m.lookups == nil || len(m.lookups) >= maxRevisions {
		m.lookups = map[string]*lookup{}
	}
	m.lookups[q.Revision] = &lookup{query: q, run: sync.OnceValue(func() Version { return find(last) })}
	return m.lookups[q.Revision], true
}

// keep does not remember a failure to decode: the editor may be about to load the file again.
func (m *Memory) keep(l *lookup, found Version, buffer []byte) Version {
	m.mu.Lock()
	defer m.mu.Unlock()
	l.found = cmp.Or(l.found, &found)
	if l.found.legacy != nil {
		decoded, ok := m.asInEditor(l.query.Path, l.found.legacy, buffer)
		if !ok {
			return Version{Err: cmp.Or[error](found.Err, &Error{l.query.Path, errEncoding})}
		}
		l.found.Text, l.found.legacy = decoded, nil
	}
	return *l.found
}
