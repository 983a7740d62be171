package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/config"
)

type peerPlace struct {
	Name       string
	Start, End int
}

// peerCopies counts as real the copies of jscpd whose places lie apart, and have as many lines of code as a scan asks
// for. Its first and last line mostly match only in part, so they do not count. That leaves out runs of imports too.
func peerCopies(scratch string, _ []string) (found, all int, err error) {
	own := filepath.Join(scratch, "own")
	jscpd := exec.Command("jscpd", "-m", "weak", "--no-gitignore", "-a", "-r", "json", "-o", scratch, own)
	if out, err := jscpd.CombinedOutput(); err != nil {
		return 0, 0, fmt.Errorf("jscpd: %w: %s", err, out)
	}
	var report struct {
		Duplicates []struct{ FirstFile, SecondFile peerPlace }
	}
	data, err := os.ReadFile(filepath.Join(scratch, "jscpd-report.json"))
	if err == nil {
		err = json.Unmarshal(data, &report)
	}
	if err != nil {
		return 0, 0, err
	}
	members, err := scan(own)
	for _, d := range report.Duplicates {
		a, b := d.FirstFile.place(own), d.SecondFile.place(own)
		linesA, linesB := innerCode(own, a), innerCode(own, b)
		overlap := a.Path == b.Path && a.Start <= b.End && b.Start <= a.End
		if overlap || min(len(linesA), len(linesB)) < config.Default().Similar.MinLines {
			continue
		}
		all++
		if min(shareCovered(linesA, members[a.Path]), shareCovered(linesB, members[b.Path])) >= 0.5 {
			found++
		} else if *misses {
			fmt.Printf("%s:%d-%d %s:%d-%d\n", a.Path, a.Start, a.End, b.Path, b.Start, b.End)
		}
	}
	return found, all, err
}

func (p peerPlace) place(root string) place {
	// A block of a component has its language after that.
	path, _, _ := strings.Cut(strings.TrimPrefix(p.Name, root+"/"), ":")
	return place{path, p.Start, p.End}
}

func innerCode(root string, p place) []int {
	src, _ := os.ReadFile(filepath.Join(root, p.Path)) // A path that is not there has no code.
	return slices.DeleteFunc(codeLines(p.Path, src), func(line int) bool { return line <= p.Start || line >= p.End })
}
