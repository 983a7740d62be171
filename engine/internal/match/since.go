package match

import (
	"maps"

	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/rule"
)

// A Past is how the last round that was completed differed from the one that has just ended.
type Past struct {
	index     *Index
	revisions map[string]*edit.Revision
	revised   []string // The paths whose revisions are others now.
}

// Past returns that of a round, given the revisions of the one before.
func (x *Index) Past(r *Round, before map[string]*edit.Revision) *Past {
	p := &Past{index: x, revisions: before}
	for path, revision := range r.Change.Revisions {
		if before[path] != revision {
			p.revised = append(p.revised, path)
		}
	}
	for path := range before {
		if r.Change.Revisions[path] == nil {
			p.revised = append(p.revised, path)
		}
	}
	return p
}

// HasSameTwins reports whether an edit of both rounds has the same twins as before, and as many places dismissed. It
// weighs only the files that have changed. An edit in common surroundings has regions in most files, and twins in few.
func (f *Finder) HasSameTwins(e *edit.Edit, past *Past) bool {
	s := past.index.siteOf[e]
	var former map[string][]Region
	if s.changedIn == past.index.ended {
		if former = s.former; former == nil {
			return false
		}
	}
	isSame := func(path string, before []Region) bool {
		was, now := f.siftedIn(e, before, past.revisions[path]), f.siftedIn(e, s.regions[path], f.Round.Change.Revisions[path])
		return was != nil && now != nil && maps.Equal(was, now)
	}
	for path, before := range former {
		if !isSame(path, before) {
			return false
		}
	}
	for _, path := range past.revised {
		if regions := s.regions[path]; regions != nil && former[path] == nil && !isSame(path, regions) {
			return false
		}
	}
	return true
}

// siftedIn counts what dismisses each candidate of an edit in one file. It returns nil if one is a twin, or if that is
// all that can be said.
func (f *Finder) siftedIn(e *edit.Edit, regions []Region, revised *edit.Revision) rule.Tally {
	if len(regions) == 0 || regions[0].File == nil {
		return nil
	}
	dismissed := rule.Tally{}
	if regions[len(regions)-1].isCutShort {
		dismissed[CutShort]++
	}
	if len(f.twinsAmong(appendCandidates(nil, e, regions[0].File, regions), revised, dismissed)) > 0 {
		return nil
	}
	return dismissed
}
