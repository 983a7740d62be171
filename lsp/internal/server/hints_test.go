package server

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/document"
)

func (e *editor) severities(name string) (severities []int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, d := range e.diagnostics[e.uri(name)] {
		if d.Code == "drift" {
			severities = append(severities, d.Severity)
		}
	}
	return severities
}

func TestAHintIsFaintAndSaysWhyItHasNoFix(t *testing.T) {
	p := twinProject(t)
	p.write("sub/b.go", strings.Replace(refunds(), "parseOrder", "parseRefund", 1))
	e := p.commit().edit(nil)
	e.open("a.go")
	e.replace("a.go", "parseOrder(fields)", "parseOrder(fields, 2)")
	e.sees("a.go", "similar 3", "drift 16")
	if got := fmt.Sprint(e.severities("a.go")); got != "[4]" {
		t.Errorf("got the severities %s", got)
	}
	wantParts(t, e.shown("a.go"), "sub/b.go:16 (", "; no fix: ")
	if got := e.raw("textDocument/codeAction", e.about("a.go", object{"range": lines(15, 15)})); strings.Contains(got, "Make the same") {
		t.Errorf("got a fix: %s", got)
	}
	e.call("workspace/executeCommand", e.action("a.go", lines(15, 15), "Dismiss").Command, nil)
	e.sees("a.go", "similar 3")
}

func TestADocumentShowsAllWarningsAndItsLikeliestHints(t *testing.T) {
	var drifts []drift.Finding
	for line, twin := range []string{"b", "b", "b", "b", "b", "b", "b", "a", "b"} {
		x := drift.Finding{Edit: drift.Edit{Changed: drift.Place{Path: "a", Line: line}, Twin: drift.Place{Path: twin}}, Score: float64(line)}
		if line < 4 {
			x.Level = drift.Warning
		}
		drifts = append(drifts, x)
	}
	drifts = append(drifts, drift.Finding{Edit: drift.Edit{Changed: drift.Place{Path: "c"}, Twin: drift.Place{Path: "b"}}, Score: 99})
	var got []int
	for _, x := range shownIn(&doc{path: "a"}, drifts) {
		got = append(got, x.Changed.Line)
	}
	if want := "[0 1 2 3 8 7]"; fmt.Sprint(got) != want {
		t.Errorf("got the lines %v, want %s", got, want)
	}
}

func TestTheFixCarriesEveryEditAndItsImportFromAnyOfItsLines(t *testing.T) {
	t.Parallel()
	imports := func(text string) string {
		return strings.Replace(text, "\n\n", "\n\nimport (\n\t\"bufio\"\n\t\"fmt\"\n\t\"os\"\n\t\"strings\"\n)\n\n", 1)
	}
	mend := strings.NewReplacer("os.Open(path)", "os.Open(filepath.Clean(path))", "< 3", "< 4", "\t\"strings\"", "\t\"path/filepath\"\n\t\"strings\"").Replace
	p := newProject(t, "a.go", imports(orders()), "b.go", imports(refunds())).commit()
	for _, line := range []uint32{11, 20} {
		e := p.edit(nil)
		e.openWith("a.go", mend(imports(orders())))
		e.open("b.go")
		e.sees("a.go", "similar 11", "drift")
		e.sees("b.go", "similar 10", "drift")
		e.apply(e.action("a.go", lines(line, line), "Make the same change"))
		if want := mend(imports(refunds())); e.texts["b.go"] != want {
			t.Errorf("got\n%s\nwant\n%s", e.texts["b.go"], want)
		}
		e.sees("a.go", "similar 11")
	}
}

func TestEveryEditOfADriftIsCarriedAlong(t *testing.T) {
	version := func(text string) *doc { return &doc{Document: document.New([]byte(text), document.UTF8), path: "a"} }
	at := func(changed, twin int) drift.Edit {
		return drift.Edit{Changed: drift.Place{Path: "a", Line: changed, Count: 1}, Twin: drift.Place{Path: "a", Line: twin, Count: 1}}
	}
	r := round{docs: map[string]*doc{"a": version("0\n1\n2\n3\n")}, drifts: []drift.Finding{{Edit: at(0, 2), Edits: []drift.Edit{at(0, 2), at(1, 3)}}}}
	for text, want := range map[string]string{"0\nnew\n1\n2\nnew\n3\n": "0>3 2>5 ", "new\n0\n1\n2\n3\n": "1>3 2>4 ", "0\n1\n2\n3 mended\n": ""} {
		got := ""
		for _, x := range r.carriedTo(map[string]*doc{"a": version(text)}) {
			for _, e := range x.Edits {
				got += fmt.Sprintf("%d>%d ", e.Changed.Line, e.Twin.Line)
			}
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestDismissingWritesAtTheTopAndLeavesTheCode(t *testing.T) {
	t.Parallel()
	p := newProject(t, "sub/a.go", orders(), "sub/b.go", refunds()).commit()
	e := p.editWith(object{"rootUri": p.uri("sub")}, workspace.Options{Poll: time.Hour}) // It need not hear of its own write.
	e.open("sub/a.go")
	e.open("sub/b.go")
	e.replace("sub/a.go", before, after)
	e.sees("sub/a.go", "similar 3", "drift 12")
	command := e.action("sub/b.go", lines(11, 11), "Dismiss the finding for b.go:12").Command
	e.call("workspace/executeCommand", command, nil)
	e.call("workspace/executeCommand", command, nil)
	e.sees("sub/a.go", "similar 3")
	e.sees("sub/b.go", "similar 3")
	entry := fmt.Sprintf("version 1\n%s sub/a.go (loadOrders) -> sub/b.go (loadRefunds)\n", command["arguments"].([]any)[0])
	if got := p.read(dismissal.FileName); !strings.HasSuffix(got, entry) {
		t.Errorf("got\n%s", got)
	}

	e.replace("sub/b.go", "package shop\n", "package shop\n\n")
	e.sees("sub/b.go", "similar 4")
	e.replace("sub/a.go", "TrimSpace", "ToLower")
	e.sees("sub/b.go", "similar 4", "drift 13")
	if err := e.try("workspace/executeCommand", command, nil); err == nil || !strings.Contains(err.Error(), "no finding has the id") {
		t.Errorf("a finding that is gone gave %v", err)
	}
}

func TestTheListOfDismissedFindingsIsFollowed(t *testing.T) {
	p := twinProject(t).commit()
	e := p.edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	e.sees("a.go", "similar 3", "drift 12")
	command := e.action("a.go", lines(11, 11), "Dismiss").Command
	listed := fmt.Sprintf("version 1\n%s\n", command["arguments"].([]any)[0])
	p.write(dismissal.FileName, listed)
	e.sees("a.go", "similar 3")
	p.must(os.Remove(p.path(dismissal.FileName)))
	e.sees("a.go", "similar 3", "drift 12")

	p.write(dismissal.FileName, "version 2\n")
	e.hears("window/showMessage", "reads only version 1")
	if err := e.try("workspace/executeCommand", command, nil); err == nil || p.read(dismissal.FileName) != "version 2\n" {
		t.Errorf("got %v, and the file %q", err, p.read(dismissal.FileName))
	}
}

// In a test, a changed literal is an expected value, and so only a hint.
func TestAProjectBelowAFolderOfTestsIsNoTest(t *testing.T) {
	t.Parallel()
	outer := newProject(t, "tests/shop/a.go", orders(), "tests/shop/b.go", refunds())
	e := project{t, filepath.Join(outer.dir, "tests", "shop")}.commit().edit(nil)
	e.open("a.go")
	e.replace("a.go", "< 3", "< 4")
	e.sees("a.go", "similar 3", "drift 13")
	if got := fmt.Sprint(e.severities("a.go")); got != "[2]" {
		t.Errorf("got the severities %s for %s", got, e.shown("a.go"))
	}
}
