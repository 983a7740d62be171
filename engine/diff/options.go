package diff

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode"
	"unicode/utf8"
)

// maxLineWeight keeps sums of weights far from overflow.
const maxLineWeight = 1 << 20

func (o *Options) weigh(line []byte) int {
	weight := 1 + ink(line)
	if o.Weight != nil {
		weight = o.Weight(bytes.TrimRight(line, "\r\n"), weight)
	}
	return min(max(weight, 1), maxLineWeight)
}

// ink counts the bytes that are neither white space nor control characters, eight at a time.
func ink(text []byte) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	count := 0
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		count += bits.OnesCount64((word&^tops + (0x7F-' ')*ones | word) & tops)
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

func (o *Options) rewritesLines() bool {
	return o.IgnoreAllSpace || o.IgnoreSpaceChange || o.IgnoreCase || o.IgnoreTrailingCR
}

func (o *Options) equal(a, b []byte) bool {
	return bytes.Equal(a, b) || o.rewritesLines() && bytes.Equal(o.appendKey(nil, a), o.appendKey(nil, b))
}

// appendKey appends the form of a line that all lines equal to it share.
func (o *Options) appendKey(key, line []byte) []byte {
	ignoresSpace, inSpace := o.IgnoreAllSpace || o.IgnoreSpaceChange, false
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		switch {
		case ignoresSpace && isSpace(line[0]):
			inSpace = !o.IgnoreAllSpace
		case o.IgnoreTrailingCR && string(line) == "\r\n":
		default:
			if inSpace {
				key, inSpace = append(key, ' '), false
			}
			if o.IgnoreCase && r != utf8.RuneError {
				key = utf8.AppendRune(key, unicode.ToLower(r))
			} else {
				key = append(key, line[:size]...)
			}
		}
		line = line[size:]
	}
	return key
}
