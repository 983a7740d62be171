package findcmd

import (
	"bytes"
	"context"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/source"
)

type common struct {
	output
	maxFileSize config.Size
}

// Common returns the command that shows what files share.
func Common() *cobra.Command {
	c := new(common)
	cmd := &cobra.Command{
		Use:   "common [flags] FILE FILE...",
		Short: "Show what all the files share, and where each departs from it",
		Long: `Show the longest run of statements that all the files have, whatever their layout, comments and local names, and
the lines in which each departs from it. The exit status is 1 if any does.`,
		Example: "  kindred common deploy/*.yaml",
		Args:    atLeast(2, "two files or more"),
		RunE: func(cmd *cobra.Command, args []string) error {
			settings, err := c.settings(rootOf(args), func(settings *config.Settings) {
				ifSet(cmd.Flags(), "max-file-size", &settings.Similar.MaxFileSize, c.maxFileSize)
			})
			if err != nil {
				return err
			}
			return c.run(cmd.Context(), args, &settings)
		},
	}
	c.register(cmd.Flags())
	cmd.Flags().Var(&c.maxFileSize, "max-file-size", "refuse larger files (default 4MiB)")
	cmd.Flags().Lookup("max-file-size").DefValue = "0"
	return cmd
}

func (c *common) run(ctx context.Context, names []string, settings *config.Settings) error {
	texts := map[string][]byte{}
	var places []similar.Place
	for _, name := range names {
		if _, ok := texts[name]; !ok {
			text, err := readText(name, source.ForCopies(*settings).Limit(name))
			if err != nil {
				return err
			}
			texts[name] = text
		}
		lines := 1 + bytes.Count(bytes.TrimSuffix(texts[name], []byte("\n")), []byte("\n"))
		places = append(places, similar.Place{Path: name, Count: lines})
	}
	read := func(path string) []byte { return texts[path] }
	findings := report.WholeFiles(ctx, places, read, settings.LanguagesFrom("."))
	if err := c.show(findings, settings, ""); err != nil {
		return err
	}
	return exit.Conclude(findings.Departs(), nil)
}
