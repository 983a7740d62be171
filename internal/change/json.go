package change

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/text"
)

const jsonVersion = 1

// The shapes of a set in JSON, which docs/diff.md describes. Lines count from 1.
type (
	// A SetJSON is a whole change.
	SetJSON struct {
		Version int        `json:"version"`
		Files   []FileJSON `json:"files"`
		Moves   []MoveJSON `json:"moves"`
		Summary Tally      `json:"summary"`
	}
	// A FileJSON is a file that differs.
	FileJSON struct {
		Old    string     `json:"old"`
		New    string     `json:"new"`
		Status Status     `json:"status"`
		Exact  bool       `json:"exact"`
		Binary bool       `json:"binary"`
		Notes  []string   `json:"notes"`
		Hunks  []HunkJSON `json:"hunks"`
	}
	// A HunkJSON is edits with the lines around them.
	HunkJSON struct {
		Heading string     `json:"heading"`
		Lines   []LineJSON `json:"lines"`
	}
	// A LineJSON is a kept, deleted or inserted line.
	LineJSON struct {
		Op      string       `json:"op"`
		Old     int          `json:"old,omitempty"`
		New     int          `json:"new,omitempty"`
		Text    string       `json:"text"`
		Spans   [][2]int     `json:"spans"`
		Partner *PartnerJSON `json:"partner,omitempty"`
		Change  string       `json:"change,omitempty"`
		CRLF    bool         `json:"crlf,omitempty"`
	}
	// A PartnerJSON is the line on the other side that a line became or came from.
	PartnerJSON struct {
		Path string `json:"path"`
		Line int    `json:"line"`
	}
	// A MoveJSON is a block that moved.
	MoveJSON struct {
		From       PlaceJSON `json:"from"`
		To         PlaceJSON `json:"to"`
		Similarity float64   `json:"similarity"`
	}
	// A PlaceJSON is a range of lines that includes its end.
	PlaceJSON struct {
		Path  string `json:"path"`
		Start int    `json:"start"`
		End   int    `json:"end"`
	}
)

var changeNames = [...]string{diff.Edited: "edited", diff.Same: "same", diff.Reindented: "reindented", diff.Rewrapped: "rewrapped"}

// JSON returns the set in the shape that it has in JSON.
func (s *Set) JSON() SetJSON {
	out := SetJSON{jsonVersion, make([]FileJSON, len(s.Files)), make([]MoveJSON, len(s.Moves)), s.Total()}
	for i, f := range s.Files {
		file := FileJSON{validName(f.Old.Name), validName(f.New.Name), f.Status, f.Diff.Exact, f.Binary, []string{}, []HunkJSON{}}
		for _, note := range f.Notes {
			file.Notes = append(file.Notes, validName(note))
		}
		out.Files[i] = file
	}
	for i, f := range s.Files {
		language := f.Language()
		for k := range f.Hunks {
			hunk := HunkJSON{validName(string(f.Heading(language, k))), hunkLines(f.Diff, &f.Hunks[k], out.Files)}
			out.Files[i].Hunks = append(out.Files[i].Hunks, hunk)
		}
	}
	for i, m := range s.Moves {
		const precision = 1000 // Rounded down, so that only a move without edits gets 1.
		out.Moves[i] = MoveJSON{
			PlaceJSON{out.Files[m.From.File].Old, m.From.Line + 1, m.From.Line + m.From.Count},
			PlaceJSON{out.Files[m.To.File].New, m.To.Line + 1, m.To.Line + m.To.Count},
			math.Floor(m.Similarity*precision) / precision,
		}
	}
	return out
}

func hunkLines(d *diff.File, hunk *diff.Hunk, files []FileJSON) []LineJSON {
	lines := make([]LineJSON, 0, max(hunk.Old.Count, hunk.New.Count))
	oldLine, newLine, at := hunk.Old.Line, hunk.New.Line, hunk.New.Start
	keep := func(end int) {
		for kept := range bytes.Lines(d.New[at:end]) {
			oldLine, newLine = oldLine+1, newLine+1
			lines = append(lines, lineJSON("keep", oldLine, newLine, &diff.Line{Text: kept[:len(kept)-1]}, ""))
		}
	}
	for _, edit := range hunk.Edits {
		keep(edit.New.Start)
		for i := range edit.Deleted {
			oldLine++
			lines = append(lines, lineJSON("delete", oldLine, 0, &edit.Deleted[i], files[edit.Deleted[i].Partner.File].New))
		}
		for i := range edit.Inserted {
			newLine++
			lines = append(lines, lineJSON("insert", 0, newLine, &edit.Inserted[i], files[edit.Inserted[i].Partner.File].Old))
		}
		at = edit.New.End
	}
	keep(hunk.New.End)
	return lines
}

func lineJSON(op string, oldLine, newLine int, line *diff.Line, partnerPath string) LineJSON {
	content, hadCR := bytes.CutSuffix(line.Text, cr)
	out := LineJSON{Op: op, Old: oldLine, New: newLine, Spans: [][2]int{}, Change: changeNames[line.Change], CRLF: hadCR}
	if line.Change != diff.Whole {
		out.Partner = &PartnerJSON{partnerPath, line.Partner.Line + 1}
	}
	valid, at := make([]byte, 0, len(content)), 0
	for _, span := range line.Spans {
		if end := min(span.End, len(content)); span.Start < end {
			valid = appendValid(valid, content[at:span.Start])
			start := len(valid)
			valid, at = appendValid(valid, content[span.Start:end]), end
			out.Spans = append(out.Spans, [2]int{start, len(valid)})
		}
	}
	out.Text = string(appendValid(valid, content[at:]))
	return out
}

// appendValid spells out the bytes that are not UTF-8, which JSON would make all alike.
func appendValid(dst, data []byte) []byte {
	if utf8.Valid(data) {
		return append(dst, data...)
	}
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			dst = append(dst, text.Spell(r, size, data[0])...)
		} else {
			dst = append(dst, data[:size]...)
		}
		data = data[size:]
	}
	return dst
}

func validName(name string) string {
	return string(appendValid(nil, []byte(name)))
}

// WriteJSON writes a value on one line, with an escape for every character that could steer a terminal.
func WriteJSON(w io.Writer, value any) error {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	var safe []byte
	data, done := buffer.Bytes(), 0
	for at := 0; at < len(data); at++ {
		if data[at] >= utf8.RuneSelf-1 {
			r, size := utf8.DecodeRune(data[at:])
			if text.Spell(r, size, data[at]) != "" {
				safe, done = fmt.Appendf(append(safe, data[done:at]...), `\u%04x`, r), at+size
			}
			at += size - 1
		}
	}
	if done > 0 {
		data = append(safe, data[done:]...)
	}
	_, err := w.Write(data)
	return err
}
