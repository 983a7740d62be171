package main

import (
	"fmt"
	"os"
	"path/filepath"
)

const (
	leastCodeLines = 40
	enoughCovered  = 0.7
)

// copiedFiles puts a copy of each file beside the project, so that one scan serves them all.
func copiedFiles(scratch string, files []string) (found, all int, err error) {
	copies := map[string][]int{}
	var paths []string
	for _, path := range files {
		src, err := os.ReadFile(filepath.Join(scratch, "own", path))
		if err != nil {
			return 0, 0, err
		}
		lines := codeLines(path, src)
		if len(lines) < leastCodeLines {
			continue
		}
		path = "copy/" + path
		copies[path] = lines
		paths = append(paths, path)
		if err := write(filepath.Join(scratch, path), src); err != nil {
			return 0, 0, err
		}
	}
	members, err := scan(scratch)
	for _, path := range paths {
		share := shareCovered(copies[path], members[path])
		if share >= enoughCovered {
			found++
		} else if *misses {
			fmt.Printf("%s: %.0f%%\n", path, 100*share)
		}
	}
	return found, len(paths), err
}
