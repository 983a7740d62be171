// Package viewer shows a change and its findings on the whole screen, for kindred watch and --browse.
//
// The content is a list of sections: a finding, a file, or some prose. A section is laid out as items when the reader
// first comes to it, and an item is drawn as rows when it comes into sight. A position names a section, an item and
// a row, so nothing ever needs to know how long the whole is.
package viewer

import (
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// Content is all that there is to show at one time. The viewer does not change it.
type Content struct {
	Problems []string
	Drifts   *report.Drifts   // May be nil.
	Families *report.Families // New copies. May be nil.
	Behind   *report.Behind   // May be nil.
	Parts    []Part
	Pending  string // What is still being done, such as "looking for missed twins".
	Root     string // What the paths of findings start from.
	TabWidth int

	// Of a review:
	Title, Progress string   // They take the place of the viewer's title, and of the count of files.
	Read            []string // The files that have nothing left to read.
	Notes           []review.Note
	TakesNotes      bool
	IsPast          bool // The parts show one commit, in which the lines of the notes do not count.
}

// A Part is a change, or else something that draws itself.
type Part struct {
	View  *view.View
	Title string // Lists what Draw draws, unless it is empty.
	Draw  func(look terminal.Options) []byte
}

// Prose returns a part that shows a text.
func Prose(prose string) Part {
	return Part{Draw: func(look terminal.Options) []byte { return look.AppendProse(nil, "", prose) }}
}

// sections returns the problems, the findings, the parts and the notes. It shows the views with those switches of
// their policy turned round.
func (c *Content) sections(switched view.Policy, hasHost bool) (all []*section, views []*view.View) {
	if len(c.Problems) > 0 {
		title := text.Plural(len(c.Problems), "problem")
		all = append(all, &section{key: "problems", title: title, draw: c.drawProblems})
	}
	for _, item := range c.findings() {
		all = append(all, &section{key: item.Kind + " " + item.ID, finding: &item})
	}
	if c.Drifts != nil && c.Drifts.Unlisted() != "" {
		unlisted := c.Drifts.Unlisted()
		if hasHost {
			unlisted = strings.Replace(unlisted, "--hints", "H", 1)
		}
		all = append(all, &section{key: "unlisted", draw: func(look terminal.Options) []byte {
			return append(look.AppendProse(nil, look.Palette.Faint, unlisted), '\n')
		}})
	}
	for k, part := range c.Parts {
		if part.View != nil && switched != (view.Policy{}) {
			policy := part.View.Policy
			policy.Hide, policy.Fold = policy.Hide^switched.Hide, policy.Fold != switched.Fold
			part.View = part.View.With(policy)
		}
		key := strconv.Itoa(k)
		if part.View != nil { // Prose may come and go above it.
			key, views = "view "+strconv.Itoa(len(views)), append(views, part.View)
		}
		all = part.appendSections(all, key, k == len(c.Parts)-1)
	}
	all = append(all, noteSections(c.Notes)...)
	if len(all) == 0 {
		all = append(all, &section{key: "empty", draw: Prose("").Draw})
	}
	return all, views
}

func (p Part) appendSections(all []*section, key string, isLast bool) []*section {
	if p.View == nil {
		return append(all, &section{key: key, title: p.Title, draw: p.Draw})
	}
	if p.View.RepeatsLabel() != "" {
		draw := func(look terminal.Options) []byte { return look.AppendRepeatsLabel(nil, p.View) }
		all = append(all, &section{key: key + " repeats", draw: draw})
	}
	for _, r := range p.View.Folded() {
		all = append(all, &section{key: key + " repeat " + r.Old + "\x00" + r.New, title: r.Summary(), repeat: &r})
	}
	for _, f := range p.View.Files {
		all = append(all, &section{key: key + " " + f.Title(), file: f})
	}
	if isLast && len(p.View.Changed) > 1 || !p.View.Hidden.IsEmpty() {
		draw := func(look terminal.Options) []byte { return look.AppendTotals(nil, p.View) }
		all = append(all, &section{key: key, draw: draw})
	}
	return all
}

func (c *Content) drawProblems(look terminal.Options) (out []byte) {
	for _, problem := range c.Problems {
		out = look.AppendProse(out, look.Palette.Warning, text.Visible(problem))
	}
	return append(out, '\n')
}

func (c *Content) findings() (items []report.Item) {
	if c.Drifts != nil {
		items = c.Drifts.Items()
	}
	items = append(items, c.Behind.Items()...)
	if c.Families != nil {
		items = append(items, c.Families.Items()...)
	}
	return items
}

// Status counts the content, as in "2 files differ, 1 possible twin".
func (c *Content) Status() string {
	names := map[string]bool{} // A history has a file once for each commit to it.
	sets := 0
	for _, part := range c.Parts {
		if part.View != nil {
			for _, f := range part.View.Changed {
				names[f.Name()] = true
			}
			sets++
		}
	}
	var status []string
	switch {
	case c.Progress != "":
		status = append(status, c.Progress)
	case len(names) > 0:
		status = append(status, text.Count(len(names), "file differs", "files differ"))
	case sets > 0 && len(c.Problems) == 0: // What could not be read may have changed.
		status = append(status, "no changes")
	}
	if len(c.Problems) > 0 { // They stand at the top, where the reader may not be.
		status = append(status, text.Count(len(c.Problems), "problem", "problems"))
	}
	if c.Drifts != nil && c.Drifts.Warnings() > 0 {
		status = append(status, text.Count(c.Drifts.Warnings(), "possible twin", "possible twins"))
	}
	status = append(status, c.Behind.Counts()...)
	if c.Families != nil && c.Families.Len() > 0 {
		status = append(status, text.Count(c.Families.Len(), "new copy", "new copies"))
	}
	if len(c.Notes) > 0 {
		status = append(status, text.Plural(len(c.Notes), "note"))
	}
	if c.Pending != "" {
		status = append(status, c.Pending+"…")
	}
	return strings.Join(status, ", ")
}
