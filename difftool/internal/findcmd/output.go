// Package findcmd holds the commands that look for copies: scan, drift, audit, find and common.
package findcmd

import (
	"cmp"
	"errors"
	"io"

	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/console"
	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/config"
)

// output is the flags that say how findings are written.
type output struct {
	format  string
	console console.Flags
	top     string // The folder that the settings are for.
}

func (o *output) register(set *pflag.FlagSet, moreFormats ...string) {
	set.SortFlags = false
	o.format = report.Text
	formats := append([]string{report.Text, report.JSON, report.SARIF, report.HTML}, moreFormats...)
	set.Var(console.Choice{Value: &o.format, Allowed: formats}, "format", "the output")
	o.console.Register(set)
}

// settings loads the settings for a folder, lets flags change them, and checks the result.
func (o *output) settings(root string, override func(*config.Settings)) (config.Settings, error) {
	o.top = root
	settings, err := config.Load(root)
	if err != nil {
		return settings, err
	}
	override(&settings)
	return settings, errors.Join(settings.Check(), o.console.Check())
}

func (o *output) screen(settings *config.Settings) *console.Console {
	o.console.Theme = cmp.Or(o.console.Theme, settings.Diff.Theme)
	o.console.Colors = settings.Diff.Palette
	return console.Open(o.console)
}

// show pages findings whose paths are relative to root.
func (o *output) show(findings report.Findings, settings *config.Settings, root string) error {
	screen := o.screen(settings)
	look := report.Look{
		Width: screen.Width, TabWidth: settings.Diff.TabWidth, Root: root, FromTop: fromTop(o.top), Remark: exit.Report,
	}
	if o.format == report.Text && findings.Len() > 0 {
		look.Palette = screen.Palette()
	}
	return screen.Show(func(w io.Writer) error {
		if o.format == report.Text {
			w = screen.Inert(w)
		}
		return report.Write(w, findings, o.format, look)
	})
}

// ifSet copies a flag's value into a setting, if the flag was given.
func ifSet[T any](set *pflag.FlagSet, name string, setting *T, value T) {
	if set.Changed(name) {
		*setting = value
	}
}
