package main

import "strings"

// A lineRun is the lines of a patch from one switch between kept and changed to the next.
type lineRun struct {
	kept, deleted, inserted []string
	oldLine, newLine        int // Where it starts, from 0.
}

func (r lineRun) changed() int {
	return len(r.deleted) + len(r.inserted)
}

// splitRuns reads the patch of one file, which has all of it in one hunk.
func splitRuns(patch string) []lineRun {
	_, hunk, _ := strings.Cut(patch, "\n@@")
	_, body, _ := strings.Cut(hunk, "\n")
	var runs []lineRun
	var oldLine, newLine int
	for line := range strings.Lines(body) {
		sign, text := line[0], line[1:]
		if sign == '\\' { // No newline at the end.
			continue
		}
		isKept := sign == ' '
		if len(runs) == 0 || isKept != (runs[len(runs)-1].changed() == 0) {
			runs = append(runs, lineRun{oldLine: oldLine, newLine: newLine})
		}
		last := &runs[len(runs)-1]
		switch sign {
		case '-':
			last.deleted = append(last.deleted, text)
			oldLine++
		case '+':
			last.inserted = append(last.inserted, text)
			newLine++
		default:
			last.kept = append(last.kept, text)
			oldLine++
			newLine++
		}
	}
	return runs
}
