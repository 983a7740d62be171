// Package text turns the bytes of files into UTF-8, and any text into what is safe to show.
package text

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// An Encoding is how a file stores its text; its value is the name that users see.
type Encoding string

// The encodings that Decode knows.
const (
	UTF8        Encoding = "UTF-8"
	UTF8BOM     Encoding = "UTF-8 with BOM"
	UTF16LE     Encoding = "UTF-16LE"
	UTF16BE     Encoding = "UTF-16BE"
	UTF16LEBOM  Encoding = "UTF-16LE with BOM"
	UTF16BEBOM  Encoding = "UTF-16BE with BOM"
	Windows1252 Encoding = "Windows-1252" // Also Latin-1, which it extends.
	Binary      Encoding = "binary"
)

// sniffLength is how much of a file is read to tell UTF-16 that has no byte order mark.
const sniffLength = 4096

// Decoded is a file's content as text.
type Decoded struct {
	// Text is UTF-8 without a byte order mark, and nil for a binary file. Stray bytes in a file that is otherwise
	// UTF-8 stay as they are. It may share memory with the input.
	Text     []byte
	Encoding Encoding

	isValid bool // Text is known to be well-formed, which spares IsGuess reading it again.
}

// Decode detects the encoding of a file's content. Nothing is lost: Encode gives the same bytes back.
func Decode(data []byte) Decoded {
	if wide := wideEncoding(data); wide != "" {
		if text, ok := decodeExactly(data, wide); ok && bytes.IndexByte(text, 0) < 0 {
			return Decoded{Text: text, Encoding: wide}
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return Decoded{Encoding: Binary}
	}
	if text, ok := bytes.CutPrefix(data, []byte("\uFEFF")); ok {
		return Decoded{Text: text, Encoding: UTF8BOM}
	}
	isValid := utf8.Valid(data)
	if !isValid && !isMostlyUTF8(data) {
		if text, ok := decodeExactly(data, Windows1252); ok {
			return Decoded{Text: text, Encoding: Windows1252}
		}
	}
	return Decoded{Text: data, Encoding: UTF8, isValid: isValid}
}

// IsGuess reports whether the bytes were not Unicode, so that an editor may read them as other characters.
func (d Decoded) IsGuess() bool {
	return d.Encoding == Windows1252 || !d.isValid && !utf8.Valid(d.Text)
}

// IsASCII reports whether a text is the same in every encoding that has single bytes.
func IsASCII(text []byte) bool {
	return !bytes.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// Encode returns text as a file of this encoding holds it. It fails on a character that the encoding lacks.
func (e Encoding) Encode(text []byte) ([]byte, error) {
	if e == UTF8BOM {
		return append([]byte("\uFEFF"), text...), nil
	}
	return e.codec().NewEncoder().Bytes(text)
}

func (e Encoding) codec() encoding.Encoding {
	switch e {
	case UTF16LE:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case UTF16BE:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case UTF16LEBOM:
		return unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM)
	case UTF16BEBOM:
		return unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM)
	case Windows1252:
		return charmap.Windows1252
	}
	return encoding.Nop
}

// decodeExactly refuses a decoding that replaces bytes, as two different files could then look the same.
func decodeExactly(data []byte, e Encoding) ([]byte, bool) {
	text, err := e.codec().NewDecoder().Bytes(data)
	if err != nil {
		return nil, false
	}
	if len(text) == 0 {
		return []byte{}, true
	}
	if !bytes.ContainsRune(text, utf8.RuneError) {
		return text, true
	}
	back, err := e.Encode(text)
	return text, err == nil && bytes.Equal(back, data)
}

// wideEncoding returns the form of UTF-16 that data seems to be in, or "".
func wideEncoding(data []byte) Encoding {
	switch {
	case len(data)%2 == 1:
		return ""
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		return UTF16LEBOM
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return UTF16BEBOM
	}
	head := data[:min(len(data), sniffLength)]
	switch {
	case len(head) < 4 || bytes.IndexByte(head, 0) < 0:
		return ""
	case readsAsUTF16(head, 0):
		return UTF16LE
	case readsAsUTF16(head, 1):
		return UTF16BE
	}
	return ""
}

// readsAsUTF16 wants no control characters, and mostly ASCII or else some with a line break among it.
// The low byte of each pair is at index low.
func readsAsUTF16(head []byte, low int) bool {
	ascii, reversed := 0, 0
	hasLines := false
	for i := 0; i+1 < len(head); i += 2 {
		lo, hi := head[i+low], head[i+1-low]
		switch {
		case hi == 0 && lo < ' ' && lo != '\n' && lo != '\r' && lo != '\t' && lo != '\f':
			return false
		case hi == 0 && lo < utf8.RuneSelf:
			ascii++
			hasLines = hasLines || lo == '\n'
		case lo == 0:
			reversed++
		}
	}
	return (3*ascii >= len(head) || hasLines && 40*ascii >= len(head)) && ascii > 4*reversed
}

// isMostlyUTF8 reports whether well-formed multi-byte characters are at least as many as stray bytes.
func isMostlyUTF8(data []byte) bool {
	surplus := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			surplus++
		} else if r == utf8.RuneError {
			surplus--
		}
		data = data[size:]
	}
	return surplus >= 0
}

// HasOnlyCR reports whether a text's lines end in CR alone. Among other line ends, a lone CR is a character.
func HasOnlyCR(text []byte) bool {
	return bytes.IndexByte(text, '\n') < 0 && bytes.IndexByte(text, '\r') >= 0
}

// WithLineFeeds returns a text whose lines end in CR alone with LF instead, and any other text as it is.
func WithLineFeeds(text []byte) []byte {
	if HasOnlyCR(text) {
		return bytes.ReplaceAll(text, []byte{'\r'}, []byte{'\n'})
	}
	return text
}
