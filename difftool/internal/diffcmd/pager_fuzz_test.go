package diffcmd

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/view"
)

func readAll(t *testing.T, input []byte, limit int) (files []*patch.File) {
	var seen []byte
	for r := patch.NewReader(bytes.NewReader(input), limit); ; {
		item, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			t.Fatal(err)
		}
		if seen = append(seen, item.Raw...); item.File == nil {
			continue
		}
		files = append(files, item.File)
		filtered := terminal.AppendVerbatim(nil, item.File, terminal.Options{TabWidth: 4})
		if got, want := bytes.Count(filtered, []byte("\n")), bytes.Count(item.Raw[:len(item.Raw)-1], []byte("\n"))+1; got != want {
			t.Fatalf("the filter makes %d lines of the %d in %q", got, want, item.Raw)
		}
	}
	if !bytes.Equal(seen, input) {
		t.Fatalf("the items add up to %q, not %q", seen, input)
	}
	return files
}

// Whatever comes in, no byte is lost, the filter keeps the number of lines, and what is drawn is safe to show.
func FuzzReader(f *testing.F) {
	for _, seed := range []string{
		"commit 1\n\ndiff --git a/f.c b/f.c\nindex 1..2 100644\n--- a/f.c\n+++ b/f.c\n@@ -1,2 +1,2 @@ f()\n /* a\n-b\n+c\n@@ -9 +9,0 @@\n-d\n\\ No newline\n",
		"\x1b[1mdiff --git a/f b/g\x1b[m\n\x1b[1mrename from f\x1b[m\nrename to g\n--- a/f\n+++ b/g\n@@ -1 +1 @@\n\x1b[31m-a\x1b[m\r\n\x1b[32m+\x1b[m\ta\x1b[m\n",
		"diff --cc f\nindex 1,2..3\n--- a/f\n+++ b/f\n@@@ -1,1 -1,1 +1,1 @@@\n- a\n -b\n++c\n",
		"--- a\t2020\n+++ b\n@@ -1 +1 @@\n-\xef\xbb\xbf\n\\\n+\xff\xfe\n--- \n@@",
		"diff --git \"a/\\303\" \"b/\\303\"\nnew file mode 120000\n--- /dev/null\n+++ \"b/\\303\"\n@@ -0,0 +1 @@\n+x\n",
		"diff --git a/f b/f\nold mode 100644\nnew mode 120000\nBinary files a/f and b/f differ\n",
		"* commit 1\n|\\  \n| | diff --git a/f b/f\n| | --- a/f\n| | +++ b/f\n| * commit 2\n| | diff --git a/f b/f\n| | --- a/f\n| | +++ b/f\n| | @@ -1 +1 @@\n| | -a\n| | +b\n|/\n",
		"*   commit 1\n\x1b[31m|\x1b[m \x1b[32m|\x1b[m diff --cc f\n\x1b[31m|\x1b[m \x1b[32m|\x1b[m index 1,2..3\n",
		"diff --git a/f b/f\nremerge CONFLICT (content): Merge conflict in f\n more\nindex 1..2 100644\n--- a/f\n+++ b/f\n@@ -1,2 +1 @@\n-<<<<<<< a\n b\n",
		"diff --cc f\nindex 1,2..0000000\n--- a/f\n+++ b/f\n@@@ -1,1 -1,1 +1,7 @@@ g()\n++<<<<<<< a\n +b\n++||||||| c\n++d\n++=======\n+ e\n++>>>>>>> f\n",
		"* Unmerged path g\ndiff --cc f\nindex 1,2..0000000\n--- a/f\n+++ b/f\n@@@ -1,1 -1,1 +1,5 @@@\n++<<<<<<<\n +b\r\n++=======\n+ e\n++>>>>>>>\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		readAll(t, input, 40)
		var pairs []change.Pair
		var drawn bytes.Buffer
		for _, file := range readAll(t, input, 1<<20) {
			if pairs = append(pairs, file.Pair()); file.Parents > 1 {
				drawn.Write(terminal.AppendMerge(nil, file, terminal.Options{TabWidth: 4, Width: 30}))
				drawSides(t, &drawn, file)
			}
		}
		set := view.Build(pairs, change.Options{}, view.Policy{})
		err := errors.Join(terminal.Side(&drawn, set, terminal.Options{TabWidth: 4}),
			terminal.Inline(io.Discard, set, terminal.Options{TabWidth: 4, Width: 20, Palette: style.New(true, true, nil)}))
		if err != nil || bytes.ContainsAny(drawn.Bytes(), "\x1b\r\x00\u202e") {
			t.Fatalf("drew %q, %v", drawn.Bytes(), err)
		}
	})
}

// drawSides also checks that the parts of a conflict's sides have as many lines as they claim.
func drawSides(t *testing.T, w io.Writer, file *patch.File) {
	sides := file.Sides()
	for _, side := range sides {
		oldLines, newLines := 0, 0
		for _, part := range side.Parts {
			oldLines += part.OldCount
			newLines += part.NewCount
		}
		if oldLines != bytes.Count(side.Old.Data, []byte("\n")) || newLines != bytes.Count(side.New.Data, []byte("\n")) {
			t.Fatalf("the parts do not add up in %+v", side)
		}
	}
	for _, set := range change.CompareSides(sides, change.Options{}) {
		if err := terminal.Inline(w, view.Of(set, view.Policy{}), terminal.Options{TabWidth: 4, Width: 30}); err != nil {
			t.Fatal(err)
		}
	}
}

// A patch with full context, read back, gives both files and their names.
func FuzzRoundTrip(f *testing.F) {
	f.Add("name", "a\nb", "a\nc\n")
	f.Add("a b/\"é\"\n", "-- x\r\n\n", "\\ y\n\x1b[31m@@")
	f.Fuzz(func(t *testing.T, name, before, after string) {
		if name == "" || before == after {
			return
		}
		pairs := []change.Pair{{Old: change.Side{Name: name, Data: []byte(before)}, New: change.Side{Name: name, Data: []byte(after)}}}
		var written bytes.Buffer
		if _, err := patch.Write(&written, pairs, change.Options{Context: 1 << 20, Text: true}, patch.Style{Git: true}); err != nil {
			t.Fatal(err)
		}
		files := readAll(t, written.Bytes(), 1<<30)
		if len(files) != 1 {
			t.Fatalf("found %d files in %q", len(files), written.Bytes())
		}
		if got := files[0].Pair(); got.Old.Name != name || got.New.Name != name || string(got.Old.Data) != before || string(got.New.Data) != after {
			t.Fatalf("read %q as %+v", written.Bytes(), got)
		}
	})
}

func TestLongTextComesInPieces(t *testing.T) {
	item, err := patch.NewReader(strings.NewReader(strings.Repeat("x", 1<<20)), 1<<30).Next()
	if err != nil || len(item.Raw) > 64<<10 {
		t.Fatalf("held %d bytes, %v", len(item.Raw), err)
	}
}
