package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/watch"
)

// The names of the bases that are not revisions to look up.
const (
	Head  = "HEAD"
	Index = "index"
)

// A NoBaseError says that a file should have a base, and that it cannot be had.
type NoBaseError struct {
	Path  string // The file or, if git refuses a whole repository, its folder.
	Cause error
}

func (e *NoBaseError) Error() string { return fileio.Problem(e.Path, e.Cause).Error() }
func (e *NoBaseError) Unwrap() error { return e.Cause }

var errTooEarly = errors.New("the base is not known until the folder has been read")

// A base is a buffer's text in a revision, as last looked up.
type base struct {
	text    []byte
	legacy  []byte // Its bytes if they are not Unicode, until they have been read as the editor would.
	ignored bool   // The buffer is its own base.
	err     error
	standIn bool // Despite the error, text is the file as first seen, which is enough for drift.
	renamed bool // It was found through a rename in the index, which can be undone while HEAD stays.

	epoch  int
	source baseSource
	// onDisk is set if a write to the file can change the answer.
	onDisk *watch.Stamp
}

// A baseSource is all that a base in HEAD depends on.
type baseSource struct {
	head       string // Empty for any other base.
	former     string // The path that the file has been moved from, or its own.
	attributes int
}

// maxBases is how many revisions a buffer remembers: drift's, the setting's and a few that were asked for.
const maxBases = 8

// Base returns the text that a checkout of a revision or the Index would give a file. It is empty if the file is not
// there, and the file's own text if git ignores it. Outside a repository, the only base is the text as first seen.
func (s *Snapshot) Base(path, revision string) ([]byte, error) {
	found := s.base(path, revision)
	switch {
	case found.err != nil:
		return nil, found.err
	case found.ignored:
		return s.Text(path)
	}
	return found.text, nil
}

func (s *Snapshot) base(path, revision string) base {
	memory := &session{bases: map[string]base{}}
	b := s.buffers[path]
	if b != nil {
		memory = b.session
	}
	memory.basing.Lock()
	defer memory.basing.Unlock()
	epoch := 2 * s.disk.epoch
	if s.disk.complete { // The originals come during the first load.
		epoch++
	}
	former := cmp.Or(s.disk.changes[path].Old.Name, path)
	found, known := memory.bases[revision]
	if found.onDisk != nil && !found.onDisk.Matches(stampOf(path)) {
		found, known = base{}, false
	}
	if !known || found.epoch != epoch || found.source.former != former {
		found = s.lookUp(path, former, revision, found, memory)
		found.epoch, found.source.former = epoch, former
		if len(memory.bases) >= maxBases {
			clear(memory.bases)
		}
	}
	var undecoded error // Not remembered: the editor may be about to load the file again.
	if found.legacy != nil && b != nil {
		if content, ok := b.asInEditor(path, found.legacy); ok {
			found.text, found.legacy = content, nil
		} else {
			undecoded = &NoBaseError{path, errEncoding}
		}
	}
	memory.bases[revision] = found
	if undecoded != nil {
		return base{err: cmp.Or(found.err, undecoded)}
	}
	return found
}

// lookUp returns the last base again, if that is known to hold.
func (s *Snapshot) lookUp(path, former, revision string, last base, memory *session) base {
	r, refusal := s.disk.repoOf(s.w.ctx, path)
	if r == nil && refusal == nil && !s.disk.complete && filepath.IsAbs(path) && isBelowRepository(filepath.Dir(path)) {
		return base{err: errTooEarly} // The loader may yet find that git refuses a folder above.
	}
	if r == nil {
		found := s.original(path, former, revision, memory)
		if refusal != nil {
			found.standIn = found.err == nil && !found.ignored
			found.err = refusal
		}
		return found
	}
	source := baseSource{r.head, former, s.disk.attributes}
	if last.source == source {
		return last
	}
	found := r.base(path, former, revision, int64(s.disk.settings.Diff.MaxFileSize))
	if revision == Head && found.err == nil && len(found.text) > 0 && !found.renamed {
		found.source = source
	}
	return found
}

func (s *Snapshot) original(path, former, revision string, memory *session) base {
	if revision != Head && revision != Index {
		return base{err: fmt.Errorf("there is no revision %q: %s is %w", revision, path, git.ErrNoRepository)}
	}
	if data, err := s.w.originals.read(former); err == nil {
		found, _ := baseOf(data)
		return found
	}
	return base{text: memory.first, ignored: s.buffers[path] == nil}
}

func baseOf(data []byte) (found base, isText bool) {
	decoded := text.Decode(data)
	found.text = WithLF(decoded.Text)
	if decoded.IsGuess() {
		found.legacy = WithLF(data)
	}
	return found, decoded.Encoding != text.Binary
}

func (r *repo) base(path, former, revision string, limit int64) base {
	tree := r.head
	if revision != Head && revision != Index {
		var err error
		if tree, err = r.Tree(revision); err != nil {
			return base{err: err}
		}
	}
	name := Relative(r.Root, path)
	staged, indexErr := r.Staged(name)
	id, err := staged.ID, indexErr
	renamed := false
	if revision != Index {
		id, renamed, err = r.idIn(tree, name)
	}
	if id == "" && err == nil && former != path && Contains(r.Root, former) {
		return r.base(former, former, revision, limit)
	}
	if err != nil {
		return base{err: &NoBaseError{path, err}}
	}
	if id == "" {
		return base{ignored: r.Ignores(path)}
	}
	conversions, err := r.Conversions([]string{name})
	if err != nil {
		return base{err: &NoBaseError{path, err}}
	}
	stamp := stampOf(path)
	isAssumed := staged.Assumed && staged.ID == id && exists(path)
	var data []byte
	switch {
	case isAssumed:
		data, err = fileio.Read(path, limit)
	case conversions[0].Filtered:
		data, err = r.checkout(path, id, limit)
	default:
		data, err = r.ReadBlob(id, limit)
	}
	found, isText := baseOf(data)
	switch {
	case errors.Is(err, fileio.ErrTooLarge):
		found = base{err: fileio.Problem(path, err)}
	case err != nil:
		found = base{err: &NoBaseError{path, err}}
	case !isText:
		found = base{err: fmt.Errorf("%s is a binary file in %s", path, revision)}
	}
	if isAssumed || conversions[0].Filtered {
		found.onDisk = &stamp
	}
	found.renamed = renamed
	return found
}

// idIn returns the blob of a file in a tree, under its former name after git mv.
func (r *repo) idIn(tree, name string) (id string, renamed bool, err error) {
	id, err = r.BlobID(tree, name)
	if id != "" || err != nil {
		return id, false, err
	}
	former, err := r.FormerName(tree, name)
	if former == "" {
		return "", false, err
	}
	id, err = r.BlobID(tree, former)
	return id, true, err
}

// checkout takes a file that git calls clean for its own base, since a filter need not give back what it was given.
func (r *repo) checkout(path, id string, limit int64) ([]byte, error) {
	name := Relative(r.Root, path)
	data, err := fileio.Read(path, limit)
	if err == nil && r.CleansTo(name, id) {
		return data, nil
	}
	return r.Checkout(name, id, limit)
}

func stampOf(path string) watch.Stamp {
	info, err := os.Lstat(path)
	if err != nil {
		return watch.Stamp{}
	}
	return watch.NewStamp(info)
}
