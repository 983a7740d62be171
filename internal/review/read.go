package review

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

// A readFile is one path as it was read, on today's base. Its side does not exist if the file's going was read.
type readFile struct {
	change.Side
	from    string // Its path in today's base, if it has one.
	mark    name   // The path of the mark that it comes of.
	dropped []hunk
	// isDropped says that all that was read of it met a change of the base: it was deleted, or is binary.
	isDropped bool
	isOrphan  bool  // The base has lost the file.
	former    draft // The mark on its own base, if that is another and the file has kept its name.
}

// carryAll returns the paths at which what was read may differ from the base, for the marks with a wanted path.
func (r *Review) carryAll(marks []mark, wanted func(path string) bool) (map[string]*readFile, error) {
	marks = slices.DeleteFunc(slices.Clone(marks), func(m mark) bool {
		return m.Commit == r.Base && !wanted(string(m.Path)) && (m.From == "" || !wanted(string(m.From)))
	})
	var paths []string
	for _, m := range marks {
		paths = append(paths, string(m.Path), string(cmp.Or(m.From, m.Path)))
	}
	r.loadBase(paths)
	blobs, err := r.readBlobs(marks)
	if err != nil {
		return nil, &DamagedError{r.Branch, err}
	}
	read := map[string]*readFile{}
	for _, m := range marks {
		path, f := r.carryOne(m, blobs)
		if f == nil {
			continue
		}
		if f.from != "" && f.from != path && read[f.from] == nil { // It was renamed. Another file may take its place.
			read[f.from] = &readFile{from: f.from, mark: m.Path}
		}
		if f.Exists() || read[path] == nil {
			read[path] = f
		}
	}
	return read, nil
}

// readBlobs returns the texts that marks name. Most are those of the base or of the tip, which have been read.
func (r *Review) readBlobs(marks []mark) (blobs map[string][]byte, err error) {
	blobs = map[string][]byte{}
	var missing []string
	need := func(v version, likely change.Side) {
		switch {
		case v.Blob == "":
		case likely.Exists() && (likely.ID == v.Blob || likely.ID == "" && git.BlobID(likely.Data) == v.Blob):
			blobs[v.Blob] = likely.Data
		case v.Mode == tree.ModeSubmodule && r.target.Since != "": // It names the commit, and no text about it.
			blobs[v.Blob] = change.SubmoduleText(v.Blob)
		default:
			missing = append(missing, v.Blob)
		}
	}
	for _, m := range marks {
		need(m.Base, r.inBase(string(m.From)))
		need(m.Read, r.atTip(string(m.Path)))
	}
	if len(missing) > 0 {
		r.repo.ReadBlobs(missing, int64(config.MaxSize), func(i int, data []byte, problem error) {
			if blobs[missing[i]] = data; problem != nil {
				err = fmt.Errorf("%s: %w", missing[i], problem)
			}
		})
	}
	return blobs, err
}

// carryOne returns a mark on today's base, or nil if nothing of it carries.
func (r *Review) carryOne(m mark, blobs map[string][]byte) (path string, f *readFile) {
	path, from := string(m.Path), string(m.From)
	base := r.inBase(from)
	if from != "" && !base.Exists() {
		from = r.renamedSince(m.Commit, from)
		if base = r.inBase(from); m.Path == m.From {
			path = from
		}
	}
	was, read := blobs[m.Base.Blob], blobs[m.Read.Blob]
	// Marks on what was not committed outlive its commit. They must not bring back what a later commit has undone.
	mayBeCommitted := r.isUncommitted && m.Commit != r.Base
	existing := r.inBase(path)
	if m.From == "" && m.Commit != r.Base && !mayBeCommitted && existing.IsFile() {
		from, base = path, existing // The base has added such a file too.
	}
	f = &readFile{from: from, mark: m.Path}
	switch {
	case m.From != "" && !base.Exists():
		if path = string(m.Path); mayBeCommitted || m.Read == (version{}) || r.changedTo[path] != nil {
			return path, nil
		}
		// An empty file stands for it, so that there is something to show and to mark.
		return path, &readFile{Side: change.Side{Name: path, Mode: m.Read.Mode}, mark: m.Path, isOrphan: true}
	case mayBeCommitted && r.changedTo[path] == nil && r.changedFrom[cmp.Or(from, path)] == nil:
		return path, nil
	case from != path && existing.Exists() && m.Commit != r.Base:
		return path, nil
	case m.Read == version{}:
		if !bytes.Equal(was, base.Data) {
			f.Side, f.isDropped = base, !mayBeCommitted
		}
		return path, f
	}
	f.Side = change.Side{Name: path, Mode: m.Read.Mode}
	if m.Read.Mode == m.Base.Mode || m.From == "" && from != "" {
		f.Mode = base.Mode
	}
	switch isBinary := bytes.IndexByte(was, 0) >= 0 || bytes.IndexByte(read, 0) >= 0; {
	case bytes.Equal(was, base.Data):
		f.Data = read
		if f.Mode != tree.ModeSubmodule {
			f.ID = m.Read.Blob
		}
	case isBinary:
		f.Data, f.ID = base.Data, base.ID
		f.isDropped = !mayBeCommitted && !bytes.Equal(read, was) && !bytes.Equal(read, base.Data)
	default:
		f.Data, f.dropped = carry(was, read, base.Data)
	}
	if m.Commit != r.Base && string(m.From) == path && m.Path == m.From {
		f.former = draft{m.Commit, m.Base.side(path, was), m.Read.side(path, read)}
	}
	if mayBeCommitted && from != "" {
		f.Data, f.ID, f.dropped = onlyWhere(base.Data, f.Data, r.atTip(path).Data), "", nil
	}
	return path, f
}

func (v version) side(path string, data []byte) change.Side {
	return change.Side{Name: path, Mode: v.Mode, ID: v.Blob, Data: data}
}
