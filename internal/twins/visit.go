package twins

import (
	"runtime"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/cache"
	"github.com/kindred-diff/kindred/internal/tree"
)

// A round shows a tracker the files that may hold a twin. Each step is dearer than the last, and gets fewer files:
// their summaries, their skeletons, their texts.
type round struct {
	*search
	tracker   *drift.Tracker
	summaries Summaries
	skeletons *cache.Pack // By the keys of the summaries.
}

// visit also leaves in the cache what it makes of the files that are new there.
func (s *search) visit(tracker *drift.Tracker, files []tree.File, stamps []string) {
	r := round{search: s, tracker: tracker, summaries: Summaries{Settings: s.settings}}
	isWanted := make([]bool, len(files))
	workers.Each(len(files), func(i int) { isWanted[i] = tracker.Wants(files[i].Name) })
	var wanted []tree.File
	for i := range files {
		if isWanted[i] {
			wanted = append(wanted, files[i])
		}
	}
	var opening sync.WaitGroup
	var isWhole bool
	opening.Go(func() { isWhole = s.cache.Enabled && tree.AreAllStored(wanted) })
	r.summaries.Pack = cache.Open(s.cache, "summaries", s.project)
	r.skeletons = cache.Open(s.cache, "skeletons", s.project)
	defer r.summaries.Pack.Save()
	defer r.skeletons.Save()
	records := r.passingSummaries(files, stamps, isWanted)
	if opening.Wait(); !isWhole || r.skeletons == nil {
		s.readFiles(wanted, runtime.GOMAXPROCS(0), func(i int, data []byte) { r.visitText(wanted[i].Name, data) })
		return
	}
	records = r.passingSkeletons(records)
	unread := make([]tree.File, len(records))
	for i := range records {
		unread[i] = *records[i].file
	}
	s.readFiles(unread, runtime.GOMAXPROCS(0), func(i int, data []byte) { r.visitAndKeep(records[i], data) })
}

func (r *round) passingSummaries(files []tree.File, stamps []string, isWanted []bool) []*Record {
	records := make([]*Record, len(files))
	workers.Each(len(files), func(i int) {
		record := r.summaries.recordOf(&files[i], stamps[i]) // Whatever its language, which keeps it in the cache.
		r.skeletons.Keep(record.Key)
		if isWanted[i] && !r.rulesOut(record) {
			records[i] = record
		}
	})
	return slices.DeleteFunc(records, func(record *Record) bool { return record == nil })
}

func (r *round) rulesOut(record *Record) bool {
	mayMatch, isKnown := record.Passes(r.tracker.MayMatch)
	return isKnown && !mayMatch
}

func (r *round) passingSkeletons(records []*Record) (passing []*Record) {
	paths := make([]string, len(records))
	for i, record := range records {
		paths[i] = record.file.Name
	}
	skeletonOf := func(i int, buffer []byte) []byte {
		skeleton, _ := r.skeletons.GetInto(buffer, records[i].Key)
		return skeleton
	}
	for _, i := range r.tracker.Screen(paths, skeletonOf) {
		passing = append(passing, records[i])
	}
	return passing
}

func (r *round) visitText(name string, data []byte) {
	if text, covered := r.Decode(data); covered {
		r.tracker.Visit(name, text)
	} else {
		r.noteIfBinary(name, data)
	}
}

func (r *round) visitAndKeep(record *Record, data []byte) {
	name := record.file.Name
	if isNew := record.Identify(data); isNew && r.rulesOut(record) { // It was only touched.
		return
	}
	if r.summaries.Pack.Keep(record.Key) && r.skeletons.Keep(record.Key) {
		r.visitText(name, data)
		return
	}
	if text, covered := r.Decode(data); covered {
		summary, skeleton := r.tracker.VisitForCache(name, text)
		record.keep(summary)
		r.skeletons.Put(record.Key, skeleton)
	} else if !r.noteIfBinary(name, data) {
		record.keep(nil)
	}
}
