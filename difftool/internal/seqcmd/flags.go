package seqcmd

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/console"

	"github.com/kindred-diff/kindred/difftool/internal/seqfile"
)

// A count is a flag's whole number from 0 up, which may be written like 5e9.
type count int64

func (c *count) String() string { return strconv.FormatInt(int64(*c), 10) }
func (c *count) Type() string   { return "N" }

func (c *count) Set(text string) error {
	number, err := seqfile.ParseNumber(strings.ReplaceAll(text, "_", ""), seqfile.DecimalPoint)
	if err != nil || !number.IsInt() || number.Sign() < 0 || !number.Num().IsInt64() {
		return errors.New("want a whole number from 0 to 9e18")
	}
	*c = count(number.Num().Int64())
	return nil
}

func (c count) value() int { return int(min(int64(c), math.MaxInt)) }

// limit reads 0 as no limit.
func (c count) limit() int {
	if c == 0 {
		return math.MaxInt
	}
	return c.value()
}

// A ratio is a flag's number from 0 up: a decimal, a fraction or a percentage.
type ratio struct{ big.Rat }

func (r *ratio) String() string { return r.RatString() }
func (r *ratio) Type() string   { return "number" }

func (r *ratio) Set(text string) error {
	number, err := seqfile.ParseNumber(text, seqfile.DecimalPoint)
	if err != nil || number.Sign() < 0 {
		return errors.New("want a number from 0 up, like 0.1, 1/8 or 5%")
	}
	r.Rat.Set(number)
	return nil
}

func (r *ratio) float() float64 {
	f, _ := r.Float64()
	return f
}

// choiceFlag adds a flag whose default is the first of allowed.
func choiceFlag(cmd *cobra.Command, value *string, name, usage string, allowed ...string) {
	*value = allowed[0]
	cmd.Flags().Var(console.Choice{Value: value, Allowed: allowed}, name, usage)
	// This fails only for a flag that is missing or has a completion already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(allowed, cobra.ShellCompDirectiveNoFileComp))
}
