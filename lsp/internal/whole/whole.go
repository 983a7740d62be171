// Package whole works out the change of all the workspace: its files, what it left behind, and what is read of it.
package whole

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/view"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// A Change is that of all the workspace at one moment. It is not changed once it is made, so a keystroke can use the
// last one and need not wait for the next. The zero Change has nothing.
type Change struct {
	Of    *workspace.Snapshot
	Parts []*Part
	Files map[string]File   // By path.
	Signs map[string][]Sign // By path.
}

// Doubts say what may have changed without the snapshot's knowing.
type Doubts struct {
	Review bool // It was written to.
	Git    bool // For one who is about to list or to write, and must not act on what has not been heard of yet.
}

// A Part is the change of one root.
type Part struct {
	workspace.Root
	Options  change.Options
	View     *view.View
	Unsaved  map[string]bool // By path.
	Facts    behind.Facts
	Problems []error
	reading

	settings     config.Settings
	saved        []change.Pair  // As on disk.
	savedProblem error          // The one of the problems that came with saved.
	pairs        []change.Pair  // With the unsaved buffers.
	review       *review.Review // Set if the reading was made for this part. Only one who asked git anew may use it.
	memory
}

// A memory is what spares the next part the work that this one has done.
type memory struct {
	comparer change.Comparer
	behind   behind.Memory
}

// A File is a changed one.
type File struct {
	*view.File
	Part *Part
}

// Next returns the change at a later snapshot. It takes from c what cannot have changed.
func (c *Change) Next(ctx context.Context, s *workspace.Snapshot, doubts Doubts) (*Change, error) {
	next := &Change{Of: s, Files: map[string]File{}}
	isSameDisk := c.Of != nil && s.HasSameDisk(c.Of) && !doubts.Review
	for _, root := range s.Roots() {
		if doubts.Git {
			root = root.Fresh()
		}
		last := new(Part)
		if i := slices.IndexFunc(c.Parts, func(p *Part) bool { return p.Dir == root.Dir }); i >= 0 {
			last = c.Parts[i]
		}
		p := readPart(ctx, s, root, last, isSameDisk && last.View != nil, doubts.Git)
		next.Parts = append(next.Parts, p)
		for _, f := range p.View.Changed {
			next.Files[p.Path(f.Name())] = File{f, p}
		}
	}
	next.Signs = signsOf(next.Parts)
	return next, ctx.Err()
}

// readPart takes from the last part what cannot have changed.
func readPart(
	ctx context.Context, s *workspace.Snapshot, root workspace.Root, last *Part, isSameDisk, askGit bool,
) *Part {
	p := &Part{Root: root, settings: s.SettingsOf(root.Dir), saved: last.saved, savedProblem: last.savedProblem}
	p.memory = last.memory
	p.Options = change.OptionsFrom(p.settings.Diff)
	p.Options.ByCell = false // An editor has the text of a notebook, and counts its lines.
	p.Options.Only = func(name string) bool { return s.Holds(root, root.Path(name)) }
	if !isSameDisk || askGit {
		p.saved, p.savedProblem = s.Saved(root, p.Options)
	}
	p.note(p.savedProblem)
	var err error
	p.pairs, p.Unsaved, err = s.WithUnsaved(root, p.saved)
	p.note(err)
	hasSameSettings := last.View != nil && reflect.DeepEqual(p.settings, last.settings)
	isSame := hasSameSettings && slices.EqualFunc(p.pairs, last.pairs, isSamePair)
	if isSame {
		p.View, p.Facts = last.View, last.Facts
	} else {
		policy := view.Policy{Fold: p.settings.Diff.Fold, InReadingOrder: true}
		p.View = view.Of(p.comparer.Compare(slices.Clone(p.pairs), p.Options), policy)
	}
	if isSame && isSameDisk && !askGit {
		p.reading, p.Problems = last.reading, last.Problems
		return p
	}
	if !isSame || !isSameDisk {
		p.Facts, err = p.behind.Find(ctx, p.View, s.Tree(root.Dir))
		p.note(err)
	}
	if p.Repo != nil && p.Base != base.Index && review.HasAny(p.Repo) {
		var known reading
		if isSame {
			known = last.reading
		}
		p.note(p.readReview(known))
	}
	return p
}

func (p *Part) note(problem error) {
	if problem != nil {
		p.Problems = append(p.Problems, problem)
	}
}

func isSamePair(a, b change.Pair) bool {
	hasSameError := fmt.Sprint(a.Err) == fmt.Sprint(b.Err)
	a.Err, b.Err = nil, nil
	return hasSameError && a.Equal(&b)
}

// PartOf returns the part that a path belongs to, or nil.
func (c *Change) PartOf(path string) *Part {
	for _, p := range c.Parts {
		if c.Of.Holds(p.Root, path) {
			return p
		}
	}
	return nil
}

// Besides returns the changed files other than one.
func (c *Change) Besides(path string) (others []*view.File) {
	for other, f := range c.Files {
		if other != path {
			others = append(others, f.File)
		}
	}
	return others
}

// PartnersOf returns the other files that code has moved to or from, as they were at the last pause.
func (c *Change) PartnersOf(path string) (partners []*view.File) {
	own, isChanged := c.Files[path]
	if !isChanged {
		return nil
	}
	v := own.View()
	for _, move := range v.Moves {
		from, to := v.FileAt(move.From), v.FileAt(move.To)
		for _, ends := range [...][2]*view.File{{from, to}, {to, from}} {
			if ends[0] == own.File && ends[1] != own.File && !slices.Contains(partners, ends[1]) {
				partners = append(partners, ends[1])
			}
		}
	}
	return partners
}
