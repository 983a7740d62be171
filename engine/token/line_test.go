package token_test

import (
	"testing"

	"github.com/kindred-diff/kindred/engine/token"
)

func TestLineGuesses(t *testing.T) {
	for name, c := range map[string]struct {
		guess   func(token.Line) bool
		yes, no []string
	}{
		"Opens": {
			guess: token.Line.Opens,
			yes:   []string{"if ready {", "call(", "items = [", "def run():"},
			no:    []string{"call()", "{ done }"},
		},
		"IsLoneBrace": {
			guess: token.Line.IsLoneBrace,
			yes:   []string{"{"},
			no:    []string{"if ready {", "(", "{}"},
		},
		"Continues": {
			guess: token.Line.Continues,
			yes:   []string{"first,", `make \`, "a &&", "a ||", "a +", "total ="},
			no:    []string{"call();", "a + b"},
		},
		"Closes": {
			guess: token.Line.Closes,
			yes:   []string{"}", "} else {", ");", "],", "</div>", "#endif", "end", "end.", "@end", "fi", "done", "esac", "endif", "break;", "'", `",`},
			no:    []string{"ending", "find", "break outer", "call()"},
		},
		"IsComment": {
			guess: token.Line.IsComment,
			yes:   []string{"//a", "/* a", "* a", "*/", "# a", "-- a", ";; a", "% a", "%% a", "<!-- a", "*", "#", "%"},
			no:    []string{"*pointer = 1", "#include <a.h>", "--count;", "%hash = ()", "a // b", "-"},
		},
		"OpensComment": {
			guess: token.Line.OpensComment,
			yes:   []string{"/**", "<!-- a"},
			no:    []string{"// a", "* a", "a /* b"},
		},
		"ContinuesComment": {
			guess: token.Line.ContinuesComment,
			yes:   []string{"* a", "*", "*/"},
			no:    []string{"/* a", "*pointer = 1"},
		},
		"ClosesComment": {
			guess: token.Line.ClosesComment,
			yes:   []string{"*/", "/* a */", `"""Runs."""`},
			no:    []string{"/* a", `""`},
		},
		"IsAttribute": {
			guess: token.Line.IsAttribute,
			yes:   []string{"@Override", "#[test]", "#ifdef DEBUG", "template <class T>", "[Serializable]"},
			no:    []string{"@end", "[section]", "[A, B].each", "[]", "#endif"},
		},
		"IsImport": {
			guess: token.Line.IsImport,
			yes: []string{
				"import os", "#include <a.h>", "#import <A.h>", "package main", "require 'json'", "using System;", "use std::io;",
				"from os import path", `"net/http"`, `web "net/http"`,
			},
			no: []string{"important()", "from here on", `name: "value"`, `name="value"`, `echo -n "text"`, `"one" "two"`, `"item",`},
		},
	} {
		for _, line := range c.yes {
			if !c.guess(token.Line(line)) {
				t.Errorf("%s is false for %q", name, line)
			}
		}
		for _, line := range append(c.no, "") {
			if c.guess(token.Line(line)) {
				t.Errorf("%s is true for %q", name, line)
			}
		}
	}
}

func TestLineProse(t *testing.T) {
	for line, want := range map[string]string{
		"// some words": "some words",
		"#\twords":      "words",
		"> > - words":   "words",
		";; * words":    "words",
		"words // more": "words // more",
		"*pointer = 1":  "*pointer = 1",
		"// -flag":      "// -flag",
		"// ---":        "// ---",
		"":              "",
	} {
		if got := token.Line(line).Prose(); string(got) != want {
			t.Errorf("the prose of %q is %q, want %q", line, got, want)
		}
	}
}
