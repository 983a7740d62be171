package diffcmd

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/view"
)

// gatherConflicts reads the sides of the unmerged pairs, for a view to begin with. Their names count from folder.
func (j *job) gatherConflicts(repo *git.Repo, pairs []change.Pair, folder string, textconv bool) error {
	isUnmerged := func(p change.Pair) bool { return p.Status == change.Unmerged }
	if !j.drawsView() || j.stat && !j.statAndDiff || !slices.ContainsFunc(pairs, isUnmerged) {
		return nil
	}
	unmerged, err := repo.Unmerged()
	if err != nil {
		return err
	}
	for i := range pairs {
		pair := &pairs[i]
		stages := unmerged[folder+pair.Name()]
		if stages == nil {
			continue
		}
		if pair.Note == "" && pair.Old.ID != "" && !pair.SameBytes() {
			pair.Note = "the work tree against ours"
		}
		sides, err := change.ConflictSides(repo, stages, j.options, textconv)
		if err != nil {
			return err
		}
		nameFrom(folder, sides)
		j.conflicts = append(j.conflicts, sides)
	}
	return nil
}

// nameFrom makes the names of pairs count from a folder that they are all in.
func nameFrom(folder string, pairs []change.Pair) {
	for i := range pairs {
		pairs[i].Rename(func(name string) string { return strings.TrimPrefix(name, folder) })
	}
}

// drawSides draws the sides of one conflict, with an empty line after each.
func (j *job) drawSides(w io.Writer, sides []change.Pair, look terminal.Options) error {
	for _, set := range change.CompareSides(sides, j.options) {
		if err := draw(w, view.Of(set, view.Policy{}), j.chosenFormat(), look); err != nil {
			return err
		}
		if _, err := io.WriteString(w, "\n"); err != nil {
			return err
		}
	}
	return nil
}

// A conflictIndex is the unmerged files of the repository that the pager runs in. It is read on first use.
type conflictIndex struct {
	repo  *git.Repo
	files map[string]*git.Stages
}

// find returns nil if there is no such file: a patch can come from anywhere.
func (x *conflictIndex) find(name string) *git.Stages {
	if x.files == nil {
		x.files = map[string]*git.Stages{}
		if repo, err := git.Open(context.Background(), "."); err == nil {
			x.repo = repo
			x.files, _ = repo.Unmerged() // Without them, the markers in the patch serve.
		}
	}
	return x.files[name]
}

// sidesOf returns the sides of the conflict that an item tells of, if any: from git's stages where those are the
// ones that the patch was made of, and else from its markers.
func (r *redrawer) sidesOf(item patch.Item) []change.Pair {
	if item.File == nil {
		name, ok := patch.UnmergedPath(item.Raw)
		if !ok {
			return nil
		}
		return r.readSides(r.index.find(name))
	}
	ours, theirs, ok := item.File.Unmerged()
	if !ok {
		return nil
	}
	pair := item.File.Pair()
	stages := r.index.find(pair.Name())
	if stages != nil && strings.HasPrefix(stages.Ours.ID, ours) && strings.HasPrefix(stages.Theirs.ID, theirs) {
		if sides := r.readSides(stages); sides != nil {
			return sides
		}
	}
	return item.File.Sides()
}

func (r *redrawer) readSides(stages *git.Stages) []change.Pair {
	if stages == nil {
		return nil
	}
	sides, err := change.ConflictSides(r.index.repo, stages, r.options, true)
	if err != nil {
		return nil // Git's own lines for the file follow in any case.
	}
	return sides
}
