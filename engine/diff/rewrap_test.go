package diff

import "testing"

func TestCommentMarksAreNoPartOfARewrap(t *testing.T) {
	_, files := movesOf(
		"// Prices are in cents, and include the tax of the\n// country that the buyer lives in.\n",
		"// Prices are in cents,\n// and include the tax of the country\n// that the buyer lives in.\n")
	edit := files[0].Edits[0]
	for _, line := range append(edit.Deleted, edit.Inserted...) {
		if line.Change != Rewrapped || len(line.Spans) > 0 {
			t.Errorf("%q has change %d and the spans %v, want it re-wrapped with none", line.Text, line.Change, line.Spans)
		}
	}
}
