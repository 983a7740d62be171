package match

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/workers"
)

// Skeletons returns that of a file, by its index and in the memory of buffer, or nil.
type Skeletons func(i int, buffer []byte) []byte

// screened is what the skeleton of one file showed.
type screened struct {
	regions    map[*site][]Region
	stats      cascade.Stats
	candidates map[*edit.Edit]int
	isSettled  bool
}

// A screener holds the buffers of one goroutine.
type screener struct {
	skeleton []byte
	file     syntax.File
	fitting  []Candidate
	aligner  aligner
}

// Screen stands for the visits of files, as far as their skeletons can. It returns the
// indexes of the others, in order. The findings and all counts are those that visits would give.
//
// An edit in common surroundings has regions in hundreds of files, but twins in a few. What dismisses the rest, that
// they are unlike it or far too many, takes no text.
func (x *Index) Screen(paths []string, skeletons Skeletons) (unsettled []int) {
	load := func(s *screener, i int) bool {
		s.skeleton = skeletons(i, s.skeleton)
		return s.file.ReadSkeleton(paths[i], s.skeleton)
	}
	files := make([]screened, len(paths))
	screeners := workers.EachWith(len(paths), func(s *screener, i int) {
		if load(s, i) {
			files[i] = s.search(x.all, &x.options)
		}
	})
	totals := map[*edit.Edit]int{}
	for _, f := range files {
		for e, count := range f.candidates {
			totals[e] += count
		}
	}
	workers.Each(len(screeners), func(worker int) {
		for i := worker; i < len(files); i += len(screeners) {
			s, f := &screeners[worker], &files[i]
			if edits := f.worthWeighing(totals); len(edits) > 0 {
				f.isSettled = load(s, i) && !s.hasLikeCandidate(f.regions, edits, x.options.Threshold)
			}
		}
	})
	for i, f := range files {
		if f.isSettled {
			x.noteVisit(paths[i], nil)
			x.add(paths[i], f.regions, f.stats)
		} else {
			unsettled = append(unsettled, i)
		}
	}
	return unsettled
}

// search finds the regions in the file that is loaded, and counts their candidates.
func (s *screener) search(wanted search, o *Options) screened {
	f := screened{candidates: map[*edit.Edit]int{}, isSettled: true}
	f.regions, f.stats = wanted.regionsIn(&s.file.File, o)
	for site, regions := range f.regions {
		regions[0].unlike = f.candidates
		for _, e := range site.edits {
			s.fitting = appendCandidates(s.fitting[:0], e, &s.file, regions)
			f.candidates[e] = len(s.fitting)
		}
	}
	return f
}

// worthWeighing returns the edits that have candidates in the file, and not too many in all files.
func (f *screened) worthWeighing(totals map[*edit.Edit]int) (edits []*edit.Edit) {
	for e, count := range f.candidates {
		if count > 0 && totals[e] <= tuned.MaxCandidates {
			edits = append(edits, e)
		}
	}
	return edits
}

func (s *screener) hasLikeCandidate(regions map[*site][]Region, edits []*edit.Edit, threshold float64) bool {
	isLike := func(c Candidate) bool {
		v := comparison{Candidate: c, aligner: &s.aligner, threshold: threshold}
		v.weigh()
		return !v.isUnlike()
	}
	for site, ofSite := range regions {
		for _, e := range site.edits {
			if !slices.Contains(edits, e) {
				continue
			}
			if s.fitting = appendCandidates(s.fitting[:0], e, &s.file, ofSite); slices.ContainsFunc(s.fitting, isLike) {
				return true
			}
		}
	}
	return false
}
