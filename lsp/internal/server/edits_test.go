package server

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

func TestEditsCarryTheTextThatTheyWereMadeFor(t *testing.T) {
	p := twinProject(t)
	p.write("sub/b.go", strings.ReplaceAll(refunds(), "\n", "\r\n"))
	p.write("tail.txt", "one\ntwo")
	e := p.commit().edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	e.openWith("tail.txt", "one\n2")
	e.sees("a.go", "similar 3", "drift 12")
	cut := func(text string, from, to int) string {
		return strings.Join(strings.SplitAfter(text, "\n")[from:to], "")
	}
	for _, c := range []struct {
		got  action
		file string
		at   protocol.Range
		text string
	}{
		{e.action("a.go", lines(11, 11), "Make the same change"), "/sub/b.go", lines(10, 13), cut(refunds(), 10, 13)},
		{e.action("a.go", lines(11, 11), "Ignore this drift"), "/a.go", lines(10, 12), cut(e.texts["a.go"], 10, 12)},
		{e.action("a.go", lines(11, 11), "Revert this hunk"), "/a.go", lines(10, 13), cut(e.texts["a.go"], 10, 13)},
		{e.action("tail.txt", lines(1, 1), "Revert this hunk"), "/tail.txt", protocol.Range{End: protocol.Position{Line: 1, Character: 1}}, "one\n2"},
	} {
		got := c.got.Data.Expected
		if !strings.HasSuffix(c.got.Edit.DocumentChanges[0].TextDocument.URI, c.file) || len(got) != 1 ||
			got[0].URI != c.got.Edit.DocumentChanges[0].TextDocument.URI || got[0].Range != c.at || got[0].Text != c.text {
			t.Errorf("%s expects %+v, want %q at %v", c.got.Title, got, c.text, c.at)
		}
	}
}

func TestAFixShowsTheTwin(t *testing.T) {
	p := twinProject(t).commit()
	p.write("a.go", strings.Replace(orders(), before, after, 1))
	e := p.edit(nil)
	e.open("a.go")
	e.sees("a.go", "similar 3", "drift 12")
	e.call("workspace/executeCommand", e.action("a.go", lines(11, 11), "Make the same change").Command, nil)
	wantParts(t, e.last("window/showDocument"), "/sub/b.go", `"start":{"line":11,`)

	plain := p.edit(object{"capabilities": object{}})
	plain.open("a.go")
	plain.sees("a.go", "similar 3", "drift 12")
	if slices.ContainsFunc(plain.actions("a.go", lines(11, 11), object{}), func(a action) bool { return a.Command["command"] == showCommand }) {
		t.Error("a client that cannot show a document is asked to")
	}
}
