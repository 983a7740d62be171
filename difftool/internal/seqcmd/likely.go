package seqcmd

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/seqfile"
	"github.com/kindred-diff/kindred/engine/uncertain"
)

// leastPositionSteps is what the engine charges for reading a position that has one letter.
const leastPositionSteps = 512

type likelyOptions struct {
	*options
	thresholds []string
	epsilon    ratio
	phred      string
}

func likelyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "likely --threshold P A B",
		Short: "The longest string that is likely enough in two probabilistic sequences",
		Long: `Find the longest string whose probability reaches a threshold in each of two probabilistic sequences.

Each is a FASTQ read, IUPAC codes (plain or FASTA), a JASPAR matrix, or a table with a letter for each row or column.`,
		Example: `  kindred seq likely --threshold 1/4 --text ACNNT ARGYT
  kindred seq likely --threshold 0.01 --threshold 0.5 --epsilon 0.05 motif.jaspar read.fq`,
	}
	var o likelyOptions
	o.options = newOptions(cmd, o.run).withRecords().withDecimal().withBudget(likelyBudget)
	const thresholdUsage = "the least `probability`; once for both sequences, or once for each"
	cmd.Flags().StringArrayVar(&o.thresholds, "threshold", nil, thresholdUsage)
	cmd.Flags().Var(&o.epsilon, "epsilon", "accept an answer that is shorter than the longest by up to this share")
	choiceFlag(cmd, &o.phred, "phred", "the character code of FASTQ quality 0", "33", "64")
	return cmd
}

func (o *likelyOptions) run(args []string) (result, error) {
	thresholds, err := o.readThresholds()
	if err != nil {
		return nil, err
	}
	profiles, err := o.readProfiles(args)
	if err != nil {
		return nil, err
	}
	x := uncertain.Sequence{Positions: profiles[0].Positions, Threshold: thresholds[0]}
	y := uncertain.Sequence{Positions: profiles[1].Positions, Threshold: thresholds[len(thresholds)-1]}
	var found uncertain.Answer
	if o.epsilon.Sign() == 0 {
		found, err = uncertain.Longest(o.cmd.Context(), x, y, o.budget.value())
	} else {
		found, err = uncertain.Approximate(o.cmd.Context(), x, y, o.epsilon.float(), o.budget.value())
	}
	if err != nil {
		return nil, err
	}
	r := likelyResult{
		answer:             o.newAnswer(found.Symbols),
		Positions:          fromOne(found.X.Positions, found.Y.Positions),
		Probabilities:      [2]json.Number{nearest(found.X.Probability), nearest(found.Y.Probability)},
		ExactProbabilities: [2]string{found.X.Probability.RatString(), found.Y.Probability.RatString()},
		Exact:              found.AtMost == len(found.Symbols),
		AtMost:             found.AtMost,
		Guarantee:          "longest",
	}
	if !r.Exact {
		r.Guarantee, r.Epsilon = "within epsilon", o.epsilon.float()
	}
	return r, nil
}

// readThresholds also takes two in one flag, as 0.1,0.5. In 0,5 the comma is a decimal mark, as 0 is no threshold.
func (o *likelyOptions) readThresholds() ([]*big.Rat, error) {
	parse := func(text string) *big.Rat {
		p, err := seqfile.ParseNumber(text, seqfile.DecimalPoint)
		if err != nil || p.Sign() <= 0 || p.Cmp(big.NewRat(1, 1)) > 0 {
			return nil
		}
		return p
	}
	var thresholds []*big.Rat
	for _, text := range o.thresholds {
		if first, second, _ := strings.Cut(text, ","); parse(first) != nil && parse(second) != nil {
			thresholds = append(thresholds, parse(first), parse(second))
		} else if p := parse(text); p != nil {
			thresholds = append(thresholds, p)
		} else {
			return nil, fmt.Errorf("--threshold %q is not a probability above 0 and at most 1", text)
		}
	}
	if len(thresholds) < 1 || len(thresholds) > 2 {
		return nil, errors.New("give --threshold once for both sequences, or once for each")
	}
	return thresholds, nil
}

func (o *likelyOptions) readProfiles(args []string) (profiles []seqfile.Profile, err error) {
	operands, err := o.operands(args)
	if err != nil {
		return nil, err
	}
	phred, err := strconv.Atoi(o.phred)
	if err != nil {
		return nil, err
	}
	two := arity{2, 2}
	unaffordable := o.budget.limit()/leastPositionSteps + 1
	for i, op := range operands {
		records := picker{wanted: op.pick}
		collect := func(profile seqfile.Profile) error {
			if wanted, err := records.take(profile.Name); !wanted {
				return err
			}
			if len(profile.Positions) >= unaffordable {
				return uncertain.ErrBudget
			}
			profiles = append(profiles, profile)
			return two.admit(len(profiles) - 1)
		}
		if o.text {
			var profile seqfile.Profile
			if profile.Positions, err = seqfile.ParseCodes(op.value); err == nil {
				err = records.finish(collect(profile))
			}
			err = o.about(textName(i), err)
		} else {
			err = o.open(op.value, func(r *bufio.Reader) error {
				table := o.tableOptions(op.value)
				table.CutAt = unaffordable
				return records.finish(seqfile.ScanProfiles(r, o.maxLength.limit(), phred, table, collect))
			})
		}
		if err != nil {
			return nil, err
		}
	}
	return profiles, two.check(len(profiles))
}

type likelyResult struct {
	answer
	Positions          [][]int        `json:"positions"`
	Probabilities      [2]json.Number `json:"probabilities"`
	ExactProbabilities [2]string      `json:"exact_probabilities"`
	Exact              bool           `json:"exact"`
	Guarantee          string         `json:"guarantee"`
	Epsilon            float64        `json:"epsilon,omitempty"`
	AtMost             int            `json:"at_most"`
}

func (r likelyResult) writeText(p printer) {
	r.answer.writeText(p)
	p.positions(r.Positions)
	for input, probability := range r.Probabilities {
		p.field(fmt.Sprintf("probability in %d", input+1), probability)
	}
	if r.Exact {
		p.field("guarantee", "exact; no longer string reaches the thresholds")
	} else {
		const guarantee = "within epsilon %g of the longest, which has at most %d symbols"
		p.field("guarantee", fmt.Sprintf(guarantee, r.Epsilon, r.AtMost))
	}
}
