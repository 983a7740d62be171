package similar

import (
	"github.com/kindred-diff/kindred/engine/token"
)

// chanceShareOf returns how far the threshold moves towards 1 for all of a file.
func chanceShareOf(language *token.Language, src []byte) float64 {
	switch {
	case !language.IsWords():
		return 0
	case language.IsMarkup(src):
		return markupShare
	}
	return textShare
}

// convinces reports whether a link between two units is more than chance.
func (l *link) convinces(a, b *unit, threshold float64) bool {
	short := shortShare * float64(shortWeight-min(a.weight, b.weight)) / shortWeight
	share := max(a.dialect.chanceShare, b.dialect.chanceShare, short)
	if a.file.folder != b.file.folder && (a.name != b.name || a.name == "") {
		share = max(share, unrelatedShare*float64(enoughSharedNames-l.names)/enoughSharedNames)
	}
	return share == 0 || l.similarity >= threshold+float64(share*(1-threshold))
}
