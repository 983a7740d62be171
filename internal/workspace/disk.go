package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"reflect"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/source"
	"github.com/kindred-diff/kindred/internal/watch"
)

// A disk is what the loader knew at one time. Nothing that a published one refers to is changed again.
type disk struct {
	request    *request // The one that it answers.
	complete   bool     // The first load is over.
	epoch      int      // Counts the listings; any change in a repository brings one.
	attributes int      // Counts the changes to what a checkout does to a blob.

	settings config.Settings
	folders  []*folder
	repos    []*repo
	outside  map[string]*repo // By the folders of the request; nil where there is none.
	refused  map[string]error // By folder: why git cannot read the repository that seems to be there.
	leftOut  map[string]bool

	files   map[string]*file
	index   *similar.Index
	extra   map[similar.Options]extraIndex // For the folders whose options are not those of the first.
	changes map[string]change.Pair         // The texts of the files that drift covers, against HEAD or their originals.
	// vacated are the paths that files have been moved from. An editor may keep a buffer there, which is no second copy.
	vacated map[string]bool

	dismissed map[string]dismissal.List // By the folder that each lies in.

	badSettings error
	badLists    error
	problems    []error
}

// A folder is a root of the workspace, with the rules that its own settings give.
type folder struct {
	dir      string
	top      string // The root of the settings.
	settings config.Settings
	ignores  *source.Ignores // Set if ignored files are listed for copies, since drift never covers them.
}

// A file is what is kept of one on disk.
type file struct {
	stamp   watch.Stamp
	size    int64
	sum     uint64         // Of its bytes, if they were read.
	parsed  *similar.File  // Nil if the search for copies leaves it out,
	summary *drift.Summary // and this if drift does.
	problem error
}

// A use says which searches take a file in.
type use struct{ copies, drift bool }

func newFolder(dir string, overrides Overrides) (*folder, error) {
	f := &folder{dir: dir, top: config.Root(dir)}
	var err error
	f.settings, err = config.Load(f.top)
	for _, tables := range overrides {
		if wrong := f.settings.Override(tables); wrong != nil {
			err = errors.Join(err, fmt.Errorf("the editor's settings: %w", wrong))
		}
	}
	return f, err
}

// sameRules reports whether two folders make the same of the same files.
func (f *folder) sameRules(other *folder) bool {
	return f.top == other.top && reflect.DeepEqual(f.settings.Similar, other.settings.Similar) &&
		f.settings.Drift.Enabled == other.settings.Drift.Enabled && reflect.DeepEqual(f.settings.Drift.Exclude, other.settings.Drift.Exclude)
}

func (f *folder) useByPath(path string) use {
	s, name := &f.settings, Relative(f.dir, path)
	copies, drift := f.rules()
	included := len(s.Similar.Include) == 0 || f.matches(s.Similar.Include, path)
	return use{
		copies: s.Similar.Enabled && included && copies.ByPath(name) == "" && !f.matches(s.Similar.Exclude, path),
		drift:  s.Drift.Enabled && drift.ByPath(name) == "" && !f.excludesFromDrift(path) && !f.isIgnored(path),
	}
}

// passesOver reports whether a folder below holds nothing that a search covers.
func (f *folder) passesOver(dir string) bool {
	name := Relative(f.dir, dir)
	copies, drift := f.rules()
	return (copies.SkipsFolder(name) || f.matches(f.settings.Similar.Exclude, dir)) &&
		(drift.SkipsFolder(name) || f.excludesFromDrift(dir))
}

// rules leaves the globs to matches. As in a scan, the rest counts from the folder that the user has chosen, which
// may itself lie among tests or vendored code.
func (f *folder) rules() (copies, drift source.Rules) {
	s := f.settings
	s.Similar.Include, s.Similar.Exclude = nil, nil
	s.Drift.Exclude = nil
	return source.ForCopies(s), source.ForDrift(s)
}

func (f *folder) excludesFromDrift(path string) bool {
	return config.Matches(f.settings.Drift.Exclude, Relative(f.top, path))
}

// matches is for the globs of the search for copies, which count from the folder too, as in a scan.
func (f *folder) matches(globs []string, path string) bool {
	return config.Matches(globs, Relative(f.dir, path)) || config.Matches(globs, Relative(f.top, path))
}

func (f *folder) isIgnored(path string) bool {
	return f.ignores != nil && f.ignores.Covers(Relative(f.dir, path))
}

func (u use) byContent(settings *config.Settings, path string, text []byte) use {
	return use{
		u.copies && source.ForCopies(*settings).ByFile(path, text) == "",
		u.drift && source.ForDrift(*settings).ByContent(text) == "",
	}
}

// folderOf returns the innermost folder that holds a path, or nil.
func (d *disk) folderOf(path string) *folder {
	return innermost(d.folders, path, func(f *folder) string { return f.dir })
}

func innermost[T any](list []*T, path string, dirOf func(*T) string) *T {
	var inner *T
	for _, one := range list {
		if Contains(dirOf(one), path) && (inner == nil || len(dirOf(one)) > len(dirOf(inner))) {
			inner = one
		}
	}
	return inner
}

func (d *disk) isLeftOut(f *folder, path string) bool {
	for ; len(path) > len(f.dir); path = filepath.Dir(path) {
		if d.leftOut[path] {
			return true
		}
	}
	return false
}

// useOf tells which searches take a buffer in. Outside the folders only its name and its content count.
func (d *disk) useOf(path string, text []byte) use {
	f, name := d.folderOf(path), path
	switch {
	case d.request == nil || f != nil && d.isLeftOut(f, path):
		return use{}
	case f == nil:
		f, name = &folder{settings: d.settings}, filepath.Base(path)
	}
	return f.useByPath(name).byContent(&f.settings, path, text)
}

// errChanged says that the loader has yet to hear of a write: the version that it knows is no more.
var errChanged = fmt.Errorf("the file has just changed: %w", fs.ErrNotExist)

// bytes reads a file again, as it was when it was loaded.
func (f *file) bytes(path string) ([]byte, error) {
	data, err := fileio.Read(path, f.size)
	if errors.Is(err, fileio.ErrTooLarge) || err == nil && checksum(data) != f.sum {
		return nil, errChanged
	}
	return data, err
}
