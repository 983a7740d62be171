package server

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// maxFound is how many matches a search returns.
const maxFound = 50

// copiesIn returns a document, and those of its functions and blocks that have copies.
func (v *view) copiesIn(ctx context.Context, address uri.URI) (*doc, []similar.Copies, error) {
	d, err := v.doc(address)
	if err != nil {
		return nil, nil, err
	}
	v.awaitBriefly(ctx)
	return d, v.Copies(d.path), nil
}

// underlined leaves out the copies that are shown only to one who asks for them.
func (v *view) underlined(units []similar.Copies) []similar.Copies {
	return slices.DeleteFunc(slices.Clone(units), func(unit similar.Copies) bool {
		return !v.SettingsOf(unit.Path).Similar.Underlines(unit.Language)
	})
}

func (v *view) languageOf(d *doc) *token.Language {
	return v.Settings().Diff.Languages().ForFile(d.path, d.Text())
}

// excerpt returns the code on some lines of a document.
func (v *view) excerpt(d *doc, line, count int) similar.Excerpt {
	code, language := v.languageOf(d).Read(workspace.WithLF(d.Text())).Excerpt(line, count)
	return similar.Excerpt{Path: d.path, Text: code, Language: language}
}

func (v *view) codeLenses(ctx context.Context, params *documentParams) (any, error) {
	d, units, err := v.copiesIn(ctx, params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	lenses := []protocol.CodeLens{}
	for _, unit := range v.underlined(units) {
		own := v.place(similar.Match{Place: unit.Place})
		command := newCommand(text.Count(unit.Total, "copy", "copies"), copiesCommand, own, v.places(unit.Matches))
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
func (v *view) references(ctx context.Context, params *referenceParams) (any, error) {
	_, units, err := v.copiesIn(ctx, params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	locations := []protocol.Location{}
	for _, unit := range units {
		if unit.Line == int(params.Position.Line) {
			for _, p := range v.places(unit.Matches) {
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

func (v *view) copiesRequest(ctx context.Context, params *documentParams) (any, error) {
	_, units, err := v.copiesIn(ctx, params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	var result copiesResult
	for _, unit := range units {
		own := v.place(similar.Match{Place: unit.Place})
		result.Units = append(result.Units, unitWithCopies{own, v.places(unit.Matches)})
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

func (v *view) familiesRequest(ctx context.Context, _ *struct{}) (any, error) {
	v.Snapshot = v.Await(ctx)
	found, err := v.Families(ctx)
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
			*s.to = v.place(similar.Match{Place: s.from})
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

func (v *view) findRequest(ctx context.Context, params *findParams) (any, error) {
	matches, err := v.find(ctx, protocol.Location{URI: params.TextDocument.URI, Range: params.Range})
	return findResult{v.places(matches)}, err
}

func (v *view) find(ctx context.Context, selection protocol.Location) ([]similar.Match, error) {
	d, err := v.doc(selection.URI)
	if err != nil {
		return nil, err
	}
	v.Snapshot = v.Await(ctx)
	from, to := d.Offset(selection.Range.Start), d.Offset(selection.Range.End)
	line, count := d.Touched(selection.Range)
	wanted := v.excerpt(d, line, count)
	if !v.languageOf(d).IsNotebook() { // There, only whole lines can be told from how they are stored.
		wanted.Text = d.Text()[min(from, to):max(from, to)]
	}
	found, err := v.Find(ctx, wanted.Language, wanted.Text)
	var matches []similar.Match
	for _, m := range found {
		isSelection := m.Path == d.path && touches(m.Line, m.Count, line, count)
		if !isSelection && len(matches) < maxFound {
			matches = append(matches, similar.Match{Place: similar.Place(m.Place), Similarity: m.Similarity})
		}
	}
	return matches, err
}
