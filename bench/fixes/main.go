// Fixes tells how many of the patches that drift offers leave the code whole. It runs the kindred on PATH.
//
//	go run -C bench ./fixes [-commits N] CLONE
//
// For each of the newest commits it applies every patch alone, those of hints too, in a clone of its own. Go must then
// pass go vet, and Python must compile. A file in another language, or one that failed before, is not counted.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path"
	"strconv"
	"strings"
)

var commits = flag.Int("commits", 300, "take the newest `N` commits")

// A finding is what is needed of drift's JSON.
type finding struct {
	Twin         struct{ Path string }
	Level, Patch string
}

// A checkout is the folder in which patches are tried.
type checkout string

func main() {
	log.SetFlags(0)
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: fixes [-commits N] CLONE")
	}
	scratch, err := os.MkdirTemp("", "fixes")
	if err != nil {
		log.Fatal(err)
	}
	err = checkout(scratch).tryHistory(flag.Arg(0))
	if err = errors.Join(err, os.RemoveAll(scratch)); err != nil {
		log.Fatal(err)
	}
}

func (c checkout) tryHistory(clone string) error {
	if _, err := checkout(".").run("", "git", "clone", "--shared", "--", clone, string(c)); err != nil {
		return err
	}
	list, err := c.run("", "git", "rev-list", "--no-merges", "--min-parents=1", "-n", strconv.Itoa(*commits), "HEAD")
	if err != nil {
		return err
	}
	tried, passed := map[string]int{}, map[string]int{} // By level.
	for commit := range strings.FieldsSeq(string(list)) {
		findings, err := c.findings(commit)
		if err != nil {
			return err
		}
		for _, f := range findings {
			check := checkOf(f.Twin.Path)
			if f.Patch == "" || check == nil {
				continue
			}
			if _, err := c.run("", "git", "checkout", "--force", "--detach", commit); err != nil {
				return err
			}
			if _, err := c.run("", check...); err != nil {
				continue
			}
			tried[f.Level]++
			if err := c.tryPatch(f.Patch, check); err != nil {
				fmt.Printf("%.10s, a %s: %v\n", commit, f.Level, err)
				continue
			}
			passed[f.Level]++
		}
	}
	fmt.Printf("%s: %d of %d patches of warnings pass, and %d of %d of hints\n",
		clone, passed["warning"], tried["warning"], passed["hint"], tried["hint"])
	return nil
}

func (c checkout) findings(commit string) ([]finding, error) {
	out, err := c.run("", "kindred", "drift", "--hints", "--exit-zero", "--format=json", commit+"^", commit)
	if err != nil {
		return nil, err
	}
	var report struct{ Drifts []finding }
	err = json.Unmarshal(out, &report)
	return report.Drifts, err
}

// checkOf returns the command that must pass for a file, or nil.
func checkOf(file string) []string {
	switch path.Ext(file) {
	case ".go":
		return []string{"go", "vet", "./" + path.Dir(file)}
	case ".py":
		const script = "import sys; compile(open(sys.argv[1], 'rb').read(), sys.argv[1], 'exec')"
		return []string{"python3", "-c", script, file}
	}
	return nil
}

func (c checkout) tryPatch(patch string, check []string) error {
	if _, err := c.run(patch, "git", "apply"); err != nil {
		return err
	}
	_, err := c.run("", check...)
	return err
}

func (c checkout) run(input string, args ...string) ([]byte, error) {
	var complaints strings.Builder
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = string(c)
	cmd.Stdin = strings.NewReader(input)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, complaints.String())
	}
	return out, nil
}
