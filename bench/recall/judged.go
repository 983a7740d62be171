package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Published comparisons on BigCloneBench leave out methods smaller than this.
const (
	leastMethodLines  = 6
	leastMethodTokens = 50
)

var roughToken = regexp.MustCompile(`\w+|\S`)

// judgedPairs scans each pair of Java methods alone. They are the first two columns of a CSV file with a header.
func judgedPairs(scratch, table string) (found, all int, err error) {
	data, err := os.ReadFile(table)
	if err != nil {
		return 0, 0, err
	}
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return 0, 0, err
	}
	seen := map[[2]string]bool{}
	for i, row := range rows {
		if len(row) < 2 {
			return 0, 0, fmt.Errorf("%s has fewer than two columns", table)
		}
		pair := [2]string(row)
		if i == 0 || seen[pair] || slices.ContainsFunc(pair[:], isSmallMethod) {
			continue
		}
		seen[pair] = true
		isFound, err := findsPair(scratch, pair)
		if err != nil {
			return 0, 0, err
		}
		if isFound {
			found++
		} else if *misses {
			fmt.Printf("row %d\n", i+1)
		}
	}
	return found, len(seen), nil
}

func isSmallMethod(method string) bool {
	isShort := strings.Count(method, "\n")+1 < leastMethodLines
	return isShort || len(roughToken.FindAllString(method, leastMethodTokens)) < leastMethodTokens
}

// findsPair counts only families with a member in each method: one may also repeat itself.
func findsPair(scratch string, pair [2]string) (bool, error) {
	classes := [2]string{"A", "B"}
	for i, class := range classes {
		err := write(filepath.Join(scratch, class+".java"), fmt.Appendf(nil, "class %s {\n%s\n}\n", class, pair[i]))
		if err != nil {
			return false, err
		}
	}
	families, err := scanFamilies(scratch)
	families = slices.DeleteFunc(families, func(f family) bool {
		return !slices.ContainsFunc(f.Members, func(p place) bool { return p.Path != f.Members[0].Path })
	})
	members := byPath(families)
	for i, class := range classes {
		var lines []int
		for line := range strings.Count(pair[i], "\n") + 1 {
			lines = append(lines, line+2) // They count from 1, and the class has the first.
		}
		if shareCovered(lines, members[class+".java"]) < enoughCovered {
			return false, err
		}
	}
	return true, err
}
