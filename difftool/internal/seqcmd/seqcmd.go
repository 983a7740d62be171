// Package seqcmd is "kindred seq": the engine's algorithms on plain sequences.
package seqcmd

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/seqfile"
	"github.com/kindred-diff/kindred/engine/lcs"
)

const (
	// defaultMaxLength keeps the symbols in memory within 256 MiB.
	defaultMaxLength = 1 << 26

	// defaultMaxAlphabet bounds a sketch's work for each symbol, which grows with the alphabet.
	defaultMaxAlphabet = 1024

	// Each default budget is some tens of seconds at most, and keeps memory near or below 1 GiB.
	lcsBudget        = 10_000_000_000
	substringsBudget = 5_000_000_000
	increasingBudget = 4_000_000_000
	likelyBudget     = 2_000_000_000
	maximalBudget    = 1_000_000_000
)

// Command returns the seq command with its subcommands.
func Command() *cobra.Command {
	seq := &cobra.Command{
		Use:   "seq",
		Short: "Run the engine's algorithms on plain sequences",
		Long: `Run the engine's algorithms on plain sequences.

Operands are files, "-" for standard input, or with --text the sequences themselves.
Files may be plain text, FASTA or FASTQ, and packed with gzip. Positions count from 1.`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("seq needs a command: lcs, sketch, substrings, maximal, increasing or likely")
		},
	}
	seq.AddCommand(lcsCommand(), sketchCommand(), substringsCommand())
	seq.AddCommand(maximalCommand(), increasingCommand(), likelyCommand())
	return seq
}

// options holds the flags that several commands have.
type options struct {
	cmd         *cobra.Command
	text, plain bool
	format      string
	by          string
	decimal     string
	picks       []string // the record or column to take from each operand
	pickFlag    string
	maxLength   count
	maxAlphabet count
	budget      count

	alphabet  seqfile.Alphabet
	usedStdin bool
}

// newOptions gives cmd the flags of every command, and makes it print what run returns.
func newOptions(cmd *cobra.Command, run func(args []string) (result, error)) *options {
	by, decimal := string(seqfile.Char), string(seqfile.AutoDecimal)
	o := &options{cmd: cmd, format: "text", by: by, decimal: decimal, maxLength: defaultMaxLength}
	flags := cmd.Flags()
	flags.BoolVar(&o.text, "text", false, "take the operands as the sequences themselves")
	choiceFlag(cmd, &o.format, "format", "the output", "text", "json")
	flags.Var(&o.maxLength, "max-length", "the most symbols, or bytes of a table, to hold in memory; 0 for no limit")
	cmd.Args = cobra.ArbitraryArgs
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("usage: %s", cmd.UseLine())
		}
		o.alphabet.By = seqfile.Unit(o.by)
		answer, err := run(args)
		if errors.Is(err, lcs.ErrBudget) { // All of the engine's packages share this error.
			const overBudget = "this needs more than the budget of %d steps; " +
				"raise --budget, or set it to 0 for no limit"
			return fmt.Errorf(overBudget, o.budget)
		}
		if err != nil {
			return err
		}
		return o.print(answer)
	}
	return o
}

func (o *options) withRecords() *options {
	o.pickFlag = "record"
	const pickUsage = "the `name` or number of the record to read; once, or once for each operand"
	o.cmd.Flags().StringArrayVar(&o.picks, o.pickFlag, nil, pickUsage)
	return o
}

func (o *options) withSymbols() *options {
	choiceFlag(o.cmd, &o.by, "by", "what a symbol is", string(seqfile.Char), string(seqfile.Word), string(seqfile.Line))
	const plainUsage = "read files as plain text, even if they look like FASTA, FASTQ or a sketch"
	o.cmd.Flags().BoolVar(&o.plain, "plain", false, plainUsage)
	return o.withRecords()
}

func (o *options) withDecimal() *options {
	choiceFlag(o.cmd, &o.decimal, "decimal", "the decimal mark in tables",
		string(seqfile.AutoDecimal), string(seqfile.DecimalPoint), string(seqfile.DecimalComma))
	return o
}

func (o *options) withSketching(atTheCap string) *options {
	o.maxAlphabet = defaultMaxAlphabet
	alphabetUsage := "the most different symbols to sketch; " + atTheCap + "; 0 for no limit"
	o.cmd.Flags().Var(&o.maxAlphabet, "max-alphabet", alphabetUsage)
	return o
}

func (o *options) withBudget(steps int64) *options {
	o.budget = count(steps)
	o.cmd.Flags().Var(&o.budget, "budget", "the most steps to take, like 5e9; 0 for no limit")
	return o
}

func (o *options) given(flag string) bool { return o.cmd.Flags().Changed(flag) }

// exclusive refuses flag together with any of others.
func (o *options) exclusive(flag string, others ...string) error {
	for _, other := range others {
		if o.given(flag) && o.given(other) {
			return fmt.Errorf("--%s cannot be used with --%s", flag, other)
		}
	}
	return nil
}
