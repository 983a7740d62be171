package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// A rewrite has more changed lines than this in one run.
const shortRun = 5

// counts are what a reader meets in patches.
type counts struct {
	lines, bytes, runs, cuts int
}

func (c *counts) add(runs []lineRun) {
	for i, r := range runs {
		if r.changed() == 0 {
			if 0 < i && i < len(runs)-1 && cutsRewrite(runs[i-1], r, runs[i+1]) {
				c.cuts++
			}
			continue
		}
		c.runs++
		c.lines += r.changed()
		for _, line := range slices.Concat(r.deleted, r.inserted) {
			c.bytes += len(strings.Join(strings.Fields(line), ""))
		}
	}
}

// cutsRewrite reports whether kept lines that say nothing, such as a brace, break up what is one rewrite to a reader.
func cutsRewrite(above, kept, below lineRun) bool {
	isWordy := strings.ContainsFunc(strings.Join(kept.kept, ""), func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r)
	})
	deletes := len(above.deleted)+len(below.deleted) > 0
	inserts := len(above.inserted)+len(below.inserted) > 0
	return !isWordy && deletes && inserts && max(above.changed(), below.changed()) > shortRun
}

func printCounts(pairs string) error {
	entries, err := os.ReadDir(filepath.Join(pairs, "a"))
	if err != nil {
		return err
	}
	var ours, theirs counts
	for _, entry := range entries {
		before, after := filepath.Join(pairs, "a", entry.Name()), filepath.Join(pairs, "b", entry.Name())
		byKindred, kindredErr := kindredRuns(before, after)
		byGit, gitErr := gitRuns("histogram", before, after)
		if err := errors.Join(kindredErr, gitErr); err != nil {
			return err
		}
		ours.add(byKindred)
		theirs.add(byGit)
	}
	fmt.Printf("kindred: %+v\ngit diff --histogram: %+v\n", ours, theirs)
	return nil
}
