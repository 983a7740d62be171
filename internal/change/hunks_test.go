package change

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/kindred-diff/kindred/engine/diff"
)

func randomProgram(random *rand.Rand) (oldText, newText []byte) {
	line := func() string {
		formats := []string{"def f%d():\n", "    x = %d\n", "    x = %d\n", "    noise(%d)\n", "    noise(%d)\n", "# %d\n"}
		if random.IntN(8) == 0 {
			return "\n"
		}
		return fmt.Sprintf(formats[random.IntN(len(formats))], random.IntN(100))
	}
	for range random.IntN(50) {
		next, fate := line(), random.IntN(12)
		if fate != 0 {
			oldText = append(oldText, next...)
		}
		if fate != 1 {
			newText = append(newText, next...)
		}
	}
	return oldText, newText
}

// Whatever is ignored or widened, each hunk is true of both texts, and applying them all leaves only noise to differ.
func TestHunksHideOnlyWhatIsIgnored(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	noise := regexp.MustCompile(`(?m)^.*noise.*\n`)
	hidden := 0
	for range 3000 {
		oldText, newText := randomProgram(random)
		options := Options{
			Context: random.IntN(4), InterHunkContext: random.IntN(3), FunctionContext: random.IntN(2) == 0,
			IgnoreMatching: []*regexp.Regexp{regexp.MustCompile("noise")},
		}
		var patched []byte
		at := 0
		for _, hunk := range options.Hunks(diff.Compare(oldText, newText, options.Options), "f.py") {
			if hunk.Old.Start < at {
				t.Fatalf("hunks overlap in %q → %q with %+v", oldText, newText, options)
			}
			patched = append(patched, oldText[at:hunk.Old.Start]...)
			at = hunk.Old.Start
			start := len(patched)
			for _, edit := range hunk.Edits {
				patched = slices.Concat(patched, oldText[at:edit.Old.Start], newText[edit.New.Start:edit.New.End])
				at = edit.Old.End
			}
			patched = append(patched, oldText[at:hunk.Old.End]...)
			at = hunk.Old.End
			if !bytes.Equal(patched[start:], newText[hunk.New.Start:hunk.New.End]) {
				t.Fatalf("a hunk of %q → %q with %+v makes %q", oldText, newText, options, patched[start:])
			}
		}
		patched = append(patched, oldText[at:]...)
		if !bytes.Equal(noise.ReplaceAll(patched, nil), noise.ReplaceAll(newText, nil)) {
			t.Fatalf("%q → %q with %+v hides a change: %q", oldText, newText, options, patched)
		}
		if !bytes.Equal(patched, newText) {
			hidden++
		}
	}
	if hidden < 100 {
		t.Errorf("only %d cases had anything hidden", hidden)
	}
}
