package server

import (
	"strings"
	"testing"
)

func TestOnlyCodeIsUnderlinedUnlessSettingsSayMore(t *testing.T) {
	t.Parallel()
	words := strings.NewReplacer("(", " of ", ".", " to ").Replace(settle)
	e := newProject(t, "a.md", words, "b.md", words, "a.yaml", settle, "b.yaml", settle).commit().edit(nil)
	e.open("a.md")
	e.open("a.yaml")
	e.settle()
	e.sees("a.md")
	e.sees("a.yaml")
	var asked copiesResult
	e.call("kindred/copies", e.about("a.md", nil), &asked)
	if len(asked.Units) != 1 {
		t.Errorf("asked for, the copies are %+v", asked)
	}

	e.write(".kindred.toml", "similar.underline = ['code', 'config']\n")
	e.sees("a.yaml", "similar 1")
	e.sees("a.md")
	e.write(".kindred.toml", "similar.underline = ['prose']\n")
	e.sees("a.md", "similar 1")
	e.sees("a.yaml")
}

func TestAChangeOfLanguagesReachesOpenAndClosedFiles(t *testing.T) {
	t.Parallel()
	e := newProject(t, "a.inc", settle, "sub/b.inc", strings.ReplaceAll(settle, "account", "client")).commit().edit(nil)
	e.open("a.inc")
	e.settle()
	e.sees("a.inc")
	e.write(".kindred.toml", "[languages]\n'/a.inc' = 'javascript'\n'sub/*.inc' = 'ts'\n")
	e.sees("a.inc", "similar 1")
	e.apply(e.action("a.inc", lines(0, 0), "Ignore this copy"))
	wantParts(t, e.texts["a.inc"], "// kindred:ignore\nfunction")
}
