package workspace

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/source"
	"github.com/kindred-diff/kindred/internal/twins"
)

// A folder is a root of the workspace, with the rules that its own settings give.
type folder struct {
	dir      string
	top      string // The root of the settings.
	settings config.Settings
	copies   source.Rules // Without the globs, which matches tests.
	drift    twins.Scope
	ignores  *source.Ignores // Set if ignored files are listed for copies, since drift never covers them.
}

// A use says which searches take a file in.
type use struct{ copies, drift bool }

func newFolder(dir string, overrides Overrides) (*folder, error) {
	top := config.Root(dir)
	settings, err := config.Load(top)
	for _, tables := range overrides {
		if wrong := settings.Override(tables); wrong != nil {
			err = errors.Join(err, fmt.Errorf("the editor's settings: %w", wrong))
		}
	}
	return folderWith(settings, dir, top), err
}

// folderWith lets paths count from the folder that the user has chosen, as a scan does: that may itself lie among
// tests or vendored code.
func folderWith(settings config.Settings, dir, top string) *folder {
	f := &folder{dir: dir, top: top, settings: settings, drift: twins.NewScope(settings, dir, top)}
	settings.Similar.Include, settings.Similar.Exclude = nil, nil
	f.copies = source.ForCopies(settings)
	return f
}

// sameRules reports whether two folders make the same of the same files.
func (f *folder) sameRules(other *folder) bool {
	a, b := &f.settings, &other.settings
	sameDrift := a.Drift.Enabled == b.Drift.Enabled && slices.Equal(a.Drift.Exclude, b.Drift.Exclude)
	return f.top == other.top && sameDrift && reflect.DeepEqual(a.Similar, b.Similar)
}

func (f *folder) useByPath(path string) use {
	s, name := &f.settings, Relative(f.dir, path)
	included := len(s.Similar.Include) == 0 || f.matches(s.Similar.Include, path)
	return use{
		copies: s.Similar.Enabled && included && f.copies.ByPath(name) == "" && !f.matches(s.Similar.Exclude, path),
		drift:  s.Drift.Enabled && f.drift.Covers(name) && !f.isIgnored(path),
	}
}

// passesOver reports whether a folder below holds nothing that a search covers.
func (f *folder) passesOver(dir string) bool {
	name := Relative(f.dir, dir)
	return (f.copies.SkipsFolder(name) || f.matches(f.settings.Similar.Exclude, dir)) && f.drift.SkipsFolder(name)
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
