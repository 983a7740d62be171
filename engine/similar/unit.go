package similar

import "github.com/kindred-diff/kindred/engine/internal/code"

// A unit is a function or block that is large and varied enough to be a copy of something.
type unit struct {
	file        *File
	symbols     []uint32 // As package cascade packs them.
	breaks      []uint16 // By symbol: how many lines below the last one it stands, and opensBlock.
	name        string
	fingerprint uint64
	line, count int32
	weight      int32
}

// A span is some of a unit's symbols.
type span = code.Span

// opensBlock is set on a symbol that a "{" follows.
const opensBlock = 1 << 15

func (u *unit) place(s span) Place {
	from, to := int(s.From), int(s.To)
	p := Place{u.file.path, int(u.line), int(u.count), u.name, u.fingerprint}
	if to-from == len(u.symbols) {
		return p
	}
	p.Count, p.Fingerprint = 1, code.Fingerprint(u.symbols[from:to])
	for i, lines := range u.breaks[:to] {
		if i <= from {
			p.Line += int(lines &^ opensBlock)
		} else {
			p.Count += int(lines &^ opensBlock)
		}
	}
	return p
}

func (u *unit) startsLine(i int) bool {
	return i == 0 || i == len(u.breaks) || u.breaks[i]&^opensBlock > 0
}

func (u *unit) all() span {
	return span{To: int32(len(u.symbols))}
}
