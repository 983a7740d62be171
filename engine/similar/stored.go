package similar

import (
	"encoding/binary"
	"errors"
	"math"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
)

// A stored File is its fields in order. Lists have their length first, and all numbers have four bytes unless they
// have a narrower type.

const storedLineSize = 16

var errNotStored = errors.New("not a stored file of this build")

// MarshalBinary returns the File in a form that is good for a cache: only the same build can rely on it.
func (f *File) MarshalBinary() ([]byte, error) {
	w := make(storer, 0, 6*f.size+storedLineSize*len(f.lines)+len(f.path)+256)
	w.text(f.path)
	w.numbers(int32(f.language.Number()), f.top, int32(f.imports), int32(len(f.sections)))
	for _, s := range f.sections {
		w.numbers(int32(s.Language.Number()), s.Start, s.End, s.Line)
	}
	w.numbers(int32(len(f.fileLines)))
	w.numbers(f.fileLines...)
	w.numbers(int32(len(f.lines)))
	for i := range f.lines {
		w.line(&f.lines[i])
	}
	w.numbers(int32(len(f.units)))
	for i := range f.units {
		w.unit(&f.units[i])
	}
	return w, nil
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (f *File) UnmarshalBinary(data []byte) error {
	r := restorer{rest: data}
	*f = File{path: r.text(), language: r.language(), top: r.number(), imports: uint32(r.number())}
	f.folder = f.path[:strings.LastIndexAny(f.path, `/\`)+1]
	for range r.count() {
		section := token.Section{Language: r.language(), Start: r.number(), End: r.number(), Line: r.number()}
		f.sections = append(f.sections, section)
	}
	for range r.count() {
		f.fileLines = append(f.fileLines, r.number())
	}
	f.lines = r.lines()
	f.size = len(f.lines)
	f.units = make([]unit, r.count())
	for i := range f.units {
		f.units[i] = r.unit(f)
		f.size += len(f.units[i].symbols)
	}
	if r.hasFailed || len(r.rest) > 0 {
		return errNotStored
	}
	return nil
}

type storer []byte

func (w *storer) numbers(numbers ...int32) {
	for _, n := range numbers {
		*w = binary.LittleEndian.AppendUint32(*w, uint32(n))
	}
}

func (w *storer) text(s string) {
	w.numbers(int32(len(s)))
	*w = append(*w, s...)
}

func (w *storer) line(l *line) {
	w.numbers(int32(l.hash), l.number)
	*w = binary.LittleEndian.AppendUint16(*w, uint16(l.traits))
	*w = binary.LittleEndian.AppendUint16(*w, l.head)
	*w = append(*w, l.tail, l.tokens, l.symbols, l.literals)
}

func (w *storer) unit(u *unit) {
	w.text(u.name)
	w.numbers(u.line, u.count, u.weight, int32(u.dialect.Number()), int32(u.dialect.salt), int32(len(u.symbols)))
	*w = binary.LittleEndian.AppendUint64(*w, u.fingerprint)
	*w = binary.LittleEndian.AppendUint64(*w, math.Float64bits(u.dialect.chanceShare))
	for _, symbol := range u.symbols {
		*w = binary.LittleEndian.AppendUint32(*w, symbol)
	}
	for _, lines := range u.breaks {
		*w = binary.LittleEndian.AppendUint16(*w, lines)
	}
}

// A restorer gives zeros once it has failed.
type restorer struct {
	rest      []byte
	hasFailed bool
	dialect   *dialect // Of the latest unit, which the next mostly shares.
}

func (r *restorer) take(size int) []byte {
	if size > len(r.rest) {
		r.rest, r.hasFailed = nil, true
		return make([]byte, size)
	}
	taken := r.rest[:size]
	r.rest = r.rest[size:]
	return taken
}

func (r *restorer) number() int32 {
	return int32(binary.LittleEndian.Uint32(r.take(4)))
}

// count reads the length of a list, which cannot have more elements than there are bytes.
func (r *restorer) count() int {
	count := int(r.number())
	if count < 0 || count > len(r.rest) {
		r.rest, r.hasFailed = nil, true
		return 0
	}
	return count
}

func (r *restorer) text() string {
	return string(r.take(r.count()))
}

func (r *restorer) language() *token.Language {
	language := token.Numbered(int(r.number()))
	r.hasFailed = r.hasFailed || language == nil
	return language
}

func (r *restorer) lines() []line {
	lines := make([]line, r.count())
	data := r.take(storedLineSize * len(lines))
	for i := range lines {
		stored, l := (*[storedLineSize]byte)(data[storedLineSize*i:]), &lines[i]
		l.hash, l.number = binary.LittleEndian.Uint32(stored[0:]), int32(binary.LittleEndian.Uint32(stored[4:]))
		l.traits, l.head = traits(binary.LittleEndian.Uint16(stored[8:])), binary.LittleEndian.Uint16(stored[10:])
		l.tail, l.tokens = stored[12], stored[13]
		l.symbols, l.literals = stored[14], stored[15]
	}
	return lines
}

func (r *restorer) unit(f *File) unit {
	u := unit{file: f, name: r.text(), line: r.number(), count: r.number(), weight: r.number()}
	d := dialect{Language: r.language(), salt: uint32(r.number())}
	length := r.count()
	u.fingerprint = binary.LittleEndian.Uint64(r.take(8))
	d.chanceShare = math.Float64frombits(binary.LittleEndian.Uint64(r.take(8)))
	if r.dialect == nil || *r.dialect != d {
		r.dialect = new(d)
	}
	u.dialect = r.dialect
	u.symbols, u.breaks = make([]uint32, length), make([]uint16, length)
	symbols, breaks := r.take(4*length), r.take(2*length)
	for i := range length {
		u.symbols[i] = binary.LittleEndian.Uint32(symbols[4*i:])
		u.breaks[i] = binary.LittleEndian.Uint16(breaks[2*i:])
	}
	return u
}
