package change

import (
	"bytes"
	"fmt"
)

// lineEnds counts the kinds of line end in a text.
type lineEnds struct {
	lf, crlf, cr int
}

func countLineEnds(text []byte, excerpt bool) lineEnds {
	ends := lineEnds{crlf: bytes.Count(text, crlf)}
	ends.lf = bytes.Count(text, lf) - ends.crlf
	if ends.lf+ends.crlf == 0 && !excerpt { // Among other line ends, a lone CR is a character.
		ends.cr = bytes.Count(text, cr)
	}
	return ends
}

func (e lineEnds) mixed() bool {
	return e.lf > 0 && e.crlf > 0
}

func (e lineEnds) usual() string {
	switch {
	case e.cr > 0:
		return "CR"
	case e.crlf > e.lf:
		return "CRLF"
	case e.lf > 0:
		return "LF"
	}
	return ""
}

func (e lineEnds) String() string {
	if e.mixed() {
		return fmt.Sprintf("mixed (%d LF, %d CRLF)", e.lf, e.crlf)
	}
	return e.usual()
}

func (e lineEnds) toLF(text []byte) []byte {
	if e.cr > 0 {
		return bytes.ReplaceAll(text, cr, lf)
	}
	if e.crlf > 0 {
		return bytes.ReplaceAll(text, crlf, lf)
	}
	return text
}

// aligned is two texts whose line ends are fit to compare.
type aligned struct {
	oldText, newText []byte
	how              string // The change of line ends, if it calls for a note.
	alone            bool   // The texts differ in nothing but their line ends.
}

// alignLineEnds turns line ends into LF, so that a converted file is not changed on every line. Where a few lines
// stray from what is usual in both files, it leaves them, so that those lines show.
func (f *File) alignLineEnds(oldText, newText []byte, ignore bool) aligned {
	if bytes.IndexByte(oldText, '\r') < 0 && bytes.IndexByte(newText, '\r') < 0 {
		return aligned{oldText: oldText, newText: newText}
	}
	a, b := countLineEnds(oldText, len(f.Parts) > 0), countLineEnds(newText, len(f.Parts) > 0)
	out := aligned{oldText: a.toLF(oldText), newText: b.toLF(newText)}
	if ignore && a.cr+b.cr == 0 {
		return out
	}
	converted := a.usual() != b.usual() && a.usual() != "" && b.usual() != ""
	out.alone = bytes.Equal(out.oldText, out.newText) && !bytes.Equal(oldText, newText)
	if converted || out.alone {
		out.how = fmt.Sprintf("%s → %s", a, b)
	}
	if !converted && (a.mixed() || b.mixed()) {
		out.oldText, out.newText = oldText, newText
	}
	return out
}
