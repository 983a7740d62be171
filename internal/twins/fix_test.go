package twins

import (
	"testing"

	"github.com/kindred-diff/kindred/engine/drift"
)

func TestFixesKeepTheEncodingAndTheLineEnds(t *testing.T) {
	fixes := []drift.Fix{{Line: 1, Count: 1, Text: []byte("é\n")}}
	for before, want := range map[string]string{
		"a\nb\nc":                        "a\né\nc",
		"\uFEFFa\nb\nc\n":                "\uFEFFa\né\nc\n",
		"\xe0\nb\nc\n":                   "\xe0\n\xe9\nc\n",
		"a\rb\rc\r":                      "a\ré\rc\r",
		"\xff\xfea\x00\n\x00b\x00\n\x00": "\xff\xfea\x00\n\x00\xe9\x00\n\x00",
	} {
		got, err := NewFile("f", []byte(before)).Apply(fixes)
		if err != nil || string(got) != want {
			t.Errorf("%q became %q, %v; want %q", before, got, err, want)
		}
	}
	if got, err := NewFile("f", []byte("\xe0\n")).Apply([]drift.Fix{{Text: []byte("日\n")}}); err == nil {
		t.Errorf("a character that the encoding lacks gave %q", got)
	}
}

func TestNoHunkIsPassedOver(t *testing.T) {
	if got, err := NewFile("f", []byte("a\nb\nc\n")).Apply([]drift.Fix{{Line: 0, Count: 2}, {Line: 1, Count: 2}}); err == nil {
		t.Errorf("hunks that overlap gave %q", got)
	}
}
