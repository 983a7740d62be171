package twins

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/cache"
	"github.com/kindred-diff/kindred/internal/tree"
)

// An outcome is what the engine makes of a change. The cache keeps the latest few, since one change is mostly looked
// at several times: as a diff, with its hints, for its fixes.
type outcome struct {
	Findings   []drift.Finding
	Stats      drift.Stats
	Dismissals []drift.Dismissal
	TooLarge   []string // Of those that were not changed.
	Binary     []string // Likewise.
}

// outcomeOf recalls or works out the outcome of a change in the files.
func (s *search) outcomeOf(changes []drift.Change, files []tree.File) outcome {
	if len(changes) == 0 {
		return outcome{}
	}
	outcomes := cache.Open(s.cache, "outcomes", s.project)
	defer outcomes.Save()
	if outcomes == nil {
		return s.track(changes, files, make([]string, len(files)))
	}
	stamps := stampsOf(files)
	if slices.Contains(stamps, "") { // A file may change again unnoticed.
		return s.track(changes, files, stamps)
	}
	key := s.outcomeKey(changes, files, stamps)
	found, ok := cache.Recall[outcome](outcomes, key)
	if ok && tree.AreAllStored(files) {
		return found
	}
	problems := len(s.problems)
	found = s.track(changes, files, stamps)
	if len(s.problems) == problems {
		cache.Remember(outcomes, key, found)
	}
	return found
}

func (s *search) outcomeKey(changes []drift.Change, files []tree.File, stamps []string) cache.Key {
	parts := make([]string, 0, 1+len(changes)+2*len(files))
	parts = append(parts, s.settings)
	for _, c := range changes {
		parts = append(parts, cache.KeyOf([]byte(c.Path), c.Old, c.New).String())
	}
	for i := range files {
		parts = append(parts, files[i].Name, stamps[i])
	}
	return cache.KeyOf(parts...)
}

// track looks for the twins of a change in the files.
func (s *search) track(changes []drift.Change, files []tree.File, stamps []string) outcome {
	if s.turn != nil {
		<-s.turn
	}
	large, binary := len(s.tooLarge), len(s.binary)
	tracker := drift.NewTracker(s.options)
	tracker.Begin(changes)
	if !tracker.Idle() {
		s.visit(tracker, files, stamps)
	}
	return outcome{tracker.Findings(), tracker.Stats(), tracker.Dismissals(), s.tooLarge[large:], s.binary[binary:]}
}
