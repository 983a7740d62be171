package twins

import (
	"runtime"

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

// stampsOf returns for each file on disk its cache.Stamp, and for a stored one its id.
func stampsOf(files []tree.File) []string {
	stamps := make([]string, len(files))
	goroutines := runtime.GOMAXPROCS(0)
	workers.Each(goroutines, func(worker int) {
		for i := worker; i < len(files); i += goroutines {
			stamps[i] = files[i].ID
			if !files[i].InRepository() {
				stamps[i] = cache.Stamp(files[i].Path)
			}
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

// known returns a file's summary as it is stored, without reading the file.
func (s Summaries) known(file *tree.File, stamp string) (stored []byte, ok bool) {
	if file.InRepository() {
		return s.Pack.Get(s.key(file.Name, file.ID))
	}
	id, ok := s.Pack.Get(cache.KeyOf("id", file.Name, stamp))
	if !ok {
		return nil, false
	}
	return s.Pack.Get(s.key(file.Name, string(id)))
}

// identify returns the key of the summary of a file that has been read.
func (s Summaries) identify(file *tree.File, stamp string, data []byte) cache.Key {
	if file.InRepository() {
		return s.key(file.Name, file.ID)
	}
	id := git.BlobID(data)
	if stamp != "" {
		s.Pack.Put(cache.KeyOf("id", file.Name, stamp), []byte(id))
	}
	return s.key(file.Name, id)
}

// A Summarizer takes a file's bytes, and its text if the search covers it. It returns the summary, and keeps it.
type Summarizer func(data, text []byte) *drift.Summary

// Lookup returns the summary of a file that has not been read, or else a Summarizer. A file that the search does not
// cover has a nil summary.
func (s Summaries) Lookup(file *tree.File, languages *token.Mapping) (*drift.Summary, Summarizer) {
	stamp := file.ID
	if !file.InRepository() {
		stamp = cache.Stamp(file.Path)
	}
	stored, isKnown := s.known(file, stamp)
	if isKnown && len(stored) == 0 {
		return nil, nil
	}
	if summary := new(drift.Summary); isKnown && summary.UnmarshalBinary(stored) == nil {
		return summary, nil
	}
	unread := *file
	return nil, func(data, text []byte) *drift.Summary {
		key := s.identify(&unread, stamp, data)
		if text == nil {
			if !IsBinaryCode(unread.Name, data, languages) {
				s.Pack.Put(key, nil)
			}
			return nil
		}
		return cache.Memo(s.Pack, key, func() *drift.Summary { return drift.Summarize(unread.Name, text, languages) })
	}
}

// rulesOut reports whether a stored summary shows that its file holds no twin.
func rulesOut(tracker *drift.Tracker, stored []byte) bool {
	var summary drift.Summary
	return len(stored) == 0 || summary.UnmarshalBinary(stored) == nil && !tracker.MayMatch(&summary)
}

// visit shows the tracker the files that may hold a twin, and summarizes those that are new to the cache.
func (s *search) visit(tracker *drift.Tracker, files []tree.File, stamps []string) {
	known := Summaries{cache.Open(s.cache, "summaries", s.project), s.settings}
	defer known.Pack.Save()
	isSummarized, isWanted := make([]bool, len(files)), make([]bool, len(files))
	workers.Each(len(files), func(i int) {
		var stored []byte // It is asked for whatever its language, which keeps it in the cache.
		stored, isSummarized[i] = known.known(&files[i], stamps[i])
		isWanted[i] = tracker.Wants(files[i].Name) && (!isSummarized[i] || !rulesOut(tracker, stored))
	})
	var wanted []tree.File
	var indexes []int
	for i := range files {
		if isWanted[i] {
			wanted = append(wanted, files[i])
			indexes = append(indexes, i)
		}
	}
	s.readFiles(wanted, runtime.GOMAXPROCS(0), func(k int, data []byte) {
		i := indexes[k]
		if known.Pack == nil || isSummarized[i] {
			s.visitFile(tracker, files[i].Name, data)
			return
		}
		key := known.identify(&files[i], stamps[i], data)
		stored, ok := known.Pack.Get(key)
		switch {
		case !ok:
			stored = s.visitAndSummarize(tracker, files[i].Name, data)
			if len(stored) > 0 || !s.noteIfBinary(files[i].Name, data) {
				known.Pack.Put(key, stored)
			}
		case !rulesOut(tracker, stored):
			s.visitFile(tracker, files[i].Name, data)
		}
	})
}

func (s *search) visitFile(tracker *drift.Tracker, name string, data []byte) {
	if text, covered := s.Decode(data); covered {
		tracker.Visit(name, text)
	} else {
		s.noteIfBinary(name, data)
	}
}

func (s *search) visitAndSummarize(tracker *drift.Tracker, name string, data []byte) (stored []byte) {
	if text, covered := s.Decode(data); covered {
		stored, _ = tracker.VisitAndSummarize(name, text).MarshalBinary() // It cannot fail.
	}
	return stored
}
