package base

import (
	"bytes"
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
)

// The protocol does not say in what encoding the editor has read a file, and bytes do not tell Shift-JIS from GBK or
// CP1251. But the editor has shown what it makes of each line on disk, and most lines of a base are among those.

var errEncoding = errors.New("its base is not in Unicode, and has lines that Kindred cannot decode as the editor would")

// A lexicon gives the editor's text for lines of bytes that are not all ASCII. Neither has its line break.
type lexicon map[string]string

// asInEditor decodes the bytes of a base, or fails. It needs the lock.
func (m *Memory) asInEditor(path string, legacy, buffer []byte) ([]byte, bool) {
	onDisk, _ := fileio.Read(path, int64(config.MaxSize)) // Without it, there is less to learn from.
	onDisk = WithLF(onDisk)
	if m.lexicon == nil {
		m.lexicon = lexicon{}
		m.lexicon.learn(onDisk, m.First)
	}
	if bytes.Equal(outline(onDisk), outline(buffer)) { // The editor may have loaded another version since.
		m.lexicon.learn(onDisk, buffer)
	}
	if guess := text.Decode(legacy).Text; m.lexicon.confirms(guess, m.First) {
		return guess, true
	}
	var decoded []byte
	for line := range bytes.Lines(legacy) {
		content := bytes.TrimSuffix(line, []byte{'\n'})
		if text.IsASCII(content) {
			decoded = append(decoded, line...)
			continue
		}
		known, ok := m.lexicon[string(content)]
		if !ok {
			return nil, false
		}
		decoded = append(append(decoded, known...), line[len(content):]...)
	}
	return decoded, true
}

// learn pairs the lines of a file with those of its buffer. What has been learned before stands.
func (x lexicon) learn(raw, decoded []byte) {
	rawLines, decodedLines := bytes.Split(raw, []byte{'\n'}), bytes.Split(decoded, []byte{'\n'})
	taken := map[string]bool{}
	for _, line := range x {
		taken[line] = true
	}
	edits := diff.Compare(outline(raw), outline(decoded), diff.Options{Minimal: true}).Edits
	edits = append(edits, diff.Edit{})
	edits[len(edits)-1].Old.Line = len(rawLines)
	i, k := 0, 0
	for _, e := range edits {
		for ; i < e.Old.Line && k < len(decodedLines); i, k = i+1, k+1 {
			rawLine, decodedLine := rawLines[i], decodedLines[k]
			_, isKnown := x[string(rawLine)]
			isNew := !isKnown && !taken[string(decodedLine)]
			if isNew && !text.IsASCII(rawLine) && mayDecodeTo(rawLine, decodedLine) {
				x[string(rawLine)] = string(decodedLine)
			}
		}
		i += e.Old.Count
		k += e.New.Count
	}
}

// confirms reports whether the editor seems to have made the guess that text.Decode makes.
func (x lexicon) confirms(guess, buffer []byte) bool {
	for raw, decoded := range x {
		if string(text.Decode([]byte(raw)).Text) != decoded {
			return false
		}
	}
	isShared := func(line []byte) bool { return !text.IsASCII(line) && bytes.Contains(buffer, line) }
	return utf8.Valid(guess) && slices.ContainsFunc(bytes.Split(guess, []byte{'\n'}), isShared)
}

// outline cuts each line at its first byte that is not ASCII, which leaves what all encodings agree on.
func outline(content []byte) []byte {
	var cut []byte
	for line := range bytes.SplitSeq(content, []byte{'\n'}) {
		if at := slices.IndexFunc(line, func(c byte) bool { return c >= utf8.RuneSelf }); at >= 0 {
			line = append(line[:at:at], '?')
		}
		cut = append(append(cut, line...), '\n')
	}
	return cut
}

// mayDecodeTo reports whether two lines agree in their ASCII. Such a byte after any other may be part of a character.
func mayDecodeTo(raw, decoded []byte) bool {
	wanted := slices.DeleteFunc(slices.Clone(decoded), func(c byte) bool { return c >= utf8.RuneSelf })
	var all, certain []byte
	for i, c := range raw {
		if c >= utf8.RuneSelf {
			continue
		}
		all = append(all, c)
		if i == 0 || raw[i-1] < utf8.RuneSelf || c < '0' {
			certain = append(certain, c)
		}
	}
	return len(wanted) < len(decoded) && isSubsequence(certain, wanted) && isSubsequence(wanted, all)
}

func isSubsequence(part, whole []byte) bool {
	for _, c := range whole {
		if len(part) > 0 && part[0] == c {
			part = part[1:]
		}
	}
	return len(part) == 0
}
