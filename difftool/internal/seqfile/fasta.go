package seqfile

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// maxNameBytes is how much of a FASTA header is kept.
const maxNameBytes = 1 << 10

// isFASTA wants a header as the first line that is neither blank nor a comment.
func isFASTA(head []byte) bool {
	for line := range bytes.Lines(head) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && line[0] != ';' && line[0] != '#' {
			return line[0] == '>'
		}
	}
	return false
}

// isFASTQ wants a header, then letters, then a separator. A long read may fill the head before that comes.
func isFASTQ(head []byte) bool {
	header, rest, _ := bytes.Cut(bytes.TrimSpace(head), []byte("\n"))
	bases, _, separated := bytes.Cut(rest, []byte("\n+"))
	mayHaveSeparator := separated || len(head) == headBytes || bytes.HasPrefix(rest, []byte("+"))
	return bytes.HasPrefix(header, []byte("@")) && mayHaveSeparator &&
		!bytes.ContainsFunc(bytes.TrimSpace(bases), func(c rune) bool { return !isResidue(c) && !unicode.IsSpace(c) })
}

func isResidue(c rune) bool {
	return 'A' <= c && c <= 'Z' || 'a' <= c && c <= 'z' || '0' <= c && c <= '9' || c == '*' || c == '-' || c == '.'
}

// recordName returns the first word of a header.
func recordName(header string) string {
	for word := range strings.FieldsSeq(header) {
		return word
	}
	return ""
}

func scanFASTA(r *bufio.Reader, sink Sink) error {
	line, column := 1, 0
	for blank := true; ; {
		c, _, err := r.ReadRune()
		column++
		switch {
		case err != nil:
			return unlessEOF(err)
		case c == '\n':
			line, column = line+1, 0
			blank = true
		case isResidue(c):
			blank, err = false, sink.Add(uint32(unicode.ToUpper(c)))
		case unicode.IsSpace(c), c == '\uFEFF': // Joined files keep their byte order marks.
		case blank && (c == '>' || c == ';' || c == '#'):
			var header string
			if header, err = restOfLine(r); err == nil && c == '>' {
				err = sink.Begin(Record{Name: recordName(header), Folded: true})
			}
			line, column = line+1, 0
		default:
			const misfit = "line %d, column %d: %q cannot stand in a FASTA sequence; for ordinary text, use --plain"
			err = fmt.Errorf(misfit, line, column, c)
		}
		if err != nil {
			return err
		}
	}
}

func restOfLine(r *bufio.Reader) (string, error) {
	var start []byte
	for {
		b, err := r.ReadByte()
		if err != nil || b == '\n' {
			return string(start), unlessEOF(err)
		}
		if len(start) < maxNameBytes {
			start = append(start, b)
		}
	}
}

// A read is a FASTQ record.
type read struct {
	name             string
	line             int
	bases, qualities []byte
}

func (r read) send(sink Sink) error {
	err := sink.Begin(Record{Name: r.name, Folded: true})
	for i := 0; i < len(r.bases) && err == nil; i++ {
		err = sink.Add(uint32(r.bases[i]))
	}
	return err
}

// scanFASTQ counts qualities to find the end of a record, since they may be wrapped and may start with "@" or "+".
func scanFASTQ(r io.Reader, yield func(read) error) error {
	const wantHeader, wantBases, wantQualities = 0, 1, 2
	var current read
	lines, state := newScanner(r), wantHeader
	for number := 1; lines.Scan(); number++ {
		switch line := bytes.TrimSpace(lines.Bytes()); {
		case len(line) == 0:
		case state == wantHeader && line[0] == '@':
			current, state = read{name: recordName(string(line[1:])), line: number}, wantBases
		case state == wantHeader:
			return fmt.Errorf("line %d: a FASTQ record must start with @", number)
		case state == wantBases && line[0] == '+':
			state = wantQualities
		case state == wantQualities:
			current.qualities = append(current.qualities, line...)
		case bytes.ContainsFunc(line, func(c rune) bool { return !isResidue(c) }):
			return fmt.Errorf("line %d: FASTQ wants letters or a + here", number)
		case len(current.bases) > maxSymbolBytes:
			return fmt.Errorf("line %d: a read is longer than the limit of %d MiB", number, maxSymbolBytes>>20)
		default:
			current.bases = append(current.bases, bytes.ToUpper(line)...)
		}
		if state == wantQualities && len(current.qualities) > len(current.bases) {
			break
		}
		if state == wantQualities && len(current.qualities) == len(current.bases) {
			if err := yield(current); err != nil {
				return err
			}
			state = wantHeader
		}
	}
	if state != wantHeader {
		return cmp.Or(scanError(lines, Line), fmt.Errorf("line %d: the read has %d letters but %d qualities",
			current.line, len(current.bases), len(current.qualities)))
	}
	return scanError(lines, Line)
}
