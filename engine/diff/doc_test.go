package diff

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

// The texts of the package's documentation.
const (
	docOld = `@cached
def load(path):
    return read(path, encoding="utf-8")
def check(config):
    assert config.port > 0
    assert config.host
def serve(config, verbose=False):
    """Answer requests until interrupted."""
    server = Server(config.port)
    server.timeout = 30
    server.start()

    server.wait()
`
	docNew = `@cached
def find(name):
    return index[name]
@cached
def load(path):
    return read(path, encoding="utf-8")
def serve(config, verbose=False):
    """Answer requests until interrupted."""
    server = Server(config.ports)
    server.timeout = 60
    server.start(verbose)

    log("up")
def check(config):
    assert config.port > 0
    assert config.host
`
)

// lineNumbers words the edits of a file, with lines counted from 1.
func lineNumbers(f *File) string {
	var parts []string
	for _, edit := range f.Edits {
		part := ""
		for side, r := range []Range{edit.Old, edit.New} {
			if r.Count > 0 {
				part += fmt.Sprintf("%c%d..%d", "-+"[side], r.Line+1, r.Line+r.Count)
			}
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func TestStagesOfTheDocumentedExample(t *testing.T) {
	f := &File{Old: []byte(docOld), New: []byte(docNew)}
	check := func(stage, want string) {
		t.Helper()
		if got := lineNumbers(f); got != want {
			t.Errorf("after %s: %s, want %s", stage, got, want)
		}
	}
	head, tail := commonEnds(f.Old, f.New)
	if head != len("@cached\n") || tail != 0 {
		t.Fatalf("the common ends have %d and %d bytes", head, tail)
	}
	var a aligner
	var options Options
	f.Edits, _ = a.align(f, Range{1, 0, head, len(f.Old)}, Range{1, 0, head, len(f.New)}, &options)
	check("align", "+2..4 -4..6 -9..11+9..11 -13..13+13..16")
	f.slide(&options)
	check("slide", "+1..3 -4..6 -9..11+9..11 -13..13+13..16")
	f.fold(&options)
	check("fold", "+1..3 -4..6 -9..13+9..16")
}

// The texts are those of the package's documentation.
func ExampleExplain() {
	f := Compare([]byte(docOld), []byte(docNew), Options{})
	for _, move := range Explain([]*File{f}) {
		fmt.Printf("%d lines moved from line %d to line %d\n", move.From.Count, move.From.Line+1, move.To.Line+1)
	}
	for _, edit := range f.Edits {
		for k, line := range edit.Inserted {
			if line.Change == Edited {
				span := line.Spans[0]
				fmt.Printf("line %d became line %d: %s[%s]%s\n", line.Partner.Line+1, edit.New.Line+k+1,
					bytes.TrimLeft(line.Text[:span.Start], " "), line.Text[span.Start:span.End], line.Text[span.End:])
			}
		}
	}
	// Output:
	// 3 lines moved from line 4 to line 14
	// line 9 became line 9: server = Server(config.port[s])
	// line 10 became line 10: server.timeout = [60]
	// line 11 became line 11: server.start([verbose])
}
