package findcmd

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/baseline"
	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/heap"
	"github.com/kindred-diff/kindred/difftool/internal/render/layout"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/source"
	"github.com/kindred-diff/kindred/internal/text"
)

type scan struct {
	output
	selection
	similar                 config.Similar
	baseline, writeBaseline string
	stats                   bool
}

// Scan returns the command that lists families of near-copies.
func Scan() *cobra.Command {
	s, defaults := new(scan), config.Default().Similar
	cmd := &cobra.Command{
		Use:   "scan [flags] [PATH...]",
		Short: "List families of near-copies, the most worthwhile first",
		Example: `  kindred scan
  kindred scan src --format html > copies.html
  kindred scan --write-baseline .kindred-baseline.json
  kindred scan --baseline .kindred-baseline.json`,
		RunE: func(cmd *cobra.Command, args []string) error { return s.run(cmd.Context(), cmd.Flags(), args) },
	}
	set := cmd.Flags()
	s.output.register(set)
	s.selection.register(set, "test, generated, vendored, minified and ignored")
	set.Float64Var(&s.similar.Threshold, "threshold", defaults.Threshold, "the least similarity, from 0.3 to 1")
	set.IntVar(&s.similar.MinLines, "min-lines", defaults.MinLines, "leave out code of under `N` lines")
	set.IntVar(&s.similar.MinTokens, "min-tokens", defaults.MinTokens, "leave out code of under `N` tokens")
	set.StringVar(&s.baseline, "baseline", "", "report only copies that are not in `FILE`")
	set.StringVar(&s.writeBaseline, "write-baseline", "", "accept all copies found, and store them in `FILE`")
	set.BoolVar(&s.stats, "stats", false, "tell what was skipped and what each filter removed, on standard error")
	return cmd
}

func (s *scan) run(ctx context.Context, set *pflag.FlagSet, operands []string) error {
	root := rootOf(operands)
	settings, err := s.settings(root, func(settings *config.Settings) {
		s.apply(set, &settings.Similar)
		ifSet(set, "threshold", &settings.Similar.Threshold, s.similar.Threshold)
		ifSet(set, "min-lines", &settings.Similar.MinLines, s.similar.MinLines)
		ifSet(set, "min-tokens", &settings.Similar.MinTokens, s.similar.MinTokens)
	})
	var accepted *baseline.Baseline
	if err == nil && s.baseline != "" && s.writeBaseline == "" {
		accepted, err = baseline.Read(s.baseline)
	}
	if err != nil {
		return err
	}

	heap.CollectLess(200)
	meter := startProgress()
	found, err := listFiles(operands, root, settings)
	var families []similar.Family
	var stats similar.Stats
	parsed := map[string]*similar.File{}
	read := func(path string) ([]byte, []int) { return found.text(path), parsed[path].CodeLines() }
	if err == nil {
		families, stats, err = findFamilies(ctx, found, parsed, settings.Similar.Options(), meter)
	}
	overlooked := 0
	if accepted != nil {
		match := accepted.Match(families, read)
		families = match.New(families)
		overlooked = match.MayBeOverlooked(families)
	}
	var findings *report.Families
	if err == nil && s.writeBaseline == "" {
		findings = report.NewFamilies(ctx, families, found.text)
	}
	meter.stop()

	switch {
	case err != nil:
	case findings != nil:
		err = s.show(findings, &settings, "")
	case len(found.problems) == 0: // A baseline of part of the files would fail on the rest later.
		err = store(s.writeBaseline, families, read)
	}
	if err != nil {
		return err
	}
	found.tell(s.stats, stats)
	if overlooked > 0 {
		fmt.Fprintf(os.Stderr, "kindred: %s is from an earlier release, which may have overlooked %d of these families; to accept them, scan with --write-baseline %[1]s\n", text.Visible(s.baseline), overlooked)
	}
	return exit.Conclude(findings != nil && findings.Len() > 0, found.problems)
}

func findFamilies(ctx context.Context, found *files, byPath map[string]*similar.File, options similar.Options, meter *progress) ([]similar.Family, similar.Stats, error) {
	parsed := make([]*similar.File, len(found.paths))
	found.each(meter, func(i int, text []byte) { parsed[i] = similar.Parse(found.paths[i], text, options) })
	for i, f := range parsed {
		byPath[found.paths[i]] = f
	}
	meter.begin("comparing", 0)
	return similar.NewIndex(options).With(slices.DeleteFunc(parsed, func(f *similar.File) bool { return f == nil }), nil).Families(ctx)
}

func store(path string, families []similar.Family, read baseline.Reader) error {
	copies, err := baseline.Write(path, families, read)
	if err == nil {
		fmt.Fprintf(os.Stderr, "kindred: %s now accepts %s\n", text.Visible(path), layout.Count(copies, "place"))
	}
	return err
}

// tell writes the statistics if they are wanted. What may hide a finding is told in any case.
func (f *files) tell(wanted bool, stats similar.Stats) {
	if n := f.skipped[source.TooLarge]; n > 0 {
		fmt.Fprintf(os.Stderr, "kindred: skipped %s over the limit of %s (--max-file-size)\n", layout.Count(n, "file"), f.limit)
	}
	if stats.Capped > 0 {
		fmt.Fprintf(os.Stderr, "kindred: not exact: %s made of very common names met only those nearest in size\n", layout.Count(stats.Capped, "function"))
	}
	var skips []string
	for _, skip := range slices.Sorted(maps.Keys(f.skipped)) {
		if f.skipped[skip] > 0 {
			skips = append(skips, fmt.Sprintf("%d %s", f.skipped[skip], skip))
		}
	}
	if !wanted {
		if f.read == 0 && skips != nil {
			fmt.Fprintf(os.Stderr, "kindred: every file was skipped: %s\n", strings.Join(skips, ", "))
		}
		return
	}
	if skips == nil {
		skips = []string{"none"}
	}
	fmt.Fprintf(os.Stderr, "files read: %d\nfiles skipped: %s\n", f.read, strings.Join(skips, ", "))
	tellStages(stats)
}

func tellStages(s similar.Stats) {
	fmt.Fprintf(os.Stderr, `pairs from the index: %d
  length bound: dismissed %d
  histogram bound: dismissed %d
  projection: dropped %d symbols
  sketch: ran %d times, dropped %d symbols
  LCS kernel: dismissed %d, accepted %d
`, s.Pairs, s.ByLength, s.ByHistogram, s.Projected, s.Sketches, s.Sketched, s.ByKernel, s.Accepted)
}
