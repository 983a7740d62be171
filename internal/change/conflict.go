package change

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/tree"
)

// The statuses of the sides of a conflict. Only views for people have them.
const (
	Ours       Status = "ours against the base"
	Theirs     Status = "theirs against the base"
	OursTheirs Status = "theirs against ours" // Where there is no base.
)

// ConflictSides returns, read, each side of an unmerged file against the base.
func ConflictSides(repo *git.Repo, stages *git.Stages, options Options, textconv bool) ([]Pair, error) {
	base := tree.FromEntry(repo, stages.Base)
	ours, theirs := tree.FromEntry(repo, stages.Ours), tree.FromEntry(repo, stages.Theirs)
	pairs := []Pair{{Old: base, New: ours, Status: Ours}, {Old: base, New: theirs, Status: Theirs}}
	if !base.Exists() && ours.Exists() && theirs.Exists() {
		pairs = []Pair{{Old: ours, New: theirs, Status: OursTheirs, Note: "both sides added it"}}
	}
	pairs = slices.DeleteFunc(pairs, func(p Pair) bool { return p.Name() == "" })
	for i := range pairs {
		if p := &pairs[i]; !p.New.Exists() { // All its lines in red would only bury the other side's edit.
			*p = Pair{Old: Side{Name: p.Old.Name}, Status: p.Status, Note: "this side deleted it"}
		}
	}
	all := PointersTo(pairs)
	for _, s := range slotsOf(all, func(s *Side) bool { return s.Mode == tree.ModeSubmodule }) {
		s.Data = SubmoduleText(s.ID)
	}
	load(all, options.MaxFileSize)
	_, err := ApplyAttributes(repo, pairs, options, textconv)
	return pairs, err
}

// CompareSides explains each side of a conflict as a set of its own, since no code moves from one to the other. Of
// two whole files it keeps the hunks that meet a change of the other side, if there are any.
func CompareSides(sides []Pair, options Options) []*Set {
	files := make([]*File, len(sides))
	for i := range sides {
		files[i] = compare(sides[i], &options)
	}
	if len(files) == 2 && len(files[0].Parts) == 0 {
		ours, theirs := files[0].hunksMeeting(files[1]), files[1].hunksMeeting(files[0])
		if len(ours) > 0 && len(theirs) > 0 {
			files[0].keepOnly(ours)
			files[1].keepOnly(theirs)
		}
	}
	sets := make([]*Set, len(files))
	for i, f := range files {
		sets[i] = explain([]*File{f}, &options)
	}
	return sets
}

// hunksMeeting returns the hunks that overlap or touch, in the base, one of the other side's.
func (f *File) hunksMeeting(other *File) (meeting []diff.Hunk) {
	others := other.Hunks
	for _, hunk := range f.Hunks {
		for len(others) > 0 && spanOf(others[0].Old).end < hunk.Old.Line {
			others = others[1:]
		}
		if len(others) > 0 && others[0].Old.Line <= spanOf(hunk.Old).end {
			meeting = append(meeting, hunk)
		}
	}
	return meeting
}

func (f *File) keepOnly(hunks []diff.Hunk) {
	if left := len(f.Hunks) - len(hunks); left > 0 {
		f.note("left out: %s where the other side changed nothing", text.Count(left, "hunk", "hunks"))
		f.Hunks = hunks
		f.dropHiddenEdits()
	}
}
