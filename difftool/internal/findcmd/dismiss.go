package findcmd

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/twins"
)

// dismiss records the findings with some ids, or none of them if the change lacks one.
func dismiss(top string, ids []string, result twins.Result) error {
	if top == "" {
		return errors.New("--dismiss needs a work tree to write " + dismissal.FileName + " in")
	}
	if result.BadList != nil {
		return result.BadList
	}
	all := slices.Concat(result.Drifts, result.Dismissed)
	var chosen []drift.Finding
	var unknown []error
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		i := slices.IndexFunc(all, func(f drift.Finding) bool { return dismissal.ID(f) == id })
		if i < 0 {
			const noFinding = "no finding of this change has the id %q; give --dismiss the arguments that listed it"
			unknown = append(unknown, fmt.Errorf(noFinding, id))
		} else {
			chosen = append(chosen, all[i])
		}
	}
	if len(unknown) > 0 {
		return exit.Conclude(false, append(result.Problems, unknown...))
	}
	if err := dismissal.Add(top, chosen...); err != nil {
		return err
	}
	for _, f := range chosen {
		fmt.Printf("Dismissed %s in %s: %s\n", dismissal.ID(f), dismissal.FileName, dismissal.Describe(f))
	}
	return nil
}
