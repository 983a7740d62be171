package diff

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/token"
)

func explainLine(before, after []byte) (deleted, inserted Line) {
	f := Compare(before, after, Options{})
	f.Language = (*token.Mapping)(nil).ForFile("bundle.js", nil)
	Explain([]*File{f})
	return f.Edits[0].Deleted[0], f.Edits[0].Inserted[0]
}

func TestAVeryLongLineHasJustItsChangesMarked(t *testing.T) {
	// The large insertion parts the lines for too long to compare their bytes.
	for _, insertion := range []string{"", strings.Repeat("added ", rejoinReach) + "last"} {
		var before, after []byte
		want := []string{}
		for i := range 20_000 {
			number := i
			if i%1000 == 7 {
				number++
				want = append(want, fmt.Sprint(number))
			}
			before = fmt.Appendf(before, "v%d=f(%d);", i%97, i)
			after = fmt.Appendf(after, "v%d=f(%d)", i%97, number)
			if i == 500 && insertion != "" {
				after = append(after, insertion...)
				want = append(want, insertion)
			}
			after = append(after, ';')
		}
		_, inserted := explainLine(before, after)
		var marked []string
		for _, span := range inserted.Spans {
			marked = append(marked, string(after[span.Start:span.End]))
		}
		if !slices.Equal(marked, want) {
			t.Errorf("with %d bytes inserted, marked %.40q", len(insertion), marked)
		}
	}
}

// unmarked returns the text outside the spans, without white space.
func unmarked(line Line) []byte {
	var text []byte
	at := 0
	for _, span := range line.Spans {
		text = append(text, line.Text[at:span.Start]...)
		at = span.End
	}
	return slices.DeleteFunc(append(text, line.Text[at:]...), isSpace)
}

func TestNoEditOfAVeryLongLineGoesUnmarked(t *testing.T) {
	scraps := []string{"alpha", "b", "é", "1.2.3", "0", ",", ";", "(", ")", `"`, "=", " "}
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 0))
		var before []byte
		for len(before) < 2*longLineSize {
			before = append(before, scraps[r.IntN(len(scraps))]...)
		}
		after := slices.Clone(before)
		for range 1 + r.IntN(30) {
			places := []int{0, len(after), r.IntN(len(after)), r.IntN(len(after)), r.IntN(len(after))}
			at := places[r.IntN(len(places))]
			after = slices.Replace(after, at, min(at+r.IntN(50), len(after)), []byte("x"+scraps[r.IntN(len(scraps))])...)
		}
		if _, likeness := differingStretches(before, after); likeness < longLineLikeness {
			t.Fatalf("seed %d: a few edits leave a likeness of %v", seed, likeness)
		}
		deleted, inserted := explainLine(before, after)
		if inserted.Change != Edited || !bytes.Equal(unmarked(deleted), unmarked(inserted)) {
			t.Errorf("seed %d: the unmarked text differs, or the change %d is no edit", seed, inserted.Change)
		}
	}
}

func TestASpaceInAVeryLongLineIsMarked(t *testing.T) {
	half := strings.Repeat("a=b(c);", longLineSize)
	_, inserted := explainLine([]byte(half+`s="x y";`+half), []byte(half+`s="x  y";`+half))
	want := []Span{{len(half) + 4, len(half) + 6}}
	if inserted.Change != Edited || !slices.Equal(inserted.Spans, want) {
		t.Errorf("change %d with spans %v, want an edit with %v", inserted.Change, inserted.Spans, want)
	}
}
