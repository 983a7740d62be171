package seqcmd

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/seqfile"
	"github.com/kindred-diff/kindred/engine/substring"
)

// defaultParts is fixed, and not the number of processors, because the estimate depends on it.
const defaultParts = 4

type substringsOptions struct {
	*options
	matrix           string
	ranges           []string
	width, parts     count
	circular         bool
	penalty, epsilon ratio
}

// A scorer is a substring.Table or a substring.Estimate.
type scorer interface {
	Score(start, end int) int
	OfWidth(width int) []int
	Best(start, end int, penalty substring.Penalty) substring.Window
}

func substringsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "substrings A B",
		Short: "Score A against every range of B, and find the best window",
		Example: `  kindred seq substrings --penalty 0.5 --range 1-4 --text abc xaxxbcxabxc
  kindred seq substrings --circular --matrix scores.csv plasmid.fa other.fa`,
	}
	o := substringsOptions{parts: defaultParts}
	o.options = newOptions(cmd, o.run).withSymbols().withDecimal().withBudget(substringsBudget)
	flags := cmd.Flags()
	const matrixUsage = "a `file` of pair scores, with rows for A and columns for B (default 1 for equal symbols)"
	flags.StringVar(&o.matrix, "matrix", "", matrixUsage)
	const rangeUsage = "also give the score against the symbols `FIRST-LAST` of B; may be repeated"
	flags.StringArrayVar(&o.ranges, "range", nil, rangeUsage)
	flags.Var(&o.width, "width", "consider only windows of N symbols")
	flags.Var(&o.penalty, "penalty", "charge a window this much for each of its symbols")
	flags.BoolVar(&o.circular, "circular", false, "take B as a ring, and find its best rotation")
	flags.Var(&o.epsilon, "epsilon", "work in parallel, and accept scores that are too low by up to this share")
	flags.Var(&o.parts, "parts", "with --epsilon, into how many parts to cut A")
	return cmd
}

func (o *substringsOptions) run(args []string) (result, error) {
	if err := cmp.Or(o.exclusive("circular", "width", "penalty"), o.exclusive("width", "penalty")); err != nil {
		return nil, err
	}
	if o.given("parts") && (o.epsilon.Sign() == 0 || o.parts == 0) {
		return nil, errors.New("--parts needs --epsilon, and must be at least 1")
	}
	num, denom := o.penalty.Num(), o.penalty.Denom()
	if !num.IsInt64() || !denom.IsInt64() || max(num.Int64(), denom.Int64()) > math.MaxInt32 {
		return nil, errors.New("--penalty has too many digits")
	}
	seqs, err := o.readSequences(args, arity{2, 2}, nil)
	if err != nil {
		return nil, err
	}
	x, y := seqs[0].symbols, seqs[1].symbols
	length := len(y)
	r := substringsResult{Exact: o.epsilon.Sign() == 0, Epsilon: o.epsilon.float()}
	if r.Ranges, err = o.readRanges(length); err != nil {
		return nil, err
	}
	if o.width.value() > length {
		return nil, fmt.Errorf("--width %d is more than the %d symbols of the second sequence", o.width, length)
	}
	if o.circular {
		y = slices.Concat(y, y)
	}
	scores, err := o.readScores(seqs[0], seqs[1])
	if err != nil {
		return nil, err
	}
	all, err := o.scoreAll(x, y, scores)
	if err != nil {
		return nil, err
	}

	for i, w := range r.Ranges {
		r.Ranges[i].Score = all.Score(w.Start-1, w.End)
	}
	best := o.bestWindow(all, length)
	r.answer, r.Score = o.newAnswer(y[best.Start:best.End]), all.Score(0, length)
	r.Best = window{best.Start + 1, best.End, best.Score}
	if o.circular {
		r.Rotation = &best.Start
	}
	return r, nil
}

func (o *substringsOptions) scoreAll(x, y []uint32, scores substring.Scores) (scorer, error) {
	if o.epsilon.Sign() == 0 {
		return substring.New(o.cmd.Context(), x, y, scores, o.budget.value())
	}
	return substring.Approximate(o.cmd.Context(), x, y, scores, o.epsilon.float(), o.parts.value(), o.budget.value())
}

func (o *substringsOptions) bestWindow(all scorer, length int) substring.Window {
	width := o.width.value()
	if o.circular {
		width = length
	} else if !o.given("width") {
		cost := int(o.penalty.Num().Int64())
		penalty := substring.Penalty{Cost: func(uint32) int { return cost }, Per: int(o.penalty.Denom().Int64())}
		return all.Best(0, length, penalty)
	}
	scores := all.OfWidth(width)
	start := slices.Index(scores, slices.Max(scores))
	return substring.Window{Start: start, End: start + width, Score: scores[start]}
}

func (o *substringsOptions) readRanges(length int) ([]window, error) {
	ranges := []window{}
	for _, text := range o.ranges {
		first, last, _ := strings.Cut(strings.NewReplacer("..", "-", ":", "-", ",", "-").Replace(text), "-")
		start, errStart := strconv.Atoi(first)
		end, errEnd := strconv.Atoi(last)
		if errStart != nil || errEnd != nil || start < 1 || end < start || end > length {
			return nil, fmt.Errorf("--range %q is not FIRST-LAST within 1-%d, the second sequence", text, length)
		}
		ranges = append(ranges, window{Start: start, End: end})
	}
	return ranges, nil
}

func (o *substringsOptions) readScores(x, y sequence) (scores substring.Scores, err error) {
	if !o.given("matrix") {
		return substring.Scores{Max: 1, Pair: func(a, b uint32) int {
			if a == b {
				return 1
			}
			return 0
		}}, nil
	}
	err = o.readWhole(o.matrix, func(data []byte) error {
		m, err := seqfile.ParseMatrix(string(data), &o.alphabet, o.tableOptions(o.matrix))
		if err != nil {
			return err
		}
		// Leaving two symbols unmatched is free, so a negative score comes to the same as 0.
		scores.Pair = func(a, b uint32) int { return max(m.Scores[m.Rows[a]][m.Columns[b]], 0) }
		for _, row := range m.Scores {
			scores.Max = max(scores.Max, slices.Max(row))
		}
		return cmp.Or(o.checkListed(m.Rows, x, "row"), o.checkListed(m.Columns, y, "column"))
	})
	return scores, err
}

func (o *substringsOptions) checkListed(labels map[uint32]int, seq sequence, kind string) error {
	foldKeys(labels, seq)
	for _, symbol := range seq.symbols {
		if _, listed := labels[symbol]; !listed {
			return fmt.Errorf("there is no %s for %q", kind, o.alphabet.Name(symbol))
		}
	}
	return nil
}

type window struct {
	Start int `json:"start"`
	End   int `json:"end"`
	Score int `json:"score"`
}

func (w window) String() string {
	if w.End < w.Start {
		return "none"
	}
	return fmt.Sprintf("%d-%d scores %d", w.Start, w.End, w.Score)
}

type substringsResult struct {
	answer
	Score    int      `json:"score"`
	Best     window   `json:"best"`
	Rotation *int     `json:"rotation,omitempty"`
	Ranges   []window `json:"ranges"`
	Exact    bool     `json:"exact"`
	Epsilon  float64  `json:"epsilon,omitempty"`
}

func (r substringsResult) writeText(p printer) {
	p.field("score", r.Score)
	for _, w := range r.Ranges {
		p.field("range", w)
	}
	if r.Rotation != nil {
		p.field("best rotation", fmt.Sprintf("%d scores %d", *r.Rotation, r.Best.Score))
	} else {
		p.field("best window", r.Best)
	}
	r.answer.writeText(p)
	if !r.Exact {
		p.field("guarantee", fmt.Sprintf("each score is attained, and within epsilon %g of the highest", r.Epsilon))
	}
}
