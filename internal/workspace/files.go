package workspace

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/source"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/twins"
	"github.com/kindred-diff/kindred/internal/watch"
)

// chunkSize is how many files are read between two looks at what has been opened meanwhile.
const chunkSize = 256

// load reads those of the paths that may have changed, and indexes them. After a listing, they are all that there is.
func (l *loader) load(ctx context.Context, before *disk, paths []string, touched map[string]bool) {
	known, indexed := before.files, before.files
	if l.index == nil || l.settings.Similar.Options() != before.settings.Similar.Options() {
		l.index = similar.NewIndex(l.settings.Similar.Options())
		known, indexed = nil, nil
	}
	files := maps.Clone(known)
	if l.listing != before.listing {
		files = make(map[string]*file, len(paths))
		isUnchanged := l.unchangedSince(before)
		paths = slices.DeleteFunc(paths, func(path string) bool {
			isKept := known[path] != nil && !touched[path] && isUnchanged(path)
			if isKept {
				files[path] = known[path]
			}
			return isKept
		})
	}

	parser := l.newParser()
	total := len(paths)
	shown := chunkSize        // How many files the last partial state had, or a least number.
	near := map[string]bool{} // The folders whose files have been moved to the front.
	for len(paths) > 0 && ctx.Err() == nil {
		l.progress(total-len(paths), total)
		count := l.neighboursFirst(paths, near)
		urgent := count > 0
		if !urgent {
			count = min(chunkSize, len(paths))
		}
		read := make([]*file, count)
		workers.Each(count, func(i int) { read[i] = l.read(paths[i], parser) })
		for i, f := range read {
			if f == nil {
				delete(files, paths[i])
			} else {
				files[paths[i]] = f
			}
		}
		paths = paths[count:]
		// The first load shows what it has now and then: seldom, for each batch stays a part of the index.
		if !l.complete && len(paths) > 0 && (urgent || len(files) >= 4*shown) {
			l.reindex(indexed, maps.Clone(files))
			indexed = l.files
			shown = max(shown, len(files))
			l.w.publish(l.disk)
		}
	}
	if ctx.Err() == nil {
		l.reindex(indexed, files)
		parser.pack.Save()
	}
	l.progress(total, total)
}

func (l *loader) progress(done, total int) {
	if l.w.options.Progress != nil && total > 0 && (total > chunkSize || !l.complete) {
		l.w.options.Progress(done, total)
	}
}

// unchangedSince returns a test for the files of an earlier state that need no reading.
func (l *loader) unchangedSince(before *disk) func(path string) bool {
	sameRules := map[[2]*folder]bool{}
	for _, now := range l.folders {
		for _, was := range before.folders {
			sameRules[[2]*folder{now, was}] = now.sameRules(was)
		}
	}
	return func(path string) bool {
		now, was := l.folderOf(path), before.folderOf(path)
		if !sameRules[[2]*folder{now, was}] {
			return false
		}
		if now.isIgnored(path) != was.isIgnored(path) || (l.repoIn(path) == nil) != (before.repoIn(path) == nil) {
			return false
		}
		info, err := os.Lstat(path)
		return err == nil && before.files[path].stamp.Holds(watch.NewStamp(info))
	}
}

// neighboursFirst moves the files that lie beside newly opened ones to the front, and counts them: most copies are
// there.
func (l *loader) neighboursFirst(paths []string, done map[string]bool) int {
	count := 0
	for open := range l.w.Snapshot().buffers {
		dir := filepath.Dir(open)
		if done[dir] {
			continue
		}
		done[dir] = true
		for i := count; i < len(paths); i++ {
			if filepath.Dir(paths[i]) == dir {
				paths[count], paths[i] = paths[i], paths[count]
				count++
			}
		}
	}
	return count
}

// reindex makes files the state, given the files that the index holds.
func (l *loader) reindex(indexed, files map[string]*file) {
	var added []*similar.File
	var removed []string
	for path, f := range files {
		if f.parsed != nil && indexed[path] != f {
			added = append(added, f.parsed)
		}
	}
	for path, old := range indexed {
		if f := files[path]; old.parsed != nil && (f == nil || f.parsed == nil) {
			removed = append(removed, path)
		}
	}
	l.files = files
	if len(added)+len(removed) > 0 {
		l.index = l.index.With(added, removed)
	}
}

// read returns nil if there is no regular file at a path.
func (l *loader) read(path string, parser parser) (f *file) {
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR), err == nil && !info.Mode().IsRegular():
		return nil
	case err != nil:
		return &file{problem: fileio.Problem(path, err)}
	}
	f = &file{stamp: watch.NewStamp(info), size: info.Size(), modified: info.ModTime().UnixNano()}
	defer func() {
		if cause := recover(); cause != nil { // One odd file must not take the editor's server down.
			f.problem = fmt.Errorf("%s: internal error: %v", path, cause)
		}
	}()
	in := l.folderOf(path)
	use, isPlain := in.useByPath(path), l.repoIn(path) == nil
	if !use.copies && !use.drift && !isPlain {
		return f
	}
	limit := source.ForCopies(in.settings).Limit(path)
	data, err := fileio.Read(path, int64(limit))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err == nil:
		f.size, f.sum = int64(len(data)), checksum(data)
	case errors.Is(err, fileio.ErrTooLarge):
		data, f.sum = nil, checksum(fmt.Append(nil, info.Size(), info.ModTime().UnixNano()))
		if (use.copies || use.drift) && twins.IsLargeCode(path, err, in.settings.LanguagesFrom(in.dir)) {
			f.problem = fmt.Errorf("%s is not searched: it is %w, which similar.max-file-size sets", path, err)
		}
	default:
		data, f.problem = nil, fileio.Problem(path, err)
	}
	// A file that comes later is often seen first while it is still empty.
	if isPlain && (!l.complete || !l.w.options.Whole && len(data) > 0) {
		l.w.originals.Keep(path, data, f.sum)
	}
	if content, ok := decode(data); ok && err == nil {
		parser.parse(f, use.byContent(&in.settings, path, content), path, content)
	}
	return f
}

func decode(data []byte) (content []byte, isText bool) {
	decoded := text.Decode(data)
	return base.WithLF(decoded.Text), decoded.Encoding != text.Binary
}

var checksumSeed = maphash.MakeSeed()

func checksum(data []byte) uint64 {
	return maphash.Bytes(checksumSeed, data)
}
