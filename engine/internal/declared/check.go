package declared

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/place"
)

// A Fault is a marker that could not be checked.
type Fault struct {
	Path     string
	Line     int
	Message  string
	IsBroken bool // Else it only names a target outside the repository.
}

// A Miss is a region that has changed, and a target that has not, or in another way.
type Miss struct {
	Region, Twin place.Place
	Edits        []Edit
	Marker       int     // The line that names the target.
	Similarity   float64 // Of the two before the change; 0 unless the twin is a region in the same language.
	IsOtherwise  bool    // The twin is a near-copy, and was edited in another way.
	Fingerprint  uint64

	copies *copies // Nil unless they are near-copies.
	// mayHaveOtherBounds says that lines which seem deleted or added may only have passed a marker.
	mayHaveOtherBounds bool
}

// An Edit is some lines of a region that have changed.
type Edit struct {
	Changed       place.Place
	Before, After []byte
}

// Check returns what is amiss with the regions in some changed files, in order.
func (t *Tree) Check(changed []string) (misses []Miss, faults []Fault) {
	for _, path := range slices.Compact(slices.Sorted(slices.Values(changed))) {
		r := t.revision(path)
		if r.old == r.new {
			continue
		}
		faults = append(append(faults, r.new.faults...), t.dangling(r)...)
		for _, x := range r.new.regions {
			found, broken := t.checkRegion(r, x)
			misses, faults = append(misses, found...), append(faults, broken...)
		}
	}
	slices.SortFunc(faults, func(a, b Fault) int {
		return cmp.Or(strings.Compare(a.Path, b.Path), a.Line-b.Line, strings.Compare(a.Message, b.Message))
	})
	return misses, slices.Compact(faults)
}

func (t *Tree) checkRegion(r *revision, x *region) (misses []Miss, faults []Fault) {
	isEdited, former := r.edits(x), r.former[x]
	isSeen := map[target]bool{}
	for _, item := range x.close.items {
		isNew := former == nil || !slices.Contains(former.close.items, item)
		if !isEdited && !isNew {
			continue
		}
		to := t.resolve(x.file.path, item)
		if fault, ok := faultOf(x, item, to); ok {
			faults = append(faults, fault)
		} else if isEdited && !isSeen[to] {
			if miss, ok := t.missOf(former, x, to); ok {
				misses = append(misses, miss)
			}
		}
		isSeen[to] = true
	}
	return misses, faults
}

func faultOf(x *region, item string, to target) (_ Fault, isFaulty bool) {
	fault := Fault{Path: x.file.path, Line: x.close.first, IsBroken: to.revision != nil}
	switch {
	case to.revision == nil:
		fault.Message = fmt.Sprintf("the target %s is no file of this repository, and is not checked", item)
	case !to.new.exists:
		fault.Message = fmt.Sprintf("the target %s is gone: this change deletes or renames it", to.new.path)
	case to.label != "" && to.new.byLabel[to.label] == nil:
		fault.Message = fmt.Sprintf("%s has no region with the label %q", to.new.path, to.label)
	}
	return fault, fault.Message != ""
}

// dangling returns the markers that still name a file or label that went. It looks where that pointed in turn.
func (t *Tree) dangling(r *revision) (faults []Fault) {
	var others []*file
	for _, old := range r.old.regions {
		if r.new.exists && (old.label == "" || r.new.byLabel[old.label] != nil) {
			continue
		}
		for _, item := range append([]string{":"}, old.close.items...) {
			if to := t.resolve(r.old.path, item); to.revision != nil && !slices.Contains(others, to.new) {
				others = append(others, to.new)
			}
		}
	}
	for _, other := range others {
		for _, x := range other.regions {
			for _, item := range x.close.items {
				to := t.resolve(other.path, item)
				wasThere := to.revision == r && (to.label == "" || r.old.byLabel[to.label] != nil)
				if fault, ok := faultOf(x, item, to); ok && wasThere {
					faults = append(faults, fault)
				}
			}
		}
	}
	return faults
}

// missOf holds an edited region against one target, which is there.
func (t *Tree) missOf(former, x *region, to target) (_ Miss, isMissed bool) {
	twin := t.regionOf(to, x)
	isNewPair := to.label != "" && to.former[twin] == nil
	if isNewPair || twin == x {
		return Miss{}, false
	}
	miss := Miss{Region: x.place(), Twin: placeOf(to, twin), Marker: x.close.first}
	if to.former[twin] != nil {
		miss.copies, miss.Similarity = compare(former, x, to.former[twin], twin)
	}
	if to.label == "" && to.isEdited() || to.label != "" && to.edits(twin) {
		miss.IsOtherwise = miss.copies != nil && to.edits(twin) && !miss.copies.keepsAlike(twin.body())
		if !miss.IsOtherwise {
			return Miss{}, false
		}
	}
	hash := fnv.New64a()
	hash.Write(fmt.Appendf(nil, "%q %q", x.label, to.label))
	before, after := former.body(), x.body()
	for _, e := range diff.Compare(before, after, diff.Options{}).Edits {
		first, last := x.lineOf(e.New.Line), x.lineOf(e.New.Line+max(e.New.Count, 1)-1)
		changed := place.Place{Path: x.file.path, Line: first, Count: last + 1 - first, Name: x.label}
		edit := Edit{changed, before[e.Old.Start:e.Old.End], after[e.New.Start:e.New.End]}
		miss.Edits = append(miss.Edits, edit)
		atStart := e.Old.Start == 0 && !bytes.Equal(former.lineAbove(), x.lineAbove())
		atEnd := e.Old.End == len(before) && !bytes.Equal(former.lineBelow(), x.lineBelow())
		if e.Old.Count != e.New.Count && (atStart || atEnd) {
			miss.mayHaveOtherBounds = true
		}
		hash.Write(fmt.Appendf(nil, "%q %q", edit.Before, edit.After))
	}
	miss.Fingerprint = hash.Sum64()
	return miss, true
}
