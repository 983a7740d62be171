package findcmd

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/snippet"
	"github.com/kindred-diff/kindred/internal/config"
)

type find struct {
	output
	selection
	threshold float64
	limit     int
}

// Find returns the command that finds the places most like a snippet.
func Find() *cobra.Command {
	f := new(find)
	cmd := &cobra.Command{
		Use:   "find [flags] SNIPPET [PATH...]",
		Short: "Find the places most like a snippet",
		Long: `Find the ranges of files that are most like a snippet, through renamed names and missing lines.

SNIPPET is a file, FILE:FIRST-LAST for some of its lines, or "-" for standard input. If its name tells a language, only
files of that language are searched. The exit status is that of grep: 0 with a match, 1 without.`,
		Example: "  kindred find snippet.go\n  kindred find server.go:120-140 src\n  pbpaste | kindred find -",
		Args:    atLeast(1, "a SNIPPET: a file, FILE:FIRST-LAST, or - for standard input"),
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd.Flags(), args[0], args[1:]) },
	}
	set := cmd.Flags()
	f.output.register(set)
	f.selection.register(set, "minified and ignored")
	set.Float64Var(&f.threshold, "threshold", config.FindThreshold, "the least similarity, from 0.3 to 1")
	set.IntVarP(&f.limit, "limit", "n", 20, "show the best `N` matches; 0 shows all")
	return cmd
}

func atLeast(n int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < n {
			return fmt.Errorf("%s needs %s", cmd.Name(), what)
		}
		return nil
	}
}

func (f *find) run(set *pflag.FlagSet, operand string, paths []string) error {
	if !(f.threshold >= 0.3 && f.threshold <= 1) || f.limit < 0 {
		return errors.New("--threshold must be from 0.3 to 1, and --limit not negative")
	}
	root := rootOf(paths)
	settings, err := f.settings(root, func(settings *config.Settings) {
		settings.Similar.Tests = true
		settings.Similar.Generated = true
		settings.Similar.Vendored = true
		settings.Similar.Tables = true
		f.apply(set, &settings.Similar)
	})
	if err != nil {
		return err
	}
	s, err := readSnippet(operand, settings, f.threshold)
	if err != nil {
		return err
	}
	found, err := listFiles(paths, root, settings)
	if err != nil {
		return err
	}
	found.paths = slices.DeleteFunc(found.paths, func(path string) bool { return !s.wants(path) })

	meter := startProgress("listing files")
	byFile := make([][]snippet.Match, len(found.paths))
	found.each(meter, func(i int, text []byte) { byFile[i] = s.search(found.paths[i], text) })
	meter.stop()
	matches := slices.Concat(byFile...)
	snippet.Rank(matches)
	if f.limit > 0 {
		matches = matches[:min(len(matches), f.limit)]
	}
	findings := &report.Matches{List: matches, Read: found.text, Languages: settings.LanguagesFrom(".")}
	if err := f.show(findings, &settings, ""); err != nil {
		return err
	}
	found.tell(false, similar.Stats{})
	return exit.Conclude(len(matches) == 0, found.problems)
}
