package diff

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// Options are the choices of a comparison. The zero value is the weighted diff of the exact bytes.
type Options struct {
	// Minimal asks for the fewest changed lines: all weigh the same, and none are folded.
	Minimal bool
	// Weight, if set, is given a line without its line break and its standard weight, 1 plus its bytes that are not
	// white space, and returns the weight to use. Less than 1 counts as 1.
	Weight func(line []byte, standard int) int

	IgnoreAllSpace    bool
	IgnoreSpaceChange bool // Runs of white space are alike, and at the end of a line like none.
	IgnoreCase        bool
	IgnoreTrailingCR  bool
	IgnoreBlankLines  bool // Hunks that change only blank lines are left out.

	IgnoreTrailingSpace bool // White space at the end of a line is like none.
}

func (o *Options) weigh(line []byte) int {
	weight := 1 + sizeOf(line)
	if o.Weight != nil {
		weight = o.Weight(bytes.TrimRight(line, "\r\n"), weight)
	}
	return min(max(weight, 1), maxLineWeight)
}

func (o *Options) rewritesLines() bool {
	return o.IgnoreAllSpace || o.IgnoreSpaceChange || o.IgnoreCase || o.IgnoreTrailingCR || o.IgnoreTrailingSpace
}

func (o *Options) equal(a, b []byte) bool {
	return bytes.Equal(a, b) || o.rewritesLines() && bytes.Equal(o.appendKey(nil, a), o.appendKey(nil, b))
}

// appendKey appends the form of a line that all lines equal to it share.
func (o *Options) appendKey(key, line []byte) []byte {
	ignoresSpace := o.IgnoreAllSpace || o.IgnoreSpaceChange
	inSpace := false // A run of white space is yet to be written, as one space.
	if o.IgnoreTrailingSpace {
		line = bytes.TrimRight(line, " \t\n\v\f\r")
	}
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		switch {
		case ignoresSpace && isSpace(line[0]):
			inSpace = !o.IgnoreAllSpace
		case o.IgnoreTrailingCR && string(line) == "\r\n":
		default:
			if inSpace {
				key = append(key, ' ')
				inSpace = false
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
