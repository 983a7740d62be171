package drift

import (
	"bytes"
	"strings"
	"testing"
)

// Whatever the markers, what is reported lies in its file, and a change that is none misses nothing.
func FuzzMarkers(f *testing.F) {
	names := []string{"a.py", "a.go", "a.md", "a.html", "a.vim", "a"}
	marked := func(leader, body, target string) []byte {
		text := "%IfChange(x)\n" + body + "\n%ThenChange(" + target + ")\n"
		return []byte(strings.ReplaceAll(text, "%", leader+" LINT."))
	}
	for i, leader := range []string{"#", "//", "<!--", "<!--", `"`, ";"} {
		list := "b:x,\n" + leader + " :x, //b"
		f.Add(marked(leader, "size = 1", list), marked(leader, "size = 2", list), marked(leader, "size = 1", ""), uint8(i))
	}
	f.Fuzz(func(t *testing.T, before, after, twin []byte, choice uint8) {
		name := names[int(choice)%len(names)]
		files := map[string][2][]byte{name: {before, after}, "b": {twin, twin}}
		d := Declarations{Read: func(path string) (_, _ []byte) { return files[path][0], files[path][1] }}
		findings, faults := d.Check([]string{name})
		if bytes.Equal(before, after) && len(findings) > 0 {
			t.Errorf("without an edit: %+v", findings)
		}
		linesOf := func(path string) int { return 1 + bytes.Count(files[path][1], []byte("\n")) }
		for _, fault := range faults {
			if fault.Line < 0 || fault.Line >= linesOf(fault.Path) {
				t.Errorf("%+v is outside its file", fault)
			}
		}
		for _, found := range findings {
			for _, at := range []Place{found.Changed, found.Twin} {
				if at.Line < 0 || at.Count < 0 || at.Line+at.Count > linesOf(at.Path) {
					t.Errorf("%+v is outside its file", at)
				}
			}
		}
		d.Targets(name, int(choice)%linesOf(name))
	})
}
