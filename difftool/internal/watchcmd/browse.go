package watchcmd

import (
	"context"

	"github.com/kindred-diff/kindred/difftool/internal/console"
	"github.com/kindred-diff/kindred/difftool/internal/viewer"
)

// browse shows the frames in the viewer.
func (f *flags) browse(title string, follow follower) error {
	palette := console.Open(f.Flags).Palette()
	options := viewer.Options{Title: "Watching " + title, Palette: palette, Format: f.format, Width: f.Width}
	options.Live = true
	first := &viewer.Content{Pending: "reading"}
	return viewer.Run(options, first, func(ctx context.Context, send func(*viewer.Content)) error {
		follow(ctx, func(next *frame) { send(next.content()) })
		return nil
	})
}

func (f *frame) content() *viewer.Content {
	return &viewer.Content{
		Problems: f.problems, Drifts: f.drifts, Families: f.families, Behind: f.shownBehind(),
		Parts: []viewer.Part{{View: f.view}}, Root: f.root, TabWidth: f.tabWidth,
	}
}
