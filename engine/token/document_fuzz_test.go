package token

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// Sections tile a document and know their lines, and a notebook's lines lead, in order, to lines of its file.
func FuzzDocument(f *testing.F) {
	for _, seed := range []string{
		"<!-- <script>a</script> -->\n<script lang=\"ts\">\nlet a = 1\n</script>\n<a b='>'>\n<style>\na { b: c }</style><!--",
		"<!-- a\n<!-- b\n<script type=module>`${a}`</script><script",
		`{"cells": [{"cell_type": "code", "metadata": {"source": 1}, "source": ["a\n",` + "\n" + `"b"]}, {"cell_type": "raw", "source": "c"}, {}]}`,
		`{"cells": [{"cell_type": "code", "Source": "a"}], "metadata": {"kernelspec": {"language": "vue"}}}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		for _, name := range []string{"a.vue", "a.html", "a.ipynb"} {
			language := ForFile(name, nil)
			d := language.Read(src)
			end := int32(0)
			for _, s := range d.Sections {
				if s.Start != end || s.End < s.Start || s.Line != lang.CountLines(d.Src[:s.Start]) {
					t.Fatalf("%s: the section %+v follows byte %d", name, s, end)
				}
				end = s.End
				checkUnits(t, s.Language, s.Tokens(nil, d.Src), d.Src)
			}
			lines := lang.CountLines(src)
			if int(end) != len(d.Src) || !slices.IsSorted(d.Lines) || len(d.Lines) > 0 && d.Lines[len(d.Lines)-1] > lines {
				t.Fatalf("%s: the sections end at %d of %d, with the lines %v", name, end, len(d.Src), d.Lines)
			}
			if all, _ := d.Excerpt(0, int(lines)+1); !bytes.Equal(all, d.Src) {
				t.Fatalf("%s: all lines are %q, not %q", name, all, d.Src)
			}
			language.CommentAbove(src, int(lines)/2, "note")
		}
	})
}

// Whatever its cells hold, a notebook reads as its code and nothing else.
func FuzzNotebookKeepsItsCode(f *testing.F) {
	f.Add("a = 1\nb", `"source": ["a = 1\n", "b"]`)
	f.Add("\"\\\u2028", "")
	f.Fuzz(func(t *testing.T, code, prose string) {
		if !utf8.ValidString(code) || code == "" {
			return
		}
		type object = map[string]any
		src, err := json.MarshalIndent(object{"cells": []object{
			{"cell_type": "markdown", "source": prose},
			{"cell_type": "code", "outputs": []object{{"source": prose}}, "source": slices.Collect(strings.Lines(code))},
		}}, "", " ")
		if err != nil {
			t.Fatal(err)
		}
		d := ForFile("a.ipynb", nil).Read(src)
		if want := strings.TrimSuffix(code, "\n") + "\n\n"; string(d.Src) != want {
			t.Fatalf("got %q, want %q", d.Src, want)
		}
		fileLines := strings.Split(string(src), "\n")
		for i, line := range slices.Collect(strings.Lines(code)) {
			var stored string
			if err := json.Unmarshal([]byte(strings.TrimSuffix(fileLines[d.Lines[i]], ",")), &stored); err != nil || stored != line {
				t.Fatalf("%q is said to be on the line %q", line, fileLines[d.Lines[i]])
			}
		}
	})
}

func TestCellsThatCannotBeLocatedAreNotDropped(t *testing.T) {
	src := []byte(`{"cells": [{"cell_type": "code", "Source": "a = 1"}]}`)
	if d := ForFile("a.ipynb", nil).Read(src); !bytes.Equal(d.Src, src) {
		t.Errorf("read as %q", d.Src)
	}
}
