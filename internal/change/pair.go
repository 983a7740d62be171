// Package change turns two trees into pairs of files, the one source of both diffs and drift.
//
// [Between] pairs any two trees, and [FromGit] lets git pair two of its own; a [Pair] can as well be filled in by
// hand. [Compare] decodes and explains pairs for a reader, as a [Set]. Package twins makes them the input of a search
// for missed twins.
package change

import (
	"bytes"
	"cmp"
	"regexp"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

// A Side is the old or the new version of a file. The zero Side is a file that does not exist.
type Side = tree.File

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
	// OldBlob is the id, perhaps shortened, that the patch of those parts gives for the old file.
	OldBlob string
	// Content is what git's attributes say of the bytes.
	Content Content
	// IsConverted says that the sides hold what a program made of the files, and not their bytes.
	IsConverted bool
	// IsAside says that the pair is not to be shown. It is there for the code that moved between it and the others.
	IsAside bool
	// Err is what went wrong with it. Its Status is Unreadable if it could not be compared at all.
	Err error

	generated [2]git.Switch // The attribute linguist-generated of each side.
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
	SkipGenerated    bool     // [Compare] does not explain generated files, so no code counts as moved to one.
	ByCell           bool     // Notebooks are compared by their sections, unless Text is set.
	// Only, if set, narrows what Include and Exclude select from git's listings.
	Only      func(name string) bool
	Untracked bool // A diff with the work tree takes in the files that git does not track.
	NoRenames bool
	Languages *token.Mapping // For the names of the pairs. May be nil.

	IgnoreMatching   []*regexp.Regexp // Edits of lines that all match one of these are left out.
	FunctionContext  bool             // A hunk takes in the whole functions that it changes.
	InterHunkContext int              // Hunks are joined over up to this many lines.
}

// OptionsFrom returns the options that settings ask for.
func OptionsFrom(settings config.Diff) Options {
	return Options{
		Options:     settings.Options(),
		Context:     settings.Context,
		ByCell:      true,
		MaxFileSize: settings.MaxFileSize,
		Languages:   settings.Languages(),
	}
}

// Selects reports whether the options take in a path.
func (o *Options) Selects(name string) bool {
	return config.Selects(o.Include, o.Exclude, name) && (o.Only == nil || o.Only(name))
}

// Name returns the file's newest name.
func (p *Pair) Name() string {
	return cmp.Or(p.New.Name, p.Old.Name)
}

// Sides returns the old side and the new.
func (p *Pair) Sides() [2]*Side {
	return [...]*Side{&p.Old, &p.New}
}

// Rename replaces the name of each side that exists.
func (p *Pair) Rename(newName func(name string) string) {
	for _, side := range p.Sides() {
		if side.Exists() {
			side.Name = newName(side.Name)
		}
	}
}

// Is reports whether the pair has a status, be it set or told by its sides.
func (p *Pair) Is(status Status) bool {
	return p.status() == status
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
	p.Status, p.Err = Unreadable, err
	p.Old.Data, p.New.Data = nil, nil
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
