// Package change models what differs between two files, folders or revisions.
//
// [Folders] and [FromGit] list pairs of files, and a [Pair] can as well be filled in by hand. [Compare] decodes and
// explains them for a reader, as a [Set].
package change

import (
	"bytes"
	"cmp"
	"path"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/config"
)

// The modes of git.
const (
	ModeFile       = "100644"
	modeExecutable = "100755"
	modeLink       = "120000"
	modeSubmodule  = "160000"
)

// A Side is one version of a file. The zero Side is a file that does not exist.
type Side struct {
	Name string // As it is shown.
	Path string // Where it is on disk, if it is.
	Mode string // As git writes it; empty where modes play no part.
	ID   string // Of its git object, if known.
	Data []byte // For a symbolic link, its target.

	unread bool // Data and Mode are still to be read from Path.
}

// Exists reports whether there is a file on this side.
func (s *Side) Exists() bool {
	return s.Name != ""
}

// IsFile reports whether the side is a regular file.
func (s *Side) IsFile() bool {
	return s.Exists() && s.Mode != modeLink && s.Mode != modeSubmodule
}

// A Status says what happened to a file.
type Status string

// The statuses, as JSON has them.
const (
	Modified   Status = "modified"
	Added      Status = "added"
	Deleted    Status = "deleted"
	Renamed    Status = "renamed"
	Copied     Status = "copied"
	Unmerged   Status = "unmerged"
	Unreadable Status = "unreadable"
)

// A Pair is two versions of a file.
type Pair struct {
	Old, New Side
	// Status is set by hand only where the sides do not tell it: Renamed, Copied or Unmerged.
	Status Status
	// Note is something to say of the pair that its bytes do not. A pair with a note is shown even if they are equal.
	Note string
	// Parts, if any, say that the sides hold only these stretches of the files, one after the other.
	Parts []Part
	// Err is what went wrong with it. Its Status is Unreadable if it could not be compared at all.
	Err error
}

// A Part is the stretch of two files that one hunk of a patch holds. Lines count from 0.
type Part struct {
	OldLine, OldCount int
	NewLine, NewCount int
	Heading           []byte
}

// Options are the choices of a comparison.
type Options struct {
	diff.Options
	Context          int
	MaxFileSize      config.Size
	Text             bool     // Files with NUL bytes are compared as text too.
	Include, Exclude []string // Globs, for listings.
	NoRenames        bool
}

// OptionsFrom returns the options that settings ask for.
func OptionsFrom(settings config.Diff) Options {
	return Options{Options: settings.Options(), Context: settings.Context, MaxFileSize: settings.MaxFileSize}
}

// Name returns the file's newest name.
func (p *Pair) Name() string {
	return cmp.Or(p.New.Name, p.Old.Name)
}

func (p *Pair) status() Status {
	switch {
	case p.Status != "":
		return p.Status
	case !p.Old.Exists():
		return Added
	case !p.New.Exists():
		return Deleted
	}
	return Modified
}

func (p *Pair) fail(err error) {
	p.Status, p.Err, p.Old.Data, p.New.Data = Unreadable, err, nil, nil
}

// ModeChanged reports whether both sides have a mode, and not the same.
func (p *Pair) ModeChanged() bool {
	return p.Old.Mode != p.New.Mode && p.Old.Mode != "" && p.New.Mode != ""
}

// OnlyContentCounts reports whether the pair is unchanged if its bytes are.
func (p *Pair) OnlyContentCounts() bool {
	return p.status() == Modified && !p.ModeChanged()
}

// SameBytes reports whether the sides, which have been read, are equal.
func (p *Pair) SameBytes() bool {
	return bytes.Equal(p.Old.Data, p.New.Data)
}

// noteReplacements tells where a file gave way to a folder of its name, or a folder to a file.
func noteReplacements(pairs []Pair) {
	var oldFolders, newFolders = map[string]bool{}, map[string]bool{}
	addFolders := func(folders map[string]bool, name string) {
		for dir := path.Dir(name); !folders[dir]; dir = path.Dir(dir) {
			folders[dir] = true
		}
	}
	for i := range pairs {
		if p := &pairs[i]; p.Old.Name != p.New.Name {
			addFolders(oldFolders, p.Old.Name)
			addFolders(newFolders, p.New.Name)
		}
	}
	for i := range pairs {
		if p := &pairs[i]; newFolders[p.Old.Name] {
			p.Note = "a folder took the place of this file"
		} else if oldFolders[p.New.Name] {
			p.Note = "this file took the place of a folder"
		}
	}
}
