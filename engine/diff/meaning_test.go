package diff

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/token"
)

var fuzzedLanguages = strings.Fields("go c c++ python javascript ruby elixir shell php sql lua haskell scala yaml makefile markdown " +
	"html vue css json toml dockerfile perl text txt")

// drawScraps returns two texts of marks that open and close things, the second a shuffled and respaced copy of the
// first.
func drawScraps(r *rand.Rand) (before, after []byte) {
	scraps := append(strings.Fields("name other total_price v1.2.3 1e if return \" ' ` \"\"\" ``` /* */ // # * - > | : , . \\ ( ) [ ] { } "+
		"<p> </p> <script> </script> <pre <<END END %w[ ~r/ => / f\" é"), " ", " ", " ", "\t", "\r", "\n", "\n", "\n", "\n  ", "\n    ", "\n\n")
	var pieces []string
	for range r.IntN(120) {
		pieces = append(pieces, scraps[r.IntN(len(scraps))])
	}
	before = []byte(strings.Join(pieces, ""))
	for range r.IntN(12) {
		pieces = slices.Insert(pieces, r.IntN(len(pieces)+1), scraps[len(scraps)-1-r.IntN(14)])
	}
	lines := strings.SplitAfter(strings.Join(pieces, ""), "\n")
	for range r.IntN(4) {
		i, j := r.IntN(len(lines)), r.IntN(len(lines))
		lines[i], lines[j] = lines[j], lines[i]
	}
	return before, []byte(strings.Join(lines, ""))
}

func FuzzExplainInALanguage(f *testing.F) {
	r := rand.New(rand.NewPCG(7, 7))
	for i := range 1500 {
		a, b := drawScraps(r)
		if i%3 == 0 {
			a, b = drawText(r), drawText(r)
		}
		f.Add(a, b, uint8(r.IntN(256)))
	}
	f.Fuzz(func(t *testing.T, a, b []byte, choice uint8) {
		files := []*File{CompareForReader(a, b, Options{}), CompareForReader(b, a, Options{})}
		for _, file := range files {
			file.Language = token.Named(fuzzedLanguages[int(choice)%len(fuzzedLanguages)])
			if choice >= 200 {
				file.Excerpts = []Hunk{{Old: Range{End: len(file.Old)}, New: Range{End: len(file.New)}}}
			}
		}
		Explain(files)
		for _, file := range files {
			check(t, file, Options{})
			for _, edit := range file.Edits {
				checkLines(t, edit.Deleted, func(p Place) []byte { return split(files[p.File].New)[p.Line] })
				checkLines(t, edit.Inserted, func(p Place) []byte { return split(files[p.File].Old)[p.Line] })
				for _, line := range slices.Concat(edit.Deleted, edit.Inserted) {
					if line.Change != Edited && len(line.Spans) > 0 {
						t.Fatalf("%q has marks, but is no edit", line.Text)
					}
				}
			}
		}
	})
}

func TestLinesThatStayInPlaceNeverCross(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	for range 3000 {
		a, b := drawText(r), drawText(r)
		// One edit of all the lines, as folding may leave it.
		f := &File{Old: a, New: b, Edits: []Edit{{Old: Range{Count: len(split(a)), End: len(a)}, New: Range{Count: len(split(b)), End: len(b)}}}}
		Explain([]*File{f})
		last := -1
		for _, line := range f.Edits[0].Deleted {
			if line.Change != Same || line.Displaced {
				continue
			}
			if line.Partner.Line <= last || !bytes.Equal(line.Text, f.Edits[0].Inserted[line.Partner.Line].Text) {
				t.Fatalf("%q to %q: %q is not in place", a, b, line.Text)
			}
			last = line.Partner.Line
		}
	}
}
