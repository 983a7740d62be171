package report

import (
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/twins"
)

// An Item is one finding for the viewer, which lists all and draws only those in sight.
type Item struct {
	ID        string
	Kind      string        // "twin", "hint" or "copy".
	Place     similar.Place // The one that is to be acted on.
	IsWarning bool
	Draw      func(look Look) []Piece
	Twins     []Twin // Of an edit that missed some.
}

// A Twin is one that was missed, with its file as the search saw it.
type Twin struct {
	drift.Finding
	File *twins.File
}

// A Piece is drawn lines that tell of one place.
type Piece struct {
	Lines []byte
	Place similar.Place
	File  []byte // The bytes that the place counts in, if they are known.
}

// Items returns an item for each edit that missed its twins.
func (d *Drifts) Items() []Item {
	items := make([]Item, len(d.groups))
	for i, group := range d.groups {
		first := group[0]
		isWarning := first.Level == drift.Warning
		item := Item{ID: first.ID, Kind: "hint", Place: similar.Place(first.Twin), IsWarning: isWarning}
		if item.IsWarning {
			item.Kind = "twin"
		}
		for _, one := range group {
			item.Twins = append(item.Twins, Twin{one.Finding, d.files[one.Twin.Path].File})
		}
		item.Draw = func(look Look) []Piece {
			pieces := look.pieces(d.card(i, false), item.Place)
			for k := range pieces {
				file := d.files[pieces[k].Place.Path]
				if file.File != nil {
					pieces[k].File = file.Raw()
				}
			}
			return pieces
		}
		items[i] = item
	}
	for _, fault := range d.broken {
		item := Item{ID: faultID(fault), Kind: "twin", Place: placeOfFault(fault), IsWarning: true}
		item.Draw = func(look Look) []Piece { return look.pieces(faultCard(fault), item.Place) }
		items = append(items, item)
	}
	return items
}

// Items returns an item for each family.
func (f *Families) Items() []Item {
	items := make([]Item, len(f.list))
	for i := range f.list {
		first := f.list[i].Members[0]
		items[i] = Item{ID: f.list[i].ID, Kind: "copy", Place: first, Draw: func(look Look) []Piece {
			return look.pieces(f.card(i, false), first)
		}}
	}
	return items
}

// pieces draws a card. What has no place of its own tells of the main one.
func (l *Look) pieces(c card, main similar.Place) []Piece {
	pieces := []Piece{{Lines: l.appendTitle(nil, c), Place: main}}
	digits := c.digits()
	for i, p := range c.panels {
		piece := Piece{Lines: l.appendPanel(nil, c, i, digits), Place: p.place}
		if p.place.Path == "" {
			piece.Place = main
		}
		pieces = append(pieces, piece)
	}
	return pieces
}
