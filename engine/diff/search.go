package diff

import (
	"bytes"
	"strings"
)

// commonness is higher for the bytes that code and prose have more of, and 0 for the rare ones.
var commonness = func() (table [256]uint8) {
	const rarestFirst = `'#>{}kxvw*/-="yb;,.()gh_mfpudlcaonisrte` + "\n\t "
	for c := range table {
		table[c] = uint8(strings.IndexByte(rarestFirst, byte(c)) + 1)
	}
	return table
}()

// index is bytes.Index for a line or less. That stops wherever the text has the first byte, and this only at the
// rarest, which is several times as fast on source code.
func index(text, piece []byte) int {
	const longestPiece = 256 // Each stop may compare all of it.
	if len(piece) == 0 || len(piece) > min(longestPiece, len(text)) {
		return bytes.Index(text, piece)
	}
	rarest := 0
	for i, c := range piece {
		if commonness[c] < commonness[piece[rarest]] {
			rarest = i
		}
	}
	stops := text[rarest : len(text)-len(piece)+rarest+1] // For each place where the piece could start.
	for start := 0; ; start++ {
		skipped := bytes.IndexByte(stops[start:], piece[rarest])
		if skipped < 0 {
			return -1
		}
		start += skipped
		if text[start] == piece[0] && bytes.HasPrefix(text[start:], piece) {
			return start
		}
	}
}

// countUpTo is bytes.Count that stops at a limit.
func countUpTo(text, piece []byte, limit int) (found int) {
	for ; found < limit; found++ {
		at := index(text, piece)
		if at < 0 {
			break
		}
		text = text[at+len(piece):]
	}
	return found
}
