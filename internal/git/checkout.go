package git

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/fileio"
)

// Paths count from the root here.

// BlobID returns the id of a file in a tree, or "" if it is not there. It fails if a part of the tree is missing.
func (r *Repo) BlobID(tree, path string) (string, error) {
	out, err := r.AtRoot().output("--literal-pathspecs", "ls-tree", "-z", tree, "--", path)
	for _, e := range parseEntries(out, 2) {
		if strings.HasPrefix(e.Mode, "100") {
			return e.ID, err
		}
	}
	return "", err
}

// A Staged is what the index says of a file.
type Staged struct {
	ID      string // Empty if it is not there; in a conflict, that of our side.
	Assumed bool   // Git has been told not to look at the work tree, and so calls the file clean.
}

// Staged looks a file up in the index.
func (r *Repo) Staged(path string) (Staged, error) {
	out, err := r.AtRoot().output("--literal-pathspecs", "ls-files", "-z", "-v", "--stage", "--", path)
	for _, record := range records(out) {
		meta, name, _ := strings.Cut(record, "\t")
		fields := strings.Fields(meta) // Tag, mode, id, stage.
		if name == path && len(fields) == 4 && (fields[3] == "0" || fields[3] == "2") {
			return Staged{fields[2], strings.ContainsAny(fields[0], "hsS")}, err
		}
	}
	return Staged{}, err
}

// FormerName returns the name in a tree of a file whose rename is staged, or "".
func (r *Repo) FormerName(tree, path string) (string, error) {
	changes, err := r.AtRoot().Changes("--cached", "--diff-filter=R", tree, "--")
	for _, c := range changes {
		if c.New.Path == path {
			return c.Old.Path, err
		}
	}
	return "", err
}

// CleansTo reports whether git would store a file of the work tree as a blob.
func (r *Repo) CleansTo(path, id string) bool {
	cleaned, err := r.AtRoot().line("-c", "core.safecrlf=false", "hash-object", "--", path)
	return err == nil && cleaned == id
}

// IsAboutAnObject reports whether an error of git's names an object's id, as those of a missing one do.
func IsAboutAnObject(err error) bool {
	return slices.ContainsFunc(strings.Fields(err.Error()), func(word string) bool {
		word = strings.Trim(word, "()'")
		return len(word) >= 40 && strings.Trim(word, "0123456789abcdef") == ""
	})
}

var errInLFS = errors.New("its content is in Git LFS, which Kindred does not fetch from")

// Checkout returns a blob as git would write it to a path: through its filter, encoding, line ends and $Id$.
func (r *Repo) Checkout(path, id string, limit int64) ([]byte, error) {
	if _, err := r.ReadBlob(id, limit); err != nil {
		return nil, err
	}
	got, err := r.smudge(path, id, limit, "GIT_LFS_SKIP_SMUDGE=1")
	if errors.Is(err, fileio.ErrTooLarge) { // The filter complains of the closed pipe.
		return nil, err
	}
	// Unless a filter is marked as required, git only complains of its failure, and gives the blob as it is.
	for line := range strings.Lines(string(got.stderr)) {
		if kind, message, _ := strings.Cut(line, ": "); kind == "error" || kind == "fatal" {
			return nil, fmt.Errorf("git: %s", strings.TrimSpace(message))
		}
	}
	if bytes.HasPrefix(got.stdout, []byte("version https://git-lfs.")) {
		return nil, errInLFS
	}
	return got.stdout, err
}

func (r *Repo) smudge(path, id string, limit int64, env ...string) (result, error) {
	return r.AtRoot().run(call{args: []string{"cat-file", "--filters", "--path=" + path, id}, env: env, limit: limit})
}
