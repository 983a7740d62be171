// Readability compares the patches of the kindred on PATH with those of git.
//
//	go run -C bench ./readability counts PAIRS
//	go run -C bench ./readability sliders RATINGS CLONE
//	go run -C bench ./readability cases RATINGS CLONE
//
// The first counts what a reader meets in the patch from PAIRS/a to PAIRS/b. The second counts the blocks that stand
// where people would not put them, and the third writes them out for bench/placement.
// RATINGS is a NAME-human.sliders of mhagger/diff-slider-tools.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
)

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(args []string) error {
	switch {
	case len(args) == 2 && args[0] == "counts":
		return printCounts(args[1])
	case len(args) == 3 && args[0] == "sliders":
		return printSliders(args[1], args[2])
	case len(args) == 3 && args[0] == "cases":
		return printCases(args[1], args[2])
	}
	return errors.New("usage: readability counts PAIRS | sliders RATINGS CLONE | cases RATINGS CLONE")
}

// wholeFiles is more context than any file has lines, so that each is one hunk.
const wholeFiles = "-U100000000"

func kindredRuns(before, after string) ([]lineRun, error) {
	return runsOf(exec.Command("kindred", "--format=patch", wholeFiles, before, after))
}

func gitRuns(algorithm, before, after string) ([]lineRun, error) {
	return runsOf(exec.Command("git", "diff", "--no-index", "--no-color", "--no-ext-diff", "--indent-heuristic",
		"--diff-algorithm="+algorithm, wholeFiles, before, after))
}

func runsOf(differ *exec.Cmd) ([]lineRun, error) {
	differ.Stderr = os.Stderr
	patch, err := differ.Output()
	if err != nil && differ.ProcessState.ExitCode() != 1 { // 1 means that the files differ.
		return nil, fmt.Errorf("%s: %w", differ, err)
	}
	return splitRuns(string(patch)), nil
}
