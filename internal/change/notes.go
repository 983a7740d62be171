package change

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/tree"
)

var lf, cr, crlf = []byte("\n"), []byte("\r"), []byte("\r\n")

func (f *File) note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

// texts returns what is to be compared line by line, and notes all the rest.
func (f *File) texts(options *Options) (oldText, newText []byte) {
	if f.Note != "" {
		f.note("%s", f.Note)
	}
	switch {
	case f.Status == Unreadable:
		f.note("%s", strings.ReplaceAll(f.Err.Error(), "\n", "; "))
		return nil, nil
	case f.Status == Unmerged:
		f.note("its conflict is not resolved")
	case f.ModeChanged() && f.Old.IsFile() && f.New.IsFile():
		f.note("mode %s → %s", f.Old.Mode, f.New.Mode)
	}
	if f.Old.Exists() && !f.Old.IsFile() || f.New.Exists() && !f.New.IsFile() {
		return f.noteSpecial(options)
	}
	if f.SameBytes() {
		if (f.Status == Added || f.Status == Deleted) && f.Note == "" {
			f.note("empty file")
		}
		return nil, nil
	}
	return f.decode(f.Old.Data, f.New.Data, options)
}

// noteSpecial describes links and submodules. Where one took the place of a file, that file's lines are shown.
func (f *File) noteSpecial(options *Options) (oldText, newText []byte) {
	oldKind, oldValue := kindOf(&f.Old)
	newKind, newValue := kindOf(&f.New)
	switch {
	case !f.Old.Exists():
		f.note("%s %s", newKind, newValue)
	case !f.New.Exists():
		f.note("%s %s", oldKind, oldValue)
	case oldKind == newKind:
		f.note("%s %s → %s", oldKind, oldValue, newValue)
	default:
		f.note("%s → %s", strings.TrimSpace(oldKind+" "+oldValue), strings.TrimSpace(newKind+" "+newValue))
		f.Parts = nil
		if f.Old.IsFile() {
			return f.decode(f.Old.Data, nil, options)
		} else if f.New.IsFile() {
			return f.decode(nil, f.New.Data, options)
		}
	}
	return nil, nil
}

func kindOf(s *Side) (kind, value string) {
	const shortID = 10
	switch s.Mode {
	case tree.ModeLink:
		return "symbolic link to", string(s.Data)
	case tree.ModeSubmodule:
		state := strings.TrimSpace(strings.TrimPrefix(string(s.Data), submodulePrefix))
		id, dirty := strings.CutSuffix(state, "-dirty")
		id = id[:min(len(id), shortID)]
		if dirty {
			id += " with uncommitted changes"
		}
		return "submodule at", id
	}
	return "file", ""
}

// A difference is something other than the text that differs, such as "the encoding" and "UTF-8 → UTF-16LE".
type difference struct {
	what, how string
}

func (f *File) decode(oldData, newData []byte, options *Options) (oldText, newText []byte) {
	a, b := f.decodeSide(oldData, options), f.decodeSide(newData, options)
	if f.IsBinary(options, a.Encoding == text.Binary || b.Encoding == text.Binary) {
		f.Binary = true
		switch {
		case f.Content == BinaryContent:
			f.note("binary by its git attributes: %d → %d bytes; --text compares it", len(oldData), len(newData))
		case f.Old.Exists() && f.New.Exists():
			f.note("binary files differ: %d → %d bytes", len(oldData), len(newData))
		default:
			f.note("binary file of %d bytes", len(oldData)+len(newData))
		}
		return nil, nil
	}
	if a.IsGuess() && b.IsGuess() && a.Encoding != b.Encoding { // Two guesses that disagree tell of no change.
		a, b = text.Decoded{Text: oldData, Encoding: text.UTF8}, text.Decoded{Text: newData, Encoding: text.UTF8}
	}
	var found []difference
	if a.Encoding != b.Encoding && f.Old.Exists() && f.New.Exists() {
		found = append(found, difference{"the encoding", fmt.Sprintf("%s → %s", a.Encoding, b.Encoding)})
	}
	if (a.IsGuess() || b.IsGuess()) && (len(found) == 0 || !hasSameLetters(a.Text, b.Text)) {
		f.note("not UTF-8: the encoding is a guess, and letters may be shown wrong")
	}
	ignoresSpace := options.IgnoreAllSpace || options.IgnoreSpaceChange || options.IgnoreTrailingSpace
	ends := f.alignLineEnds(a.Text, b.Text, ignoresSpace || options.IgnoreTrailingCR)
	if ends.how != "" {
		found = append(found, difference{"the line ends", ends.how})
	}
	oldText, oldLacked := terminated(ends.oldText)
	newText, newLacked := terminated(ends.newText)
	f.lacksNewline = newLacked && (oldLacked || len(oldText) == 0)
	if oldLacked != newLacked && len(oldText) > 0 && len(newText) > 0 && !ignoresSpace {
		how := "added"
		if newLacked {
			how = "removed"
		}
		found = append(found, difference{"the final newline", how})
	}
	f.noteDifferences(found, len(found) > 0 && (ends.alone || bytes.Equal(oldText, newText)))
	return oldText, newText
}

// hasSameLetters reports whether two texts are the same outside ASCII, which bears out a guess at an encoding.
func hasSameLetters(a, b []byte) bool {
	isASCII := func(c byte) bool { return c < utf8.RuneSelf }
	return bytes.Equal(slices.DeleteFunc(slices.Clone(a), isASCII), slices.DeleteFunc(slices.Clone(b), isASCII))
}

func (f *File) decodeSide(data []byte, options *Options) text.Decoded {
	decoded := text.Decode(data)
	wide := strings.HasPrefix(string(decoded.Encoding), "UTF-16")
	// The lines of a patch were cut byte by byte, and must stay as many.
	isTakenForText := decoded.Encoding == text.Binary && !f.IsBinary(options, true)
	if isTakenForText || len(f.Parts) > 0 && (wide || len(decoded.Text) == 0) {
		return text.Decoded{Text: data, Encoding: text.UTF8}
	}
	return decoded
}

func (f *File) noteDifferences(found []difference, alone bool) {
	if !alone {
		for _, d := range found {
			f.note("%s: %s", strings.TrimPrefix(d.what, "the "), d.how)
		}
		return
	}
	var whats, hows []string
	for _, d := range found {
		whats = append(whats, d.what)
		hows = append(hows, d.how)
	}
	verb := "differ"
	if len(found) == 1 && !strings.HasSuffix(whats[0], "s") {
		verb = "differs"
	}
	f.note("only %s %s: %s", strings.Join(whats, " and "), verb, strings.Join(hows, "; "))
}

// noteMissingNewline flags a last line that is new and has no line break, as git does.
func (f *File) noteMissingNewline() {
	edits := f.Diff.Edits
	if !f.lacksNewline || len(edits) == 0 {
		return
	}
	if last := edits[len(edits)-1].New; last.Count > 0 && last.End == len(f.Diff.New) {
		f.note("no newline at the end of the file")
	}
}

func terminated(text []byte) (whole []byte, lackedNewline bool) {
	if len(text) == 0 || text[len(text)-1] == '\n' {
		return text, false
	}
	return append(slices.Clip(text), '\n'), true
}
