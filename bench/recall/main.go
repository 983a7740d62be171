// Recall tells how many copies kindred scan finds in a real project. It runs the kindred and jscpd on PATH.
//
//	go run -C bench ./recall [-misses] copied EXTENSION FOLDER
//	go run -C bench ./recall [-misses] jscpd EXTENSION FOLDER
//
// The first copies each source file of 40 lines of code or more, and asks that 70% of its code be reported.
// The second asks, for each copy that jscpd -m weak finds, that half of both its places be reported.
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
	measure := map[string]func(scratch string, files []string) (found, all int, err error){"copied": copiedFiles, "jscpd": peerCopies}[flag.Arg(0)]
	if flag.NArg() != 3 || measure == nil {
		log.Fatal("usage: recall [-misses] copied|jscpd EXTENSION FOLDER")
	}
	scratch, err := os.MkdirTemp("", "recall")
	if err != nil {
		log.Fatal(err)
	}
	found, all := 0, 0
	files, err := gather(flag.Arg(2), flag.Arg(1), filepath.Join(scratch, "own"))
	if err == nil {
		found, all, err = measure(scratch, files)
	}
	if err = errors.Join(err, os.RemoveAll(scratch)); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %s: %d of %d, %.1f%%\n", filepath.Base(flag.Arg(2)), flag.Arg(1), found, all, 100*float64(found)/float64(max(all, 1)))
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

// scan returns the members of all families, by path.
func scan(folder string) (map[string][]place, error) {
	cmd := exec.Command("kindred", "scan", "--format", "json")
	cmd.Dir = folder
	out, failure := cmd.Output()
	var report struct{ Families []struct{ Members []place } }
	if err := json.Unmarshal(out, &report); err != nil {
		return nil, errors.Join(failure, err)
	}
	members := map[string][]place{}
	for _, family := range report.Families {
		for _, m := range family.Members {
			members[m.Path] = append(members[m.Path], m)
		}
	}
	return members, nil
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
