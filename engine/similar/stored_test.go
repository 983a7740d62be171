package similar

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// withoutEmptyLists makes no difference between an empty list and none.
func withoutEmptyLists(f *File) *File {
	if len(f.units) == 0 {
		f.units = nil
	}
	if len(f.lines) == 0 {
		f.lines = nil
	}
	return f
}

func TestAStoredFileComesBackTheSame(t *testing.T) {
	const script = "function total(items) {\n  let sum = base(items);\n  for (const item of items) {\n    sum += item.price * rate(item.kind);\n  }\n  return round(sum);\n}\n"
	texts := map[string]string{
		"empty.go": "", "data.csv": "1,2\n", "dir/caf\xe9.ini": "[a]\nb = c\nd = e f g\n",
		"a.vue":   "<template>\n<p>{{ total }}</p>\n<b>more</b>\n</template>\n<script>\n" + script + "</script>\n",
		"a.ipynb": `{"cells": [{"cell_type": "code", "source": [` + strings.Repeat("\n"+`"x = f(y) + g(z)\n",`, 5) + `"h(x)"]}]}`,
	}
	goroot, err := exec.Command("go", "env", "GOROOT").Output() // Under -trimpath, the test does not know it.
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(goroot)), "src", "text", "template", "*.go"))
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(data)
	}
	units := 0
	for path, text := range texts {
		want := withoutEmptyLists(Parse(path, []byte(text), Options{Threshold: 0.7, MinLines: 2, MinTokens: 10}))
		units += len(want.units)
		data, err := want.MarshalBinary()
		got := new(File)
		if err != nil || got.UnmarshalBinary(data) != nil || !reflect.DeepEqual(withoutEmptyLists(got), want) {
			t.Errorf("%s does not come back the same (%v)", path, err)
		}
		for end := 0; end < len(data); end += 1 + len(data)/50 {
			if new(File).UnmarshalBinary(data[:end]) == nil {
				t.Errorf("%s is read though cut at %d", path, end)
			}
		}
	}
	if units < 100 {
		t.Errorf("only %d units were tried", units)
	}
}
