package server

import (
	"os"
	"strings"
	"testing"
)

func TestOnlyAnOpenFolderIsIndexed(t *testing.T) {
	p := twinProject(t)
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

func TestEachFolderUsesItsOwnThresholds(t *testing.T) {
	t.Parallel()
	near := strings.Replace(refunds(), "continue", "break", 1)
	p := newProject(t, "lax/a.go", orders(), "strict/b.go", near)
	project{t, p.path("lax")}.commit()
	project{t, p.path("strict")}.commit()
	lax, strict := object{"uri": p.uri("lax"), "name": "lax"}, object{"uri": p.uri("strict"), "name": "strict"}
	for _, folders := range [][]object{{lax, strict}, {strict, lax}} {
		p.write("strict/.kindred.toml", "")
		e := p.edit(object{"workspaceFolders": folders})
		e.open("strict/b.go")
		for _, setting := range []string{"threshold = 0.999", "min-lines = 30", "underline = []"} {
			p.write("strict/.kindred.toml", "")
			e.sees("strict/b.go", "similar 3")
			p.write("strict/.kindred.toml", "[similar]\n"+setting)
			e.sees("strict/b.go")
			e.close("strict/b.go")
			e.open("lax/a.go")
			e.sees("lax/a.go", "similar 3")
			p.write("strict/b.go", "package shop\n")
			e.sees("lax/a.go")
			p.write("strict/b.go", near)
			e.sees("lax/a.go", "similar 3")
			if got := e.raw("kindred/families", nil); strings.Count(got, `"members"`) != 1 {
				t.Errorf("with %s, the families are %s", setting, got)
			}
			e.close("lax/a.go")
			e.open("strict/b.go")
		}

		p.write("strict/.kindred.toml", "[drift]\nthreshold = 0.999")
		e.sees("strict/b.go", "similar 3")
		e.open("lax/a.go")
		e.replace("lax/a.go", before, after)
		e.sees("lax/a.go", "similar 3", "drift 12")
		e.replace("lax/a.go", after, before)
		e.replace("strict/b.go", "input.Text()", "strings.TrimSpace(input.Text())")
		e.sees("strict/b.go", "similar 3")
		p.write("strict/.kindred.toml", "")
		e.sees("strict/b.go", "similar 3", "drift 12")
		e.quit()
	}
}
