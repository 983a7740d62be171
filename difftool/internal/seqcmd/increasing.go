package seqcmd

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/seqfile"
	"github.com/kindred-diff/kindred/engine/lcis"
)

// lcisMethods names the values of lcis.Method, in their order.
func lcisMethods() []string {
	return []string{"auto", "quadratic", "tabulated", "staircase", "combined"}
}

// The table of a series this long is collected at once, so that what comes next can have its memory.
const longSeries = 1 << 19

type increasingOptions struct {
	*options
	weakly bool
	method string
}

func increasingCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "increasing A B",
		Short: "A longest common increasing subsequence of two series of numbers",
		Example: `  kindred seq increasing --text "3 1 2 5" "1 2 5 3"
  kindred seq increasing --weakly --column before --column after levels.csv`,
	}
	var o increasingOptions
	o.options = newOptions(cmd, o.run).withDecimal().withBudget(increasingBudget)
	o.pickFlag = "column"
	const usage = "the `heading` or number of the column to read; once, or once for each series"
	cmd.Flags().StringArrayVar(&o.picks, o.pickFlag, nil, usage)
	cmd.Flags().BoolVar(&o.weakly, "weakly", false, "let equal values follow each other")
	choiceFlag(cmd, &o.method, "method", "the algorithm", lcisMethods()...)
	return cmd
}

func (o *increasingOptions) run(args []string) (result, error) {
	series, err := o.readSeries(args)
	if err != nil {
		return nil, err
	}
	ranks := rank(slices.Concat(series...))
	matches, err := lcis.Longest(o.cmd.Context(), ranks[:len(series[0])], ranks[len(series[0]):], lcis.Options{
		Weakly: o.weakly, Method: lcis.Method(slices.Index(lcisMethods(), o.method)), MaxSteps: o.budget.value(),
	})
	values := []json.Number{}
	var inX, inY []int
	for _, m := range matches {
		values = append(values, decimalOf(series[0][m.X]))
		inX = append(inX, m.X)
		inY = append(inY, m.Y)
	}
	return increasingResult{answer{jsonVersion, len(values), values}, fromOne(inX, inY)}, err
}

func (o *increasingOptions) readSeries(args []string) ([][]*big.Rat, error) {
	operands, err := o.operands(args)
	if err != nil {
		return nil, err
	}
	if len(operands) != 2 {
		const wrongCount = "the command takes 2 series, and got %d; for two columns of one file, give --column twice"
		return nil, fmt.Errorf(wrongCount, len(operands))
	}
	series := make([][]*big.Rat, len(operands))
	for i, op := range operands {
		name := op.value
		if o.text {
			name = textName(i)
		}
		parse := func(data []byte) (err error) {
			series[i], err = seqfile.ParseSeries(string(data), op.pick, o.tableOptions(name))
			return err
		}
		if o.text {
			err = o.about(name, parse([]byte(op.value)))
		} else {
			err = o.readWhole(op.value, parse)
		}
		if err != nil {
			return nil, err
		}
		if len(series[i]) > longSeries {
			runtime.GC()
		}
	}
	return series, nil
}

// rank replaces each number by its place in order, exactly: floats only spare most of the slow comparisons.
func rank(numbers []*big.Rat) []uint32 {
	type entry struct {
		near  float64
		exact *big.Rat
	}
	var entries []entry
	places := map[*big.Rat]uint32{}
	for _, number := range numbers {
		if _, seen := places[number]; !seen {
			near, _ := number.Float64()
			places[number] = 0
			entries = append(entries, entry{near, number})
		}
	}
	compare := func(a, b entry) int {
		if a.near != b.near {
			return cmp.Compare(a.near, b.near)
		}
		return a.exact.Cmp(b.exact)
	}
	slices.SortFunc(entries, compare)
	place := uint32(0)
	for i, e := range entries {
		if i > 0 && compare(entries[i-1], e) != 0 {
			place++
		}
		places[e.exact] = place
	}
	ranks := make([]uint32, len(numbers))
	for i, number := range numbers {
		ranks[i] = places[number]
	}
	return ranks
}

// decimalOf writes all the digits of a number, or as many as a float has if they never end.
func decimalOf(number *big.Rat) json.Number {
	if digits, ends := number.FloatPrec(); ends {
		return json.Number(number.FloatString(digits))
	}
	return nearest(number)
}

// nearest rounds a number to the digits of a float, also where its exponent is out of a float's range.
func nearest(number *big.Rat) json.Number {
	const mantissaBits = 53
	return json.Number(new(big.Float).SetPrec(mantissaBits).SetRat(number).Text('g', -1))
}

type increasingResult struct {
	answer
	Positions [][]int `json:"positions"`
}

func (r increasingResult) writeText(p printer) {
	r.answer.writeText(p)
	p.positions(r.Positions)
}
