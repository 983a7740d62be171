package document

import (
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/protocol"
)

func at(line, column uint32) protocol.Position {
	return protocol.Position{Line: line, Character: column}
}

// plainPositions walks a text character by character, and returns the position of every offset that has one.
func plainPositions(text string, encoding Encoding) map[int]protocol.Position {
	positions := map[int]protocol.Position{}
	var line uint32
	start := 0
	note := func(offset int) {
		column := offset - start
		if encoding == UTF16 {
			column = len(utf16.Encode([]rune(text[start:offset])))
		}
		positions[offset] = at(line, uint32(column))
	}
	for offset, r := range text {
		if r != '\n' || !strings.HasSuffix(text[:offset], "\r") {
			note(offset)
		}
		if r == '\n' || r == '\r' && !strings.HasPrefix(text[offset:], "\r\n") {
			line, start = line+1, offset+1
		}
	}
	note(len(text))
	return positions
}

func FuzzPositions(f *testing.F) {
	for _, text := range []string{"", "\n", "a\r\nb\rc\n\r", "é😀x\n日本\r\n", "a\xff\xf0\x9fb", "\r\r\n\n"} {
		f.Add(text, uint32(0), uint32(2))
		f.Add(text, uint32(1), uint32(1<<32-1))
		f.Add(text, uint32(1<<32-1), uint32(0))
	}
	f.Fuzz(func(t *testing.T, text string, line, column uint32) {
		for _, encoding := range []Encoding{UTF16, UTF8} {
			d := New([]byte(text), encoding)
			last := 0 // The last offset whose position is not past the given one.
			for offset, want := range plainPositions(text, encoding) {
				if got := d.Position(offset); got != want || d.Offset(want) != offset {
					t.Fatalf("offset %d is %v, want %v, which maps back to %d", offset, got, want, d.Offset(want))
				}
				if want.Line < line || want.Line == line && want.Character <= column {
					last = max(last, offset)
				}
			}
			p := at(line, column)
			if got := d.Offset(p); got != last {
				t.Fatalf("%v is offset %d, want %d", p, got, last)
			}
			if got := d.Replace(protocol.Range{Start: p}, "x").Text(); string(got) != "x"+text[last:] {
				t.Fatalf("replacing up to %v gives %q", p, got)
			}
		}
	})
}

func TestEditKeepsLineBreaks(t *testing.T) {
	for _, c := range []struct {
		text         string
		first, count int
		want         string
	}{
		{"a\r\nb\r\nc\r\n", 1, 1, "a\r\nx\r\ny\r\nc\r\n"},
		{"a\n😀", 1, 1, "a\nx\ny\n"},
		{"a\n", 1, 0, "a\nx\ny\n"},
		{"", 0, 0, "x\ny\n"},
	} {
		d := New([]byte(c.text), UTF16)
		edit := d.Edit(c.first, c.count, []byte("x\ny\n"))
		if got := d.Replace(edit.Range, edit.NewText).Text(); string(got) != c.want {
			t.Errorf("%q: got %q, want %q", c.text, got, c.want)
		}
	}
}

func TestRangesStayInTheText(t *testing.T) {
	d := New([]byte("one\n\t😀\n"), UTF16)
	want := protocol.Range{Start: at(1, 1), End: at(1, 3)}
	for _, lines := range [][2]int{{1, 1}, {1, 0}, {1, 9}, {7, 2}} {
		if got := d.Marked(lines[0], lines[1]); got != want {
			t.Errorf("lines %v: got %v, want %v", lines, got, want)
		}
	}
	if first, count := d.Touched(protocol.Range{Start: at(0, 2), End: at(1, 0)}); first != 0 || count != 1 {
		t.Errorf("a selection up to a line's start touches %d lines from %d", count, first)
	}
}
