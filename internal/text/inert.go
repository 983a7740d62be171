package text

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The ways to spell the last character of what a CI runner would take for the start of a command.
const (
	InView = "<U+%04X>"
	InJSON = `\u%04x`
	InHTML = "&#%d;"
)

// Inert returns a writer whose output cannot pass for a command to a CI runner. GitHub obeys "::" at the start of a
// line and "##[" anywhere, and Azure "##vso[". GitLab's sections need control characters, which [Spell] covers.
func Inert(w io.Writer, spelling string) io.Writer {
	return &inertWriter{out: w, spelling: spelling}
}

func inert(s string) string {
	if !strings.Contains(s, "##") && !strings.Contains(s, "::") {
		return s
	}
	var out strings.Builder
	_, _ = io.WriteString(Inert(&out, InView), s)
	return out.String()
}

type inertWriter struct {
	out      io.Writer
	spelling string
	last     [len("##vso")]byte // The bytes before this one.
	words    int                // How many characters of the line are not white space, up to 2.
}

func (w *inertWriter) Write(data []byte) (int, error) {
	var safe []byte
	done := 0
	harmless := harmlessLines{data: data}
	for at := 0; at < len(data); at++ {
		c := data[at]
		if w.opensCommand(c) {
			safe = fmt.Appendf(append(safe, data[done:at]...), w.spelling, c)
			done = at + 1
		}
		w.pass(data[at:])
		if c == '\n' { // Nothing of a line bears on the next.
			at = harmless.lastBreakFrom(at)
		} else if w.words == 2 && bytes.IndexByte(w.last[:], '#') < 0 { // Only a "#" or a new line can matter now.
			next := bytes.IndexAny(data[at+1:], "#\r\n")
			if next < 0 {
				break
			}
			at += next
		}
	}
	if done == 0 {
		return w.out.Write(data)
	}
	if _, err := w.out.Write(append(safe, data[done:]...)); err != nil {
		return 0, err
	}
	return len(data), nil
}

// harmlessLines finds the lines without "##" or "::". They are nearly all, and too many to read byte by byte.
type harmlessLines struct {
	data []byte
	next [2]int // Where each of the two marks was found, or else the end.
}

// lastBreakFrom returns the last line break before the next mark, from the one at data[at] on.
func (h *harmlessLines) lastBreakFrom(at int) int {
	for k, mark := range [...]string{"##", "::"} {
		if h.next[k] <= at {
			before, _, _ := bytes.Cut(h.data[at:], []byte(mark))
			h.next[k] = at + len(before)
		}
	}
	return bytes.LastIndexByte(h.data[:min(h.next[0], h.next[1])], '\n')
}

func (w *inertWriter) opensCommand(c byte) bool {
	switch c {
	case ':':
		return w.words == 1 && w.last[len(w.last)-1] == ':'
	case '[':
		before := string(w.last[:])
		return strings.HasSuffix(before, "##") || strings.EqualFold(before, "##vso")
	}
	return false
}

// pass moves on by the first byte of rest.
func (w *inertWriter) pass(rest []byte) {
	c := rest[0]
	w.last = [...]byte{w.last[1], w.last[2], w.last[3], w.last[4], c}
	switch {
	case c == '\n' || c == '\r':
		w.words = 0
	case w.words < 2 && utf8.RuneStart(c):
		if r, _ := utf8.DecodeRune(rest); !unicode.IsSpace(r) {
			w.words++
		}
	}
}
