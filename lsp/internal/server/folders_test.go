package server

import (
	"os"
	"testing"
)

func TestOnlyAnOpenFolderIsIndexed(t *testing.T) {
	p := twins(t)
	for name, c := range map[string]struct {
		params object
		files  int
	}{
		"Helix without a project": {object{"rootUri": nil, "rootPath": p.dir, "workspaceFolders": []any{}}, 0},
		"a null root":             {object{"rootUri": nil, "rootPath": p.dir}, 0},
		"no folders":              {object{"rootUri": absent{}, "rootPath": p.dir, "workspaceFolders": []any{}}, 0},
		"an old client":           {object{"rootUri": absent{}, "rootPath": p.dir}, 2},
		"a root and no folders":   {object{"workspaceFolders": []any{}}, 2},
	} {
		e := p.edit(c.params)
		e.open("a.go")
		if got := e.settle().Files; got != c.files {
			t.Errorf("%s: %d files are indexed, want %d", name, got, c.files)
		}
	}
}

func TestAHomeFolderIsNeverIndexed(t *testing.T) {
	p := newProject(t, "me/a.go", orders(), "me/b.go", refunds(), "me/project/c.go", orders()).commit()
	t.Setenv("HOME", p.path("me"))
	t.Setenv("USERPROFILE", p.path("me"))
	roots := []string{"me", ""}
	if os.Symlink("me", p.path("link")) == nil {
		roots = append(roots, "link")
	}
	for _, root := range roots {
		e := p.edit(object{"rootUri": p.uri(root)})
		e.open("me/a.go")
		e.hears("window/showMessage", "is not indexed, because it is your home folder")
		e.sees("me/a.go")
		e.open("me/b.go")
		e.sees("me/a.go", "similar 3")

		added := []object{{"uri": p.uri("me"), "name": "me"}, {"uri": p.uri("me/project"), "name": "project"}}
		e.conn.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": added, "removed": []any{}}})
		if got := e.settle().Files; got != 1 {
			t.Errorf("from %q: %d files are indexed, want only the project's", root, got)
		}
	}
}
