package server

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/client"
	"github.com/kindred-diff/kindred/lsp/internal/document"
)

func TestSimilarFollowsBuffersAndDisk(t *testing.T) {
	p := twinProject(t)
	for _, poll := range []time.Duration{0, 10 * time.Millisecond} {
		p.write("sub/b.go", refunds())
		e := p.editWith(nil, workspace.Options{Poll: poll})
		e.open("a.go")
		e.sees("a.go", "similar 3: 100% like loadRefunds at sub/b.go:3")
		d := e.diagnostics[e.uri("a.go")][0]
		if d.Severity != 4 || d.Range.End.Line != 2 || !strings.HasSuffix(d.RelatedInformation[0].Location.URI, "/sub/b.go") {
			t.Errorf("got %+v", d)
		}
		e.openWith("sub/b.go", "package shop\n")
		e.sees("a.go")
		e.close("sub/b.go")
		e.sees("a.go", "similar 3")
		p.must(os.Rename(p.path("sub"), p.path("moved")))
		p.write("moved/b.go", "\n"+refunds())
		e.sees("a.go", "similar 3: 100% like loadRefunds at moved/b.go:4")
		e.close("a.go")
		e.sees("a.go")
		p.must(os.RemoveAll(p.path("moved")))
	}
}

func TestDriftShowsOnBothSidesAndGoes(t *testing.T) {
	for _, kind := range []string{"repository", "plain", "nested", "crlf"} {
		t.Run(kind, func(t *testing.T) {
			p := twinProject(t)
			params := object{}
			if kind != "plain" {
				p.commit()
			}
			if kind == "nested" {
				params["rootUri"] = p.uri("..")
			}
			if kind == "crlf" {
				p.git("config", "core.autocrlf", "true")
				p.write("a.go", strings.ReplaceAll(orders(), "\n", "\r\n"))
				p.write("sub/b.go", strings.ReplaceAll(refunds(), "\n", "\r\n"))
			}
			e := p.edit(params)
			e.open("a.go")
			e.open("sub/b.go")
			e.replace("a.go", before, after)
			e.sees("a.go", "similar 3", "drift 12: This edit may have missed its twin")
			e.sees("sub/b.go", "similar 3", "drift 12: An edit may have missed this twin")

			p.write("a.go", e.texts["a.go"])
			e.close("a.go")
			e.sees("sub/b.go", "similar 3", "drift 12")

			want := strings.Replace(e.texts["sub/b.go"], "input.Text()", "strings.TrimSpace(input.Text())", 1)
			if e.apply(e.action("sub/b.go", lines(11, 11), "Make the same change in")); e.texts["sub/b.go"] != want {
				t.Errorf("the fix gave\n%s", e.texts["sub/b.go"])
			}
			e.sees("sub/b.go", "similar 3: 100%")
		})
	}
}

func TestDriftFollowsCommitsAndRenames(t *testing.T) {
	p := twinProject(t).commit()
	e := p.edit(nil)
	e.open("sub/b.go")
	p.must(os.Remove(p.path("a.go")))
	p.write("c.go", strings.Replace(orders(), before, after, 1))
	e.sees("sub/b.go", "similar 3", "drift 12: An edit may have missed this twin: ")
	p.commit()
	e.sees("sub/b.go", "similar 3")
	p.git("reset", "-q", "--soft", "HEAD~")
	e.sees("sub/b.go", "similar 3", "drift 12")
}

func TestLastDriftIsCarriedAlongWhileTheNextIsSought(t *testing.T) {
	version := func(text string) *doc { return &doc{Document: document.New([]byte(text), document.UTF8), path: "a"} }
	r := round{docs: map[string]*doc{"a": version("0\n1\n2\n3\n")}, drifts: []drift.Finding{
		{Edit: drift.Edit{Changed: drift.Place{Path: "a", Line: 1, Count: 1}, Twin: drift.Place{Path: "a", Line: 3, Count: 1}}},
	}}
	for text, want := range map[string]string{"new\n0\n1 more\n2\n3\n": "2 4", "1\n3\n": "0 1", "0\n1\n2\n3 mended\n": ""} {
		got := ""
		for _, x := range r.carriedTo(map[string]*doc{"a": version(text)}) {
			got += fmt.Sprint(x.Changed.Line, x.Twin.Line)
		}
		if got != want {
			t.Errorf("%q: got lines %q, want %q", text, got, want)
		}
	}
}

func TestFilesThatAreLeftOutOrOutside(t *testing.T) {
	p := twinProject(t)
	p.write(".gitignore", "build/\n")
	p.commit()
	e := p.edit(nil)
	p.write("build/out.go", orders())
	e.open("a.go")
	quiet := []string{"build/out.go", "a_test.go", "vendor/x/a.go", ".git/x.go", "git:/a.go?HEAD"}
	for _, name := range quiet {
		e.openWith(name, orders())
	}
	e.openWith("../outside.go", orders())
	e.openWith("untitled:Untitled-1", refunds())
	e.sees("a.go", "similar 3: 100% like loadRefunds at sub/b.go:3")
	e.sees("../outside.go", "similar 3: 100% like loadRefunds at untitled:Untitled-1:3")
	e.replace("../outside.go", before, after)
	e.sees("untitled:Untitled-1", "similar 3", "drift 12")
	e.sees("a.go", "similar 3")
	for _, name := range append(quiet, "../outside.go", "untitled:Untitled-1") {
		where := object{"position": lines(2, 2).Start, "range": lines(2, 99), "context": object{}}
		for _, method := range []string{"textDocument/hover", "textDocument/codeAction", "textDocument/codeLens", "kindred/diff", "kindred/find"} {
			e.call(method, e.about(name, where), nil)
		}
	}
	for _, name := range quiet {
		e.sees(name)
	}
}

func TestFolderAmongTestsCountsIfItIsTheRoot(t *testing.T) {
	t.Parallel()
	p := newProject(t, ".kindred.toml", "similar.exclude = ['tests/c.go']", "tests/a.go", orders(), "tests/b.go", refunds(), "tests/c.go", orders())
	e := p.commit().edit(object{"rootUri": p.uri("tests")})
	e.open("tests/a.go")
	e.replace("tests/a.go", before, after)
	e.sees("tests/a.go", "similar 3", "drift 12: This edit may have missed its twins")
	if strings.Contains(e.shown("tests/a.go"), "more cop") {
		t.Errorf("the excluded file counts: %s", e.shown("tests/a.go"))
	}
}

func TestLoneFileFollowsItsRepository(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.go", orders()+strings.TrimPrefix(refunds(), "package shop\n")).commit()
	e := p.edit(object{"rootUri": nil})
	e.openWith("a.go", strings.Replace(p.read("a.go"), before, after, 1))
	e.sees("a.go", "similar 3", "drift 12", "similar 21", "drift 30")
	p.write("a.go", e.texts["a.go"])
	p.commit()
	e.sees("a.go", "similar 3", "similar 21")
}

func TestFoldersComeAndGoThroughLinks(t *testing.T) {
	t.Parallel()
	p := newProject(t, "real/a.go", orders(), "two/b.go", refunds())
	if err := os.Symlink("real", p.path("one")); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	one, two := []object{{"uri": p.uri("one"), "name": "one"}}, []object{{"uri": p.uri("two"), "name": "two"}}
	e := p.edit(object{"workspaceFolders": two})
	e.open("two/b.go")
	e.sees("two/b.go")
	e.conn.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": one, "removed": []any{}}})
	e.sees("two/b.go", "similar 3: 100% like loadOrders at one/a.go:3")
	e.open("one/a.go")
	e.sees("one/a.go", "similar 3: 100% like loadRefunds at two/b.go:3")
	e.close("two/b.go")
	e.conn.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": []any{}, "removed": two}})
	e.sees("one/a.go")
}

func TestSettings(t *testing.T) {
	p := twinProject(t)
	e := p.edit(object{"initializationOptions": object{"similar": object{"min-lines": 30}, "drift": []any{}}})
	configure := func(settings any) { e.conn.Notify("workspace/didChangeConfiguration", object{"settings": settings}) }
	e.open("a.go")
	e.sees("a.go")
	configure(object{"kindred": object{"path": "x", "similar": object{"min-lines": 5, "threshold": 9}}})
	e.sees("a.go", "similar 3")
	e.hears("window/showMessage", "similar.threshold must be")
	p.write(".kindred.toml", "[similar]\nexclude = ['sub']\n")
	e.sees("a.go")
	e.mu.Lock()
	e.answers["workspace/configuration"] = []object{{"similar": object{"min-lines": 5, "exclude": []any{}}}}
	e.mu.Unlock()
	configure(nil)
	e.sees("a.go", "similar 3")
	p.write(".kindred.toml", "[similar\n")
	e.hears("window/showMessage", ".kindred.toml: line 1")
}

func TestPullingAndProgress(t *testing.T) {
	p := twinProject(t)
	e := p.edit(object{"capabilities": parse(t, `{"textDocument": {"diagnostic": {}, "publishDiagnostics": {}},
		"workspace": {"diagnostics": {"refreshSupport": true}}, "window": {"workDoneProgress": true}}`)})
	pull := func() int {
		var report struct{ Items []diagnostic }
		e.call("textDocument/diagnostic", e.about("a.go", nil), &report)
		return len(report.Items)
	}
	e.open("a.go")
	e.hears("$/progress", `"kind":"end"`)
	if client.LookUp(e.result, "capabilities.diagnosticProvider") == nil || pull() != 1 {
		t.Fatalf("nothing to pull from %v", e.result)
	}
	p.must(os.Remove(p.path("sub/b.go")))
	e.eventually(func() string {
		e.mu.Lock()
		defer e.mu.Unlock()
		return e.heard[len(e.heard)-1].method
	}, func(got string) bool { return got == "workspace/diagnostic/refresh" })
	if params := e.last("workspace/diagnostic/refresh"); params != "" {
		t.Errorf("a refresh has no parameters, but got %s", params)
	}
	if pull() != 0 || len(e.diagnostics) > 0 {
		t.Errorf("the copy stayed, or something was pushed: %v", e.diagnostics)
	}
}

// The surroundings of an edit are short; a document that says nearly the same for thousands of lines is sketched.
func TestSketchRunsAndChangesNoAnswer(t *testing.T) {
	p := twinProject(t)
	body := orders()[strings.Index(orders(), "\tvar orders"):strings.Index(orders(), "\treturn orders")]
	p.write("long.go", "package shop\n\nfunc long() {\n"+strings.Repeat(strings.Replace(body, before, "next", 1), 600)+"}\n")
	p.write("notes.txt", strings.Repeat("Nothing here is like anything else.\n", 100))
	var answers []string
	for _, noSketch := range []bool{false, true} {
		e := p.editWith(nil, workspace.Options{NoSketch: noSketch})
		for _, name := range []string{"a.go", "long.go", "notes.txt"} {
			e.open(name)
		}
		e.replace("a.go", before, after)
		e.sees("a.go", "similar 3", "drift 12")
		if stages := e.settle().Drift; stages.Pairs == 0 || (stages.Sketches == 0) != noSketch || (stages.Sketched < 1000) != noSketch {
			t.Errorf("without the sketch: %v, but the stages are %+v", noSketch, stages)
		}
		answers = append(answers, e.shown("a.go")+e.shown("long.go")+e.shown("notes.txt"))
	}
	if answers[0] != answers[1] {
		t.Errorf("with the sketch:\n%s\nwithout:\n%s", answers[0], answers[1])
	}
}
