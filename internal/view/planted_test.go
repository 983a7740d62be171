package view_test

import (
	"math/rand/v2"
	"path"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kindred-diff/kindred/internal/view"
)

// editMarks makes an edit, near an offset, of the kinds that formatters and writers of comments make. Most mean
// something where they land.
func editMarks(r *rand.Rand, src string, at int) string {
	next := func(marks string) int {
		if n := strings.IndexAny(src[at:], marks); n >= 0 {
			return at + n
		}
		return len(src) - 1
	}
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	lineEnd := next("\n")
	switch r.IntN(9) {
	case 0:
		i := next(pick(",", ";", "|", `\`))
		return src[:i] + src[i+1:]
	case 1:
		i := next(")]}>\n")
		return src[:i] + pick(",", ";", ",\n", " \\\n") + src[i:]
	case 2:
		quote := pick(`"`, "'")
		return src[:at] + strings.Replace(src[at:], quote, strings.Trim(`"'`, quote), 2)
	case 3:
		pair := pick("()", "()", "{}")
		return src[:at] + strings.Replace(strings.Replace(src[at:], pair[:1], "", 1), pair[1:], "", 1)
	case 4:
		from := next(" ")
		at = min(from+1, len(src)-1)
		to := next(pick(";\n", " ,)\n"))
		return src[:at] + pick("(", "(\n") + src[at:to] + ")" + src[to:]
	case 5:
		i := next("abcdefgh")
		return src[:i] + "z" + src[i:]
	case 6:
		return src[:lineEnd] + pick(" ", "\n") + pick("// z", "# z", "/* z */", "/* z\n*/", "") + src[lineEnd:]
	case 7:
		return src[:strings.LastIndexByte(src[:at], '\n')+1] + src[lineEnd+1:]
	}
	return src[:lineEnd] + "\n" + src[lineEnd:]
}

func plantEdit(r *rand.Rand, src string) string {
	at := r.IntN(len(src))
	for range 1 + r.IntN(2) {
		edit := []func(*rand.Rand, string, int) string{editSpace, editMarks}[r.IntN(2)]
		src = strings.TrimSuffix(edit(r, src, min(at+r.IntN(20), len(src)-1)), "\n") + "\n"
	}
	return src
}

// Run it with -v for the figures, and with KINDRED_CORPUS set to folders of code for real files in place of samples.
func TestNoEditWithMeaningIsHidden(t *testing.T) {
	samples, err := txtar.ParseFile("testdata/samples.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, sample := range samples.Files {
		extension := path.Ext(sample.Name)
		t.Run(extension[1:], func(t *testing.T) {
			t.Parallel()
			o := oracleFor(t, extension)
			sources, edits := []source{{sample.Name, string(sample.Data)}}, o.edits
			if len(corpus) > 0 {
				sources, edits = o.sources(t), max(o.edits/50, 8)
			}
			checkPlantedEdits(t, o, sources, edits*effort)
		})
	}
}

// checkPlantedEdits asks the oracle about each edit that is hidden, and about enough others to show that it can tell.
func checkPlantedEdits(t *testing.T, o oracle, sources []source, edits int) {
	const controls = 10
	r := rand.New(rand.NewPCG(3, uint64(effort)))
	var planted, hidden, told int
	for _, s := range sources {
		tree := o.tree(s.text)
		if tree == "" {
			t.Fatalf("%s does not parse", s.path)
		}
		var unseen []string
		for range edits {
			after := plantEdit(r, s.text)
			if after == s.text {
				continue
			}
			planted++
			texts := [...]string{s.text, after}
			first := r.IntN(2)
			if len(hiding(view.Layout|view.Comments, "a"+o.extension, texts[first], texts[1-first]).Files) > 0 {
				if told < controls && o.tree(after) != tree {
					told++
				}
				continue
			}
			unseen = append(unseen, after)
		}
		hidden += len(unseen)
		for i, got := range o.treesOf(unseen) {
			after := unseen[i]
			// A last comma or semicolon is taken for optional also in a few places where it does not compile.
			marks := func(text string) int { return strings.Count(text, ",") + strings.Count(text, ";") }
			isStrayMark := got == "" && marks(after) > marks(s.text)
			if got != tree && !isStrayMark && !o.areFormattedAlike(s.text, after) {
				excerpt := hunksOf(pairOf("a", s.text, after))
				t.Errorf("%s: hid the edit (parses: %v) between\n%s\nand\n%s", s.path, got != "", excerpt.Old.Data, excerpt.New.Data)
			}
		}
	}
	t.Logf("%d files: %d edits planted, %d hidden", len(sources), planted, hidden)
	if told < controls || hidden < 2*controls {
		t.Errorf("the oracle told %d edits from the original; want %d, and twice as many hidden", told, controls)
	}
}
