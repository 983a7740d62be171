package server

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/kindred-diff/kindred/internal/cache"
	"github.com/kindred-diff/kindred/internal/workspace"
)

func TestTheCacheChangesNoAnswer(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("KINDRED_NO_CACHE", "")
	p := newProject(t, "a.go", orders(), "sub/b.go", refunds())
	start := func() string {
		e := p.editWith(nil, workspace.Options{Cache: true})
		defer e.quit()
		e.open("a.go")
		e.settle()
		e.replace("a.go", before, after)
		e.sees("a.go", "similar 3", "drift 12")
		return e.shown("a.go")
	}
	pack := func() (string, os.FileInfo) {
		paths, _ := filepath.Glob(filepath.Join(cache.Folder(), "start-*"))
		if len(paths) != 1 {
			t.Fatalf("want one pack, got %q", paths)
		}
		info, err := os.Stat(paths[0])
		if err != nil {
			t.Fatal(err)
		}
		return paths[0], info
	}

	cold := start()
	path, written := pack()
	if warm := start(); warm != cold {
		t.Errorf("from the cache:\n%s\nwithout:\n%s", warm, cold)
	}
	if _, kept := pack(); !os.SameFile(written, kept) {
		t.Error("the second start parsed the files again")
	}

	if err := os.Truncate(path, written.Size()/2); err != nil {
		t.Fatal(err)
	}
	if torn := start(); torn != cold {
		t.Errorf("from a torn cache:\n%s\nwithout:\n%s", torn, cold)
	}

	p.write("sub/b.go", "\n\n"+refunds())
	moved := start()
	t.Setenv("KINDRED_NO_CACHE", "1")
	if want := start(); moved != want || moved == cold {
		t.Errorf("after the twin moved down:\n%s\nwant:\n%s", moved, want)
	}
}
