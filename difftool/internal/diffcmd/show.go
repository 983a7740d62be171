package diffcmd

import (
	"cmp"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/heap"
	"github.com/kindred-diff/kindred/difftool/internal/render/htmlview"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// spareHeap returns how much garbage may pile up. The search for twins makes more, and it is dearer to collect.
func (j *job) spareHeap() uint64 {
	if j.drifts != nil {
		return 128 << 20
	}
	return 16 << 20
}

// chosenFormat settles what auto means here.
func (j *job) chosenFormat() string {
	switch {
	case j.format != "" && j.format != formatAuto:
		return j.format
	case !j.screen.ForPeople && j.hidden() == 0:
		return formatPatch
	case j.format == "" && j.settings.Diff.Format != formatAuto:
		return j.settings.Diff.Format
	case j.screen.Width >= terminal.SideWidth:
		return formatSide
	}
	return formatInline
}

func (j *job) view(pairs []change.Pair) *view.View {
	if len(j.aside) == 0 { // It sets Err in the caller's pairs.
		return view.Build(pairs, j.options, j.policy)
	}
	return view.Build(slices.Concat(pairs, j.aside), j.options, j.policy)
}

func (j *job) look() terminal.Options {
	return terminal.Options{Palette: j.screen.Palette(), Width: j.screen.Width, TabWidth: j.settings.Diff.TabWidth, Languages: j.options.Languages}
}

// show prints the pairs through the pager, and returns the error that stands for the exit status.
func (j *job) show(pairs []change.Pair) error {
	if len(pairs) > 1 && !j.browse {
		heap.Spare(j.spareHeap())
	}
	if j.stats { // Last, so that neither the output nor a pager hides it.
		defer tellScreenings(os.Stderr, j.view(pairs), j.chosenFormat() == formatPatch && !j.stat)
	}
	if j.browse {
		return j.browsePairs(pairs)
	}
	differs := false
	err := j.screen.Show(func(w io.Writer) (err error) {
		differs, err = j.write(w, pairs)
		return err
	})
	if err != nil {
		return err
	}
	if len(j.conflicts) > 0 {
		pairs = slices.Concat(pairs, slices.Concat(j.conflicts...))
	}
	return conclude(pairs, differs)
}

// status is show without output.
func (j *job) status(pairs []change.Pair) error {
	if j.hide != 0 {
		return j.refuseHide("has no effect with --quiet, as hidden changes still differ")
	}
	differs, err := j.writePatch(io.Discard, pairs, patch.Style{Brief: true})
	if err != nil {
		return err
	}
	return conclude(pairs, differs)
}

func conclude(pairs []change.Pair, differs bool) error {
	var problems []error
	for i := range pairs {
		if pairs[i].Err != nil {
			problems = append(problems, pairs[i].Err)
		}
	}
	return exit.Conclude(differs, problems)
}

func (j *job) write(w io.Writer, pairs []change.Pair) (differs bool, err error) {
	format := j.chosenFormat()
	switch {
	case format == formatHTML:
		w = text.Inert(w, text.InHTML)
	case j.drawsView() || j.stat && !j.statAndDiff && format != formatJSON:
		w = j.screen.Inert(w)
	}
	if err := j.introduce(w, pairs); err != nil {
		return false, err
	}
	if j.brief && format != formatJSON || format == formatPatch && !j.stat {
		style := j.style
		style.Git, style.Headings = j.git, j.headings
		style.Color, style.Brief = j.screen.Colored(), j.brief
		return j.writePatch(w, pairs, style)
	}
	v := j.view(pairs)
	if j.compared != nil {
		j.compared()
	}
	switch {
	case format == formatJSON && j.drifts != nil:
		left, _ := j.awaitBehind(io.Discard, v) // Only a pager can make it fail.
		err = jsonout.Write(w, struct {
			jsonout.Set
			report.DriftsJSON
			report.BehindJSON
			reviewJSON
		}{left.WithLeft(j.asJSON(v)), j.drifts().Keys(), left.Keys(), j.reviewed})
	case format == formatJSON:
		err = jsonout.Write(w, struct {
			jsonout.Set
			reviewJSON
		}{j.asJSON(v), j.reviewed})
	case format == formatHTML:
		err = j.writePage(w, v)
	case !v.Differs():
	case j.stat:
		look := j.look()
		err = cmp.Or(terminal.Stat(w, v, look), j.warn(w, v, look.Palette))
	default:
		look := j.look()
		look.Summary = len(v.Changed) > 1
		err = cmp.Or(draw(w, v, format, look), j.warn(w, v, look.Palette))
	}
	if err == nil && format != formatJSON && format != formatHTML {
		err = j.writePostscript(w)
	}
	return v.Differs(), err
}

func (j *job) writePage(w io.Writer, v *view.View) error {
	options := htmlview.Options{
		Title: j.title, Preface: j.preface, TabWidth: j.settings.Diff.TabWidth, Colors: j.settings.Diff.Palette,
		Read: j.reviewed.Read, Notes: j.reviewed.Notes,
	}
	if j.drifts != nil {
		left, _ := j.awaitBehind(io.Discard, v) // Only a pager can make it fail.
		found := *j.drifts()
		found.Remarks = j.orFactProblems(found.Remarks)
		options.Findings, options.FindingsIndex = report.HTMLOfChange(&found, left)
	}
	return htmlview.Write(w, v, options)
}

func (j *job) writePostscript(w io.Writer) (err error) {
	if j.postscript == nil {
		return nil
	}
	if line := j.postscript(); line != "" {
		look := j.look()
		_, err = w.Write(look.AppendProse(nil, look.Palette.Faint, text.Visible(line)))
	}
	return err
}

func (j *job) asJSON(v *view.View) jsonout.Set {
	if j.brief || j.stat && !j.statAndDiff {
		return jsonout.SummaryOf(v)
	}
	return jsonout.SetOf(v)
}

// introduce writes what comes before the changes. Beside output for programs, the preface goes to standard error.
func (j *job) introduce(w io.Writer, pairs []change.Pair) (err error) {
	switch {
	case j.preface == "":
	case j.drawsView():
		_, err = io.WriteString(w, j.preface+"\n\n")
	default:
		_, err = io.WriteString(os.Stderr, "kindred: "+j.preface+"\n")
	}
	if err == nil && j.stat && j.statAndDiff && (j.drawsView() || !j.brief && j.chosenFormat() == formatPatch) {
		err = j.writeStatFirst(w, pairs)
	}
	for _, sides := range j.conflicts {
		if err == nil {
			err = j.drawSides(w, sides, j.look())
		}
	}
	return err
}

func (j *job) writeStatFirst(w io.Writer, pairs []change.Pair) error {
	j.stat = false // From here on, the changes are shown as without it.
	v := j.view(pairs)
	if len(v.Changed) == 0 {
		return nil
	}
	if err := terminal.Stat(w, v, j.look()); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n")
	return err
}

func (j *job) drawsView() bool {
	format := j.chosenFormat()
	return !j.brief && (format == formatInline || format == formatSide)
}

func draw(w io.Writer, v *view.View, format string, look terminal.Options) error {
	if format == formatSide {
		return terminal.Side(w, v, look)
	}
	return terminal.Inline(w, v, look)
}

// forGit turns "the files differ" into success, as git takes any other status for a crash.
func forGit(err error) error {
	if errors.Is(err, exit.ErrFound) {
		return nil
	}
	return err
}
