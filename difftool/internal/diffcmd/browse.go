package diffcmd

import (
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

func (f *flags) addBrowse(set *pflag.FlagSet) {
	set.BoolVar(&f.browse, "browse", false, "read it in the full-screen viewer")
}

// checkBrowse refuses the outputs that are no view, and a viewer without a terminal.
func (f *flags) checkBrowse() error {
	switch {
	case !f.browse:
		return nil
	case f.stat:
		return errors.New("--browse does not go with --stat: the viewer has a list of the files with their counts")
	case f.brief:
		return errors.New("--browse does not go with --brief")
	case f.format == formatPatch:
		return errors.New("--browse shows inline or side by side, not --format patch or -u")
	case f.format == formatJSON || f.format == formatHTML:
		return fmt.Errorf("--browse shows inline or side by side, not --format %s", f.format)
	}
	return viewer.CheckTerminal()
}

func (j *job) viewerOptions() viewer.Options {
	options := viewer.Options{Title: j.title, Palette: j.screen.Palette(), Format: j.format, Width: j.console.Width}
	number, _ := strconv.Atoi(os.Getenv(counterVariable))
	total, _ := strconv.Atoi(os.Getenv(totalVariable))
	if number > 0 && total > 1 {
		options.Title += fmt.Sprintf(" (%d of %d)", number, total)
		options.HasNext = number < total
	}
	return options
}

// browsePairs opens the viewer, unless nothing differs.
func (j *job) browsePairs(pairs []change.Pair) error {
	v := j.view(pairs)
	if len(v.Changed)+len(j.conflicts) > 0 || !v.Hidden.IsEmpty() {
		if err := viewer.Run(j.viewerOptions(), new(j.contentOf(v)), nil); err != nil {
			return err
		}
	}
	return conclude(pairs, v.Differs())
}

func (j *job) appendSides(parts []viewer.Part, sides []change.Pair) []viewer.Part {
	for _, set := range change.CompareSides(sides, j.options) {
		parts = append(parts, viewer.Part{View: view.Of(set, view.Policy{})})
	}
	return parts
}

// contentOf returns what the viewer shows of a change, without findings.
func (j *job) contentOf(v *view.View) viewer.Content {
	content := viewer.Content{Root: j.root, TabWidth: j.settings.Diff.TabWidth}
	if j.preface != "" {
		content.Parts = append(content.Parts, viewer.Prose(j.preface+"\n\n"))
	}
	for _, sides := range j.conflicts {
		content.Parts = j.appendSides(content.Parts, sides)
	}
	content.Parts = append(content.Parts, viewer.Part{View: v})
	return content
}
