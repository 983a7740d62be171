package workspace

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/dismissal"
)

// sifted are the findings of one round of drift.
type sifted struct {
	kept, dismissed []drift.Finding
	faults          []drift.Fault
	remarks         []error
}

func (d *disk) sift(findings []drift.Finding) (s sifted) {
	isInside := func(p drift.Place) bool { return d.folderOf(p.Path) != nil }
	for _, f := range findings {
		top, relative := d.fromTop(f)
		switch {
		case !f.Declared && isInside(f.Changed) != isInside(f.Twin): // A file outside is no twin of one inside.
		case d.dismissed[top].Has(dismissal.ID(relative)):
			s.dismissed = append(s.dismissed, f)
		default:
			s.kept = append(s.kept, f)
		}
	}
	return s
}

// topOf returns the top of a file's repository or, outside one, the root of its folder's settings. It may be "".
func (d *disk) topOf(path string) string {
	r, f := d.outside[filepath.Dir(path)], d.folderOf(path)
	if f != nil {
		r = d.repoIn(path)
	}
	switch {
	case r != nil:
		return r.Root
	case f != nil:
		return f.top
	}
	return ""
}

// tops returns all that topOf can, each before those that hold it.
func (d *disk) tops() []string {
	var tops []string
	for _, f := range d.folders {
		tops = append(tops, d.topOf(f.dir))
	}
	for _, r := range d.repos {
		tops = append(tops, r.Root)
	}
	for _, r := range d.outside {
		if r != nil {
			tops = append(tops, r.Root)
		}
	}
	slices.Sort(tops)
	slices.Reverse(tops)
	return slices.Compact(tops)
}

// roots makes drift tell a test by the same path as the command does, and not by the folders that a project lies in.
func (d *disk) roots() string {
	var roots []string
	for _, top := range d.tops() {
		roots = append(roots, strings.TrimSuffix(top, string(os.PathSeparator))+string(os.PathSeparator))
	}
	return strings.Join(roots, string(os.PathListSeparator))
}

// fromTop returns the folder whose list can have a finding, and the finding with the paths that it has from there.
func (d *disk) fromTop(f drift.Finding) (top string, _ drift.Finding) {
	top = d.topOf(f.Changed.Path)
	for _, path := range [...]*string{&f.Changed.Path, &f.Twin.Path} {
		if relative, err := filepath.Rel(top, *path); err == nil {
			*path = filepath.ToSlash(relative)
		}
	}
	return top, f
}

func (l *loader) readDismissed(follow func(string)) {
	l.dismissed, l.badLists = map[string]dismissal.List{}, nil
	for _, top := range l.tops() {
		l.triggers[filepath.Join(top, dismissal.FileName)] = true
		follow(top)
		list, err := dismissal.Load(top)
		l.dismissed[top] = list
		l.badLists = errors.Join(l.badLists, err)
	}
}

// DriftID returns the id that kindred drift gives a finding too.
func (s *Snapshot) DriftID(f drift.Finding) string {
	_, relative := s.disk.fromTop(f)
	return dismissal.ID(relative)
}

// CanDismiss reports whether a finding is in a project, which has a place for the list.
func (s *Snapshot) CanDismiss(f drift.Finding) bool {
	return s.disk.topOf(f.Changed.Path) != "" && filepath.IsAbs(f.Twin.Path)
}

// Dismiss puts a finding on its project's list, and has the list read again at once, even where the disk is polled.
func (s *Snapshot) Dismiss(f drift.Finding) error {
	if !s.CanDismiss(f) {
		return errors.New("the finding is in no repository and no folder of the workspace")
	}
	top, relative := s.disk.fromTop(f)
	if err := dismissal.Add(top, relative); err != nil {
		return err
	}
	s.w.ask(func(*request) {})
	return nil
}
