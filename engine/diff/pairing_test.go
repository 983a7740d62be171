package diff

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A tracedLine remembers where it came from.
type tracedLine struct {
	text    string
	origin  int // -1 for a new line.
	touched bool
}

var (
	identifier = regexp.MustCompile(`\b[a-z][A-Za-z]{2,}\b`)
	arguments  = regexp.MustCompile(`\([^()]*\)`)
)

// editAtRandom renames, changes arguments, reorders and moves lines, adding and dropping others beside them.
func editAtRandom(r *rand.Rand, lines []tracedLine) []tracedLine {
	for n := range 1 + len(lines)/30 {
		at := r.IntN(len(lines) - 12)
		rewrite := func(count int, change func(string) string) {
			for i := at; i < at+count; i++ {
				if text := change(lines[i].text); text != lines[i].text {
					lines[i].text, lines[i].touched = text, true
				}
			}
		}
		rename := func(count int) {
			if names := identifier.FindAllString(lines[at].text, -1); names != nil {
				name := regexp.MustCompile(`\b` + names[r.IntN(len(names))] + `\b`)
				rewrite(count, func(s string) string { return name.ReplaceAllString(s, fmt.Sprint("renamed", n)) })
			}
		}
		switch r.IntN(5) {
		case 0:
			rename(12)
		case 1:
			rewrite(3, func(s string) string { return arguments.ReplaceAllString(s, fmt.Sprintf("(ctx, opt%d)", n)) })
		case 2:
			rename(3)
			lines[at], lines[at+2] = lines[at+2], lines[at]
		case 3:
			count := 1 + r.IntN(10)
			rename(count)
			block := slices.Clone(lines[at : at+count])
			lines = slices.Delete(lines, at, at+count)
			lines = slices.Insert(lines, r.IntN(len(lines)), block...)
		case 4:
			rename(4)
			lines[at+1] = tracedLine{text: fmt.Sprintf("\tlog.Printf(\"step %d\")\n", n), origin: -1}
			lines = slices.Insert(lines, at, tracedLine{text: fmt.Sprintf("\tcounter%d++\n", n), origin: -1})
		}
	}
	return lines
}

// TestPairingOnRealFiles edits sources of the Go installation. Run it with -v for the figure.
func TestPairingOnRealFiles(t *testing.T) {
	goroot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(goroot)), "src", "net", "http", "*.go"))
	r := rand.New(rand.NewPCG(1, 1))
	edited, found := 0, 0
	for _, path := range paths {
		before, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var lines []tracedLine
		for line := range strings.Lines(string(before)) {
			lines = append(lines, tracedLine{text: line, origin: len(lines)})
		}
		if len(lines) < 100 || len(lines) > 3000 {
			continue
		}
		lines = editAtRandom(r, lines)
		var after bytes.Buffer
		for _, line := range lines {
			after.WriteString(line.text)
		}
		f := Compare(before, after.Bytes(), Options{})
		Explain([]*File{f})
		for _, edit := range f.Edits {
			for k, line := range edit.Inserted {
				truth := lines[edit.New.Line+k]
				if truth.origin >= 0 && (truth.touched || sizeOf(line.Text) >= seedSize) {
					edited++
					found += int(count(line.Change != Whole && line.Partner.Line == truth.origin))
				}
			}
		}
	}
	t.Logf("%d of %d edited or moved lines found their partner", found, edited)
	if edited < 1000 || 10*found < 9*edited {
		t.Errorf("want 90%% of at least 1000")
	}
}
