// Recall tells how many copies kindred scan finds in a real project. It runs the kindred and jscpd on PATH.
//
//	go run -C bench ./recall [-misses] copied EXTENSION FOLDER
//	go run -C bench ./recall [-misses] jscpd EXTENSION FOLDER
//	go run -C bench ./recall [-misses] judged CSV
//
// The first copies each source file of 40 lines of code or more, and asks that 70% of its code be reported.
// The second asks, for each copy that jscpd -m weak finds, that half of both its places be reported.
// The third asks, for each pair of Java methods in a table, that 70% of both be reported.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/source"
)

var misses = flag.Bool("misses", false, "list what was not reported")

func main() {
	log.SetFlags(0)
	flag.Parse()
	scratch, err := os.MkdirTemp("", "recall")
	if err != nil {
		log.Fatal(err)
	}
	found, all, err := measure(scratch, flag.Args())
	if err = errors.Join(err, os.RemoveAll(scratch)); err != nil {
		log.Fatal(err)
	}
	percent := 100 * float64(found) / float64(max(all, 1))
	fmt.Printf("%s: %d of %d, %.1f%%\n", strings.Join(flag.Args(), " "), found, all, percent)
}

func measure(scratch string, args []string) (found, all int, err error) {
	if len(args) == 2 && args[0] == "judged" {
		return judgedPairs(scratch, args[1])
	}
	if len(args) != 3 || args[0] != "copied" && args[0] != "jscpd" {
		return 0, 0, errors.New("usage: recall [-misses] copied EXTENSION FOLDER | jscpd EXTENSION FOLDER | judged CSV")
	}
	files, err := gather(args[2], args[1], filepath.Join(scratch, "own"))
	if err != nil {
		return 0, 0, err
	}
	if args[0] == "copied" {
		return copiedFiles(scratch, files)
	}
	return peerCopies(scratch, files)
}

// gather copies the files that a scan reads by default, and returns their relative paths.
func gather(folder, extension, into string) ([]string, error) {
	rules := source.ForCopies(config.Default())
	var files []string
	err := fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || !strings.HasSuffix(path, extension) || rules.ByPath(path) != "" {
			return err
		}
		data, err := os.ReadFile(filepath.Join(folder, path))
		if err != nil || rules.ByContent(data) != "" {
			return err
		}
		files = append(files, path)
		return write(filepath.Join(into, path), data)
	})
	return files, err
}

func write(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o644)
}

// A place counts lines from 1, and includes its end.
type place struct {
	Path       string
	Start, End int
}

type family struct {
	Members []place
}

// scan returns the members of all families, by path.
func scan(folder string) (map[string][]place, error) {
	families, err := scanFamilies(folder)
	return byPath(families), err
}

func scanFamilies(folder string) ([]family, error) {
	cmd := exec.Command("kindred", "scan", "--format", "json")
	cmd.Dir = folder
	out, failure := cmd.Output()
	var report struct{ Families []family }
	if err := json.Unmarshal(out, &report); err != nil {
		return nil, errors.Join(failure, err)
	}
	return report.Families, nil
}

func byPath(families []family) map[string][]place {
	members := map[string][]place{}
	for _, f := range families {
		for _, m := range f.Members {
			members[m.Path] = append(members[m.Path], m)
		}
	}
	return members
}

// shareCovered returns the share of some lines that lie in one of the places.
func shareCovered(lines []int, places []place) float64 {
	covered := 0
	for _, line := range lines {
		if slices.ContainsFunc(places, func(p place) bool { return p.Start <= line && line <= p.End }) {
			covered++
		}
	}
	return float64(covered) / float64(len(lines))
}

// codeLines returns the lines that hold something other than comments, imports and tests.
func codeLines(path string, src []byte) []int {
	var lines []int
	for _, section := range token.ForFile(path, src).Read(src).Sections {
		tokens := section.Tokens(nil, src)
		for _, test := range slices.Backward(section.Language.Tests(tokens, src)) {
			tokens = slices.Delete(tokens, test.First, test.End)
		}
		for _, t := range tokens {
			if t.Kind > token.Import {
				lines = append(lines, int(t.Line)+1)
			}
		}
	}
	return slices.Compact(lines)
}
