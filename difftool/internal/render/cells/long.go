package cells

import (
	"fmt"
	"unicode/utf8"
)

// LongLine is the most bytes of a line that are shown whole. Paragraphs of prose are shorter; minified code is not.
const LongLine = 4096

const (
	// Of a longer line, this many bytes are shown around each change, and this many of a change or of a line without
	// any.
	aroundChange = 40
	withinChange = 400
)

func (l *Line) setLong(s *Source) {
	if len(s.Spans) == 0 {
		end := runeStart(s.Text, withinChange)
		l.add(s, 0, end, nil)
		l.addGap(len(s.Text)-end, "")
		return
	}
	at := 0
	for k, span := range s.Spans {
		if len(l.Text) > LongLine {
			l.addGap(len(s.Text)-at, fmt.Sprintf(", with %d more changes", len(s.Spans)-k))
			return
		}
		if from := runeStart(s.Text, span.Start-aroundChange); from > at+aroundChange {
			l.addGap(from-at, "")
			at = from
		}
		if span.End-span.Start > withinChange+2*aroundChange {
			cut, resume := runeStart(s.Text, span.Start+withinChange), runeStart(s.Text, span.End-aroundChange)
			l.add(s, at, cut, s.Spans[k:k+1])
			l.addGap(resume-cut, ", all changed")
			at = resume
		}
		end := runeStart(s.Text, span.End+aroundChange)
		if k+1 < len(s.Spans) {
			end = min(end, s.Spans[k+1].Start)
		}
		end = max(end, at)
		l.add(s, at, end, s.Spans[k:k+1])
		at = end
	}
	if at < len(s.Text) {
		l.addGap(len(s.Text)-at, "")
	}
}

func (l *Line) addGap(size int, remark string) {
	l.ascii = false
	l.addText(fmt.Sprintf("⟨… %d bytes%s⟩", size, remark), Spelled)
}

// runeStart returns the nearest place within text, at or before at, that does not split a character.
func runeStart(text []byte, at int) int {
	at = min(max(at, 0), len(text))
	for n := 1; n < utf8.UTFMax && at > 0 && at < len(text) && !utf8.RuneStart(text[at]); n++ {
		at--
	}
	return at
}
