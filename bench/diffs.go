package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/aymanbagabas/go-udiff"
	"github.com/sergi/go-diff/diffmatchpatch"

	"github.com/kindred-diff/kindred/engine/diff"
)

// eachCorpus calls measure for every folder of pairs.
func (b *bench) eachCorpus(measure func(name, before, after string) error) error {
	if len(b.pairs) == 0 {
		if err := b.writePairs(b.path("seeded"), 0); err != nil {
			return err
		}
		b.pairs = []string{b.path("seeded")}
	}
	for _, folder := range b.pairs {
		if err := measure(filepath.Base(folder), filepath.Join(folder, "a"), filepath.Join(folder, "b")); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) patch() error {
	return b.eachCorpus(func(name, before, after string) error {
		return b.versus("patch, "+name, []string{"--format=patch", before, after},
			rival{name: "git diff", args: []string{"git", "diff", "--no-index", before, after}, time: 3},
			rival{name: "diff -ru", args: []string{"diff", "-ru", before, after}, time: 1.2})
	})
}

func (b *bench) inline() error {
	return b.eachCorpus(func(name, before, after string) error {
		return b.versus("inline, "+name, []string{"--format=inline", "--color=always", before, after}, rival{
			name: "git diff --color-moved",
			args: []string{"git", "diff", "--no-index", "--color", "--color-moved", before, after},
			time: 4, memory: 1 / 1.5,
		})
	})
}

// repeats holds the inline view against itself without folding, and then a change against one with ten times its places.
func (b *bench) repeats() error {
	view := func(before, after string) []string {
		return []string{"--format=inline", "--color=always", before, after}
	}
	err := b.eachCorpus(func(name, before, after string) error {
		unfolded := append([]string{b.kindred, "--no-fold"}, view(before, after)...)
		return b.versus("repeats, "+name, view(before, after), rival{"--no-fold", unfolded, 0.8, 0.8})
	})
	few, many := b.path("few places"), b.path("many places")
	if err = errors.Join(err, writeSweep(few, 200), writeSweep(many, 2000)); err != nil {
		return err
	}
	tenth := append([]string{b.kindred}, view(filepath.Join(few, "a"), filepath.Join(few, "b"))...)
	whole := view(filepath.Join(many, "a"), filepath.Join(many, "b"))
	return b.versus("a repeat of 40,000 places", whole, rival{"one of 4,000", tenth, 1.0 / 12, 1.0 / 12})
}

// writeSweep writes folders a and b, in whose files twenty calls get a new shape.
func writeSweep(folder string, files int) (err error) {
	for side, call := range map[string]string{"a": "check(%s, job.part)", "b": "verify(job.part).against(%s)"} {
		err = errors.Join(err, os.MkdirAll(filepath.Join(folder, side), 0o755))
		for n := range files {
			var text []byte
			for i := range 20 {
				name := fmt.Sprintf("step_%d_%d", n, i)
				text = fmt.Appendf(text, "def %s(job):\n    "+call+"\n\n", name, name)
			}
			err = errors.Join(err, os.WriteFile(filepath.Join(folder, side, fmt.Sprint(n, ".py")), text, 0o644))
		}
	}
	return err
}

// A pair has its texts in the form that each library takes, so that none pays for a conversion.
type pair struct {
	before, after         []byte
	beforeText, afterText string
}

// lines times the libraries from two texts to their edits. Nothing is printed.
func (b *bench) lines() error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	sergi := diffmatchpatch.New()
	sergi.DiffTimeout = 0 // Else it gives up sooner on a slower machine.
	return b.eachCorpus(func(name, before, after string) error {
		pairs, err := readPairs(before, after)
		if err != nil {
			return err
		}
		differs := func(p pair) bool { return len(diff.Compare(p.before, p.after, diff.Options{}).Edits) > 0 }
		costs, err := b.contest(b.runs,
			overPairs(pairs, differs),
			overPairs(pairs, func(p pair) bool {
				x, y, _ := sergi.DiffLinesToRunes(p.beforeText, p.afterText)
				edits := sergi.DiffMainRunes(x, y, false)
				return len(edits) > 1 || len(edits) == 1 && edits[0].Type != diffmatchpatch.DiffEqual
			}),
			overPairs(pairs, func(p pair) bool { return len(udiff.Lines(p.beforeText, p.afterText)) > 0 }))
		if err != nil {
			return err
		}
		work := "lines in process, " + name
		b.time(work, costs[0].wall, "sergi/go-diff", costs[1].wall, 5)
		b.time(work, costs[0].wall, "go-udiff", costs[2].wall, 3)
		return nil
	})
}

func overPairs(pairs []pair, differs func(pair) bool) contestant {
	return func() (cost, error) {
		runtime.GC() // The one before must not leave its garbage to this one.
		began := time.Now()
		for i, p := range pairs {
			if !differs(p) {
				return cost{}, fmt.Errorf("a library missed the change in pair %d", i)
			}
		}
		return cost{wall: time.Since(began)}, nil
	}
}

// readPairs returns the files that are in both folders and differ.
func readPairs(before, after string) (pairs []pair, err error) {
	err = fs.WalkDir(os.DirFS(before), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || exists(filepath.Join(after, name)) != nil {
			return err
		}
		x, errX := os.ReadFile(filepath.Join(before, name))
		y, errY := os.ReadFile(filepath.Join(after, name))
		if p := (pair{x, y, string(x), string(y)}); p.beforeText != p.afterText {
			pairs = append(pairs, p)
		}
		return errors.Join(errX, errY)
	})
	if err == nil && len(pairs) == 0 {
		err = fmt.Errorf("no file of %s has a changed one in %s", before, after)
	}
	return pairs, err
}

// startsPerRun makes up for how much the start of a process varies.
const startsPerRun = 100

func (b *bench) small() error {
	empty := b.program("empty")
	if _, err := b.output("go", "build", "-trimpath", "-ldflags=-s -w", "-o", empty, "./programs/empty"); err != nil {
		return err
	}
	out, err := os.Create(b.path("output"))
	if err != nil {
		return err
	}
	start := func(args ...string) contestant {
		return func() (cost, error) {
			cmd := b.command("", args...)
			cmd.Stdout, cmd.Stderr = out, os.Stderr
			wall, err := timed(cmd)
			return cost{wall: wall}, err
		}
	}
	small := start(b.kindred, "../examples/before/cart.py", "../examples/after/cart.py")
	costs, err := b.contest(startsPerRun*b.runs, small, start(empty))
	if err == nil {
		// 3.5 times, with Chroma's start.
		b.time("one small pair", costs[0].wall, "an empty Go program", costs[1].wall, 0.29)
	}
	return errors.Join(err, out.Close())
}
