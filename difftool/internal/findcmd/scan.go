package findcmd

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/baseline"
	"github.com/kindred-diff/kindred/difftool/internal/duplication"
	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/heap"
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
	since                   string
	maxDuplication          float64
	across, byFile, stats   bool

	// What the flags have led to. Each is nil without its flag.
	accepted *baseline.Baseline
	past     *past
	sides    sides
}

// Scan returns the command that lists families of near-copies.
func Scan() *cobra.Command {
	s, defaults := new(scan), config.Default().Similar
	cmd := &cobra.Command{
		Use:   "scan [flags] [PATH...]",
		Short: "List families of near-copies, the most worthwhile first",
		Example: `  kindred scan
  kindred scan src --format html > copies.html
  kindred scan --across client server
  kindred scan --since origin/main
  kindred scan --by-file --max-duplication 5
  kindred scan --write-baseline .kindred-baseline.json
  kindred scan --baseline .kindred-baseline.json`,
		RunE: func(cmd *cobra.Command, args []string) error { return s.run(cmd.Context(), cmd.Flags(), args) },
	}
	set := cmd.Flags()
	s.output.register(set, report.GitLab, report.GitHub)
	s.selection.register(set, "test, generated, vendored, minified and ignored")
	set.Float64Var(&s.similar.Threshold, "threshold", defaults.Threshold, "the least similarity, from 0.3 to 1")
	set.IntVar(&s.similar.MinLines, "min-lines", defaults.MinLines, "leave out code of under `N` lines")
	set.IntVar(&s.similar.MinTokens, "min-tokens", defaults.MinTokens, "leave out code of under `N` tokens")
	set.BoolVar(&s.across, "across", false, "report only copies that have a member under each PATH")
	set.StringVar(&s.since, "since", "", "report only families that a change since `REV` added to")
	set.BoolVar(&s.byFile, "by-file", false, "list each file's share of duplicated lines in place of the families")
	set.Float64Var(&s.maxDuplication, "max-duplication", 0,
		"exit with status 1 only if over `N` percent of the lines are duplicated")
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
	if err := errors.Join(err, s.check(set)); err != nil {
		return err
	}
	if err := s.open(set, operands); err != nil {
		return err
	}

	heap.Spare(48 << 20) // Most of it has no pointers, so a collection costs little.
	meter := startProgress("listing files")
	result, err := s.search(ctx, operands, root, settings, meter)
	meter.stop()
	if err != nil {
		return err
	}
	if s.writeBaseline != "" {
		return s.store(result)
	}
	if err := s.show(result.findings, &settings, ""); err != nil {
		return err
	}
	result.found.tell(s.stats, result.stats)
	if result.overlooked > 0 {
		fmt.Fprintf(os.Stderr, "kindred: %s is from an earlier release, which may have overlooked %d of these "+
			"families; to accept them, scan with --write-baseline %[1]s\n",
			text.Visible(s.baseline), result.overlooked)
	}
	fails := len(result.reported) > 0
	if fails && set.Changed("max-duplication") {
		fails = s.exceedsLimit(result.findings.Total)
	}
	return exit.Conclude(fails, result.found.problems)
}

// check refuses the flags that could not have their effect.
func (s *scan) check(set *pflag.FlagSet) error {
	for _, flag := range []string{"since", "by-file", "max-duplication"} {
		if s.writeBaseline != "" && set.Changed(flag) {
			return fmt.Errorf("--write-baseline accepts all copies and reports none, so it takes no --%s", flag)
		}
	}
	isPercent := s.maxDuplication >= 0 && s.maxDuplication <= 100
	switch {
	case !isPercent:
		return errors.New("--max-duplication must be from 0 to 100")
	case s.byFile && report.IsForHosts(s.format):
		return fmt.Errorf("--format %s has no place for --by-file", s.format)
	}
	return nil
}

// open finds what is wrong with the baseline, the revision or the sides before the long work.
func (s *scan) open(set *pflag.FlagSet, operands []string) (err error) {
	if s.baseline != "" && s.writeBaseline == "" {
		s.accepted, err = baseline.Read(s.baseline)
	}
	if err == nil && s.across {
		s.sides, err = sidesOf(operands)
	}
	if err == nil && set.Changed("since") {
		s.past, err = openPast(s.since, operands)
	}
	return err
}

// A scanResult is what the flags leave of a survey.
type scanResult struct {
	*survey
	reported   []similar.Family
	overlooked int          // Of those, how many the release that wrote the baseline may not have seen.
	findings   *report.Scan // Nil if a baseline is to be written.
}

func (s *scan) search(
	ctx context.Context, operands []string, root string, settings config.Settings, meter *progress,
) (*scanResult, error) {
	found, err := listFiles(operands, root, settings)
	if err != nil {
		return nil, err
	}
	all, err := newSurvey(ctx, found, settings.Similar.Options(), meter)
	if err != nil {
		return nil, err
	}
	result := &scanResult{survey: all, reported: s.sides.spanning(all.families)}
	if s.writeBaseline != "" {
		return result, nil
	}
	result.findings = &report.Scan{ByFile: s.byFile}
	result.findings.Total, result.findings.Files = duplication.Count(all.parsed, result.reported)
	if err := s.keepNew(ctx, result); err != nil {
		return nil, err
	}
	all.parsed = nil // The cores take about as much memory again.
	listed := result.reported
	if s.byFile && s.format == report.Text {
		listed = nil
	}
	result.findings.Families = report.NewFamilies(ctx, listed, found.text, all.options.Languages)
	return result, nil
}

// keepNew leaves out what the revision had, and what the baseline accepts. The parts that are then left of a family
// must span the sides too.
func (s *scan) keepNew(ctx context.Context, result *scanResult) error {
	if s.past != nil {
		keepAdded, err := s.past.added(ctx, result.survey)
		if err != nil {
			return err
		}
		result.reported = s.sides.spanning(keepAdded(result.reported))
	}
	if s.accepted != nil {
		match := s.accepted.Match(result.families, result.read)
		result.reported = s.sides.spanning(match.New(result.reported))
		result.overlooked = match.MayBeOverlooked(result.reported)
	}
	return nil
}

func (s *scan) exceedsLimit(total duplication.Share) bool {
	exceeds := total.Percent() > s.maxDuplication
	if exceeds {
		const overLimit = "kindred: %.2f%% of the lines are duplicated, over the limit of %g%% (--max-duplication)\n"
		fmt.Fprintf(os.Stderr, overLimit, total.Percent(), s.maxDuplication)
	}
	return exceeds
}

func (s *scan) store(result *scanResult) error {
	if result.found.skipped[source.Sparse] > 0 {
		advice := errors.New("no baseline was written, as it would lack those: name the folders that are checked out")
		result.found.problems = append(result.found.problems, advice)
	}
	if len(result.found.problems) == 0 { // A baseline of part of the files would fail on the rest later.
		copies, err := baseline.Write(s.writeBaseline, result.reported, result.read)
		if err != nil {
			return err
		}
		places := text.Plural(copies, "place")
		fmt.Fprintf(os.Stderr, "kindred: %s now accepts %s\n", text.Visible(s.writeBaseline), places)
	}
	result.found.tell(s.stats, result.stats)
	return exit.Conclude(false, result.found.problems)
}
