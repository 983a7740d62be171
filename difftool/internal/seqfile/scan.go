package seqfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/kindred-diff/kindred/internal/fileio"
)

// maxSymbolBytes bounds a word, a line or a FASTQ read, so that a stream without breaks cannot fill the memory.
const maxSymbolBytes = 16 << 20

// A Record is one sequence of a file.
type Record struct {
	Name     string // from its FASTA or FASTQ header
	Folded   bool   // its letters were put in upper case
	IsSketch bool   // it is a saved sketch, good for subsequences of up to Keep symbols
	Keep     int
}

// A Sink receives the sequences of a stream. An error from it ends the scan.
type Sink interface {
	Begin(Record) error
	Add(symbol uint32) error
}

// Scan sends the sequences of a decoded stream to sink: plain text, FASTA, FASTQ or a saved sketch. All but the last
// are read piece by piece; a saved sketch may take up to sketchBytes.
func Scan(r *bufio.Reader, alphabet *Alphabet, sketchBytes int, sink Sink) error {
	head, err := peek(r)
	switch {
	case err != nil:
		return err
	case isSketch(head):
		return scanSketch(r, alphabet, sketchBytes, sink)
	case alphabet.By == Char && isFASTA(head):
		return scanFASTA(r, sink)
	case alphabet.By == Char && isFASTQ(head):
		return scanFASTQ(r, func(read read) error { return read.send(sink) })
	}
	return ScanPlain(r, alphabet, sink)
}

// ScanPlain sends a decoded stream to sink as one sequence of plain text. Line breaks at its end are no characters.
func ScanPlain(r *bufio.Reader, alphabet *Alphabet, sink Sink) error {
	if err := sink.Begin(Record{}); err != nil {
		return err
	}
	if alphabet.By == Char {
		return scanChars(r, sink)
	}
	return scanPieces(r, alphabet, sink)
}

// ScanText sends text to sink as one sequence, just as it is.
func ScanText(text string, alphabet *Alphabet, sink Sink) error {
	if err := sink.Begin(Record{}); err != nil {
		return err
	}
	if alphabet.By != Char {
		return scanPieces(strings.NewReader(text), alphabet, sink)
	}
	for i, r := range text {
		if r == '\uFFFD' && !strings.HasPrefix(text[i:], "\uFFFD") {
			r = unassignedRune(text[i])
		}
		if err := sink.Add(uint32(r)); err != nil {
			return err
		}
	}
	return nil
}

func scanChars(r *bufio.Reader, sink Sink) error {
	for breaks := 0; ; {
		c, _, err := r.ReadRune()
		if err != nil {
			return unlessEOF(err)
		}
		if c == '\n' && breaks < maxSymbolBytes { // More are held back no longer, as they may never end.
			breaks++
			continue
		}
		for ; breaks > 0; breaks-- {
			if err := sink.Add('\n'); err != nil {
				return err
			}
		}
		if err := sink.Add(uint32(c)); err != nil {
			return err
		}
	}
}

func scanPieces(r io.Reader, alphabet *Alphabet, sink Sink) error {
	pieces := newScanner(r)
	if alphabet.By == Word {
		pieces.Split(patiently(bufio.ScanWords))
	}
	for pieces.Scan() {
		if err := sink.Add(alphabet.intern(pieces.Bytes())); err != nil {
			return err
		}
	}
	return scanError(pieces, alphabet.By)
}

func newScanner(r io.Reader) *bufio.Scanner {
	s := bufio.NewScanner(r)
	s.Buffer(nil, maxSymbolBytes)
	s.Split(patiently(bufio.ScanLines))
	return s
}

// patiently looks at a piece that has no end yet only each time it has doubled. A scanner would start over at each read.
func patiently(split bufio.SplitFunc) bufio.SplitFunc {
	seen := 0
	return func(data []byte, atEOF bool) (advance int, piece []byte, err error) {
		if !atEOF && len(data) < min(2*seen, maxSymbolBytes) {
			return 0, nil, nil
		}
		advance, piece, err = split(data, atEOF)
		if seen = 0; advance == 0 {
			seen = len(data)
		}
		return advance, piece, err
	}
}

func scanError(s *bufio.Scanner, piece Unit) error {
	if errors.Is(s.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("a %s is longer than the limit of %d MiB", piece, maxSymbolBytes>>20)
	}
	return s.Err()
}

func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// ErrTooLong is returned by ReadAll for a stream past its limit.
var ErrTooLong = errors.New("the input is too long")

// ReadAll returns the rest of a stream, which may hold up to limit bytes.
func ReadAll(r io.Reader, limit int) ([]byte, error) {
	data, err := fileio.ReadAll(r, int64(limit))
	if errors.Is(err, fileio.ErrTooLarge) {
		return nil, ErrTooLong
	}
	return data, err
}
