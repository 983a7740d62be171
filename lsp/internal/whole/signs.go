package whole

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

// A Sign is a diagnostic that the whole change gives: a place left by a repeat, a stale name, or a note.
type Sign struct {
	behind.Site
	Message string
	Part    *Part
	Left    *behind.Left // Set for a place left,
	NoteID  string       // and this for a note.
}

func signsOf(parts []*Part) map[string][]Sign {
	signs := map[string][]Sign{}
	for _, p := range parts {
		add := func(s Sign) {
			s.Part = p
			signs[p.Path(s.Path)] = append(signs[p.Path(s.Path)], s)
		}
		for i := range p.Facts.Left {
			left := &p.Facts.Left[i]
			message := "Not changed here, but at " + text.Plural(left.Done, "other place") + ": " + RuleOf(left)
			for _, site := range left.Sites {
				add(Sign{Site: site, Message: message, Left: left})
			}
		}
		for _, stale := range p.Facts.Stale {
			was := stale.Removed
			gone := fmt.Sprintf("%s is gone: it was defined at %s:%d", stale.Name, was.Path, was.Line+1)
			for _, site := range stale.Left {
				saysMore := func(s Sign) bool { return s.Left != nil && runs.Touch(s.Line, s.Count, site.Line, 1) }
				if !slices.ContainsFunc(signs[p.Path(site.Path)], saysMore) {
					add(Sign{Site: site, Message: text.Visible(gone)})
				}
			}
		}
		for _, n := range p.Notes {
			message := text.VisibleLines(n.Text)
			if n.Outdated {
				message += " (its code is gone)"
			}
			if !n.Resolved {
				site := behind.Site{Path: n.Path, Line: n.Start - 1, Count: n.End - n.Start + 1}
				add(Sign{Site: site, Message: message, NoteID: n.ID})
			}
		}
	}
	return signs
}

// RuleOf says in one line what a repeat does.
func RuleOf(left *behind.Left) string {
	oneLine := func(side string) string { return cmp.Or(strings.Join(strings.Fields(side), " "), "nothing") }
	return text.Visible(oneLine(left.Old) + " → " + oneLine(left.New))
}
