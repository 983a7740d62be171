// Package seqfile reads the inputs of the seq commands: sequences, series of numbers, weights, score matrices,
// probabilistic sequences and saved sketches, in the forms in which people and their tools save them.
package seqfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/kindred-diff/kindred/internal/text"
)

// headBytes is how much of a stream is looked at to tell its encoding and its format.
const headBytes = 64 << 10

var errBinary = errors.New("holds NUL bytes, so it is not text; of packed files only gzip is read")

// Decode returns a stream as UTF-8 with "\n" for line ends, unpacked if it is gzip, in constant memory.
func Decode(r io.Reader) (*bufio.Reader, error) {
	raw := bufio.NewReaderSize(r, headBytes)
	head, err := peek(raw)
	if err == nil && bytes.HasPrefix(head, []byte{0x1f, 0x8b}) {
		var unpacked *gzip.Reader
		if unpacked, err = gzip.NewReader(raw); err != nil {
			return nil, damaged(err)
		}
		raw = bufio.NewReaderSize(gzipReader{unpacked}, headBytes)
		head, err = peek(raw)
	}
	if err != nil {
		return nil, err
	}
	if len(head) == headBytes { // A head that ends within a character would look like another encoding.
		for n := 0; n < utf8.UTFMax && max(head[len(head)-1], head[len(head)-2]) >= utf8.RuneSelf; n += 2 {
			head = head[:len(head)-2]
		}
	}

	var decoded io.Reader = raw
	switch text.Decode(head).Encoding {
	case text.UTF8:
	case text.UTF8BOM:
		_, err = raw.Discard(len("\uFEFF"))
	case text.UTF16LE, text.UTF16LEBOM:
		decoded = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(raw)
	case text.UTF16BE, text.UTF16BEBOM:
		decoded = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(raw)
	case text.Windows1252:
		decoded = charmap.Windows1252.NewDecoder().Reader(raw)
	case text.Binary:
		err = errBinary
	}
	return bufio.NewReaderSize(transform.NewReader(decoded, &cleaner{}), headBytes), err
}

// peek returns the start of a stream without using it up.
func peek(r *bufio.Reader) ([]byte, error) {
	head, err := r.Peek(headBytes)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

// gzipReader says that an error comes from the packing.
type gzipReader struct{ io.Reader }

func (g gzipReader) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

func damaged(err error) error {
	return fmt.Errorf("the gzip data is damaged or cut short (%s)", err.Error())
}

// A cleaner turns CRLF and CR into LF. It reads a byte that is not UTF-8 as Windows-1252, since the first one may
// come long after the head from which the encoding was judged.
type cleaner struct {
	afterCR bool
}

func (c *cleaner) Reset() { c.afterCR = false }

func (c *cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if written+utf8.UTFMax > len(dst) {
			return written, read, transform.ErrShortDst
		}
		b, size := src[read], 1
		switch {
		case b == 0:
			return written, read, errBinary
		case b == '\n' && c.afterCR:
		case b == '\r':
			dst[written] = '\n'
			written++
		case b < utf8.RuneSelf:
			dst[written] = b
			written++
		case !atEOF && !utf8.FullRune(src[read:]):
			return written, read, transform.ErrShortSrc
		default:
			var r rune
			r, size = utf8.DecodeRune(src[read:])
			if size == 1 {
				r = unassignedRune(b)
			}
			written += utf8.EncodeRune(dst[written:], r)
		}
		c.afterCR = b == '\r'
		read += size
	}
	return written, read, nil
}

// unassignedRune keeps the five bytes that Windows-1252 leaves out apart from each other.
func unassignedRune(b byte) rune {
	if r := charmap.Windows1252.DecodeByte(b); r != utf8.RuneError {
		return r
	}
	return rune(b)
}
