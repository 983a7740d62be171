// Package base gives the text that a file is compared with: what a checkout of a revision would write, through git's
// filters and decoded as the editor would; or, outside a repository, the file as it was first seen.
//
// Paths are absolute. Texts are UTF-8 with "\n" for every line break.
package base

import (
	"bytes"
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

// An Error says that a file should have a base, and that it cannot be had.
type Error struct {
	Path  string // The file or, if git refuses a whole repository, its folder.
	Cause error
}

func (e *Error) Error() string { return fileio.Problem(e.Path, e.Cause).Error() }
func (e *Error) Unwrap() error { return e.Cause }

// A Version is a file in a revision.
type Version struct {
	Text    []byte
	Absent  bool // The file is new.
	Ignored bool // The file is its own base.
	Err     error
	StandIn bool // Despite the error, Text is the file as first seen, which is enough for drift.

	legacy []byte       // Its bytes if they are not Unicode, until they have been read as the editor would.
	origin origin       // Set if nothing else can change it.
	onDisk *watch.Stamp // Set if a write to the file can change it.
}

// An origin is all that a file in HEAD depends on.
type origin struct {
	head, former string
	attributes   int
}

// Of returns the version that has these bytes.
func Of(data []byte) (_ Version, isText bool) {
	decoded := text.Decode(data)
	found := Version{Text: WithLF(decoded.Text)}
	if decoded.IsGuess() {
		found.legacy = WithLF(data)
	}
	return found, decoded.Encoding != text.Binary
}

// WithLF makes the engine's lines those of an editor, and a checkout with CRLF equal to its base.
func WithLF(text []byte) []byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
}

// A Repo is a work tree at one commit.
type Repo struct {
	*git.Repo
	Head string // The id of HEAD's tree.
}

// A Query asks for a file in a revision, or in the Index.
type Query struct {
	Path, Revision string
	Former         string // The path that the file has been moved from, or its own.
	Limit          int64

	// These stand for the state of the disk, and say when an earlier answer is out of date.
	Listing    int  // Changes with anything in a repository.
	Attributes int  // Changes with what a checkout does to a blob.
	Loaded     bool // The Originals are all there.
}

// Find answers a query. It starts no git if the last answer is known to hold.
func (r Repo) Find(q Query, last Version) Version {
	from := origin{r.Head, q.Former, q.Attributes}
	if last.origin == from {
		return last
	}
	found, isRenamed := r.read(q)
	// A rename in the index can be undone while HEAD stays.
	if q.Revision == Head && len(found.Text) > 0 && !isRenamed {
		found.origin = from
	}
	return found
}

func (r Repo) read(q Query) (_ Version, isRenamed bool) {
	tree := r.Head
	if q.Revision != Head && q.Revision != Index {
		var err error
		if tree, err = TreeOf(r.Repo, q.Revision); err != nil {
			return Version{Err: err}, false
		}
	}
	name := nameIn(r.Repo, q.Path)
	staged, err := r.Staged(name)
	id := staged.ID
	if q.Revision != Index {
		id, isRenamed, err = r.idIn(tree, name)
	}
	switch {
	case err != nil:
		return Version{Err: &Error{q.Path, err}}, false
	case id != "":
		return r.checkOut(q, id, staged.Assumed && staged.ID == id), isRenamed
	case q.Former != q.Path && filepath.IsLocal(nameIn(r.Repo, q.Former)):
		q.Path = q.Former
		return r.read(q)
	}
	return Version{Absent: true, Ignored: r.Ignores(q.Path)}, false
}

// idIn returns the blob of a file in a tree, under its former name after git mv.
func (r Repo) idIn(tree, name string) (id string, isRenamed bool, err error) {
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

// checkOut takes the file on disk for the blob, if git has been told to assume that.
func (r Repo) checkOut(q Query, id string, isAssumed bool) Version {
	name := nameIn(r.Repo, q.Path)
	filtered, err := r.Filtered([]string{name})
	if err != nil {
		return Version{Err: &Error{q.Path, err}}
	}
	stamp, isOnDisk := stampOf(q.Path)
	isAssumed = isAssumed && isOnDisk
	var data []byte
	switch {
	case isAssumed:
		data, err = fileio.Read(q.Path, q.Limit)
	case filtered[0]:
		data, err = throughFilters(r.Repo, name, id, q.Limit)
	default:
		data, err = r.ReadBlob(id, q.Limit)
	}
	found, isText := Of(data)
	switch {
	case errors.Is(err, fileio.ErrTooLarge):
		found = Version{Err: fileio.Problem(q.Path, err)}
	case err != nil:
		found = Version{Err: &Error{q.Path, err}}
	case !isText:
		found = Version{Err: fmt.Errorf("%s is a binary file in %s", q.Path, q.Revision)}
	}
	if isAssumed || filtered[0] {
		found.onDisk = &stamp
	}
	return found
}

// nameIn returns a path as git has it.
func nameIn(repo *git.Repo, path string) string {
	name, _ := filepath.Rel(repo.Root, path) // It is empty for one on another volume.
	return filepath.ToSlash(name)
}

func stampOf(path string) (_ watch.Stamp, exists bool) {
	info, err := os.Lstat(path)
	if err != nil {
		return watch.Stamp{}, false
	}
	return watch.NewStamp(info), true
}
