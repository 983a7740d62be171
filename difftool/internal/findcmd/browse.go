package findcmd

import (
	"errors"
	"fmt"

	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/internal/config"
)

// checkBrowse refuses, before the long search, what the viewer cannot show.
func (d *twinFlags) checkBrowse() error {
	switch {
	case !d.browse:
		return nil
	case d.format != report.Text:
		return fmt.Errorf("--browse shows text, not --format %s", d.format)
	case len(d.dismiss) > 0:
		return errors.New("--browse does not go with --dismiss")
	}
	return viewer.CheckTerminal()
}

func (d *twinFlags) showInViewer(found *report.Drifts, settings *config.Settings, root string) error {
	options := viewer.Options{Title: "Audit", Palette: d.screen(settings).Palette(), Width: d.console.Width}
	content := &viewer.Content{Drifts: found, Behind: found.Behind(), Root: root, TabWidth: settings.Diff.TabWidth}
	return viewer.Run(options, content, nil)
}
