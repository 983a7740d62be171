package server

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

func TestTwinsAreLinkedAndThenDeclared(t *testing.T) {
	p := twinProject(t).commit()
	e := p.edit(nil)
	e.open("a.go")
	e.open("sub/b.go")
	e.sees("a.go", "similar 3")
	changes := e.action("a.go", lines(2, 2), "Link with").Edit.DocumentChanges
	for i, name := range []string{"a.go", "sub/b.go"} {
		for _, edit := range slices.Backward(changes[i].Edits) {
			e.change(name, edit.Range, edit.NewText)
		}
		p.write(name, string(e.document(name).Text()))
	}
	p.commit()

	for _, method := range []string{"textDocument/definition", "textDocument/references"} {
		var targets []protocol.Location
		e.call(method, e.about("a.go", object{"position": protocol.Position{Line: 2}}), &targets)
		if len(targets) != 1 || !strings.HasSuffix(string(targets[0].URI), "b.go") || targets[0].Range.Start.Line != 2 {
			t.Errorf("%s leads to %v", method, targets)
		}
	}

	e.replace("a.go", before, after)
	e.sees("a.go", "similar 4", "drift 13: Changed here, but not in its declared twin")
	e.sees("sub/b.go", "drift 3: Not changed here, but in its declared twin", "similar 4")
	e.apply(e.action("a.go", lines(12, 12), "Make the same change"))
	e.sees("a.go", "similar 4")

	e.replace("a.go", "b.go:", "b.go:no")
	e.eventually(func() string { return e.shown("a.go") }, func(shown string) bool {
		return strings.Contains(shown, "sub/b.go has no region with the label")
	})
}

func TestADeclaredTwinMayBeAFileThatIsNotSearched(t *testing.T) {
	const marked = "# LINT.IfChange\nversion = 1\n# LINT.ThenChange(CHANGELOG.md)\n"
	p := newProject(t, "a.py", marked, "CHANGELOG.md", "1\n").commit()
	e := p.edit(nil)
	e.open("a.py")
	e.replace("a.py", "1", "2")
	e.sees("a.py", "drift 2: Changed here, but not in its declared twin: CHANGELOG.md:1")
	p.write("CHANGELOG.md", "2\n")
	e.sees("a.py")
}

func TestSuchAFileCountsFromTheBaseToo(t *testing.T) {
	const marked = "# LINT.IfChange\nversion = 1\n# LINT.ThenChange(CHANGELOG.md)\n"
	p := newProject(t, "a.py", marked, "CHANGELOG.md", "1\n").commit()
	p.write("CHANGELOG.md", "2\n")
	e := p.commit().edit(nil)
	e.open("a.py")
	e.replace("a.py", "1", "2")
	e.sees("a.py", "drift 2: Changed here, but not in its declared twin: CHANGELOG.md:1")
	e.call("kindred/base", object{"base": "HEAD~1"}, nil)
	e.sees("a.py")
}
