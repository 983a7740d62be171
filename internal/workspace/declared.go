package workspace

import (
	"cmp"
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/twins"
)

// declarations are those of one project, as the engine takes them: with paths that count from its top.
type declarations struct {
	drift.Declarations
	top string
}

func (d declarations) absolute(name string) string {
	return filepath.Join(d.top, filepath.FromSlash(name))
}

func (s *Snapshot) declarationsAt(top string, read func(path string) (before, after []byte)) declarations {
	d := declarations{top: top}
	d.Languages = s.disk.settingsOf(top).LanguagesFrom(top)
	d.Read = func(name string) (before, after []byte) { return read(d.absolute(name)) }
	return d
}

// textNow returns nil for what is no text file.
func (s *Snapshot) textNow(path string) (_, after []byte) {
	if content, err := s.Text(path); err == nil {
		after = append([]byte{}, content...)
	}
	return after, after
}

// checkDeclared returns the declared twins that the changes have missed, and the markers that are broken.
func (s *Snapshot) checkDeclared(pairs []change.Pair) (findings []drift.Finding, faults []drift.Fault) {
	byTop := map[string][]string{}
	for _, path := range twins.Declaring(pairs) {
		if top := s.disk.topOf(path); top != "" {
			byTop[top] = append(byTop[top], Relative(top, path))
		}
	}
	for _, top := range slices.Sorted(maps.Keys(byTop)) {
		d := s.declarationsAt(top, s.readerOf(pairs))
		found, broken := d.Check(byTop[top])
		for _, f := range found {
			for i := range f.Edits {
				e := &f.Edits[i]
				e.Changed.Path, e.Twin.Path = d.absolute(e.Changed.Path), d.absolute(e.Twin.Path)
			}
			f.Edit = f.Edits[0]
			findings = append(findings, f)
		}
		for _, fault := range broken {
			if fault.Path = d.absolute(fault.Path); fault.IsBroken {
				faults = append(faults, fault)
			}
		}
	}
	return findings, faults
}

// readerOf asks git only for the base of a target that drift does not follow.
func (s *Snapshot) readerOf(pairs []change.Pair) func(path string) (before, after []byte) {
	changed := map[string][]byte{}
	for _, p := range pairs {
		changed[p.Name()] = p.Old.Data
		if _, ok := changed[p.Old.Name]; !ok {
			changed[p.Old.Name] = p.Old.Data
		}
	}
	return func(path string) (before, after []byte) {
		_, after = s.textNow(path)
		if before, ok := changed[path]; ok {
			return before, after
		}
		if f := s.disk.files[path]; after == nil || f != nil && f.summary != nil {
			return after, after
		}
		s.w.targets.Store(path, true)
		_, after = s.textNow(path) // It may have changed before it was followed.
		if old := s.changedFrom(path); old.Err == nil && !old.Ignored {
			return old.Text, after
		}
		return after, after
	}
}

// Targets returns those of the region that has a marker on a line of a file.
func (s *Snapshot) Targets(path string, line int) []drift.Place {
	d := s.declarationsAt(cmp.Or(s.disk.topOf(path), filepath.Dir(path)), s.textNow)
	places := d.Targets(Relative(d.top, path), line)
	for i := range places {
		places[i].Path = d.absolute(places[i].Path)
	}
	return places
}

// Link returns, for each file, the markers that declare some places of one project to be twins.
func (s *Snapshot) Link(places []drift.Place) (map[string][]drift.Fix, error) {
	d := s.declarationsAt(s.disk.topOf(places[0].Path), s.textNow)
	places = slices.Clone(places)
	for i, p := range places {
		if d.top == "" || !filepath.IsAbs(p.Path) || s.disk.topOf(p.Path) != d.top {
			return nil, errors.New("the places are not in one project")
		}
		places[i].Path = Relative(d.top, p.Path)
	}
	found, err := d.Link(places)
	fixes := map[string][]drift.Fix{}
	for name, own := range found {
		fixes[d.absolute(name)] = own
	}
	return fixes, err
}
