package match

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/probe"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// A site is the surroundings of an edit, and the regions that resemble them. Edits in like surroundings share one.
type site struct {
	*probe.Target
	regions  map[string][]Region // By path.
	searched bool                // A round has been completed with it.
}

type siteKey struct {
	language    *token.Language
	fingerprint uint64
}

// A Region is some tokens of a file.
type Region struct {
	*syntax.File
	Within code.Span
}

func siteKeyOf(e *edit.Edit) siteKey {
	var symbols []uint32
	for _, t := range e.Old.Slice(e.Surroundings) {
		symbols = append(symbols, code.Symbol(t, 0))
	}
	return siteKey{e.Language(), code.Fingerprint(symbols)}
}

func newSite(e *edit.Edit) *site {
	target := probe.NewTarget(e.Language(), e.Old.Slice(e.Surroundings), tuned.GramShare)
	return &site{Target: target, regions: map[string][]Region{}}
}

// A search looks for the regions of some sites.
type search struct {
	*probe.Probe
	sites []*site
}

func newSearch(sites []*site) search {
	targets := make([]*probe.Target, len(sites))
	for i, s := range sites {
		targets[i] = s.Target
	}
	return search{probe.New(targets), sites}
}

// in returns the regions of a file that pass the cascade. It shows see, which may be nil, the parsed file.
func (s search) in(path string, src []byte, o *Options, see func(*code.File)) (map[*site][]Region, cascade.Stats) {
	parser := code.NewParser()
	defer parser.Release()
	language := o.Languages.ForFile(path, src)
	if !s.Wants(language) && see == nil {
		return nil, cascade.Stats{}
	}
	file := parser.Parse(path, language, code.AsStored(language, src), false)
	if see != nil {
		see(&file)
	}
	var sieve probe.Sieve
	sieve.NoSketch = o.NoSketch
	stretches := map[*site][]code.Span{}
	s.EachStretch(&file, func(i int, stretch code.Span) {
		wanted := s.sites[i]
		passes := sieve.Passes(wanted.Target, file.Slice(stretch), tuned.OneSidedShare*o.Threshold)
		if passes && len(stretches[wanted]) < tuned.MaxRegions {
			stretch.To = min(stretch.To, stretch.From+tuned.MaxRegions*wanted.Length)
			stretches[wanted] = append(stretches[wanted], stretch)
		}
	})
	if len(stretches) == 0 {
		return nil, sieve.Stats
	}
	parser.Outline(&file)
	file.Src = bytes.Clone(file.Src)
	whole := syntax.NewFile(file)
	regions := map[*site][]Region{}
	for s, list := range stretches {
		for _, stretch := range list {
			regions[s] = append(regions[s], Region{whole, stretch})
		}
	}
	return regions, sieve.Stats
}
