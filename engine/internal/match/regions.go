package match

import (
	"bytes"
	"slices"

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
	key       siteKey
	regions   map[string][]Region // By path.
	edits     []*edit.Edit        // In this round.
	changedIn int                 // The round that will complete the last change to its regions, or did.
	former    map[string][]Region // What that round has replaced. It is nil in the first.
	searched  bool                // A round has been completed with it.
}

type siteKey struct {
	language    *token.Language
	fingerprint uint64
}

// A Region is some tokens of a file.
type Region struct {
	*syntax.File // Nil if Screen has shown that the file need not be read.
	Within       code.Span
	isCutShort   bool // The rest of the file was not searched.
	// Without a File, how many candidates each edit has in all of it. They are unlike it, or it is in an idiom.
	unlike map[*edit.Edit]int
}

// sought returns an edit's surroundings without the name of their function, so that its copies share one site.
func sought(e *edit.Edit) []token.Token {
	tokens := slices.Clone(e.Old.Slice(e.Surroundings))
	if at := e.Old.HeaderOf(e.Before).Name - e.Surroundings.From; at >= 0 && int(at) < len(tokens) {
		tokens[at].Hash = 0
	}
	return tokens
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
	regions, stats := s.regionsIn(&file, o)
	if len(regions) > 0 {
		parser.Outline(&file)
		file.Src = bytes.Clone(file.Src)
		setFile(regions, syntax.NewFile(file))
	}
	return regions, stats
}

// regionsIn needs only the tokens, and leaves the regions without their File.
func (s search) regionsIn(file *code.File, o *Options) (map[*site][]Region, cascade.Stats) {
	var sieve probe.Sieve
	sieve.NoSketch = o.NoSketch
	regions := map[*site][]Region{}
	s.EachStretchWhile(file, tuned.MaxRegions, func(i int, stretch code.Span, isLong bool) (wantsMore bool) {
		wanted := s.sites[i]
		if !sieve.Passes(wanted.Target, file.Slice(stretch), tuned.OneSidedShare*o.Threshold) {
			return true
		}
		isLast := isLong || len(regions[wanted]) == tuned.MaxRegions
		regions[wanted] = append(regions[wanted], Region{Within: stretch, isCutShort: isLast})
		return !isLast
	})
	return regions, sieve.Stats
}

func setFile(regions map[*site][]Region, file *syntax.File) {
	for _, ofSite := range regions {
		for i := range ofSite {
			ofSite[i].File = file
		}
	}
}
