package text

import (
	"bytes"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func TestDecodeFindsEachEncoding(t *testing.T) {
	const sample = "name = \"café €\"\r\nnext\n"
	for _, e := range []Encoding{UTF8, UTF8BOM, UTF16LE, UTF16BE, UTF16LEBOM, UTF16BEBOM, Windows1252} {
		data, err := e.Encode([]byte(sample))
		if got := Decode(data); err != nil || got.Encoding != e || string(got.Text) != sample {
			t.Errorf("%s: got %q as %s (%v)", e, got.Text, got.Encoding, err)
		}
	}
}

func TestDecodeOddContent(t *testing.T) {
	for data, want := range map[string]Encoding{
		"":                             UTF8,
		"\xff\xfe":                     UTF16LEBOM,
		"caf\xe9":                      Windows1252,
		"é and é, then \xff":           UTF8,
		"\x81 is not in the code page": UTF8,
		"a\x00b":                       Binary,
		"\x00\x01\x02\x03":             Binary,
		"\x01\x00\x02\x00":             Binary,
		"\xff\xfe\x00\xd8a\x00":        Binary,
		"one\x00two\x00":               Binary,
	} {
		if got := Decode([]byte(data)).Encoding; got != want {
			t.Errorf("Decode(%q) is %s, want %s", data, got, want)
		}
	}
}

func TestVisible(t *testing.T) {
	for raw, want := range map[string]string{
		"plain é 👩‍🔬":   "plain é 👩‍🔬",
		"\x1b[31m\r\n":  "␛[31m␍␊",
		"a\u202eb\xffc": `a<U+202E>b\xFFc`,
		"\u009b\ufffd":  "<U+009B>\ufffd",
	} {
		if got := Visible(raw); got != want {
			t.Errorf("Visible(%q) = %q, want %q", raw, got, want)
		}
	}
}

func FuzzDecodeLosesNothing(f *testing.F) {
	for _, seed := range []string{"a", "\xef\xbb\xbfa", "\xff\xfea\x00", "\xfe\xff\x00a", "a\x00b\x00", "\xe9", "\x81", "\x1b\u202e"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if shown := Visible(string(data)); !utf8.ValidString(shown) || strings.ContainsFunc(shown, unicode.IsControl) {
			t.Errorf("Visible gave %q", shown)
		}
		decoded := Decode(data)
		if len(decoded.Text) == 0 {
			return
		}
		if back, err := decoded.Encoding.Encode(decoded.Text); err != nil || !bytes.Equal(back, data) {
			t.Errorf("as %s it comes back as %q (%v)", decoded.Encoding, back, err)
		}
	})
}
