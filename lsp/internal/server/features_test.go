package server

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

type action struct {
	Title   string
	Command object
	Data    struct {
		Expected []struct {
			URI, Text string
			Range     protocol.Range
		}
	}
	Edit struct {
		DocumentChanges []struct {
			TextDocument struct {
				URI     string
				Version *int
			}
			Edits []struct {
				Range   protocol.Range
				NewText string
			}
		}
	}
}

func (e *editor) actions(name string, r protocol.Range, context object) (actions []action) {
	e.t.Helper()
	e.call("textDocument/codeAction", e.about(name, object{"range": r, "context": context}), &actions)
	return actions
}

func (e *editor) action(name string, r protocol.Range, title string) action {
	e.t.Helper()
	actions := e.actions(name, r, object{"diagnostics": []any{}})
	for _, a := range actions {
		if strings.HasPrefix(a.Title, title) {
			return a
		}
	}
	e.t.Fatalf("no %q among %+v", title, actions)
	return action{}
}

// apply makes an edit of an open document, which must have its version.
func (e *editor) apply(a action) {
	e.t.Helper()
	change := a.Edit.DocumentChanges[0]
	for name := range e.texts {
		if version := change.TextDocument.Version; e.uri(name) == change.TextDocument.URI && version != nil && *version == e.versions[name] {
			for _, edit := range slices.Backward(change.Edits) {
				e.change(name, edit.Range, edit.NewText)
			}
			return
		}
	}
	e.t.Fatalf("the edit is for no open version: %+v", change)
}

func (e *editor) hover(line uint32) string {
	var hover struct{ Contents struct{ Value string } }
	e.call("textDocument/hover", e.about("a.go", object{"position": protocol.Position{Line: line}}), &hover)
	return hover.Contents.Value
}

func wantParts(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("no %q in:\n%s", part, got)
		}
	}
}

func (e *editor) raw(method string, params any) string {
	e.t.Helper()
	var result json.RawMessage
	e.call(method, params, &result)
	return string(result)
}

func TestRevertAndIgnore(t *testing.T) {
	p := twinProject(t)
	p.write("tail.txt", "one\ntwo")
	e := p.commit().edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	e.sees("a.go", "similar 3", "drift 12")
	if fix := e.action("a.go", lines(11, 11), "Make the same change in sub/b.go:12"); fix.Edit.DocumentChanges[0].TextDocument.Version != nil {
		t.Errorf("a closed file has a version: %+v", fix)
	}
	if got := e.actions("a.go", lines(11, 11), object{"only": []string{"refactor"}}); len(got) != 2 || got[0].Title != "Revert this hunk" {
		t.Errorf("only refactorings: %+v", got)
	}
	if got := e.actions("a.go", lines(11, 11), object{"only": []string{"refactor"}, "triggerKind": 2}); len(got) != 0 {
		t.Errorf("unasked: %+v", got)
	}
	if e.apply(e.action("a.go", lines(11, 11), "Revert this hunk")); e.texts["a.go"] != orders() {
		t.Errorf("reverted to\n%s", e.texts["a.go"])
	}
	e.openWith("tail.txt", "one\ntwo\nthree\n")
	if e.apply(e.action("tail.txt", lines(2, 2), "Revert this hunk")); e.texts["tail.txt"] != "one\ntwo" {
		t.Errorf("reverted to %q", e.texts["tail.txt"])
	}

	e.apply(e.action("a.go", lines(2, 2), "Ignore this copy"))
	e.sees("a.go")
	e.apply(e.action("a.go", lines(2, 2), "Revert this hunk"))
	e.replace("a.go", before, after)
	e.apply(e.action("a.go", lines(11, 11), "Ignore this drift"))
	wantParts(t, e.texts["a.go"], "{\n\t\t// kindred:ignore\n\t\tfields")
	e.eventually(func() string { return e.shown("a.go") }, func(got string) bool { return !strings.Contains(got, "drift") })
}

func TestHoverKeepsTextAsText(t *testing.T) {
	t.Parallel()
	hostile := "\t// ``` <script>[x](y) %s \x1b[2J \u202e\n\tdefer"
	p := newProject(t, "a.go", orders(), "b`[x](y).go", strings.Replace(refunds(), "\tdefer", hostile, 1), "c.go", refunds()).commit()
	e := p.edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	e.settle()
	got := e.hover(2)
	wantParts(t, got, "`` loadRefunds at b`[x](y).go:3 ``", "\n````diff\n", "-\t// ``` <script>[x](y) %s ", "+func loadOrders", "all its 2 copies", "more lines")
	if count := strings.Count(got, "\n") + 1; count > 9 {
		t.Errorf("the hover has %d lines:\n%s", count, got)
	}
	if strings.ContainsAny(got, "\x1b\u202e") {
		t.Errorf("control characters in %q", got)
	}
	wantParts(t, e.hover(11), "Changed since `HEAD`", "-\t\tfields := strings.Split("+before, "+\t\tfields := strings.Split("+after)
	if got := e.hover(5) + e.hover(5000); got != "" {
		t.Errorf("a hover on a plain line: %s", got)
	}
}

func TestLensReferencesAndCommands(t *testing.T) {
	e := twinProject(t).edit(nil)
	e.open("a.go")
	e.settle()
	copyAt := `/sub/b.go","range":{"start":{"line":2,"character":0},"end":{"line":18,"character":1}}`
	wantParts(t, e.raw("textDocument/references", e.about("a.go", object{"position": protocol.Position{Line: 2}})), copyAt)
	if got := e.raw("textDocument/references", e.about("a.go", object{"position": protocol.Position{Line: 9}})); got != "[]" {
		t.Errorf("a name inside the function has the references %s", got)
	}
	wantParts(t, e.raw("kindred/copies", e.about("a.go", nil)), `"name":"loadOrders","copies":[{"uri"`, copyAt)
	wantParts(t, e.raw("kindred/copies", e.about("sub/b.go", nil)), `"name":"loadRefunds","copies"`)
	wantParts(t, e.raw("kindred/families", nil), `"similarity":1,"members":[`, copyAt)
	if found := e.raw("kindred/find", e.about("a.go", object{"range": lines(8, 17)})); !strings.Contains(found, `/sub/b.go","range":{"start":{"line":8,`) || strings.Contains(found, "/a.go") {
		t.Errorf("found %s", found)
	}

	var lenses []action
	if e.call("textDocument/codeLens", e.about("a.go", nil), &lenses); len(lenses) != 1 || lenses[0].Command["title"] != "1 copy" {
		t.Fatalf("lenses: %+v", lenses)
	}
	compare := e.action("a.go", lines(2, 2), "Compare with loadRefunds").Command
	for message, command := range map[string]object{
		"1 copy: sub/b.go:3":          lenses[0].Command,
		"1 similar place: sub/b.go:9": e.action("a.go", lines(8, 17), "Find similar code").Command,
	} {
		e.call("workspace/executeCommand", command, nil)
		wantParts(t, e.last("window/showMessage"), message)
		wantParts(t, e.last("window/showDocument"), "/sub/b.go")
	}
	places := compare["arguments"].([]any)
	wantParts(t, e.raw("kindred/compare", object{"place": places[0], "copy": places[1]}), `"oldText":"func loadRefunds`, `"newText":"func loadOrders`, `"spans":[[5,15]]`)
	if err := e.try("workspace/executeCommand", object{"command": "kindred.compare"}, nil); err == nil {
		t.Error("a command ran without its arguments")
	}
}

func TestDiffCountsInTheNegotiatedEncoding(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.txt", "😀 é says old words here\n").commit()
	for encoding, start := range map[string]int{"utf-16": 10, "utf-8": 13} {
		e := p.edit(object{"capabilities": object{"general": object{"positionEncodings": []string{"utf-32", encoding}}}})
		e.open("a.txt")
		wantParts(t, e.raw("kindred/diff", e.about("a.txt", nil)), `"hunks":[],"moves":[]`)
		e.replace("a.txt", "old", "fresh")
		wantParts(t, e.raw("kindred/diff", e.about("a.txt", nil)), `"version":2`, `"baseText":"😀 é says old words here\n"`, `"rows":[[0,0]]`,
			fmt.Sprintf(`"text":"😀 é says fresh words here","change":"edited","spans":[[%d,%d]],"partner":0`, start, start+5))
	}
}

func TestDiffCallsOnlyWhatTheLanguageIgnoresLayout(t *testing.T) {
	t.Parallel()
	names := func(name string) (text string) {
		for i := range 30 {
			text += fmt.Sprintf("%s%d()\n\n", name, i)
		}
		return text
	}
	e := newProject(t, "a.py", "if paid:\n    ship( order )\n    bill(order)\n", "b.py", names("price")).commit().edit(nil)
	e.openWith("a.py", "if paid:\n    ship(order)\n  bill(order)\n")
	wantParts(t, e.raw("kindred/diff", e.about("a.py", nil)), `"rewritten":false`,
		`"text":"    ship(order)","change":"rewrapped","spans":[]`, `"text":"  bill(order)","change":"edited","spans":[[0,2]]`)
	e.openWith("b.py", names("route"))
	wantParts(t, e.raw("kindred/diff", e.about("b.py", nil)), `"rewritten":true,"decidedBy":"histogram"`, `"old":{"line":0,"count":60}`)
}

func TestLiveDiffFollowsItsBase(t *testing.T) {
	p := twinProject(t)
	other := "\nfunc other() {\n" + strings.Repeat("\tsomethingElseEntirely(withAnArgument, andAnother, andOneMoreOfThem)\n", 20) + "}\n"
	p.write("a.go", orders()+other)
	e := p.commit().edit(object{"capabilities": object{"experimental": object{"kindredDiff": true}}})
	quiet := p.edit(nil)
	quiet.open("a.go")
	e.openWith("a.go", "package shop\n"+other+strings.TrimPrefix(orders(), "package shop\n"))
	e.hears("kindred/diffChanged", `"moves":[{"from":{"line":2,`)

	p.write("a.go", e.texts["a.go"])
	p.git("checkout", "-q", "-b", "topic")
	p.git("add", "a.go")
	e.eventually(func() string { return e.raw("kindred/diff", e.about("a.go", object{"base": "index"})) },
		func(got string) bool { return strings.Contains(got, `"hunks":[]`) })
	p.commit()
	e.hears("kindred/diffChanged", `"hunks":[]`)
	p.git("checkout", "-q", "main")
	e.hears("kindred/diffChanged", `"move":0`)
	e.conn.Notify("workspace/didChangeConfiguration", object{"settings": object{"diff": object{"base": "topic"}}})
	e.hears("kindred/diffChanged", `"base":"topic"`)
	wantParts(t, e.last("kindred/diffChanged"), `"hunks":[]`)
	p.git("branch", "-f", "topic", "main")
	e.hears("kindred/diffChanged", `"move":0`)

	if err := e.try("kindred/diff", e.about("a.go", object{"base": "--nonsense"}), nil); err == nil || !strings.Contains(err.Error(), "names no commit") {
		t.Errorf("an unknown base: %v", err)
	}
	e.openWith("new.go", "one\n")
	wantParts(t, e.raw("kindred/diff", e.about("new.go", nil)), `"baseText":""`, `"change":"whole"`)
	if quiet.settle(); quiet.last("kindred/diffChanged") != "" {
		t.Error("a client got diffs that it had not asked for")
	}
}

func TestWithoutGit(t *testing.T) {
	p := newProject(t, "a.go", orders(), "b.go", refunds()).commit()
	t.Setenv("PATH", os.DevNull)
	e := p.edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	e.sees("a.go", "similar 3", "drift 12")
}

func TestFindSearchesBuffersInPlaceOfTheirFiles(t *testing.T) {
	e := twinProject(t).edit(nil)
	e.open("a.go")
	e.openWith("sub/b.go", "package shop\n")
	e.openWith("unsaved.go", refunds())
	found := e.raw("kindred/find", e.about("a.go", object{"range": lines(2, 19)}))
	if !strings.Contains(found, "unsaved.go") || strings.Contains(found, "sub/b.go") {
		t.Errorf("found %s", found)
	}
}

func TestStatsCountEachSearchOnce(t *testing.T) {
	e := twinProject(t).edit(nil)
	e.open("a.go")
	first := e.settle().Similar.Pairs
	e.replace("a.go", "package shop", "package store") // The function's search is remembered.
	edited := e.settle().Similar.Pairs
	e.close("a.go")
	closed := e.settle().Similar.Pairs
	if first == 0 || edited != first || closed != first {
		t.Errorf("%d pairs became %d by an edit elsewhere, and %d by closing", first, edited, closed)
	}
}
