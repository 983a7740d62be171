package seqcmd

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/engine/mcs"
)

type maximalOptions struct {
	*options
	all, longest bool
	deletions    count
}

func maximalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "maximal A B...",
		Short: "A longest common subsequence of many sequences, or all maximal ones",
		Example: `  kindred seq maximal family.fa
  kindred seq maximal --all --deletions 3 --text abcd dabc`,
	}
	var o maximalOptions
	o.options = newOptions(cmd, o.run).withSymbols().withBudget(maximalBudget)
	cmd.Flags().BoolVar(&o.all, "all", false, "list every common subsequence that no symbol can be added to")
	cmd.Flags().BoolVar(&o.longest, "longest", false, "with --all, list only those of the greatest length")
	cmd.Flags().Var(&o.deletions, "deletions", "the most symbols to delete from any one sequence (default any number)")
	return cmd
}

func (o *maximalOptions) run(args []string) (result, error) {
	if o.longest && !o.all {
		return nil, errors.New("--longest needs --all")
	}
	read, err := o.readSequences(args, arity{least: 2}, nil)
	if err != nil {
		return nil, err
	}
	var seqs [][]uint32
	for _, seq := range read {
		seqs = append(seqs, seq.symbols)
	}
	if o.all && !o.longest {
		return o.list(mcs.Maximal(o.cmd.Context(), seqs, o.allowedDeletions(), o.budget.value()))
	}
	byLength := func(a, b []uint32) int { return len(a) - len(b) }
	longest := slices.MaxFunc(seqs, byLength)
	// The engine's first pairwise pass has no cap of its own.
	if !o.kernelFits(slices.MinFunc(seqs, byLength), longest) {
		return nil, mcs.ErrBudget
	}
	if o.all {
		return o.list(mcs.Longest(o.cmd.Context(), seqs, o.allowedDeletions(), o.budget.value()))
	}

	positions, exact := mcs.Core(o.cmd.Context(), seqs, o.budget.value())
	if !exact && o.given("deletions") { // Few deletions make the plain search cheap, however unlike the sequences are.
		all, err := mcs.Maximal(o.cmd.Context(), seqs, o.allowedDeletions(), o.budget.value())
		exact = err == nil
		positions = make([][]int, len(seqs))
		if len(all) > 0 {
			positions, exact = mcs.Core(o.cmd.Context(), append(seqs, all[0]), 0)
			positions = positions[:len(seqs)]
		}
	}
	if !exact {
		return nil, mcs.ErrBudget
	}
	found := !o.given("deletions") || len(longest)-len(positions[0]) <= o.deletions.value()
	if !found {
		clear(positions)
	}
	var common []uint32
	for _, at := range positions[0] {
		common = append(common, seqs[0][at])
	}
	return maximalResult{answer: o.newAnswer(common), Found: found, Positions: fromOne(positions...)}, nil
}

func (o *maximalOptions) allowedDeletions() int {
	if o.given("deletions") {
		return o.deletions.value()
	}
	return -1
}

func (o *maximalOptions) list(all [][]uint32, err error) (result, error) {
	r := maximalResult{answer: o.newAnswer(nil), Found: len(all) > 0, All: []any{}}
	if r.Found {
		r.answer = o.newAnswer(all[0])
	}
	for _, common := range all {
		r.All = append(r.All, o.alphabet.Spell(common))
	}
	return r, err
}

type maximalResult struct {
	answer
	Found     bool    `json:"found"`
	Positions [][]int `json:"positions,omitzero"`
	All       []any   `json:"all,omitzero"`
}

func (r maximalResult) writeText(p printer) {
	switch {
	case !r.Found:
		p.line("no common subsequence within that many deletions")
	case r.All == nil:
		r.answer.writeText(p)
		p.positions(r.Positions)
	default:
		p.field("length", r.Length)
		p.field("answers", len(r.All))
		for i, spelled := range r.All {
			p.sequence(fmt.Sprint(i+1), spelled)
		}
	}
}
