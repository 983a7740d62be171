package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/textproto"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/view"
)

// counts are lines by the word for their class.
type counts map[string]int

func countsIn(drawn string) counts {
	found := counts{}
	for _, figure := range regexp.MustCompile(`(\d+) (new|removed|edited|moved|reformatted)\b`).FindAllStringSubmatch(drawn, -1) {
		found[figure[2]], _ = strconv.Atoi(figure[1])
	}
	return found
}

func drawnBy(t *testing.T, input string, args ...string) string {
	t.Helper()
	cmd := exec.Command("kindred", args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.Output()
	if cmd.ProcessState == nil || cmd.ProcessState.ExitCode() > 1 {
		t.Fatalf("kindred %v: %v", args, err)
	}
	return string(out)
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// realChange returns two versions of a file of the Go tree, with a block re-indented and a function moved in the new one.
func realChange(t *testing.T) (oldPath, newPath string) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	functions := func(folder string) []string {
		data, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(root)), "src", folder, "call.go"))
		if err != nil {
			t.Fatal(err)
		}
		return strings.SplitAfter(string(data), "\n}\n")
	}
	before, after := functions("go/types"), functions("cmd/compile/internal/types2")
	moved := len(before) - 3
	after[1] = strings.ReplaceAll(after[1], "\n\t", "\n    ")
	after = slices.Insert(slices.Delete(after, len(after)-3, len(after)-2), 1, before[moved])
	write := func(name string, functions []string) string {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(strings.Join(functions, "")), 0o644); err != nil {
			t.Fatal(err)
		}
		return path
	}
	return write("old.go", before), write("new.go", after)
}

func TestAllFrontEndsAgree(t *testing.T) {
	oldPath, newPath := realChange(t)
	folded := func(args ...string) string { return drawnBy(t, "", append(args, oldPath, newPath)...) }
	draw := func(args ...string) string { return folded(append(args, "--no-fold")...) }
	var whole jsonout.Set
	if err := json.Unmarshal([]byte(draw("--format=json")), &whole); err != nil {
		t.Fatal(err)
	}
	sum := whole.Summary
	want := counts{"new": sum.New, "removed": sum.Removed, "edited": sum.Edited, "moved": sum.Moved, "reformatted": sum.Reformatted}
	if slices.Contains(slices.Collect(maps.Values(want)), 0) {
		t.Fatalf("the change lacks a class: %v", want)
	}
	page := draw("--format=html")
	for name, got := range map[string]counts{
		"inline": countsIn(firstLine(draw("--format=inline"))),
		"side":   countsIn(firstLine(draw("--format=side", "-W", "999"))),
		"stat":   countsIn(draw("--stat")),
		"pager":  countsIn(firstLine(drawnBy(t, draw("-u", "-U", "9999"), "pager", "--format=inline", "--no-fold"))),
		"page":   countsIn(regexp.MustCompile(`<p class="counts".*`).FindString(page)),
		"viewer": viewerCounts(t, oldPath, newPath),
		"server": serverCounts(t, oldPath, newPath),
	} {
		if !maps.Equal(got, want) {
			t.Errorf("%s counts %v, but JSON %v", name, got, want)
		}
	}
	repeated := regexp.MustCompile(`\d+ repeated`).FindString(folded("--stat"))
	title := fmt.Sprintf("1: the same edit, %d times", whole.Repeats[0].Count)
	for _, format := range []string{"inline", "side", "html"} {
		if drawn := folded("-W", "999", "--format", format); repeated == "" || !strings.Contains(drawn, repeated) || !strings.Contains(drawn, title) {
			t.Errorf("%s lacks %q or %q", format, repeated, title)
		}
	}
	for flag, choice := range map[string]view.Reasons{
		"--hide=layout": view.Layout, "--hide=moves": view.Moves, "--hide=layout,moves": view.Layout | view.Moves, "--ignore-comments": view.Comments,
	} {
		var left jsonout.Set
		if err := json.Unmarshal([]byte(draw("--format=json", flag)), &left); err != nil || left.Hidden.IsEmpty() {
			t.Fatalf("%s hides nothing (%v)", flag, err)
		}
		label := left.Hidden.Label()
		if !strings.Contains(draw("--format=inline", flag), label) || !strings.Contains(page, "<small>"+label+"</small>") {
			t.Errorf("%s: the terminal or the page does not say %q", flag, label)
		}
		if got, want := newLinesInPage(page, choice), newLinesInJSON(left); !slices.Equal(got, want) {
			t.Errorf("%s: the page's switch leaves the lines %v, but the flag %v", flag, got, want)
		}
	}
}

func newLinesInJSON(set jsonout.Set) (numbers []int) {
	for _, hunk := range set.Files[0].Hunks {
		for _, line := range hunk.Lines {
			if line.New > 0 {
				numbers = append(numbers, line.New)
			}
		}
	}
	return numbers
}

// newLinesInPage reads a page of one file as its script does.
func newLinesInPage(page string, choice view.Reasons) (numbers []int) {
	main, _, _ := strings.Cut(page, "</main>")
	drawings := strings.Split(main, `<template data-choices="`)
	whole := strings.Split(drawings[0], `<div class="hunk"`)[1:]
	for _, drawing := range drawings[1:] {
		if choices, _ := strconv.Atoi(drawing[:strings.IndexByte(drawing, '"')]); choices>>choice&1 == 0 {
			continue
		}
		drawing = regexp.MustCompile(`<div data-hunk="\d+">`).ReplaceAllStringFunc(drawing, func(stub string) string {
			k, _ := strconv.Atoi(strings.Split(stub, `"`)[1])
			return whole[k]
		})
		drawing = regexp.MustCompile(`(?s)<div class="between">.*?\n</div>\n`).ReplaceAllString(drawing, "")
		for _, groups := range regexp.MustCompile(`data-n="(\d+)" class="after`).FindAllStringSubmatch(drawing, -1) {
			number, _ := strconv.Atoi(groups[1])
			numbers = append(numbers, number)
		}
	}
	return numbers
}

func viewerCounts(t *testing.T, oldPath, newPath string) counts {
	side := func(path string) change.Side {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return change.Side{Name: path, Data: data}
	}
	v := view.Build([]change.Pair{{Old: side(oldPath), New: side(newPath)}}, change.Options{Context: 3}, view.Policy{})
	sheet := terminal.NewSheet(v.Files[0], terminal.Options{TabWidth: 4}, false, new(terminal.Folds))
	return countsIn(sheet.Rows(0)[0])
}

// serverCounts counts the classes that the server gives the lines of two files.
func serverCounts(t *testing.T, oldPath, newPath string) counts {
	server := filepath.Join(t.TempDir(), "kindred-lsp.exe")
	if out, err := exec.Command("go", "build", "-o", server, "../../../lsp/cmd/kindred-lsp").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	cmd := exec.CommandContext(t.Context(), server)
	in, _ := cmd.StdinPipe()
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	messages := textproto.NewReader(bufio.NewReader(out))
	type line struct{ Class string }
	var answer struct {
		ID     any
		Result struct {
			Hunks []struct{ Deleted, Inserted []line }
		}
	}
	ask := func(method, params string) {
		request := fmt.Sprintf(`{"jsonrpc": "2.0", "id": %q, "method": %[1]q, "params": %s}`, method, params)
		_, err := fmt.Fprintf(in, "Content-Length: %d\r\n\r\n%s", len(request), request)
		for err == nil && answer.ID != method {
			header, _ := messages.ReadMIMEHeader()
			size, _ := strconv.Atoi(header.Get("Content-Length"))
			body, _ := io.ReadAll(io.LimitReader(messages.R, int64(size)))
			err = json.Unmarshal(body, &answer)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	place := func(path string) string {
		const lines = `"range": {"start": {"line": 0, "character": 0}, "end": {"line": 99999, "character": 0}}`
		return fmt.Sprintf(`{"uri": "file:///%s", %s}`, strings.TrimPrefix(filepath.ToSlash(path), "/"), lines)
	}
	ask("initialize", `{"capabilities": {}, "processId": null, "rootUri": null}`)
	ask("kindred/compare", fmt.Sprintf(`{"copy": %s, "place": %s}`, place(oldPath), place(newPath)))
	found := counts{}
	for _, hunk := range answer.Result.Hunks {
		removed := slices.DeleteFunc(hunk.Deleted, func(l line) bool { return l.Class != "removed" })
		for _, l := range slices.Concat(removed, hunk.Inserted) {
			found[l.Class]++
		}
	}
	delete(found, "kept")
	return found
}
