package audit

import (
	"fmt"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/cache"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/twins"
)

// An outcome is what the blobs of some commits, and those at HEAD, yield together.
type outcome struct {
	Findings   []drift.Finding // The likeliest bugs first.
	Commits    []int           // The number of each one's commit.
	Dismissals []drift.Dismissal
	TooLarge   []string
	Binary     []string
	Stale      []behind.Stale
	RemovedBy  []int // The number of the commit that removed each of those.
}

// outcome recalls that of the listed commits and files from the cache, or else works it out.
func (s *search) outcome(fixHints bool, settings config.Settings) outcome {
	audits := cache.Open(settings.Cache, "audits", twins.ProjectOf(s.repo))
	defer audits.Save()
	key, blobs := s.inputs(fixHints, settings)
	found, ok := cache.Recall[outcome](audits, key)
	if ok && s.repo.CheckBlobs(blobs) == nil { // The cache must not hide that one is missing.
		return found
	}
	s.traceFiles()
	s.visitFiles()
	found = outcome{}
	for _, f := range s.inOrder(s.findings(fixHints)) {
		found.Findings = append(found.Findings, f.Finding)
		found.Commits = append(found.Commits, f.commit)
	}
	found.Dismissals, found.TooLarge, found.Binary = s.engine.Dismissals(), s.tooLarge, s.binary
	found.Stale, found.RemovedBy = s.staleNames(settings)
	if len(s.problems.list()) == 0 { // What could not be read may be there next time.
		cache.Remember(audits, key, found)
	}
	return found
}

// inputs returns the key of all that the outcome depends on, and the ids of the blobs among that.
func (s *search) inputs(fixHints bool, settings config.Settings) (key cache.Key, blobs []string) {
	parts := []string{settings.Fingerprint(), fmt.Sprint(fixHints)}
	for _, f := range s.files {
		parts = append(parts, f.Name, f.ID)
		for _, v := range s.versionsOf(f) {
			blobs = append(blobs, v.id)
		}
	}
	for _, c := range s.commits {
		parts = append(parts, fmt.Sprintf("%#v", c))
	}
	return cache.KeyOf(parts...), blobs
}

func (s *search) versionsOf(f tree.File) []version {
	if l := s.lineages[f.Name]; l != nil { // There is none without a commit.
		return l.versions()
	}
	return nil
}
