package lang

import (
	"strings"
	"testing"
)

// A modeline counts at either end of a file, and nowhere else.
func FuzzModeline(f *testing.F) {
	for _, seed := range []string{"# vim: set ft=python:", "/* -*- mode: C++; tab-width: 4 -*- */", "# -*- shell-script -*-"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		line, _, _ := strings.Cut(text[:min(len(text), modelineReach/2)], "\n")
		filler := strings.Repeat("x\n", modelineLines)
		first, last := byModeline([]byte(line+"\n"+filler)), byModeline([]byte(filler+line+"\r\n"))
		if first != last {
			t.Errorf("%q names another language at the end than at the start", line)
		}
		if byModeline([]byte(filler+line+"\n"+filler)) != nil {
			t.Errorf("%q counts in the middle", line)
		}
	})
}
