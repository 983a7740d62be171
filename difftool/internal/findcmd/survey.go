package findcmd

import (
	"context"
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/similar"
)

// A survey is all that a scan has found, before any of it is left out.
type survey struct {
	found    *files
	options  similar.Options
	parsed   map[string]*similar.File // Those that were read, by path.
	families []similar.Family
	stats    similar.Stats
}

func newSurvey(ctx context.Context, found *files, options similar.Options, meter *progress) (*survey, error) {
	s := &survey{found: found, options: options, parsed: map[string]*similar.File{}}
	parsed := make([]*similar.File, len(found.paths))
	found.each(meter, func(i int, text []byte) { parsed[i] = similar.Parse(found.paths[i], text, options) })
	for i, file := range parsed {
		if file != nil {
			s.parsed[found.paths[i]] = file
		}
	}
	meter.begin("comparing", 0)
	var err error
	s.families, s.stats, err = familiesOf(ctx, s.parsed, options)
	return s, err
}

func familiesOf(
	ctx context.Context, parsed map[string]*similar.File, options similar.Options,
) ([]similar.Family, similar.Stats, error) {
	var all []*similar.File
	for _, path := range slices.Sorted(maps.Keys(parsed)) {
		all = append(all, parsed[path])
	}
	return similar.NewIndex(options).With(all, nil).Families(ctx)
}

// read is a baseline.Reader.
func (s *survey) read(path string) (text []byte, codeLines []int) {
	return s.found.text(path), s.parsed[path].CodeLines()
}
