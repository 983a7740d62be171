//go:build refit

// Placement fits the weights by which a block that can slide is placed.
//
//	go run -C bench -tags refit ./placement [-write ../engine/diff/weights.go] CASES...
//
// Each file of cases is one project's, from "readability cases". For each it prints how many blocks git misplaces, and
// how many a model that was fitted on the others does, by the lead over git's place that another must have.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"go/format"
	"log"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

const (
	scale = 20 // From a logit to a weight.
	byGit = 0  // The trait of being git's place.

	// The fit is gradient descent with a step for each weight (AdaGrad), under an L2 penalty.
	rounds  = 300
	step    = 0.5
	penalty = 3.0
)

// A block has the traits of each of its places, and whether people want it there.
type block struct {
	traits [][]float64
	isGood []bool
}

func main() {
	log.SetFlags(0)
	write := flag.String("write", "", "the `file` whose weights to replace")
	lead := flag.Float64("lead", 4, "the lead over git's place to write, in logits")
	flag.Parse()
	if err := run(flag.Args(), *write, *lead); err != nil {
		log.Fatal(err)
	}
}

func run(files []string, write string, lead float64) error {
	if len(files) < 2 {
		return errors.New("usage: placement [-write FILE] [-lead LOGITS] CASES CASES...")
	}
	sets := make([][]block, len(files))
	for i, file := range files {
		var err error
		if sets[i], err = read(file); err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
	}
	leads := []float64{0, 0.5, 1, 1.5, 2, 3, 4}
	fmt.Printf("%-22s blocks  git %4.1f\n", "left out", leads)
	for i, set := range sets {
		weights := fit(slices.Concat(slices.Concat(sets[:i]...), slices.Concat(sets[i+1:]...)))
		var wrong []int
		for _, lead := range leads {
			wrong = append(wrong, misplaced(set, weights, lead))
		}
		fmt.Printf("%-22s %6d %4d %4d\n", filepath.Base(files[i]), len(set), misplaced(set, weights, 1e6), wrong)
	}
	if write == "" {
		return nil
	}
	weights := fit(slices.Concat(sets...))
	weights[byGit] += lead
	return replaceWeights(write, weights)
}

func read(file string) (blocks []block, err error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	for line := range bytes.Lines(data) {
		var c struct {
			With, Without string
			Starts        []int
		}
		if err := json.Unmarshal(line, &c); err != nil {
			return nil, err
		}
		starts, traits := diff.RatedPlaces([]byte(c.Without), []byte(c.With))
		b := block{traits: traits}
		for _, start := range starts {
			b.isGood = append(b.isGood, slices.Contains(c.Starts, start))
		}
		if slices.Contains(b.isGood, true) {
			blocks = append(blocks, b)
		}
	}
	if len(blocks) == 0 {
		return nil, errors.New("it has no rated blocks")
	}
	return blocks, nil
}

func score(traits, weights []float64) (sum float64) {
	for k, trait := range traits {
		sum += trait * weights[k]
	}
	return sum
}

func misplaced(blocks []block, weights []float64, lead float64) (wrong int) {
	for _, b := range blocks {
		best, most := 0, math.Inf(-1)
		for i, traits := range b.traits {
			if s := score(traits, weights) + lead*traits[byGit]; s >= most {
				best, most = i, s
			}
		}
		if !b.isGood[best] {
			wrong++
		}
	}
	return wrong
}

// fit makes it as likely as it can that each block gets one of its good places.
func fit(blocks []block) []float64 {
	weights := make([]float64, len(blocks[0].traits[0]))
	squares := make([]float64, len(weights)) // Of the slopes so far.
	for range rounds {
		slopes := make([]float64, len(weights))
		for _, b := range blocks {
			b.addSlopes(slopes, weights)
		}
		for k := range weights {
			if k == byGit { // The lead is all of that weight.
				continue
			}
			slope := slopes[k] - penalty*(weights[k]-prior[k]/scale)
			squares[k] += slope * slope
			weights[k] += step * slope / math.Sqrt(squares[k]+1e-9)
		}
	}
	return weights
}

func (b block) addSlopes(slopes, weights []float64) {
	odds := make([]float64, len(b.traits))
	var all, good float64
	for i, traits := range b.traits {
		odds[i] = math.Exp(score(traits, weights))
		all += odds[i]
		if b.isGood[i] {
			good += odds[i]
		}
	}
	for i, traits := range b.traits {
		pull := -odds[i] / all
		if b.isGood[i] {
			pull += odds[i] / good
		}
		for k, trait := range traits {
			slopes[k] += pull * trait
		}
	}
}

// replaceWeights puts the weights in place of the numbers of a Go file, in order.
func replaceWeights(file string, weights []float64) error {
	source, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	number := regexp.MustCompile(`-?\d+`)
	if found := len(number.FindAll(source, -1)); found != len(weights) {
		return fmt.Errorf("%s has %d numbers, and there are %d weights", file, found, len(weights))
	}
	source, err = format.Source(number.ReplaceAllFunc(source, func([]byte) []byte {
		weight := weights[0]
		weights = weights[1:]
		return fmt.Append(nil, int(math.Round(scale*weight)))
	}))
	if err != nil {
		return err
	}
	return os.WriteFile(file, source, 0o600)
}
