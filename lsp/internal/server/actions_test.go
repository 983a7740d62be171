package server

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func TestIgnoreWritesTheLanguagesOwnComment(t *testing.T) {
	for _, extension := range []string{".pl", ".R", ".ex", ".jl", ".ps1"} {
		t.Run(extension, func(t *testing.T) {
			t.Parallel()
			e := newProject(t, "a"+extension, settle, "b"+extension, settle).commit().edit(nil)
			e.open("a" + extension)
			e.sees("a"+extension, "similar 1")
			e.apply(e.action("a"+extension, lines(0, 0), "Ignore this copy"))
			if got := e.texts["a"+extension]; !strings.HasPrefix(got, "# kindred:ignore\nfunction") {
				t.Errorf("the file became\n%s", got)
			}
			e.sees("a" + extension)
		})
	}
}

func TestIgnoreGivesWayToTheDismissalInAContinuedLine(t *testing.T) {
	t.Parallel()
	macro := "#define SETTLE " + strings.ReplaceAll(strings.TrimSpace(settle), "\n", "; \\\n") + "\n"
	e := newProject(t, "a.h", macro, "b.h", macro).commit().edit(nil)
	e.openWith("a.h", strings.Replace(macro, "clock.now()", "clock.now() + 1", 1))
	e.settle()
	if got := fmt.Sprint(e.actions("a.h", lines(2, 2), object{})); !strings.Contains(got, "Dismiss the finding") || strings.Contains(got, "Ignore this") {
		t.Errorf("the actions are %s", got)
	}
}

const settle = "function settle(account) {\n  total = ledger.opening(account)\n  audit.record(account.id, total, clock.now())\n" +
	"  alerts.send(account.owner, limits.ceiling(account))\n  cache.store(account.id, total, account.grace)\n  metrics.count(account.region, total)\n}\n"

func TestIgnoreWritesTheCommentOfItsSection(t *testing.T) {
	t.Parallel()
	e := newProject(t, "a.vue", "<template><p>Hello</p></template>\n<script>\n"+settle+"</script>\n", "b.js", settle).commit().edit(nil)
	e.open("a.vue")
	e.sees("a.vue", "similar 3")
	e.apply(e.action("a.vue", lines(2, 2), "Ignore this copy"))
	wantParts(t, e.texts["a.vue"], "<script>\n// kindred:ignore\nfunction")
	e.sees("a.vue")
}

func TestANotebookIsReadPastItsOutputsAndGetsNoComment(t *testing.T) {
	t.Parallel()
	source, _ := json.MarshalIndent(strings.SplitAfter(settle, "\n"), "", " ")
	book := `{"metadata": {"kernelspec": {"language": "javascript"}}, "cells": [{"cell_type": "code", "outputs": ["` +
		strings.Repeat("QUJD", 2000) + `"], "source": ` + string(source) + "}]}\n"
	e := newProject(t, "a.ipynb", book, "b.ipynb", book, ".kindred.toml", "similar.max-file-size = 1000\n").commit().edit(nil)
	e.open("a.ipynb")
	e.sees("a.ipynb", "similar 2")
	var actions []struct{ Title string }
	e.call("textDocument/codeAction", e.about("a.ipynb", object{"range": lines(1, 1)}), &actions)
	if got := fmt.Sprint(actions); !strings.Contains(got, "Compare with") || strings.Contains(got, "Ignore") {
		t.Errorf("the actions are %s", got)
	}
	var found findResult
	e.call("kindred/find", e.about("a.ipynb", object{"range": lines(1, 7)}), &found)
	if len(found.Matches) != 1 || !strings.HasSuffix(string(found.Matches[0].URI), "b.ipynb") {
		t.Errorf("found %+v", found)
	}
}

func TestACursorThatCoversACharacterIsNoSelection(t *testing.T) {
	e := twinProject(t).edit(nil)
	e.open("a.go")
	for width, want := range []bool{false, false, true} {
		r := lines(2, 2)
		r.End.Character = uint32(width)
		if got := strings.Contains(fmt.Sprint(e.actions("a.go", r, object{})), "Find similar code"); got != want {
			t.Errorf("a search for %d characters is offered: %v", width, got)
		}
	}
}

func TestTheActionsForSeveralTwinsAreGroupedByWhatTheyDo(t *testing.T) {
	p := twinProject(t)
	p.write("c.go", strings.Replace(orders(), "loadOrders", "loadReturns", 1))
	e := p.commit().edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	e.settle()
	var verbs []string
	for _, a := range e.actions("a.go", lines(11, 11), object{}) {
		verbs = append(verbs, strings.Fields(a.Title)[0])
	}
	if got, want := strings.Join(verbs, " "), "Make Make Compare Compare Dismiss Dismiss Ignore Revert Mark Stage Mark Write Go Link Link"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
