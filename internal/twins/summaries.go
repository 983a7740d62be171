package twins

import (
	"runtime"
	"sync"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/cache"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

// Summaries are what the cache knows of files: for the id of a blob its drift.Summary, which is empty if the search
// does not cover it, and for the stamp of a file on disk the id of its bytes. Code with a NUL byte has none, so that
// each search meets it and names it.
type Summaries struct {
	Pack     *cache.Pack
	Settings string // Those that a summary depends on.
}

// stampOf returns for a file on disk its cache.Stamp, for a stored one its id, and for one in memory "".
func stampOf(file *tree.File) string {
	switch {
	case file.InRepository():
		return file.ID
	case file.Path == "" || !file.Unread():
		return ""
	}
	return cache.Stamp(file.Path)
}

func stampsOf(files []tree.File) []string {
	stamps := make([]string, len(files))
	goroutines := runtime.GOMAXPROCS(0)
	workers.Each(goroutines, func(worker int) {
		for i := worker; i < len(files); i += goroutines {
			stamps[i] = stampOf(&files[i])
		}
	})
	return stamps
}

func (s Summaries) key(name, id string) cache.Key {
	return cache.KeyOf("summary", s.Settings, name, id)
}

// Of returns the summary of a text that the search covers. Its id is any hash of it.
func (s Summaries) Of(name, id string, text []byte, languages *token.Mapping) *drift.Summary {
	return cache.Memo(s.Pack, s.key(name, id), func() *drift.Summary { return drift.Summarize(name, text, languages) })
}

// A Record leads to what the cache knows of one file.
type Record struct {
	// Key stands for the settings, the name and the bytes, so other packs can use it too. No pack has the zero Key,
	// which a file has until it is identified.
	Key cache.Key

	summaries Summaries
	file      *tree.File
	stamp     string
}

// Lookup reads neither the file nor its summary, but keeps that in the cache.
func (s Summaries) Lookup(file tree.File) *Record {
	return s.recordOf(&file, stampOf(&file))
}

func (s Summaries) recordOf(file *tree.File, stamp string) *Record {
	r := &Record{summaries: s, file: file, stamp: stamp}
	if file.InRepository() {
		r.Key = s.key(file.Name, file.ID)
	} else if id, ok := s.Pack.Get(r.keyOfID()); ok {
		r.Key = s.key(file.Name, string(id))
	}
	s.Pack.Keep(r.Key)
	return r
}

func (r *Record) keyOfID() cache.Key {
	return cache.KeyOf("id", r.file.Name, r.stamp)
}

// Identify sets the Key from the bytes that were read, and reports whether that is new. A file on disk may have
// changed since it was looked up.
func (r *Record) Identify(data []byte) (isNew bool) {
	if r.file.InRepository() {
		return false
	}
	id, before := git.BlobID(data), r.Key
	if r.stamp != "" {
		r.summaries.Pack.Put(r.keyOfID(), []byte(id))
	}
	r.Key = r.summaries.key(r.file.Name, id)
	return r.Key != before
}

// A scratch is the memory for one summary after another. Fresh memory costs more than reading them does.
type scratch struct {
	stored  []byte
	summary drift.Summary
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Passes puts the summary to a test, which must not keep it. A file that the search does not cover fails.
func (r *Record) Passes(test func(*drift.Summary) bool) (passes, isKnown bool) {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	stored, ok := r.summaries.Pack.GetInto(s.stored, r.Key)
	if !ok || len(stored) == 0 {
		return false, ok
	}
	s.stored = stored
	isKnown = s.summary.UnmarshalBinary(stored) == nil
	return isKnown && test(&s.summary), isKnown
}

// Summarize takes the bytes of a file that is identified, and its text if the search covers it. It returns the
// summary, if there is a text, and keeps it.
func (r *Record) Summarize(data, text []byte, languages *token.Mapping) *drift.Summary {
	if text != nil {
		summarize := func() *drift.Summary { return drift.Summarize(r.file.Name, text, languages) }
		return cache.Memo(r.summaries.Pack, r.Key, summarize)
	}
	if !IsBinaryCode(r.file.Name, data, languages) {
		r.keep(nil)
	}
	return nil
}

func (r *Record) keep(summary *drift.Summary) {
	var stored []byte
	if summary != nil {
		stored, _ = summary.MarshalBinary() // It cannot fail.
	}
	r.summaries.Pack.Put(r.Key, stored)
}
