package report

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
)

// A terminal shows this many facts of each kind, places of each fact, and lines of each place.
const factsOfKind, placesOfFact, rowsOfPlace = 5, 4, 2

// A line longer than this is shown only around its mark.
const longestSiteLine = 160

// Behind is what a change left behind. A nil one has nothing.
type Behind struct {
	behind.Facts
	Languages *token.Mapping
	RemovedBy map[string]*git.Commit // For each stale name, if it went in the past.
}

// A fact is one finding of any kind.
type fact struct {
	Item
	card func(onPage bool) card
}

// kinds returns the facts of each kind, and what those are called.
func (b *Behind) kinds() (facts [3][]fact, names [3][2]string) {
	if b == nil {
		return facts, names
	}
	isTold := map[similar.Place]bool{} // A rename leaves the same places as a repeat and as a name.
	for _, s := range b.Stale {
		for _, site := range s.Left {
			isTold[placeOf(site)] = true
		}
		item := Item{ID: s.Name, Kind: "stale", Place: placeOf(s.Left[0])}
		facts[0] = append(facts[0], fact{item, func(onPage bool) card { return b.staleCard(s, onPage) }})
	}
	for _, l := range b.Left {
		if !slices.ContainsFunc(l.Sites, func(s behind.Site) bool { return !isTold[placeOf(s)] }) {
			continue
		}
		shareLines := func(a, b behind.Site) bool { return placeOf(a) == placeOf(b) }
		l.Sites = slices.CompactFunc(slices.Clone(l.Sites), shareLines)
		item := Item{ID: l.Old + "\x00" + l.New, Kind: "left", Place: placeOf(l.Sites[0])}
		facts[1] = append(facts[1], fact{item, func(onPage bool) card { return b.leftCard(l, onPage) }})
	}
	for _, p := range b.Pasted {
		item := Item{ID: label(p.Place), Kind: "pasted", Place: p.Place}
		facts[2] = append(facts[2], fact{item, func(onPage bool) card { return b.pasteCard(p, onPage) }})
	}
	return facts, [...][2]string{
		{"stale name", "stale names"}, {"repeat with places left", "repeats with places left"}, {"paste", "pastes"},
	}
}

// Items returns an item for each fact.
func (b *Behind) Items() (items []Item) {
	facts, _ := b.kinds()
	for _, f := range slices.Concat(facts[:]...) {
		f.Draw = func(look Look) []Piece { return look.pieces(f.card(false), f.Place) }
		items = append(items, f.Item)
	}
	return items
}

// Counts returns a phrase for each kind that there is, as "2 stale names".
func (b *Behind) Counts() (counts []string) {
	facts, names := b.kinds()
	for k, kind := range facts {
		if len(kind) > 0 {
			counts = append(counts, text.Count(len(kind), names[k][0], names[k][1]))
		}
	}
	return counts
}

// WriteText writes the first few facts of each kind, each after an empty line.
func (b *Behind) WriteText(w io.Writer, look Look) (err error) {
	if out := b.appendText(nil, &look); len(out) > 0 {
		_, err = w.Write(out)
	}
	return err
}

func (b *Behind) appendText(out []byte, look *Look) []byte {
	facts, names := b.kinds()
	for k, kind := range facts {
		shown := len(kind)
		if b != nil && b.RemovedBy == nil { // An audit is run for its list.
			shown = min(shown, factsOfKind)
		}
		for _, f := range kind[:shown] {
			out = look.appendCard(append(out, '\n'), f.card(false))
		}
		if more := len(kind) - shown; more > 0 {
			note := "and " + text.Count(more, "more "+names[k][0], "more "+names[k][1]) + ", which --format json lists"
			out = look.appendNote(append(out, '\n'), "", note)
		}
	}
	return out
}

func placeOf(s behind.Site) similar.Place {
	return similar.Place{Path: s.Path, Line: s.Line, Count: s.Count}
}

func (b *Behind) staleCard(s behind.Stale, onPage bool) card {
	c := card{title: fmt.Sprintf("%s is gone, but still stands at %s", text.Visible(s.Name), countPlaces(s.Left))}
	c.detail = "it was defined at " + text.Visible(label(placeOf(s.Removed)))
	if commit := b.RemovedBy[s.Name]; commit != nil {
		c.detail += " until " + commit.Short()
	}
	c.panels = b.sitePanels(s.Left, onPage)
	return c
}

func (b *Behind) leftCard(l behind.Left, onPage bool) card {
	old, _, isCut := strings.Cut(strings.TrimSpace(l.Old), "\n")
	if isCut || len(old) > longestSiteLine/2 {
		old = strings.ToValidUTF8(old[:min(len(old), longestSiteLine/2)], "") + "…"
	}
	c := card{title: fmt.Sprintf("%s still stands at %s", text.Visible(old), countPlaces(l.Sites))}
	c.detail = fmt.Sprintf("repeat %d changed it at %d", l.Repeat, l.Done)
	c.panels = b.sitePanels(l.Sites, onPage)
	return c
}

func countPlaces(sites []behind.Site) string {
	return text.Plural(len(sites), "place")
}

func (b *Behind) sitePanels(sites []behind.Site, onPage bool) (panels []panel) {
	for i, s := range sites {
		if !onPage && i == placesOfFact && len(sites) > placesOfFact+1 {
			return append(panels, panel{before: fmt.Sprintf("and %d more, which --format json lists", len(sites)-i)})
		}
		p := panel{place: placeOf(s), rows: b.siteRows(s)}
		if !onPage {
			p = p.cut(rowsOfPlace)
		}
		panels = append(panels, p)
	}
	return panels
}

// siteRows returns the lines of a site, with the site itself marked.
func (b *Behind) siteRows(s behind.Site) []row {
	if s.Count == 1 && len(s.Text) > longestSiteLine {
		s = aroundSpan(s)
	}
	rows := rowsOf(b.Languages.ForFile(s.Path, nil), s.Text, s.Line)
	for i, r := range rows {
		span := diff.Span{Start: max(s.Span.Start-r.Offset, 0), End: min(s.Span.End-r.Offset, len(r.Text))}
		rows[i] = r.marked(style.Moved, '~', []diff.Span{span})
	}
	return rows
}

// aroundSpan cuts a long line, such as a paragraph of prose, at the spaces some way from its mark.
func aroundSpan(s behind.Site) behind.Site {
	const reach = longestSiteLine / 4
	head, mark, tail := s.Text[:s.Span.Start], s.Text[s.Span.Start:s.Span.End], s.Text[s.Span.End:]
	if cut := bytes.LastIndexByte(head[:max(len(head)-reach, 0)], ' '); cut > 0 {
		head = append([]byte("…"), head[cut:]...)
	}
	if cut := bytes.IndexByte(tail[min(len(tail), reach):], ' '); cut >= 0 {
		tail = append(bytes.Clone(tail[:reach+cut]), " …"...)
	}
	s.Text, s.Span = slices.Concat(head, mark, tail), diff.Span{Start: len(head), End: len(head) + len(mark)}
	return s
}

// pasteCard shows the lines in which each of the two departs from the other.
func (b *Behind) pasteCard(p behind.Paste, onPage bool) card {
	files := map[string][]byte{p.Place.Path: p.File, p.From.Path: p.FromFile}
	pair := []similar.Family{{Members: []similar.Place{p.Place, p.From}}}
	read := func(path string) []byte { return files[path] }
	both := &NewFamilies(context.Background(), pair, read, b.Languages).list[0]
	c := card{title: "New code is a near-copy", detail: text.Percent(p.Similarity) + " alike"}
	for k, place := range both.Members {
		most := departingRows
		if onPage {
			most = place.Count
		}
		one := panel{before: [...]string{"new", "like"}[k], place: place, after: place.Name}
		one.rows, one.omitted = both.departures(k, most)
		c.panels = append(c.panels, one)
	}
	return c
}

// BehindJSON are the keys that the facts add to an object.
type BehindJSON struct {
	Stale  []StaleJSON `json:"stale"`
	Pasted []pasteJSON `json:"pasted"`
}

// A StaleJSON is a stale name in the shape that it has in JSON.
type StaleJSON struct {
	Name    string          `json:"name"`
	Removed jsonout.Place   `json:"removed"`
	Left    []jsonout.Place `json:"left"`
	Commit  string          `json:"commit,omitzero"`
}

type pasteJSON struct {
	Place      jsonout.Place `json:"place"`
	From       jsonout.Place `json:"from"`
	Similarity float64       `json:"similarity"`
}

// Keys returns the stale names and the pastes, for an object that holds more.
func (b *Behind) Keys() BehindJSON {
	keys := BehindJSON{[]StaleJSON{}, []pasteJSON{}}
	if b == nil {
		return keys
	}
	for _, s := range b.Stale {
		one := StaleJSON{Name: s.Name, Removed: placeJSON(placeOf(s.Removed)), Left: sitesJSON(s.Left)}
		if commit := b.RemovedBy[s.Name]; commit != nil {
			one.Commit = commit.ID
		}
		keys.Stale = append(keys.Stale, one)
	}
	for _, p := range b.Pasted {
		keys.Pasted = append(keys.Pasted, pasteJSON{placeJSON(p.Place), placeJSON(p.From), rounded(p.Similarity)})
	}
	return keys
}

// WithLeft fills in the places that the repeats of a set have left.
func (b *Behind) WithLeft(set jsonout.Set) jsonout.Set {
	for i := 0; b != nil && i < len(b.Left); i++ {
		set.Repeats[b.Left[i].Index].Left = sitesJSON(b.Left[i].Sites)
	}
	return set
}

func sitesJSON(sites []behind.Site) (places []jsonout.Place) {
	for _, s := range sites {
		places = append(places, placeJSON(placeOf(s)))
	}
	return slices.Compact(places)
}
