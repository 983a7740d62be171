package viewer

import (
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/view"
)

// A recorder is a host that keeps the actions which it is asked for, and shows the notes among them.
type recorder struct {
	content *Content
	actions []Action
}

func (h *recorder) Content() *Content { return h.content }

func (h *recorder) Leave(Bookmark) {}

func (h *recorder) Do(a Action) (string, review.Undo, error) {
	h.actions = append(h.actions, a)
	if a.Verb == AddNote {
		content := *h.content
		content.Notes = append(content.Notes, a.Note)
		h.content = &content
	}
	return "", nil, nil
}

func TestOnlyTheKeyForAFileMarksAllOfIt(t *testing.T) {
	h := &recorder{content: contentOf(edited("a.py", 200, 5, 150))}
	r := read(t, Options{Host: h}, 80, 12, h.content).keys("r").isOn("a_5(")
	if len(h.actions) > 0 {
		t.Fatal("r on the title marked changes that were never in sight")
	}
	r.keys("r R")
	if len(h.actions) != 2 || h.actions[0].Selection.IsWhole() || !h.actions[1].Selection.IsWhole() {
		t.Errorf("r and R asked for %+v", h.actions)
	}
}

func TestACellIsNotMarkedAloneAndItsNoteIsOnTheStoredLine(t *testing.T) {
	const before = `{"nbformat": 4, "metadata": {}, "cells": [
{"cell_type": "code", "source": [
"first = price(1)\n"]},
{"cell_type": "code", "source": [
"second = price(1)\n"]}]}
`
	after := strings.ReplaceAll(before, "(1)", "(2)")
	v := view.Build([]change.Pair{pair("a.ipynb", before, after)}, change.Options{ByCell: true}, view.Policy{})
	h := &recorder{content: &Content{Parts: []Part{{View: v}}, TabWidth: 4, TakesNotes: true}}
	r := read(t, Options{Host: h}, 80, 30, h.content)
	for _, keys := range []string{"r", "n r", "+", "n -"} {
		if r.keys(keys).sees("taken whole"); len(h.actions) > 0 {
			t.Fatalf("%s asked for %+v", keys, h.actions)
		}
	}
	r.keys("j j c why Enter").sees("second = price(2) ^ ✎ why").lacks("first = price(2) ^ ✎")
	read(t, Options{}, 140, 30, h.content).sees("cell 2 ~1│")
	if a := h.actions[0]; a.Note.Place() != "a.ipynb:5" || string(a.Shown) != after {
		t.Errorf("the note is on %s of %q", a.Note.Place(), a.Shown)
	}
}

func TestANoteIsEditedAnywhereAndTakesInAWholeHunk(t *testing.T) {
	content := contentOf(pair("a.py", "one()\nold(1)\nlast()\n", "one()\nfresh = 2\nmore = 3\nlast()\n"))
	content.TakesNotes = true
	h := &recorder{content: content}
	r := read(t, Options{Host: h}, 80, 20, content)
	r.keys("n c why Enter").keys("V j j j c hy Left Left w Enter")
	if len(h.actions) != 2 {
		t.Fatalf("the keys asked for %+v", h.actions)
	}
	if n := h.actions[0].Note; !n.Deleted || n.Place() != "a.py:2" {
		t.Errorf("the note on a deleted line is %+v", n)
	}
	if n := h.actions[1].Note; n.Deleted || n.Place() != "a.py:2-3" || n.Text != "why" {
		t.Errorf("the note on the hunk is %+v", n)
	}
}
