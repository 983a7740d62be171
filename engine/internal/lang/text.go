package lang

import (
	"bytes"
	"strings"
)

// HasPrefix is [bytes.HasPrefix] for a string.
func HasPrefix(src []byte, prefix string) bool {
	return len(src) >= len(prefix) && string(src[:len(prefix)]) == prefix
}

// HasAnyPrefix reports whether text begins with one of the prefixes.
func HasAnyPrefix(text []byte, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if len(text) > 0 && len(prefix) > 0 && text[0] != prefix[0] { // That spares most of the calls to compare.
			continue
		}
		if HasPrefix(text, prefix) {
			return true
		}
	}
	return false
}

// Listed reports whether a word is in a list that is separated by spaces.
func Listed(list, word string) bool {
	for entry := range strings.FieldsSeq(list) {
		if entry == word {
			return true
		}
	}
	return false
}

// LineEnd returns where the line that holds src[at] ends, before its line break.
func LineEnd(src []byte, at int) int {
	n := bytes.IndexByte(src[at:], '\n')
	if n < 0 {
		return len(src)
	}
	if n > 1 && src[at+n-1] == '\r' {
		n--
	}
	return at + n
}

// CountLines counts line breaks.
func CountLines(text []byte) int32 {
	return int32(bytes.Count(text, []byte{'\n'}))
}

// SkipLines returns the offset after count more line breaks, or the end of src.
func SkipLines(src []byte, at, count int) int {
	const stride = 4096 // Counting the lines of so many bytes at once is far quicker than visiting each.
	for at+stride <= len(src) {
		lines := int(CountLines(src[at : at+stride]))
		if lines >= count {
			break
		}
		at += stride
		count -= lines
	}
	for ; count > 0; count-- {
		n := bytes.IndexByte(src[at:], '\n')
		if n < 0 {
			return len(src)
		}
		at += n + 1
	}
	return at
}

// CloserOf returns the bracket that closes one, or 0 for any other byte.
func CloserOf(opener byte) byte {
	switch opener {
	case '(':
		return ')'
	case '[':
		return ']'
	case '{':
		return '}'
	}
	return 0
}

// IsCloser reports whether a byte closes a bracket.
func IsCloser(c byte) bool {
	return c == ')' || c == ']' || c == '}'
}

// IsDigit reports whether a byte is a decimal digit.
func IsDigit(c byte) bool {
	return c >= '0' && c <= '9'
}

// IsWordByte reports whether a byte can be part of a name or a number.
func IsWordByte(c byte) bool {
	return c|0x20 >= 'a' && c|0x20 <= 'z' || IsDigit(c) || c == '_' || c >= 0x80
}

// IsOneOf reports whether a byte is among the marks.
func IsOneOf(c byte, marks string) bool {
	for i := range len(marks) {
		if marks[i] == c {
			return true
		}
	}
	return false
}
