package main

import (
	"log"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/git"
)

// A finding counts for a late fix if its twin is within this many lines.
const nearLines = 8

// An example is the findings that the model decides on: all of an ordinary commit, or those at a late fix's twin.
type example [][]drift.Feature

// A sample is what one clone gives.
type sample struct {
	name           string
	ordinary, late []example
	real, noise    []example // Judged ones.
	caught         int       // Late fixes with any finding.
}

func sampleOf(folder string) (*sample, error) {
	c, err := openClone(folder)
	if err != nil {
		return nil, err
	}
	s := &sample{name: filepath.Base(folder)}
	log.Printf("%s: mining", s.name)
	fixes, err := mine(c.repo, *mostLate)
	if err != nil {
		return nil, err
	}
	for _, fix := range fixes {
		findings, err := c.findings(fix.commit)
		if err != nil {
			return nil, err
		}
		findings = slices.DeleteFunc(findings, func(f drift.Finding) bool { return !fix.isNamedBy(f) })
		s.caught += min(len(findings), 1)
		s.late = append(s.late, exampleOf(findings))
	}
	log.Printf("%s: %d late fixes; reading ordinary commits", s.name, len(fixes))
	commits, err := c.repo.Commits("HEAD", *skip+*ordinary)
	if err != nil {
		return nil, err
	}
	commits = slices.DeleteFunc(commits, func(c git.Commit) bool { return c.IsRoot })
	for _, commit := range commits[min(*skip, len(commits)):] {
		findings, err := c.findings(commit.ID)
		if err != nil {
			return nil, err
		}
		s.ordinary = append(s.ordinary, exampleOf(findings))
	}
	return s, s.addJudged(c)
}

func (fix lateFix) isNamedBy(f drift.Finding) bool {
	return slices.ContainsFunc(f.Edits, func(e drift.Edit) bool {
		return e.Twin.Path == fix.path && max(e.Twin.Line-fix.line, fix.line-e.Twin.Line) <= nearLines
	})
}

func exampleOf(findings []drift.Finding) example {
	var e example
	for _, f := range findings {
		if f.Features != nil {
			e = append(e, f.Features)
		}
	}
	return e
}
