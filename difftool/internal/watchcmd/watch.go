// Package watchcmd is kindred watch: the live diff of a folder, with its new copies and drift, or of two folders.
package watchcmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/console"
	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/newcopies"
	"github.com/kindred-diff/kindred/internal/watch"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// The formats.
const (
	formatAuto   = "auto"
	formatInline = "inline"
	formatSide   = "side"
	formatJSON   = "json"
)

type flags struct {
	console.Flags
	format  string
	context int
	poll    time.Duration
	hints   bool
	noFold  bool

	// These keep, from frame to frame, what a save has left as it was.
	comparer change.Comparer
	copies   newcopies.Finder
	behind   behind.Memory
}

// Command returns the command.
func Command() *cobra.Command {
	f := flags{format: formatAuto}
	cmd := &cobra.Command{
		Use:   "watch [flags] [DIR [DIR]]",
		Short: "Show a live diff, with new copies and missed twins",
		Long: `With one folder, watch shows its diff against HEAD, or outside a repository against how it stood at the start,
and the copies and missed twins that the change brings. With two, it shows their diff.

On a terminal it is a full-screen viewer: ? lists the keys, and q or Ctrl-C ends it.`,
		Example: "  kindred watch .\n  kindred watch --format json old new",
		Args:    cobra.MaximumNArgs(2),
		RunE: func(cmd *cobra.Command, operands []string) error {
			if !cmd.Flags().Changed("unified") {
				f.context = -1
			} else if f.context < 0 {
				return errors.New("--unified must not be negative")
			}
			if cmd.Flags().Changed("poll") && f.poll <= 0 {
				return errors.New("--poll must be a positive interval, such as 2s")
			}
			if f.hints && len(operands) == 2 {
				return errors.New("--hints needs one folder: no twins are looked for between two")
			}
			return f.run(cmd.Context(), operands)
		},
	}
	set := cmd.Flags()
	formats := []string{formatAuto, formatInline, formatSide, formatJSON}
	set.Var(console.Choice{Value: &f.format, Allowed: formats}, "format",
		"the output; json is one line for each change")
	set.IntVarP(&f.context, "unified", "U", config.Default().Diff.Context, "show `N` kept lines around each change")
	set.DurationVar(&f.poll, "poll", 0, "look at the disk at this `interval` instead of waiting for events")
	set.Lookup("poll").NoOptDefVal = watch.DefaultPoll.String()
	set.BoolVar(&f.hints, "hints", false, "also list the twins that are only hints")
	set.BoolVar(&f.noFold, "no-fold", false, "show every place of every repeated edit")
	f.Register(set)
	set.Lookup("no-pager").Hidden = true // There never is one.
	return cmd
}

func (f *flags) run(ctx context.Context, operands []string) error {
	if len(operands) == 0 {
		operands = []string{"."}
	}
	forced, err := watch.ForcedPoll()
	if err = errors.Join(err, f.Check()); err != nil {
		return err
	}
	f.poll = cmp.Or(f.poll, forced)
	dirs := make([]string, len(operands))
	for i, operand := range operands {
		if dirs[i], err = folder(operand); err != nil {
			return err
		}
	}
	settings, err := config.Load(config.Root(dirs[len(dirs)-1]))
	if err != nil {
		return err
	}
	f.Theme = cmp.Or(f.Theme, settings.Diff.Theme)
	f.Colors = settings.Diff.Palette
	follow := func(ctx context.Context, send func(*frame)) { f.followTwo(ctx, dirs[0], dirs[1], send) }
	if len(dirs) == 1 {
		w := workspace.New(dirs, nil, workspace.Options{Poll: f.poll, Whole: true, Cache: true})
		defer w.Close()
		follow = func(ctx context.Context, send func(*frame)) { f.followOne(ctx, w, dirs[0], send) }
	}
	title := strings.Join(operands, " → ")
	if f.format != formatJSON && viewer.HasScreen() {
		return f.browse(title, follow)
	}
	return newOutput(f, title).show(ctx, follow)
}

func folder(operand string) (string, error) {
	info, err := os.Stat(operand)
	if err == nil && !info.IsDir() {
		return "", fmt.Errorf("%s is not a folder", operand)
	}
	if err == nil {
		_, err = os.ReadDir(operand)
	}
	if err != nil {
		return "", fileio.Problem(operand, err)
	}
	dir, err := filepath.Abs(operand)
	return workspace.Real(dir), err
}

func (f *flags) options(settings config.Settings, dir string) change.Options {
	options := change.OptionsFrom(settings.Diff)
	options.Languages = settings.LanguagesFrom(dir)
	if f.context >= 0 {
		options.Context = f.context
	}
	return options
}
