package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A slider is a block of deleted or of inserted lines that could as well stand higher, and where people want it.
type slider struct {
	before, after string // The blobs, as COMMIT:PATH.
	isDeleted     bool
	lowest        int   // Its first line, from 0, when it is as far down as it goes.
	shifts        []int // The good places, in lines from there.
}

// parseSlider reads "OLD NEW SIGN LINE SHIFT...". Comments, and blocks that nobody rated, give false.
func parseSlider(line string) (slider, bool) {
	fields := strings.Fields(line)
	if len(fields) < 5 || fields[2] != "-" && fields[2] != "+" {
		return slider{}, false
	}
	var numbers []int
	for _, field := range fields[3:] {
		number, err := strconv.Atoi(field)
		if err != nil {
			return slider{}, false
		}
		numbers = append(numbers, number)
	}
	return slider{fields[0], fields[1], fields[2] == "-", numbers[0] - 1, numbers[1:]}, true
}

// judge reports whether a patch has the block at all, and whether in a good place.
func (s slider) judge(runs []lineRun) (isFound, isGood bool) {
	_, start, count := s.find(runs)
	return count > 0, count > 0 && slices.Contains(s.shifts, start-s.lowest)
}

// find returns the side that has the block, and where a patch puts it. The count is 0 if it does not have it.
func (s slider) find(runs []lineRun) (text []string, start, count int) {
	for _, r := range runs {
		_, own := s.side(r)
		text = append(text, r.kept...)
		text = append(text, own...)
	}
	for _, r := range runs {
		start, own := s.side(r)
		if len(own) == 0 || len(own) < r.changed() {
			continue
		}
		lowest := start
		for lowest+len(own) < len(text) && text[lowest] == text[lowest+len(own)] {
			lowest++
		}
		if lowest == s.lowest {
			return text, start, len(own)
		}
	}
	return text, 0, 0
}

// side returns where a run starts, and its changed lines, on the side that has the block.
func (s slider) side(r lineRun) (start int, lines []string) {
	if s.isDeleted {
		return r.oldLine, r.deleted
	}
	return r.newLine, r.inserted
}

// eachSlider visits the rated blocks with their two files.
func eachSlider(ratings, clone string, visit func(s slider, before, after string) error) (err error) {
	text, err := os.ReadFile(ratings)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "sliders")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()

	for line := range strings.Lines(string(text)) {
		s, ok := parseSlider(line)
		if !ok {
			continue
		}
		before, beforeErr := extract(clone, s.before, filepath.Join(scratch, "old-"))
		after, afterErr := extract(clone, s.after, filepath.Join(scratch, "new-"))
		if beforeErr != nil || afterErr != nil { // The project has dropped that branch.
			continue
		}
		if err := visit(s, before, after); err != nil {
			return err
		}
	}
	return nil
}

// printCases writes each rated block in the lines around it, and those lines without it, for bench/placement.
func printCases(ratings, clone string) error {
	const margin = 40
	return eachSlider(ratings, clone, func(s slider, before, after string) error {
		runs, err := gitRuns("myers", before, after)
		text, _, count := s.find(runs)
		if err != nil || count == 0 {
			return err
		}
		first, end := max(s.lowest-margin, 0), min(s.lowest+count+margin, len(text))
		var starts []int
		for _, shift := range s.shifts {
			starts = append(starts, s.lowest-first+shift)
		}
		return json.NewEncoder(os.Stdout).Encode(map[string]any{
			"with":    strings.Join(text[first:end], ""),
			"without": strings.Join(slices.Concat(text[first:s.lowest], text[s.lowest+count:end]), ""),
			"starts":  starts,
		})
	})
}

// printSliders counts only the blocks that both patches have: the others were aligned otherwise, and have no rating.
func printSliders(ratings, clone string) error {
	var rated, compared, ours, theirs int
	err := eachSlider(ratings, clone, func(s slider, before, after string) error {
		rated++
		byKindred, kindredErr := kindredRuns(before, after)
		byGit, gitErr := gitRuns("myers", before, after)
		if err := errors.Join(kindredErr, gitErr); err != nil {
			return err
		}
		weHave, weAreRight := s.judge(byKindred)
		theyHave, theyAreRight := s.judge(byGit)
		if !weHave || !theyHave {
			return nil
		}
		compared++
		if !weAreRight {
			ours++
		}
		if !theyAreRight {
			theirs++
		}
		return nil
	})
	if err != nil {
		return err
	}
	const summary = "%s: %d rated, %d in both patches; misplaced by kindred %d, by git %d\n"
	fmt.Printf(summary, filepath.Base(ratings), rated, compared, ours, theirs)
	return nil
}

// extract writes a blob to a file whose name ends as its own, and returns the path.
func extract(clone, blob, prefix string) (string, error) {
	data, err := exec.Command("git", "-C", clone, "cat-file", "blob", blob).Output()
	if err != nil {
		return "", err
	}
	_, name, _ := strings.Cut(blob, ":")
	file := prefix + path.Base(name)
	return file, os.WriteFile(file, data, 0o600)
}
