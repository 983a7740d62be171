package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"
)

var scaledWorks = []string{"patch", "inline", "scan", "drift", "server start", "keystroke p95"}

// scale grows a tree and a folder of pairs by one replica after another, and measures them at the chosen sizes.
func (b *bench) scale() error {
	tree, pairs := b.path("scaled-tree"), b.path("scaled-pairs")
	var curve [][]cost
	replicas, lines := 0, 0
	for _, factor := range b.factors {
		log.Printf("scale: %d×", factor)
		for ; replicas < factor; replicas++ {
			seed, folder := replicas+1, fmt.Sprint("r", replicas+1)
			paired := make(chan error)
			go func() { paired <- b.writePairs(pairs, seed, folder) }()
			err := b.eachGoFile(math.MaxInt, func(name, text string) error {
				text = replica(seed, name, text)
				lines += strings.Count(text, "\n")
				return writeFile(filepath.Join(tree, folder, name), text)
			})
			if err = errors.Join(err, <-paired); err != nil {
				return err
			}
		}
		b.note("%d× is an index of %d lines, and %d replicas of up to %d pairs.", factor, lines, factor, usualPairs)
		costs, err := b.measureSize(tree, pairs, factor)
		if err != nil {
			b.addCurve(curve)
			return fmt.Errorf("at %d×: %w", factor, err)
		}
		curve = append(curve, costs)
	}
	b.addCurve(curve)
	return nil
}

// measureSize returns a cost for each of scaledWorks.
func (b *bench) measureSize(tree, pairs string, factor int) ([]cost, error) {
	file := filepath.Join(tree, "r1", typedFile)
	if err := b.commitTreeAndFix(tree, file, factor); err != nil {
		return nil, err
	}
	before, after := filepath.Join(pairs, "a"), filepath.Join(pairs, "b")
	quick, err := b.contest(b.runs,
		b.process("", b.kindred, "--format=patch", before, after),
		b.process("", b.kindred, "--format=inline", "--color=always", before, after),
		b.cold(b.process(tree, b.kindred, "drift", "HEAD^", "HEAD")))
	if err != nil {
		return nil, err
	}
	scan, err := b.process("", append([]string{b.kindred}, scanArgs(tree)...)...)()
	if err != nil {
		return nil, err
	}
	if err := b.forget("*"); err != nil {
		return nil, err
	}
	s, err := b.typeIn(tree, file, b.kindredLSP)
	return []cost{quick[0], quick[1], scan, quick[2], s.start, {wall: s.keystroke}}, err
}

// commitTreeAndFix commits the tree as it is, and then the same small fix at every size.
func (b *bench) commitTreeAndFix(tree, file string, factor int) error {
	original, err := os.ReadFile(filepath.Join(b.tree, typedFile))
	if err != nil {
		return err
	}
	d := newDocument(file, replica(1, typedFile, string(original)))
	if len(d.places) == 0 {
		return fmt.Errorf("%s has no statement to change", file)
	}
	at := d.places[len(d.places)/2]
	for _, text := range []string{d.text, d.text[:at] + "check(ready)\n\t" + d.text[at:]} {
		if err := writeFile(file, text); err != nil {
			return err
		}
		for _, args := range [][]string{
			{"init", "-q"},
			// Files that count as big go straight into a pack, as in a clone.
			{"-c", "core.bigFileThreshold=1", "-c", "core.compression=1", "add", "--force", "."},
			{
				"-c", "user.name=Bench", "-c", "user.email=bench@example.invalid", "-c", "maintenance.auto=false",
				"commit", "-qm", fmt.Sprint(factor),
			},
		} {
			if out, err := b.command(tree, append([]string{"git"}, args...)...).CombinedOutput(); err != nil {
				return fmt.Errorf("git %s: %w\n%s", strings.Join(args, " "), err, out)
			}
		}
	}
	return nil
}

func (b *bench) addCurve(curve [][]cost) {
	for w, work := range scaledWorks {
		for i, costs := range curve {
			name, c := fmt.Sprintf("%s at %d×", work, b.factors[i]), costs[w]
			if i == 0 || c.peak == 0 {
				b.alone(name, c)
			} else {
				growth := float64(b.factors[i]) / float64(b.factors[0])
				b.growth(name, c, fmt.Sprintf("the cost at %d×", b.factors[0]), curve[0][w], growth)
			}
		}
	}
}
