package workspace

import (
	"errors"
	"fmt"

	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
)

// The names of the bases that are not revisions to look up.
const (
	Head  = "HEAD"
	Index = "index"
)

// A base is a buffer's text in a revision, as last looked up.
type base struct {
	text    []byte
	ignored bool // The buffer is its own base.
	err     error
	failed  bool // The error is git's trouble, and not a file that no search covers.
	epoch   int
	head    string // The tree that it was found in, if that was HEAD's.
}

// maxBases is how many revisions a buffer remembers: drift's, the setting's and a few that were asked for.
const maxBases = 8

// Base returns the text of a file in a revision or the Index. It is empty if the file is not there, and the file's own
// text if git ignores it. Outside a repository, the only base is the text as first seen.
func (s *Snapshot) Base(path, revision string) ([]byte, error) {
	found := s.base(path, revision)
	if found.ignored {
		return s.Text(path)
	}
	return found.text, found.err
}

func (s *Snapshot) base(path, revision string) base {
	if old := s.disk.changes[path].Old; revision == Head && old.Exists() { // This one follows renames.
		return base{text: old.Data}
	}
	memory := &session{bases: map[string]base{}}
	if b := s.buffers[path]; b != nil {
		memory = b.session
	}
	memory.basing.Lock()
	defer memory.basing.Unlock()
	epoch := 2 * s.disk.epoch
	if s.disk.complete { // The originals come during the first load.
		epoch++
	}
	found, known := memory.bases[revision]
	if !known || found.epoch != epoch {
		if r := s.disk.repoOf(path); r == nil {
			found = s.original(path, revision, memory)
		} else if found.head != r.head {
			found = r.base(path, revision, int64(s.disk.settings.Diff.MaxFileSize))
		}
		if len(memory.bases) >= maxBases {
			clear(memory.bases)
		}
		found.epoch = epoch
		memory.bases[revision] = found
	}
	return found
}

func (s *Snapshot) original(path, revision string, memory *session) base {
	if revision != Head && revision != Index {
		return base{err: fmt.Errorf("there is no revision %q: %s is %w", revision, path, git.ErrNoRepository)}
	}
	if data, err := s.w.originals.read(path); err == nil {
		content, _ := decode(data)
		return base{text: content}
	}
	return base{text: memory.first, ignored: s.buffers[path] == nil}
}

func (r *repo) base(path, revision string, limit int64) base {
	var found base
	tree, name := r.head, Relative(r.Root, path)
	if revision == Index {
		tree = ":0"
	} else if revision != Head {
		tree, found.err = r.Tree(revision)
		if found.err != nil {
			return found
		}
	}
	data, err := r.ReadBlob(tree+":"+name, limit)
	if errors.Is(err, git.ErrMissing) && revision == Index { // In a conflict, the index has our side.
		data, err = r.ReadBlob(":2:"+name, limit)
	}
	if errors.Is(err, git.ErrMissing) && !r.HasLost(tree+":"+name) {
		return base{ignored: r.ignores(path)}
	}
	content, isText := decode(data)
	switch {
	case err != nil:
		return base{err: fileio.Problem(path, err), failed: !errors.Is(err, fileio.ErrTooLarge)}
	case !isText:
		return base{err: fmt.Errorf("%s is a binary file in %s", path, revision)}
	case revision == Head:
		found.head = r.head
	}
	found.text = content
	return found
}
