package diff

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

var newline = []byte{'\n'}

// lineAfter returns where the line that holds text[at] ends, its line break included.
func lineAfter(text []byte, at int) int {
	if n := bytes.IndexByte(text[at:], '\n'); n >= 0 {
		return at + n + 1
	}
	return len(text)
}

// lineBefore returns the start of the line that ends at text[at], where at is above 0.
func lineBefore(text []byte, at int) int {
	return bytes.LastIndexByte(text[:at-1], '\n') + 1
}

// The directions in a text.
const (
	up   = -1
	down = 1
)

// lineBeside returns the line that ends, or starts, at text[at]. At the edge of the text it is empty.
func lineBeside(text []byte, at, direction int) []byte {
	switch {
	case direction == down:
		return text[at:lineAfter(text, at)]
	case at == 0:
		return nil
	}
	return text[lineBefore(text, at):at]
}

// measure returns a line's indentation in columns, and its content. A blank line has neither.
func measure(line []byte) (indent int, content []byte) {
	for i, c := range line {
		switch {
		case c == '\t':
			indent += 8 - indent%8
		case c == ' ':
			indent++
		case !isSpace(c):
			return indent, trimSpace(line[i:])
		}
	}
	return 0, nil
}

// sizeOf counts the bytes that are neither white space nor control characters, eight at a time.
func sizeOf(text []byte) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	count := 0
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		// The sum carries into the top bit of each byte whose low seven bits are above ' '.
		aboveSpace := word&^tops + (0x7F-' ')*ones
		count += bits.OnesCount64((aboveSpace | word) & tops)
	}
	for _, c := range text {
		if c > ' ' {
			count++
		}
	}
	return count
}

func isSpace(c byte) bool {
	return c == ' ' || c >= '\t' && c <= '\r'
}

// trimSpace is bytes.TrimSpace for ASCII white space only.
func trimSpace(text []byte) []byte {
	text = trimLeftSpace(text)
	for len(text) > 0 && isSpace(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

func unindented(line []byte) []byte {
	for len(line) > 0 && (line[0] == ' ' || line[0] == '\t') {
		line = line[1:]
	}
	return line
}

func trimLeftSpace(text []byte) []byte {
	for len(text) > 0 && isSpace(text[0]) {
		text = text[1:]
	}
	return text
}
