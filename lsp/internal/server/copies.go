package server

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

// maxFound is how many matches a search returns.
const maxFound = 50

// copiesIn returns a document, and those of its functions and blocks that have copies.
func (m *moment) copiesIn(ctx context.Context, address uri.URI) (*doc, []similar.Copies, error) {
	d, err := m.doc(address)
	if err != nil {
		return nil, nil, err
	}
	m.awaitBriefly(ctx)
	return d, m.Copies(d.path), nil
}

// underlined leaves out the copies that are shown only to one who asks for them.
func (m *moment) underlined(units []similar.Copies) []similar.Copies {
	return slices.DeleteFunc(slices.Clone(units), func(unit similar.Copies) bool {
		return !m.SettingsOf(unit.Path).Similar.Underlines(unit.Language)
	})
}

func (m *moment) languageOf(d *doc) *token.Language {
	return m.Settings().Diff.Languages().ForFile(d.path, d.Text())
}

// excerpt returns the code on some lines of a document.
func (m *moment) excerpt(d *doc, line, count int) similar.Excerpt {
	code, language := m.languageOf(d).Read(base.WithLF(d.Text())).Excerpt(line, count)
	return similar.Excerpt{Path: d.path, Text: code, Language: language}
}

func (m *moment) codeLenses(ctx context.Context, params *documentParams) (any, error) {
	d, units, err := m.copiesIn(ctx, params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	lenses := []protocol.CodeLens{}
	for _, unit := range m.underlined(units) {
		own := m.place(similar.Match{Place: unit.Place})
		command := newCommand(text.Count(unit.Total, "copy", "copies"), copiesCommand, own, m.places(unit.Matches))
		lenses = append(lenses, protocol.CodeLens{Range: d.Marked(unit.Line, 1), Command: command})
	}
	return lenses, nil
}

type referenceParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Position     protocol.Position               `json:"position"`
}

// references answers only on a unit's first line: further in, the question is about a name. It leaves the unit itself
// out, also when the declaration is asked for, since it declares none of its copies.
func (m *moment) references(ctx context.Context, params *referenceParams) (any, error) {
	d, units, err := m.copiesIn(ctx, params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	locations := m.targets(ctx, d, int(params.Position.Line))
	for _, unit := range units {
		if unit.Line == int(params.Position.Line) {
			for _, p := range m.places(unit.Matches) {
				locations = append(locations, protocol.Location{URI: p.URI, Range: p.Range})
			}
		}
	}
	return locations, nil
}

type unitWithCopies struct {
	place
	Copies []place `json:"copies"`
}

type copiesResult struct {
	Units []unitWithCopies `json:"units"`
}

func (m *moment) copiesRequest(ctx context.Context, params *documentParams) (any, error) {
	_, units, err := m.copiesIn(ctx, params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	var result copiesResult
	for _, unit := range units {
		own := m.place(similar.Match{Place: unit.Place})
		result.Units = append(result.Units, unitWithCopies{own, m.places(unit.Matches)})
	}
	return result, nil
}

type family struct {
	ID         string  `json:"id"`
	Similarity float64 `json:"similarity"`
	Members    []place `json:"members"`
}

type familiesResult struct {
	Families []family `json:"families"`
}

func (m *moment) familiesRequest(ctx context.Context, _ *struct{}) (any, error) {
	m.Snapshot = m.Await(ctx)
	found, err := m.Families(ctx)
	if err != nil {
		return nil, err
	}
	type slot struct {
		from similar.Place
		to   *place
	}
	byPath := map[string][]slot{} // So that each file is read once.
	families := make([]family, len(found))
	for i, f := range found {
		families[i] = family{f.ID, f.Similarity, make([]place, len(f.Members))}
		for k, member := range f.Members {
			byPath[member.Path] = append(byPath[member.Path], slot{member, &families[i].Members[k]})
		}
	}
	for _, slots := range byPath {
		for _, s := range slots {
			*s.to = m.place(similar.Match{Place: s.from})
		}
	}
	return familiesResult{families}, nil
}

type findParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Range        protocol.Range                  `json:"range"`
}

type findResult struct {
	Matches []place `json:"matches"`
}

func (m *moment) findRequest(ctx context.Context, params *findParams) (any, error) {
	matches, err := m.find(ctx, protocol.Location{URI: params.TextDocument.URI, Range: params.Range})
	return findResult{m.places(matches)}, err
}

func (m *moment) find(ctx context.Context, selection protocol.Location) ([]similar.Match, error) {
	d, err := m.doc(selection.URI)
	if err != nil {
		return nil, err
	}
	m.Snapshot = m.Await(ctx)
	from, to := d.Offset(selection.Range.Start), d.Offset(selection.Range.End)
	line, count := d.Touched(selection.Range)
	wanted := m.excerpt(d, line, count)
	if !m.languageOf(d).IsNotebook() { // There, only whole lines can be told from how they are stored.
		wanted.Text = d.Text()[min(from, to):max(from, to)]
	}
	found, err := m.Find(ctx, wanted.Language, wanted.Text)
	var matches []similar.Match
	for _, match := range found {
		isSelection := match.Path == d.path && runs.Touch(match.Line, match.Count, line, count)
		if !isSelection && len(matches) < maxFound {
			matches = append(matches, similar.Match{Place: similar.Place(match.Place), Similarity: match.Similarity})
		}
	}
	return matches, err
}
