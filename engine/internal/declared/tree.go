// Package declared reads, checks and writes the twins that a team declares in comments:
//
//	// LINT.IfChange(limits)
//	const maxItems = 50
//	// LINT.ThenChange(//web/limits.ts:limits)
//
// The lines between two such markers are a region. The second marker lists its targets: regions by their labels, or
// whole files. A change to a region must change each of them. Only the changed files and their targets are read.
package declared

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Tree is the files of a repository before and after a change. Paths count from its top, with slashes.
type Tree struct {
	read      func(path string) (before, after []byte)
	languages *token.Mapping
	revisions map[string]*revision
}

// NewTree returns a Tree that calls read at most once for each path. A side that is not there is nil.
func NewTree(read func(path string) (before, after []byte), languages *token.Mapping) *Tree {
	return &Tree{read, languages, map[string]*revision{}}
}

// A revision is a file before and after.
type revision struct {
	old, new *file
	former   map[*region]*region // What each region was, unless it is new.
}

func (t *Tree) revision(path string) *revision {
	if t.revisions[path] == nil {
		before, after := t.read(path)
		r := &revision{new: parse(path, after, t.languages), former: map[*region]*region{}}
		r.old = r.new
		if !bytes.Equal(before, after) || (before == nil) != (after == nil) {
			r.old = parse(path, before, t.languages)
		}
		r.pairRegions()
		t.revisions[path] = r
	}
	return t.revisions[path]
}

// pairRegions tries one sign of being the same region after another, the surest first.
func (r *revision) pairRegions() {
	isTaken := map[*region]bool{}
	pairBy := func(key func(*region) any) {
		if len(r.former) == min(len(r.old.regions), len(r.new.regions)) {
			return
		}
		waiting := map[any][]*region{}
		for _, old := range r.old.regions {
			if k := key(old); k != "" && !isTaken[old] {
				waiting[k] = append(waiting[k], old)
			}
		}
		for _, now := range r.new.regions {
			if k := key(now); r.former[now] == nil && len(waiting[k]) > 0 {
				r.former[now], waiting[k] = waiting[k][0], waiting[k][1:]
				isTaken[r.former[now]] = true
			}
		}
	}
	targets := func(x *region) string { return strings.Join(x.close.items, ",") }
	pairBy(func(x *region) any { return x.label })
	pairBy(func(x *region) any { return [2]string{targets(x), string(x.body())} })
	var edits []diff.Edit
	if len(r.former) < min(len(r.old.regions), len(r.new.regions)) {
		edits = diff.Compare(r.old.src, r.new.src, diff.Options{Minimal: true}).Edits
	}
	keptLine := func(x *region, line int) any {
		if x.file == r.new {
			return line
		}
		return lineAfter(edits, line)
	}
	pairBy(func(x *region) any { return keptLine(x, x.close.first) })
	pairBy(func(x *region) any { return keptLine(x, x.open.first) })
	pairBy(func(x *region) any { return targets(x) })
}

// lineAfter returns where a line is after some edits, or -1 if they changed it.
func lineAfter(edits []diff.Edit, line int) int {
	next, _ := slices.BinarySearchFunc(edits, line+1, func(e diff.Edit, line int) int { return e.Old.Line - line })
	if next == 0 {
		return line
	}
	above := edits[next-1]
	if line < above.Old.Line+above.Old.Count {
		return -1
	}
	return line - above.Old.Line - above.Old.Count + above.New.Line + above.New.Count
}

// isEdited reports whether more than markers has changed in the file.
func (r *revision) isEdited() bool {
	return r.old.exists != r.new.exists || !bytes.Equal(r.old.bare.src, r.new.bare.src)
}

// edits reports whether a region that is not new has other text, and not just because a marker has moved.
func (r *revision) edits(x *region) bool {
	if r.former[x] == nil || bytes.Equal(r.former[x].body(), x.body()) || !r.isEdited() {
		return false
	}
	small, large := r.former[x], x
	if len(small.body()) > len(large.body()) {
		small, large = large, small
	}
	if !bytes.Contains(large.body(), small.body()) {
		return true
	}
	// If only markers have moved, both files have the larger text, and the line beyond each end that has moved.
	from, to := large.from, large.to
	if !bytes.HasPrefix(large.body(), small.body()) {
		from = max(from-1, 0)
	}
	if !bytes.HasSuffix(large.body(), small.body()) {
		to++
	}
	wider := large.file.bare.lines(from, to)
	return bytes.Count(r.old.bare.src, wider) != bytes.Count(r.new.bare.src, wider)
}

// A target is what an item of a LINT.ThenChange names.
type target struct {
	*revision // Nil if the file is not in the repository, and was not.
	label     string
}

// resolve looks for a bare path beside the file, and then at the top, from where some projects count.
func (t *Tree) resolve(from, item string) target {
	name, label := item, ""
	if at := strings.LastIndexAny(item, ":#"); at > strings.LastIndex(item, "/") {
		name, label = strings.TrimSpace(item[:at]), strings.TrimSpace(item[at+1:])
	}
	candidates := []string{path.Join(path.Dir(from), name), path.Clean(name)}
	switch {
	case name == "":
		candidates = []string{from}
	case strings.Contains(name, "://"):
		candidates = nil
	case name[0] == '/':
		candidates = []string{path.Clean(strings.TrimLeft(name, "/"))}
	case strings.HasPrefix(name, "./"), strings.HasPrefix(name, "../"):
		candidates = candidates[:1]
	}
	found := target{label: label}
	for _, candidate := range candidates {
		if candidate == ".." || strings.HasPrefix(candidate, "../") {
			continue
		}
		if r := t.revision(candidate); r.new.exists {
			return target{r, label}
		} else if r.old.exists {
			found.revision = r
		}
	}
	return found
}

// regionOf returns the region with a target's label. For a whole file, it is the only one there that names x in turn.
func (t *Tree) regionOf(to target, x *region) (found *region) {
	if to.label != "" {
		return to.new.byLabel[to.label]
	}
	namesBack := func(item string) bool {
		back := t.resolve(to.new.path, item)
		return back.revision != nil && back.new == x.file && (back.label == "" || back.label == x.label)
	}
	for _, other := range to.new.regions {
		if other != x && slices.ContainsFunc(other.close.items, namesBack) {
			if found != nil {
				return nil
			}
			found = other
		}
	}
	return found
}

// placeOf gives a whole file its first line.
func placeOf(to target, twin *region) place.Place {
	if twin == nil {
		return place.Place{Path: to.new.path, Count: 1}
	}
	return twin.place()
}

// Targets returns those of the region that has a marker on a line, as far as they are there.
func (t *Tree) Targets(path string, line int) (places []place.Place) {
	for _, x := range t.revision(path).new.regions {
		if line != x.open.first && (line < x.close.first || line > x.close.last) {
			continue
		}
		for _, item := range x.close.items {
			if to := t.resolve(path, item); to.revision != nil && to.new.exists {
				places = append(places, placeOf(to, t.regionOf(to, x)))
			}
		}
	}
	return places
}
