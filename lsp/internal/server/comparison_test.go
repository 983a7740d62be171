package server

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/lsp/internal/client"
)

func (e *editor) compareWithCopy() {
	e.open("a.go")
	e.settle()
	e.call("workspace/executeCommand", e.action("a.go", lines(2, 2), "Compare with").Command, nil)
}

func TestAComparisonOpensAsAFileThatGoesWithTheServer(t *testing.T) {
	p := twinProject(t)
	for _, params := range []object{nil, {"capabilities": object{}, "clientInfo": object{"name": "helix", "version": "25.07.1 (a05c151b)"}}} {
		e := p.edit(params)
		e.compareWithCopy()
		wantParts(t, e.last("window/showMessage"), "there differ: sub/b.go:3")
		address, _ := client.LookUp(parse(t, e.last("window/showDocument")), "uri").(string)
		path := nameOf(uri.URI(address))
		shown, err := os.ReadFile(path)
		p.must(err)
		wantParts(t, string(shown), "--- sub/b.go:3\n+++ a.go:3\n-func loadRefunds(", "\n+func loadOrders(", "\n \tdefer file.Close()\n", "\n }\n")
		e.quit()
		if _, err := os.Stat(filepath.Dir(path)); !os.IsNotExist(err) {
			t.Errorf("the folder of %s is left: %v", path, err)
		}
	}
}

func TestAComparisonThatCannotBeOpenedIsInTheMessage(t *testing.T) {
	p := twinProject(t)
	unable, failing := p.edit(object{"capabilities": object{}}), p.edit(nil)
	failing.mu.Lock()
	failing.answers["window/showDocument"] = object{"success": false}
	failing.mu.Unlock()
	for _, e := range []*editor{unable, failing} {
		e.compareWithCopy()
		wantParts(t, e.last("window/showMessage"), "there differ: sub/b.go:3", `\n-func loadRefunds(`, `\n+func loadOrders(`)
	}
	if got := unable.last("window/showDocument"); got != "" {
		t.Errorf("a client that cannot show a document is asked for %s", got)
	}
}

func TestAComparisonWithoutDifferencesOpensTheCopy(t *testing.T) {
	t.Parallel()
	e := newProject(t, "a.go", orders(), "b.go", strings.Replace(orders(), "shop", "store", 1)).edit(nil)
	e.compareWithCopy()
	wantParts(t, e.last("window/showMessage"), "The same, line for line: b.go:3")
	wantParts(t, e.last("window/showDocument"), "/b.go")
}

// comparedLines returns the first and last line of each side of a warning's comparison, and its edit's, counted from 1.
func (e *editor) comparedLines(name string, line uint32) string {
	e.t.Helper()
	var places []place
	arguments, err := json.Marshal(e.action(name, lines(line-1, line-1), "Compare with").Command["arguments"])
	e.must(err)
	e.must(json.Unmarshal(arguments, &places))
	var sides []string
	for _, p := range places {
		sides = append(sides, fmt.Sprintf("%d-%d at %d", p.Range.Start.Line+1, p.Range.End.Line+1, p.SelectionRange.Start.Line+1))
	}
	return strings.Join(sides, ", ")
}

func TestAWarningIsComparedWithinItsFunctions(t *testing.T) {
	t.Parallel()
	e := newProject(t, "a.go", orders()+"\nvar last = 1\n", "b.go", "// Refunds.\n"+refunds()).commit().edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	e.sees("a.go", "similar 3", "drift 12")
	if got, want := e.comparedLines("a.go", 12), "3-19 at 12, 4-20 at 13"; got != want {
		t.Errorf("compared %s, want %s", got, want)
	}
}

func TestTwinsInOneFunctionAreComparedWithoutOverlap(t *testing.T) {
	t.Parallel()
	_, body, _ := strings.Cut(strings.TrimSuffix(orders(), "}\n"), "{\n")
	e := newProject(t, "a.go", "package shop\n\nfunc load() {\n"+body+body+"}\n").commit().edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	e.settle()
	if got, want := e.comparedLines("a.go", 12), "5-19 at 12, 20-34 at 27"; got != want {
		t.Errorf("compared %s, want %s", got, want)
	}
}
