package seqcmd

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode"

	"github.com/kindred-diff/kindred/difftool/internal/seqfile"
	"github.com/kindred-diff/kindred/engine/sketch"
	"github.com/kindred-diff/kindred/internal/fileio"
)

const (
	// bytesPerSymbol turns the limit on symbols into one on bytes.
	bytesPerSymbol = 4
	// recordBytes is the memory of a sequence besides its symbols, with room for the list to grow.
	recordBytes = 128
	// A record is read in chunks of so many symbols. One slice would take five times its size to grow.
	chunkLength = 1 << 16
)

// A sequence is what was kept of an input.
type sequence struct {
	symbols     []uint32
	inputLength int
	folded      bool
}

// sketching says how a collector shortens what it reads.
type sketching struct {
	keep int
	flag string // the flag that set keep
	// mustShrink makes an alphabet past the cap an error. Otherwise the rest of the input is kept as it is.
	mustShrink bool
}

// A collector gathers the sequences of all operands.
type collector struct {
	*options
	arity     arity
	sketching *sketching
	sequences []sequence
	held      int

	// About the file and the record being read.
	picker   picker
	current  *sequence  // nil within a record that is not wanted
	chunks   [][]uint32 // Its symbols so far, which chunk goes on with.
	chunk    []uint32
	sketch   *sketch.Sketch
	distinct map[uint32]struct{}
}

// readSequences reads the operands, through a sketch if how is not nil.
func (o *options) readSequences(args []string, wanted arity, how *sketching) ([]sequence, error) {
	operands, err := o.operands(args)
	if err != nil {
		return nil, err
	}
	c := &collector{options: o, arity: wanted, sketching: how}
	for i, op := range operands {
		c.picker = picker{wanted: op.pick}
		if o.text {
			err = o.about(textName(i), c.picker.finish(seqfile.ScanText(op.value, &o.alphabet, c)))
		} else {
			err = o.open(op.value, c.scan)
		}
		if err != nil {
			return nil, err
		}
	}
	c.endRecord()
	foldAlike(c.sequences)
	return c.sequences, wanted.check(len(c.sequences))
}

// foldAlike puts plain text in upper case too if it meets FASTA or FASTQ, or the same bases would not match.
func foldAlike(sequences []sequence) {
	if !slices.ContainsFunc(sequences, func(s sequence) bool { return s.folded }) {
		return
	}
	for i := range sequences {
		sequences[i].folded = true
		for k, symbol := range sequences[i].symbols {
			if 'a' <= symbol && symbol <= 'z' {
				sequences[i].symbols[k] = symbol - 'a' + 'A'
			}
		}
	}
}

func (c *collector) scan(r *bufio.Reader) error {
	if c.plain {
		return c.picker.finish(seqfile.ScanPlain(r, &c.alphabet, c))
	}
	return c.picker.finish(seqfile.Scan(r, &c.alphabet, c.maxBytes(), c))
}

// maxBytes bounds the JSON of a saved sketch, and what is held beside the symbols. A low --max-length is not meant for
// those.
func (c *collector) maxBytes() int {
	return min(max(c.maxLength.limit(), defaultMaxLength), math.MaxInt/bytesPerSymbol) * bytesPerSymbol
}

// checkRoom bounds what is held beside the symbols.
func (c *collector) checkRoom() error {
	if c.alphabet.Bytes()+recordBytes*len(c.sequences) <= c.maxBytes() {
		return nil
	}
	const tooMany = "its different words, lines or records take more than the limit of %s; raise --max-length"
	return fmt.Errorf(tooMany, fileio.Bytes(int64(c.maxBytes())))
}

func (c *collector) Begin(record seqfile.Record) error {
	c.endRecord()
	if wanted, err := c.picker.take(record.Name); !wanted {
		return err
	}
	switch {
	case record.IsSketch && c.sketching == nil:
		return errors.New("a saved sketch can stand in for its input only in seq lcs --at-least and seq sketch")
	case record.IsSketch && c.sketching.keep > record.Keep:
		const unfit = "the sketch was made with --keep %d, so it cannot serve --%s %d"
		return fmt.Errorf(unfit, record.Keep, c.sketching.flag, c.sketching.keep)
	case c.sketching != nil:
		c.sketch, c.distinct = sketch.New(c.sketching.keep), map[uint32]struct{}{}
	}
	if err := c.arity.admit(len(c.sequences)); err != nil {
		return err
	}
	c.sequences = append(c.sequences, sequence{folded: record.Folded})
	c.current = &c.sequences[len(c.sequences)-1]
	return c.checkRoom()
}

func (c *collector) endRecord() {
	if c.current != nil {
		c.current.symbols = slices.Concat(append(c.chunks, c.chunk)...)
	}
	c.current, c.chunks, c.chunk = nil, nil, c.chunk[:0]
}

func (c *collector) Add(symbol uint32) error {
	if err := c.checkRoom(); err != nil || c.current == nil {
		return err
	}
	c.current.inputLength++
	if c.sketch != nil {
		// A sketch keeps each symbol the first time, unless it keeps nothing at all.
		kept := c.sketch.Keep(symbol)
		if kept || c.sketching.keep == 0 {
			c.distinct[symbol] = struct{}{}
		}
		if len(c.distinct) > c.maxAlphabet.limit() {
			if c.sketching.mustShrink {
				const tooMany = "it has more than the limit of %d different symbols; raise --max-alphabet"
				return fmt.Errorf(tooMany, c.maxAlphabet)
			}
			c.sketch = nil
		}
		if !kept {
			return nil
		}
	}
	c.held++
	if c.held > c.maxLength.limit() {
		return seqfile.ErrTooLong
	}
	if len(c.chunk) == chunkLength {
		c.chunks, c.chunk = append(c.chunks, c.chunk), make([]uint32, 0, chunkLength)
	}
	c.chunk = append(c.chunk, symbol)
	return nil
}

// foldKeys lets a table in lower case serve FASTA and FASTQ, whose letters are read in upper case.
func foldKeys(table map[uint32]int, sequences ...sequence) {
	for _, seq := range sequences {
		for lower := 'a'; lower <= 'z' && seq.folded; lower++ {
			value, hasLower := table[uint32(lower)]
			if _, hasUpper := table[uint32(unicode.ToUpper(lower))]; hasLower && !hasUpper {
				table[uint32(unicode.ToUpper(lower))] = value
			}
		}
	}
}
