package main

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/drift"
)

//go:embed judged.txt
var judged string

// addJudged adds an example for each judged warning whose commit the clone has.
func (s *sample) addJudged(c *clone) error {
	for line := range strings.Lines(judged) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		var twin lateFix
		var label string
		if _, err := fmt.Sscan(line, &twin.commit, &label, &twin.line, &twin.path); err != nil {
			return fmt.Errorf("judged.txt: %q: %w", line, err)
		}
		if _, err := c.repo.Tree(twin.commit); err != nil {
			continue
		}
		findings, err := c.findings(twin.commit)
		if err != nil {
			return err
		}
		twin.line--
		e := exampleOf(slices.DeleteFunc(findings, func(f drift.Finding) bool { return !twin.isNamedBy(f) }))
		if label == "real" {
			s.real = append(s.real, e)
		} else {
			s.noise = append(s.noise, e)
		}
	}
	return nil
}
