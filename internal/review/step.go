package review

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
)

// Unread returns what is left to read of one commit's pairs: their old sides get the edits that were read.
func (r *Review) Unread(commit []change.Pair) (left []change.Pair, err error) {
	names := map[string]bool{}
	for i := range commit {
		names[commit[i].Old.Name], names[commit[i].New.Name] = true, true
	}
	read, err := r.carryAll(r.state.Marks, func(path string) bool { return names[path] })
	for _, p := range commit {
		f := read[p.Name()]
		if f == nil || f.isOrphan || p.Err != nil {
			left = append(left, p)
			continue
		}
		if p.OnlyContentCounts() && p.New.IsFile() && bytes.IndexByte(p.New.Data, 0) < 0 {
			p.Old.Data, p.Old.ID = withSharedEdits(p.Old.Data, p.New.Data, f.Data), ""
		}
		if !sameFile(f.Side, p.New) && !isUnchanged(p) {
			left = append(left, p)
		}
	}
	return left, err
}

// withSharedEdits returns a text with those of the edits that lead to one version which also lead to another.
func withSharedEdits(base, one, other []byte) []byte {
	return withMatchedEdits(base, one, other, func(e, o diff.Edit) bool {
		return o.Old == e.Old && bytes.Equal(other[o.New.Start:o.New.End], one[e.New.Start:e.New.End])
	})
}
