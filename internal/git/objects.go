package git

import (
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// withoutHooks keeps a write of Kindred's own from running the hooks in the user's folder of them.
var withoutHooks = []string{"-c", "core.hooksPath=" + os.DevNull}

// WriteBlobs stores texts as they are, and returns their ids.
func (r *Repo) WriteBlobs(texts [][]byte) ([]string, error) {
	folder, err := os.MkdirTemp("", "kindred-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	var paths strings.Builder
	for i, text := range texts {
		path := filepath.Join(folder, strconv.Itoa(i))
		if err := os.WriteFile(path, text, 0o600); err != nil {
			return nil, err
		}
		paths.WriteString(path + "\n")
	}
	got, err := r.run(call{args: []string{"hash-object", "-w", "--no-filters", "--stdin-paths"}, stdin: paths.String()})
	ids := strings.Fields(string(got.stdout))
	if err == nil && len(ids) != len(texts) {
		err = errors.New("git did not store all that it was given")
	}
	return ids, err
}

// WriteTree stores a tree of blobs that has no folders, and returns its id. It does not look for the blobs: git mktree
// would, and takes a tenth of a second for two thousand.
func (r *Repo) WriteTree(blobs map[string]string) (string, error) {
	var tree []byte
	for _, name := range slices.Sorted(maps.Keys(blobs)) {
		var err error
		if tree, err = hex.AppendDecode(append(tree, "100644 "+name+"\x00"...), []byte(blobs[name])); err != nil {
			return "", fmt.Errorf("%q is no id of a blob", blobs[name])
		}
	}
	got, err := r.run(call{args: []string{"hash-object", "-w", "-t", "tree", "--stdin"}, stdin: string(tree)})
	return strings.TrimSpace(string(got.stdout)), err
}

// CheckBlobs fails if one of them is not stored. It reads none.
func (r *Repo) CheckBlobs(ids []string) error {
	if len(ids) == 0 {
		return nil
	}
	asked := strings.Join(ids, "\n") + "\n"
	got, err := r.run(call{args: []string{"cat-file", "--batch-check=%(objectname)", "--buffer"}, stdin: asked})
	for line := range strings.Lines(string(got.stdout)) {
		if id, _, hasRemark := strings.Cut(line, " "); hasRemark {
			return fmt.Errorf("the blob %s is missing", id)
		}
	}
	return err
}

// A Ref is a name for an object.
type Ref struct {
	Name   string
	ID     string // Empty if git finds the ref broken.
	Target string // Of a symbolic ref.
}

// Refs lists those that have one of some full names, or lie below one.
func (r *Repo) Refs(names ...string) (refs []Ref, err error) {
	const format = "--format=%(refname) %(objectname) %(symref)"
	got, err := r.run(call{args: append([]string{"for-each-ref", format, "--"}, names...)})
	for line := range strings.Lines(string(got.stdout)) {
		fields := append(strings.Fields(line), "")
		refs = append(refs, Ref{fields[0], fields[1], fields[2]})
	}
	for line := range strings.Lines(string(got.stderr)) {
		if name, isBroken := strings.CutPrefix(line, "warning: ignoring broken ref "); isBroken {
			refs = append(refs, Ref{Name: strings.TrimSpace(name)})
		}
	}
	return refs, err
}

// SwapRef points a ref at an object, if it still points at the old one. An empty old says that it must not exist.
func (r *Repo) SwapRef(name, id, old string) error {
	const patience = "core.filesRefLockTimeout=2000" // In milliseconds: another writer may hold the lock.
	_, err := r.run(call{args: append(withoutHooks, "-c", patience, "update-ref", "--no-deref", name, id, old)})
	return err
}

// DeleteRef deletes a ref, even a broken one.
func (r *Repo) DeleteRef(ref Ref) error {
	if ref.ID == "" { // Git refuses to touch it.
		return os.Remove(filepath.Join(r.CommonDir, filepath.FromSlash(ref.Name)))
	}
	_, err := r.run(call{args: append(withoutHooks, "update-ref", "--no-deref", "-d", ref.Name, ref.ID)})
	return err
}

// IndexEntry returns a file of the index, by its path from the root. It has no mode if it is not there.
func (r *Repo) IndexEntry(path string) (Entry, error) {
	out, err := r.AtRoot().output("--literal-pathspecs", "ls-files", "-z", "--stage", "--", path)
	for _, record := range records(out) {
		about, name, _ := strings.Cut(record, "\t")
		fields := strings.Fields(about)
		switch {
		case name != path:
		case fields[2] != "0":
			return Entry{}, fmt.Errorf("%s has a conflict that is not resolved", path)
		default:
			return Entry{Path: path, Mode: fields[0], ID: fields[1]}, nil
		}
	}
	return Entry{Path: path}, err
}

// IntendToAdd puts the names of files from the root into the index, without their content.
func (r *Repo) IntendToAdd(paths []string) error {
	args := []string{"--literal-pathspecs", "add", "--intent-to-add", "--force", "--"}
	_, err := r.AtRoot().output(append(args, paths...)...)
	return err
}

// SetIndexEntry stages a blob, or removes the path from the index if the entry has no mode.
func (r *Repo) SetIndexEntry(e Entry) error {
	args := []string{"update-index", "--add", "--replace", "--cacheinfo", e.Mode, e.ID, e.Path}
	if e.Mode == "" {
		args = []string{"update-index", "--force-remove", "--", e.Path}
	}
	_, err := r.AtRoot().output(args...)
	return err
}
