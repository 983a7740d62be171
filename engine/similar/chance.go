package similar

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/token"
)

// Some likeness is chance. Where it may well be, the threshold moves a share of the way towards 1.
const (
	// Code lighter than this is mostly signature and boilerplate.
	shortWeight = 60
	shortShare  = 0.6
	// A large code base has many functions of one shape. Those that share fewer names than this count fully only if
	// they are in one folder or have one name.
	enoughSharedNames = 8
	strangersShare    = 0.6
	// In text of no known language keywords pass for names, and in markup so do tags.
	textShare   = 0.3
	markupShare = 0.9
)

// chanceShareOf returns the share that holds for all of a file.
func chanceShareOf(language *token.Language, src []byte) float64 {
	switch {
	case language != plainText():
		return 0
	case bytes.Count(src, []byte("</")) > bytes.Count(src, []byte("\n"))/8:
		return markupShare
	}
	return textShare
}

// convinces reports whether a link between two units is more than chance.
func (l *link) convinces(a, b *unit, threshold float64) bool {
	share := max(a.file.chanceShare, b.file.chanceShare, shortShare*float64(shortWeight-min(a.weight, b.weight))/shortWeight)
	if a.file.folder != b.file.folder && (a.name != b.name || a.name == "") {
		share = max(share, strangersShare*float64(enoughSharedNames-l.names)/enoughSharedNames)
	}
	return share == 0 || l.similarity >= threshold+float64(share*(1-threshold))
}
