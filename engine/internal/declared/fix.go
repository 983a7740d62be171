package declared

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Hunk replaces Count lines of a file, which may be none, from line number Line with the lines in Text.
type Hunk struct {
	Line, Count int
	Text        []byte
}

var errOtherCode = errors.New("the twin has other code at that place")

// interpolation finds where a string may name a variable.
var interpolation = pattern(`[{$][\pL_]|\\\(`)

// CanFix reports whether the two are near-copies, of which the twin has not been edited and no marker has moved.
func (m *Miss) CanFix() bool {
	return m.copies != nil && !m.IsOtherwise && !m.mayHaveOtherBounds
}

// IsMendedBy reports whether some hunks, which are in order, carry all of the region's edits into the twin.
func (m *Miss) IsMendedBy(hunks []Hunk) bool {
	to := m.copies.to
	var mended []byte
	done := to.open.last + 1
	for _, h := range hunks {
		switch {
		case h.Line+h.Count <= to.open.first || h.Line > to.close.last: // An import.
		case h.Line < done || h.Line+h.Count > to.close.first:
			return false
		default:
			mended = append(append(mended, to.file.lines(done, h.Line)...), h.Text...)
			done = h.Line + h.Count
		}
	}
	return m.copies.keepsAlike(append(mended, to.file.lines(done, to.close.first)...))
}

// Fix writes each edited line anew at the twin. It needs a counterpart there for every token of the old lines.
func (m *Miss) Fix() (hunks []Hunk, _ error) {
	switch {
	case m.IsOtherwise:
		return nil, errors.New("the twin has an edit of its own")
	case m.copies == nil:
		return nil, errors.New("the two are not near-copies")
	case m.mayHaveOtherBounds:
		return nil, errors.New("a marker may have moved past the edited lines")
	}
	c := m.copies
	w := &writer{copies: c, inFile: c.to.file.wordsIn(c.language), inTwin: wordsOf(c.twin)}
	for _, e := range diff.Compare(c.old.src, c.new.src, diff.Options{}).Edits {
		hunk, err := w.carry(e)
		if err != nil {
			return nil, err
		}
		if last := len(hunks) - 1; last >= 0 && hunks[last].Line+hunks[last].Count > hunk.Line {
			return nil, errOtherCode
		}
		hunks = append(hunks, hunk)
	}
	return hunks, nil
}

// wordsIn reads a file once for all of its regions.
func (f *file) wordsIn(language *token.Language) map[string]bool {
	words, isKnown := f.words.Load(language)
	if !isKnown {
		words = wordsOf(readBody(language, f.src))
		f.words.Store(language, words)
	}
	return words.(map[string]bool)
}

// wordsOf leaves out members, which do not show that a name can stand alone.
func wordsOf(b body) map[string]bool {
	words := map[string]bool{}
	for i, t := range b.tokens {
		if t.IsWord() && !b.isSelected(i) || t.Kind == token.Import || t.Kind == token.Keyword {
			words[string(bytes.Trim([]byte(b.word(i)), `"`))] = true
		}
	}
	return words
}

// isSelected reports whether a token follows a single dot, as a member does.
func (b body) isSelected(i int) bool {
	return b.word(i-1) == "." && b.word(i-2) != lang.RangeMark
}

// A writer knows which names the twin can use.
type writer struct {
	*copies
	inFile, inTwin map[string]bool
}

func (w *writer) carry(e diff.Edit) (Hunk, error) {
	first, end := w.old.firstFrom(e.Old.Line), w.old.firstFrom(e.Old.Line+e.Old.Count)
	line, count, ok := w.counterpart(e.Old, first, end)
	if !ok {
		return Hunk{}, errOtherCode
	}
	hunk := Hunk{Line: w.to.lineOf(line), Count: count}
	if !bytes.Equal(w.to.file.lines(hunk.Line, hunk.Line+count), w.twin.lines(line, line+count)) {
		return Hunk{}, errors.New("the twin has a marker at that place")
	}
	if !bytes.Equal(commentsOf(w.old, e.Old.Line, e.Old.Count), commentsOf(w.twin, line, count)) {
		return Hunk{}, errors.New("the twin has a comment of its own there")
	}
	lines, err := w.rewrite(e.New, first, end)
	anchor := min(first, len(w.partner)-1)
	if w.partner[anchor] < 0 {
		return Hunk{}, errOtherCode
	}
	own, theirs := w.old.indentOf(anchor), w.twin.indentOf(w.partner[anchor])
	for line := range bytes.Lines(lines) {
		rest, isBelow := bytes.CutPrefix(line, own)
		switch {
		case len(bytes.TrimSpace(line)) == 0 || bytes.Equal(own, theirs):
		case !isBelow:
			return Hunk{}, errors.New("the twin is indented in another way")
		default:
			line = slices.Concat(theirs, rest)
		}
		hunk.Text = append(hunk.Text, w.to.file.withLineBreaks(line)...)
	}
	return hunk, err
}

// counterpart returns the twin's lines for some old ones, which hold the tokens from first to end.
func (w *writer) counterpart(old diff.Range, first, end int) (line, count int, ok bool) {
	partner := func(i int) int {
		switch i {
		case -1:
			return -1
		case len(w.partner):
			return len(w.twin.tokens)
		}
		if w.partner[i] < 0 {
			return -len(w.partner) - 2 // No neighbour of any.
		}
		return w.partner[i]
	}
	from, to := first, end-1
	if first == end { // Lines without code go by the tokens on either side.
		from, to = first-1, first
	}
	for i := from; i <= to; i++ {
		if partner(i) < -1 || partner(i) != partner(from)+i-from {
			return 0, 0, false
		}
	}
	if first < end {
		line = int(w.twin.tokens[partner(first)].Line)
		count = w.twin.lineAt(int(w.twin.tokens[partner(end-1)].End)-1) + 1 - line
		line, count = line-(int(w.old.tokens[first].Line)-old.Line), count+int(w.old.tokens[first].Line)-old.Line
		count += old.Line + old.Count - 1 - w.old.lineAt(int(w.old.tokens[end-1].End)-1)
	} else if line, count = old.Line, old.Count; first > 0 {
		line += int(w.twin.tokens[partner(first-1)].Line - w.old.tokens[first-1].Line)
	}
	isWithin := line >= 0 && count >= 0 && line+count <= w.twin.count()
	isWhole := w.twin.firstFrom(line) == partner(first) && w.twin.firstFrom(line+count) == partner(first)+end-first
	if !isWithin || !isWhole || w.old.cutsToken(old.Line) || w.old.cutsToken(old.Line+old.Count) {
		return 0, 0, false
	}
	return line, count, !w.twin.cutsToken(line)
}

// cutsToken reports whether a line begins within a token, such as a long string.
func (b body) cutsToken(line int) bool {
	above := b.firstFrom(line) - 1
	return above >= 0 && int(b.tokens[above].End) > b.starts[line]
}

func (b body) indentOf(i int) []byte {
	line := b.lines(int(b.tokens[i].Line), int(b.tokens[i].Line)+1)
	return line[:len(line)-len(bytes.TrimLeft(line, " \t"))]
}

// commentsOf returns what some lines hold besides tokens and white space.
func commentsOf(b body, line, count int) (comments []byte) {
	at := b.starts[line]
	for _, t := range b.tokens[b.firstFrom(line):b.firstFrom(line+count)] {
		comments, at = append(comments, b.src[at:t.Start]...), int(t.End)
	}
	return bytes.Join(bytes.Fields(append(comments, b.src[at:max(at, b.starts[line+count])]...)), nil)
}

// rewrite returns new lines in the twin's words. They replace the old tokens from first to end.
func (w *writer) rewrite(lines diff.Range, first, end int) ([]byte, error) {
	from, to := w.new.firstFrom(lines.Line), w.new.firstFrom(lines.Line+lines.Count)
	kept, isKept := map[int]int{}, map[int]bool{} // From new tokens to old ones, and by old ones.
	for _, run := range align(hashesOf(w.old.tokens[first:end]), hashesOf(w.new.tokens[from:to])) {
		for k := range run.Len {
			kept[from+run.Y+k], isKept[first+run.X+k] = first+run.X+k, true
		}
	}
	for i := first; i < end; i++ {
		isValue := !w.old.tokens[i].IsWord() || w.language.IsWords()
		if !isKept[i] && isValue && w.old.word(i) != w.twin.word(w.partner[i]) {
			return nil, errors.New("the twin has a value of its own there")
		}
	}
	if w.new.cutsToken(lines.Line) || w.new.cutsToken(lines.Line+lines.Count) {
		return nil, errOtherCode
	}
	var out []byte
	at := lines.Start
	for i := from; i < to; i++ {
		var word string
		var err error
		if old, ok := kept[i]; ok {
			word = w.twin.word(w.partner[old])
		} else if word, err = w.insert(i); err != nil {
			return nil, err
		}
		out = append(append(out, w.new.src[at:w.new.tokens[i].Start]...), word...)
		at = int(w.new.tokens[i].End)
	}
	return append(out, w.new.src[at:lines.End]...), nil
}

// insert returns the twin's word for a token that the edit has brought.
func (w *writer) insert(i int) (string, error) {
	t, own := w.new.tokens[i], w.new.word(i)
	if use := t.Use(); t.Kind == token.Keyword && use != 0 && use != token.Declares && !w.inTwin[own] {
		return "", fmt.Errorf("%s may not suit the twin", own)
	}
	if !t.IsWord() && t.Kind != token.String {
		return own, nil
	}
	word := w.translate(own, t.Kind)
	isKnown := w.inTwin[word] || w.inFile[word] && t.Kind != token.Local || w.language.IsBuiltIn(word)
	if w.new.isSelected(i) {
		receiver := w.new.word(i - 2)
		isKnown = w.words[own] != "" || word == own && w.translate(receiver, token.Local) == receiver
	}
	switch {
	case word == "":
		return "", fmt.Errorf("the twin's word for %s is in doubt", own)
	case word == lang.Blank && own != word:
		return "", fmt.Errorf("the twin discards %s", own)
	case t.Kind == token.String && interpolation().MatchString(own) && w.words[own] == "":
		return "", fmt.Errorf("the twin may not know the names in %s", own)
	case t.Kind == token.String || w.language.IsWords():
	case w.declares(i) && w.inTwin[word] && w.words[own] == "":
		return "", fmt.Errorf("the twin has a %s already", word)
	case w.declares(i):
		w.inTwin[word] = true
	case !isKnown:
		return "", fmt.Errorf("the twin may not know %s", word)
	}
	return word, nil
}

// declares reports whether a name is new where it stands: after a word such as const, or as an entry of an enum.
func (w *writer) declares(i int) bool {
	if i > 0 && w.new.tokens[i-1].Use() == token.Declares {
		return true
	}
	startsLine := i == 0 || w.new.tokens[i-1].Line < w.new.tokens[i].Line
	next := w.new.word(i + 1)
	isAssigned := next == ":=" || next == "=" && w.isOnlyInRegion(w.new.word(i))
	return startsLine && (isAssigned || next == "," && w.isInEnum(i))
}

func (w *writer) isOnlyInRegion(name string) bool {
	isNew := !bytes.Contains(w.old.src, []byte(name))
	return isNew && bytes.Count(w.from.file.src, []byte(name)) == bytes.Count(w.new.src, []byte(name))
}

// isInEnum goes by the innermost bracket above a token, which may lie above the region.
func (w *writer) isInEnum(i int) bool {
	f := w.from.file
	above := f.lines(0, w.from.lineOf(int(w.new.tokens[i].Line)))
	bracket := bytes.LastIndexAny(above, "{}([")
	if bracket < 0 || above[bracket] != '{' {
		return false
	}
	return bytes.Contains(above[f.starts[f.lineAt(bracket)]:bracket], []byte("enum "))
}
