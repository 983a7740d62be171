package dismissal

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/kindred-diff/kindred/engine/drift"
)

func finding(fingerprint uint64, changed, twin string) drift.Finding {
	return drift.Finding{Edit: drift.Edit{Changed: drift.Place{Path: changed}, Twin: drift.Place{Path: twin}}, Fingerprint: fingerprint}
}

// addTo returns the file's text after one finding was added to it.
func addTo(t *testing.T, content string, f drift.Finding) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), FileName)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	failure := Add(filepath.Dir(path), f)
	after, err := os.ReadFile(path)
	if left, _ := os.ReadDir(filepath.Dir(path)); err != nil || len(left) != 1 {
		t.Fatalf("the folder has %v: %v", left, err)
	}
	return string(after), failure
}

// stored is from: printf '%016x\0a.go\0b.go' 1 | sha256sum.
const stored = "f5b2873d69eada18"

func TestIDsStayAsTheyAreStored(t *testing.T) {
	if got := ID(finding(1, "a.go", "b.go")); got != stored {
		t.Errorf("got %s", got)
	}
}

func TestAMergedListIsSortedAndKeepsWhatPeopleWrote(t *testing.T) {
	merged := "\uFEFF# Ours.\r\nversion 1\r\n# Legacy.\r\nffffffffffffffff x -> y  differs on purpose\r\n\r\n" +
		"# Ours.\r\nversion 1\r\n0000000000000000\r\n0000000000000000\r\n# The end."
	want := "# Ours.\nversion 1\n0000000000000000\n" + stored + " a.go -> b.go\n# Legacy.\nffffffffffffffff x -> y  differs on purpose\n# The end.\n"
	want = strings.ReplaceAll(want, "\n", "\r\n")
	if got, err := addTo(t, merged, finding(1, "a.go", "b.go")); err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAPathCannotAddALine(t *testing.T) {
	got, err := addTo(t, "", finding(1, "a\n0000000000000000 b", "c"))
	list, unreadable := Parse([]byte(got))
	if err != nil || unreadable != nil || len(list.entries) != 1 {
		t.Errorf("got %q, %v, %v", got, err, unreadable)
	}
}

func TestADamagedListIsNamedAndLeftAlone(t *testing.T) {
	for content, want := range map[string]string{
		"version 2\n":                 "line 1: this Kindred reads only version 1",
		stored + "\n":                 `line 1: "version 1" must come first`,
		"version 1\n0123\n":           "line 2: an entry must begin with an id",
		"version 1\n<<<<<<< HEAD\n":   "line 2: a merge conflict",
		"version 1\n\x00\x00\x00\n\n": "not a text file",
	} {
		got, err := addTo(t, content, finding(1, "a", "b"))
		if err == nil || !strings.Contains(err.Error(), FileName+": "+want) || got != content {
			t.Errorf("%q became %q, with the error %v", content, got, err)
		}
	}
}

func TestWritersAtOneTimeLoseNothing(t *testing.T) {
	top := t.TempDir()
	var findings []drift.Finding
	var writers sync.WaitGroup
	for fingerprint := range uint64(4) {
		f := finding(fingerprint, "a", "b")
		findings = append(findings, f)
		writers.Go(func() {
			if err := Add(top, f); err != nil {
				t.Error(err)
			}
		})
	}
	writers.Wait()
	list, err := Load(top)
	kept, dismissed := list.Sift(slices.Concat(findings, []drift.Finding{finding(0, "b", "a")}))
	if err != nil || len(kept) != 1 || len(dismissed) != len(findings) {
		t.Errorf("kept %v, dismissed %v: %v", kept, dismissed, err)
	}
}

func TestALinkIsNotWrittenThrough(t *testing.T) {
	top := t.TempDir()
	if err := os.Symlink("elsewhere", filepath.Join(top, FileName)); err != nil {
		t.Skip(err)
	}
	if err := Add(top, finding(1, "a", "b")); err == nil || !strings.Contains(err.Error(), "is a link") {
		t.Errorf("got %v", err)
	}
}
