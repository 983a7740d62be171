package workspace

import (
	"bytes"
	"errors"
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/fileio"
)

// The texts of changed files are kept, and every round of drift goes over them, so there are limits.
const (
	maxChangedFiles = 2000
	// New files matter only as the place that code moved to, and a fresh repository has nothing else.
	maxAddedBytes = 4 << 20
)

// A revision is a file that may differ from its base.
type revision struct {
	repo    *repo  // Nil if its base is its original.
	blob    string // The base's id in the repository.
	hasBase bool
	exists  bool
	sum     uint64

	loaded   bool
	differs  bool // False also where drift does not cover a side.
	old, new []byte
}

// findChanges sets the changes on disk. It reads only those that are not as they were the last time.
func (l *loader) findChanges() []error {
	revisions, problems := l.listRevisions()
	var unread []string
	kept, addedBytes := 0, int64(0)
	paths := slices.Sorted(maps.Keys(revisions))
	for _, path := range paths {
		r, last := revisions[path], l.revisions[path]
		if !r.hasBase {
			addedBytes += l.files[path].size
		}
		switch {
		case !r.hasBase && addedBytes > maxAddedBytes:
		case last != nil && last.loaded && last.blob == r.blob && last.hasBase == r.hasBase && last.exists == r.exists && last.sum == r.sum:
			revisions[path] = last
		default:
			unread = append(unread, path)
		}
	}
	// Git also lists files that were only touched, so how many differ is known only as they are read.
	for some := range slices.Chunk(unread, chunkSize) {
		if kept < maxChangedFiles {
			problems = append(problems, l.readRevisions(revisions, some)...)
		}
		for _, path := range some {
			if revisions[path].differs {
				kept++
			}
		}
	}
	l.revisions, l.changes = revisions, map[string]similar.Change{}
	for _, path := range paths {
		if r := revisions[path]; r.differs && len(l.changes) < maxChangedFiles {
			l.changes[path] = similar.Change{Path: path, Old: r.old, New: r.new}
		} else if r.differs {
			*r = revision{}
		}
	}
	followRenames(l.changes)
	return problems
}

func (l *loader) listRevisions() (map[string]*revision, []error) {
	revisions := map[string]*revision{}
	add := func(path string, r revision) {
		f, in := l.files[path], l.folderOf(path)
		if in == nil || revisions[path] != nil || l.repoIn(path) != r.repo {
			return
		}
		if f != nil && f.summary != nil {
			r.exists, r.sum = true, f.sum
		}
		if r.exists || f == nil && r.hasBase && in.useByPath(path).drift {
			revisions[path] = &r
		}
	}
	var problems []error
	for _, r := range l.repos {
		changes, err := r.Changes(r.diffArguments()...)
		if err != nil {
			problems = append(problems, err)
		}
		for _, c := range changes {
			if c.Old.IsRegular() || c.Old.Mode == "" && c.Status != 'U' {
				add(r.path(c.New.Path), revision{repo: r, blob: c.Old.ID, hasBase: c.Old.Mode != ""})
			}
		}
		for _, path := range r.untracked {
			add(path, revision{repo: r})
		}
	}
	for _, d := range l.differences(&l.w.originals) {
		add(d.path, revision{hasBase: d.existed})
	}
	return revisions, problems
}

func (l *loader) readRevisions(revisions map[string]*revision, paths []string) (problems []error) {
	inRepo := map[*repo][]string{}
	for _, path := range paths {
		switch r := revisions[path]; {
		case !r.hasBase:
			l.readRevision(path, r, nil)
		case r.repo != nil:
			inRepo[r.repo] = append(inRepo[r.repo], path)
		default:
			if data, err := l.w.originals.read(path); err == nil {
				l.readRevision(path, r, data)
			}
		}
	}
	for from, paths := range inRepo {
		ids := make([]string, len(paths))
		for i, path := range paths {
			ids[i] = revisions[path].blob
		}
		err := from.ReadBlobs(ids, int64(l.settings.Similar.MaxFileSize), func(i int, data []byte, err error) {
			if err == nil {
				l.readRevision(paths[i], revisions[paths[i]], data)
			} else if !errors.Is(err, fileio.ErrTooLarge) {
				problems = append(problems, fileio.Problem(paths[i], err))
			}
		})
		if err != nil {
			problems = append(problems, err)
		}
	}
	return problems
}

func (l *loader) readRevision(path string, r *revision, base []byte) {
	var current []byte
	if r.exists {
		data, err := l.files[path].bytes(path)
		if err != nil {
			return // An event is on its way.
		}
		current, _ = decode(data)
	}
	old, isText := decode(base)
	r.loaded, r.differs = true, isText && !bytes.Equal(old, current) && use{drift: true}.byContent(&l.settings, old).drift
	if r.differs {
		r.old, r.new = old, current
	}
}

// followRenames gives an added file the base of the deleted one that it was. Git knows only of staged renames.
func followRenames(changes map[string]similar.Change) {
	var gone, come []string
	var deleted, added [][]byte
	for _, path := range slices.Sorted(maps.Keys(changes)) {
		if c := changes[path]; len(c.New) == 0 {
			gone, deleted = append(gone, path), append(deleted, c.Old)
		} else if len(c.Old) == 0 {
			come, added = append(come, path), append(added, c.New)
		}
	}
	for _, r := range diff.Renames(deleted, added) {
		changes[come[r.New]] = similar.Change{Path: come[r.New], Old: deleted[r.Old], New: added[r.New]}
		delete(changes, gone[r.Old])
	}
}
