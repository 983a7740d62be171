package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/git"
)

// Head is the base that changes count from, unless another is asked for.
const Head = base.Head

var errTooEarly = errors.New("the base is not known until the folder has been read")

// Base returns the text that a checkout of a revision or base.Index would give a file. It is empty if the file is not
// there, and the file's own text if git ignores it. Outside a repository, the only base is the text as first seen.
func (s *Snapshot) Base(path, revision string) ([]byte, error) {
	found := s.baseOf(path, revision)
	switch {
	case found.Err != nil:
		return nil, found.Err
	case found.Ignored:
		return s.Text(path)
	}
	return found.Text, nil
}

// changedFrom returns the version of a file that its changes count from.
func (s *Snapshot) changedFrom(path string) base.Version {
	if r := s.disk.repoIn(path); r != nil {
		return s.baseOf(path, r.base)
	}
	return s.baseOf(path, Head)
}

func (s *Snapshot) baseOf(path, revision string) base.Version {
	d := s.disk
	q := base.Query{
		Path: path, Revision: revision, Former: cmp.Or(d.changes[path].Old.Name, path),
		Limit: int64(d.settings.Diff.MaxFileSize), Listing: d.listing, Attributes: d.attributes, Loaded: d.complete,
	}
	b := s.buffers[path]
	if b == nil {
		return s.lookUp(q, base.Version{})
	}
	return b.bases.Get(q, b.text, func(last base.Version) base.Version { return s.lookUp(q, last) })
}

func (s *Snapshot) lookUp(q base.Query, last base.Version) base.Version {
	r, refusal := s.disk.repoOf(s.w.ctx, q.Path)
	switch {
	case r != nil:
		return r.Find(q, last)
	case refusal != nil:
		found := s.original(q)
		found.StandIn, found.Err = found.Err == nil && !found.Ignored, refusal
		return found
	case !q.Loaded && filepath.IsAbs(q.Path) && isBelowRepository(filepath.Dir(q.Path)):
		return base.Version{Err: errTooEarly} // The loader may yet find that git refuses a folder above.
	}
	return s.original(q)
}

func (s *Snapshot) original(q base.Query) base.Version {
	if q.Revision != base.Head && q.Revision != base.Index {
		err := fmt.Errorf("there is no revision %q: %s is %w", q.Revision, q.Path, git.ErrNoRepository)
		return base.Version{Err: err}
	}
	if data, err := s.w.originals.Read(q.Former); err == nil {
		found, _ := base.Of(data)
		return found
	}
	if b := s.buffers[q.Path]; b != nil {
		return base.Version{Text: b.bases.First}
	}
	return base.Version{Ignored: true}
}
