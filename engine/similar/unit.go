package similar

import (
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A File is what an Index keeps of a source file: the symbols of its units and a hash of each line, but not its text.
type File struct {
	path, folder string
	units        []unit
	lines        []line
	size         int // In symbols and lines.

	language  *token.Language
	sections  []token.Section
	fileLines []int32 // As token.Document has them. All other line numbers here count in the document.
	// The first line, imports included, and a hash of those, which tell that two whole files are the same.
	top     int32
	imports uint32
}

// A unit is a function, a block, or a run of short ones, that is large and varied enough to be a copy of something.
type unit struct {
	file        *File
	dialect     *dialect
	symbols     []uint32 // As package cascade packs them.
	breaks      []uint16 // By symbol: how many lines below the last one it stands, and opensBlock.
	name        string
	fingerprint uint64
	line, count int32
	weight      int32
}

// A dialect is what the language of a section means for its units.
type dialect struct {
	*token.Language
	salt        uint32 // Keeps the symbols of unrelated languages apart.
	chanceShare float64
}

// A span is some of a unit's symbols.
type span = code.Span

// opensBlock is set on a symbol that a "{" follows.
const opensBlock = 1 << 15

func (u *unit) all() span {
	return span{To: int32(len(u.symbols))}
}

func (u *unit) startsLine(i int) bool {
	return i == 0 || i == len(u.breaks) || u.breaks[i]&^opensBlock > 0
}

// An extent is some lines of a file, with what a Place says of them.
type extent struct {
	file *File
	code.Lines
	name        string
	fingerprint uint64
}

func (u *unit) extent(s span) extent {
	e := extent{u.file, code.Lines{First: u.line, Last: u.line + u.count - 1}, u.name, u.fingerprint}
	if s == u.all() {
		return e
	}
	e.fingerprint = code.Fingerprint(u.symbols[s.From:s.To])
	e.Last = u.line
	for i, lines := range u.breaks[:s.To] {
		e.Last += int32(lines &^ opensBlock)
		if i == int(s.From) {
			e.First = e.Last
		}
	}
	return e
}

func (e extent) place() Place {
	first, last := code.FileLines(e.file.fileLines, int(e.First), int(e.Last-e.First)+1)
	return Place{e.file.path, first, last - first + 1, e.name, e.fingerprint}
}

func (e extent) overlaps(other extent) bool {
	return e.file == other.file && e.First <= other.Last && other.First <= e.Last
}

func (e extent) language() *token.Language {
	return code.LanguageOf(e.file.sections, e.Lines, e.file.language)
}
