package findcmd

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/fileio"
)

// sides are the operands of --across, as real paths.
type sides []string

func sidesOf(operands []string) (sides, error) {
	if len(operands) < 2 {
		return nil, errors.New("--across needs two paths or more, as in kindred scan --across client server")
	}
	var all sides
	for _, operand := range operands {
		side, err := fileio.RealPath(operand)
		if err != nil {
			return nil, fileio.Problem(operand, err)
		}
		if same := slices.Index(all, side); same >= 0 {
			const notDifferent = "--across needs different paths, but %s and %s are the same"
			return nil, fmt.Errorf(notDifferent, operands[same], operand)
		}
		all = append(all, side)
	}
	return all, nil
}

// of returns the side that a file is on. Where one operand lies in another, that is the inner one.
func (s sides) of(path string) string {
	resolved, _ := fileio.RealPath(path) // One that has vanished is on no side.
	innermost := ""
	for _, side := range s {
		if _, ok := fileio.Below(side, resolved); ok && len(side) > len(innermost) {
			innermost = side
		}
	}
	return innermost
}

// spanning returns the families that have a member on each side: all of them, if there are no sides.
func (s sides) spanning(families []similar.Family) []similar.Family {
	if len(s) == 0 {
		return families
	}
	return slices.DeleteFunc(slices.Clone(families), func(family similar.Family) bool {
		reached := map[string]bool{}
		for _, p := range family.Members {
			reached[s.of(p.Path)] = true
		}
		return slices.ContainsFunc(s, func(side string) bool { return !reached[side] })
	})
}
