package seqcmd

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/seqfile"
	"github.com/kindred-diff/kindred/engine/lcs"
)

const (
	// cellsPerStep is how many cells the bit-parallel kernel fills in the time of one step.
	cellsPerStep = 256

	// generalStepCost is how many steps one of lcs.AlignExactly's counts for.
	generalStepCost = 8

	// The sketch is tried when one input is this many times the longer, and the other has no more symbols than this.
	lopsided, sketchableAlphabet = 8, 32
)

type lcsOptions struct {
	*options
	lengthOnly bool
	weights    string
	atLeast    count
	method     string
}

func lcsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lcs A B",
		Short: "A longest or heaviest common subsequence of two sequences",
		Example: `  kindred seq lcs --text kitten sitting
  kindred seq lcs --weights A=3,T=3 one.fa two.fa.gz
  kindred seq lcs --at-least 100 saved.sketch - < reads.txt`,
	}
	var o lcsOptions
	o.options = newOptions(cmd, o.run).withSymbols().withDecimal().withBudget(lcsBudget)
	o.withSketching("past it the rest is kept whole")
	cmd.Flags().BoolVar(&o.lengthOnly, "length", false, "give only the length")
	const weightsUsage = "a `file` of symbols and weights, or a list like a=3,b=0; others weigh 1"
	cmd.Flags().StringVar(&o.weights, "weights", "", weightsUsage)
	cmd.Flags().Var(&o.atLeast, "at-least", "say only whether the length reaches N, from sketches made while reading")
	choiceFlag(cmd, &o.method, "method", "how to align", "auto", "general", "runs", "sketch")
	return cmd
}

func (o *lcsOptions) run(args []string) (result, error) {
	err := cmp.Or(o.exclusive("at-least", "weights", "length", "method"), o.exclusive("length", "weights"))
	if err != nil {
		return nil, err
	}
	var how *sketching
	if o.given("at-least") {
		how = &sketching{keep: o.atLeast.value(), flag: "at-least"}
	}
	seqs, err := o.readSequences(args, arity{2, 2}, how)
	if err != nil {
		return nil, err
	}
	x, y := seqs[0].symbols, seqs[1].symbols
	if how != nil {
		return o.decide(x, y)
	}
	if o.lengthOnly && o.method == "auto" && o.kernelFits(x, y) {
		return lengthResult{jsonVersion, commonLength(x, y)}, nil
	}

	weights, err := o.readWeights()
	if err != nil {
		return nil, err
	}
	foldKeys(weights, seqs...)
	r, err := o.align(x, y, weights)
	if o.lengthOnly {
		return lengthResult{jsonVersion, r.Length}, err
	}
	return r, err
}

// commonLength first tries the narrow band that suffices for near-copies. On other inputs that gives up early.
func commonLength(x, y []uint32) int {
	const changedShare = 64
	shorter := min(len(x), len(y))
	least := shorter - shorter/changedShare
	if length := new(lcs.Matcher).Length(x, y, least); length >= least {
		return length
	}
	return lcs.Length(x, y)
}

// kernelFits reports whether the budget pays for every cell of x against y.
func (o *options) kernelFits(x, y []uint32) bool {
	return float64(len(x))*float64(len(y))/cellsPerStep <= float64(o.budget.limit())
}

func (o *lcsOptions) readWeights() (weights map[uint32]int, err error) {
	if !o.given("weights") {
		return nil, nil
	}
	if _, err := os.Stat(o.weights); err != nil && strings.Contains(o.weights, "=") {
		weights, err = seqfile.ParseWeightList(o.weights, &o.alphabet)
		return weights, o.about("--weights", err)
	}
	err = o.readWhole(o.weights, func(data []byte) error {
		weights, err = seqfile.ParseWeights(string(data), &o.alphabet, o.tableOptions(o.weights))
		return err
	})
	return weights, err
}

func (o *lcsOptions) decide(x, y []uint32) (result, error) {
	r := atLeastResult{Version: jsonVersion, AtLeast: o.atLeast.value(), SketchLengths: [2]int{len(x), len(y)}}
	if o.kernelFits(x, y) || min(len(x), len(y)) < r.AtLeast {
		r.Reached = lcs.AtLeast(x, y, r.AtLeast)
		return r, nil
	}
	aligned, err := o.align(x, y, nil)
	r.Reached = aligned.Length >= r.AtLeast
	return r, err
}

func (o *lcsOptions) align(x, y []uint32, weights map[uint32]int) (alignmentResult, error) {
	weight := func(symbol uint32) int {
		if w, listed := weights[symbol]; listed {
			return w
		}
		return 1
	}
	runs, method, err := o.alignBy(o.method, x, y, weight)
	r := alignmentResult{Method: method, Alignment: []alignedRun{}}
	var common []uint32
	for _, run := range runs {
		common = append(common, x[run.X:run.X+run.Len]...)
		r.Alignment = append(r.Alignment, alignedRun{run.X + 1, run.Y + 1, run.Len})
	}
	r.answer = o.newAnswer(common)
	if weights != nil {
		r.Weight = new(int)
		for _, symbol := range common {
			*r.Weight += weight(symbol)
		}
	}
	return r, err
}

// alignBy returns the alignment and the method that found it. The general method's cost depends on how alike the
// inputs are, so "auto" lets it try for a fraction of what the run-length method is known to cost.
func (o *lcsOptions) alignBy(method string, x, y []uint32, weight func(uint32) int) ([]lcs.Run, string, error) {
	costXY, costYX := float64(countRuns(x))*float64(len(y)), float64(countRuns(y))*float64(len(x))
	if method == "auto" || method == "general" {
		steps := o.budget.limit() / generalStepCost
		if trial := min(costXY, costYX) / generalStepCost; method == "auto" && trial < float64(steps) {
			steps = int(trial)
		}
		if runs, err := lcs.AlignExactly(x, y, weight, steps+1); err == nil {
			return runs, "general", nil
		} else if method == "general" {
			return nil, method, lcs.ErrBudget
		}
		method = "runs"
		if isSketchable(x, y) || isSketchable(y, x) {
			method = "sketch"
		}
	}

	align, swap := lcs.AlignRepeats, costYX < costXY
	if method == "sketch" {
		align, swap = lcs.AlignSketched, len(y) > len(x)
	}
	if swap {
		x, y = y, x
	}
	runs, err := align(o.cmd.Context(), x, y, weight, o.budget.value())
	for i := 0; swap && i < len(runs); i++ {
		runs[i].X, runs[i].Y = runs[i].Y, runs[i].X
	}
	return runs, method, err
}

func countRuns(x []uint32) (runs int) {
	for i := range x {
		if i == 0 || x[i] != x[i-1] {
			runs++
		}
	}
	return runs
}

func isSketchable(long, short []uint32) bool {
	return len(long)/lopsided >= len(short) && countRuns(slices.Sorted(slices.Values(short))) <= sketchableAlphabet
}

type lengthResult struct {
	Version int `json:"version"`
	Length  int `json:"length"`
}

func (r lengthResult) writeText(p printer) { p.line(r.Length) }

type atLeastResult struct {
	Version       int    `json:"version"`
	AtLeast       int    `json:"at_least"`
	Reached       bool   `json:"reached"`
	SketchLengths [2]int `json:"sketch_lengths"`
}

func (r atLeastResult) writeText(p printer) {
	if r.Reached {
		p.line("yes")
	} else {
		p.line("no")
	}
}

type alignmentResult struct {
	answer
	Weight    *int         `json:"weight,omitempty"`
	Alignment []alignedRun `json:"alignment"`
	Method    string       `json:"method"`
}

type alignedRun struct {
	A      int `json:"a"`
	B      int `json:"b"`
	Length int `json:"length"`
}

func (r alignmentResult) writeText(p printer) {
	r.answer.writeText(p)
	if r.Weight != nil {
		p.field("weight", *r.Weight)
	}
	var runs []string
	for _, run := range r.Alignment {
		runs = append(runs, fmt.Sprintf("%s=%s", span(run.A, run.A+run.Length-1), span(run.B, run.B+run.Length-1)))
	}
	p.field("alignment", strings.Join(runs, " "))
}
