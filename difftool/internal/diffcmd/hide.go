package diffcmd

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/view"
)

var hideable = map[string]view.Reasons{"layout": view.Layout, "moves": view.Moves, "generated": view.Generated}

func (f *flags) addHide(set *pflag.FlagSet) {
	set.Func("hide", "leave out and count some `KINDS` of change: layout,moves,generated", func(list string) error {
		for name := range strings.SplitSeq(list, ",") {
			kind, ok := hideable[name]
			if !ok {
				return errors.New("must be some of layout, moves and generated, with commas between them")
			}
			f.hide |= kind
		}
		return nil
	})
	setFold := func(fold bool) func(string) error {
		return func(value string) error {
			isSet, err := strconv.ParseBool(value)
			f.fold = new(isSet == fold)
			return err
		}
	}
	set.BoolFunc("no-fold", "show every place of every repeated edit", setFold(false))
	set.BoolFunc("fold", "say each repeated edit once, even if the settings say otherwise", setFold(true))
	set.BoolVar(&f.ignoreComments, "ignore-comments", false, "ignore changes of comments alone")
}

// hidden returns what the flags leave out.
func (f *flags) hidden() view.Reasons {
	if f.ignoreComments {
		return f.hide | view.Comments
	}
	return f.hide
}

// checkHide refuses the outputs from which nothing can be left out.
func (f *flags) checkHide() error {
	switch {
	case f.fold != nil && *f.fold && (f.brief || f.format == formatJSON || f.format == formatPatch && !f.stat):
		return errors.New("--fold is for the views: a patch, JSON and --brief are never folded")
	case f.stat && !f.statAndDiff && f.format == formatHTML:
		return errors.New("--stat does not go with --format html: the page has a list of the files with their counts")
	case f.hidden() == 0:
	case f.hide != 0 && f.brief:
		return errors.New("--hide has no effect with --brief, as hidden changes still differ; --stat lists what is left to read")
	case f.format == formatPatch && !f.brief && (!f.stat || f.statAndDiff):
		return f.refuseHide("would leave a patch that does not apply; use --format inline, side, json or html")
	}
	return nil
}

// refuseHide returns an error that names the flag, or nil if neither was given.
func (f *flags) refuseHide(reason string) error {
	switch {
	case f.hide != 0:
		return fmt.Errorf("--hide %s", reason)
	case f.ignoreComments:
		return fmt.Errorf("--ignore-comments %s", reason)
	}
	return nil
}

// writePatch writes a patch, or only which files differ. Those can be files that differ in more than comments.
func (j *job) writePatch(w io.Writer, pairs []change.Pair, style patch.Style) (differs bool, err error) {
	if j.ignoreComments {
		files := j.view(pairs).Changed
		pairs = make([]change.Pair, len(files))
		for i, f := range files {
			pairs[i] = f.Pair
		}
	}
	return patch.Write(w, pairs, j.options, style)
}
