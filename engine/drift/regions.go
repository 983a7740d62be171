package drift

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/probe"
	"github.com/kindred-diff/kindred/engine/token"
)

// A site is the surroundings of an edit, and the regions that resemble them. Edits in like surroundings share one.
type site struct {
	*probe.Target
	regions  map[string][]region // By path.
	searched bool                // A round has been completed with it.
}

type siteKey struct {
	language    *token.Language
	fingerprint uint64
}

// A region is some tokens of a file.
type region struct {
	*file
	within code.Span
}

func (e *edit) language() *token.Language {
	return e.old.LanguageOn(e.raw.Old.Line)
}

func (e *edit) siteKey() siteKey {
	var symbols []uint32
	for _, t := range e.old.Slice(e.surroundings) {
		symbols = append(symbols, code.Symbol(t, 0))
	}
	return siteKey{e.language(), code.Fingerprint(symbols)}
}

func newSite(e *edit) *site {
	target := probe.NewTarget(e.language(), e.old.Slice(e.surroundings), gramShare)
	return &site{Target: target, regions: map[string][]region{}}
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
func (s search) in(path string, src []byte, options *Options, see func(*code.File)) (map[*site][]region, Stats) {
	parser := code.NewParser()
	defer parser.Release()
	language := options.Languages.ForFile(path, src)
	if !s.Wants(language) && see == nil {
		return nil, Stats{}
	}
	file := parser.Parse(path, language, code.AsStored(language, src), false)
	if see != nil {
		see(&file)
	}
	var sieve probe.Sieve
	sieve.NoSketch = options.NoSketch
	stretches := map[*site][]code.Span{}
	s.EachStretch(&file, func(i int, stretch code.Span) {
		wanted := s.sites[i]
		if sieve.Passes(wanted.Target, file.Slice(stretch), oneSidedShare*options.Threshold) && len(stretches[wanted]) < maxRegions {
			stretch.To = min(stretch.To, stretch.From+maxRegions*wanted.Length)
			stretches[wanted] = append(stretches[wanted], stretch)
		}
	})
	if len(stretches) == 0 {
		return nil, sieve.Stats
	}
	parser.Outline(&file)
	file.Src = bytes.Clone(file.Src)
	whole := newFile(file)
	regions := map[*site][]region{}
	for s, list := range stretches {
		for _, stretch := range list {
			regions[s] = append(regions[s], region{whole, stretch})
		}
	}
	return regions, sieve.Stats
}
