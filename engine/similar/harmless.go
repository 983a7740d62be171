package similar

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// This file knows the edits that no twin needs.

func (e *edit) mayBeAFix() bool {
	if max(e.goneLine.length(), e.comeLine.length()) > 4*maxEditTokens || max(e.gone.length(), e.come.length()) > maxEditTokens {
		return false
	}
	if rest := e.window.length() - e.gone.length(); e.gone.length() > max(fixTokens, rest) {
		return false // Most of the function went.
	}
	return e.imbalance() == 0 && !e.new.isSilenced(e.changed()) && !e.renamesLocals() && !e.isStyle() && !e.isInATable() &&
		!e.addsAParagraph()
}

// addsAParagraph reports whether the edit writes something new at the top level, such as a type, a test or a section.
func (e *edit) addsAParagraph() bool {
	const leastLines = 3
	for i := e.come.from; i < e.come.to; i++ {
		if e.new.startsParagraph(i) && e.new.src[e.new.tokens[i].Start-1] == '\n' {
			return e.goneLine.length() == 0 && e.new.line(int(e.come.to)-1)-e.new.line(int(i))+1 >= leastLines &&
				(int(e.come.to) == len(e.new.tokens) || i > e.come.from || e.new.startsParagraph(e.come.to))
		}
	}
	return false
}

// isInATable reports whether the surroundings repeat a few forms, and so look like any other rows of theirs.
func (e *edit) isInATable() bool {
	var grams []uint32
	eachGram(e.old.slice(e.window), func(gram uint32, _ int, _ bool) { grams = append(grams, gram) })
	slices.Sort(grams)
	return 4*len(slices.Compact(grams)) < len(grams)
}

// holdsWhole reports whether some tokens take in a function from its first line to its last.
func (c *code) holdsWhole(s span, functions [][2]int32) bool {
	return s.length() > 0 && slices.ContainsFunc(functions, func(f [2]int32) bool {
		return c.tokens[s.from].Line <= f[0] && f[1] <= c.tokens[s.to-1].Line && c.startsLine(int(s.from))
	})
}

// renamesLocals reports whether the edit only gives local variables names that their surroundings did not have.
func (e *edit) renamesLocals() bool {
	if e.gone.length() != e.come.length() {
		return false
	}
	around := func(c *code, s span) []token.Token {
		return c.tokens[max(s.from-3*contextTokens, 0):min(int(s.to)+3*contextTokens, len(c.tokens))]
	}
	for k, before := range e.old.slice(e.gone) {
		after := e.new.tokens[int(e.come.from)+k]
		if before.Hash != after.Hash && (before.Kind != token.Local || after.Kind != token.Local ||
			holds(around(&e.old, e.gone), after) || holds(around(&e.new, e.come), before) && holds(e.old.tokens, after)) {
			return false
		}
	}
	return true
}

// isStyle reports whether the edit only adds or drops braces, last commas or semicolons, or changes quotes.
func (e *edit) isStyle() bool {
	essence := func(c *code, s span) (out []byte) {
		for i := int(s.from); i < int(s.to); i++ {
			text := c.text(i)
			if c.tokens[i].Kind == token.String {
				text = bytes.Trim(text, "\"'`")
			} else if len(text) == 1 && bytes.IndexByte([]byte(`{},;\`), text[0]) >= 0 {
				continue
			}
			out = append(append(out, text...), ' ')
		}
		return out
	}
	return bytes.Equal(essence(&e.old, e.gone), essence(&e.new, e.come))
}

func holds(tokens []token.Token, wanted token.Token) bool {
	return slices.ContainsFunc(tokens, func(t token.Token) bool { return t.Hash == wanted.Hash })
}

// appendLineHashes leaves out lines of punctuation alone.
func (c *code) appendLineHashes(hashes []uint32, s span) []uint32 {
	hash, says := uint32(0), false
	for i := int(s.from); i < int(s.to); i++ {
		hash, says = mix(hash)+c.tokens[i].Hash, says || c.tokens[i].Weight() > 0
		if c.startsLine(i + 1) {
			if says {
				hashes = append(hashes, hash)
			}
			hash, says = 0, false
		}
	}
	return hashes
}

// A lineCensus counts the lines that a whole change deletes and inserts.
type lineCensus map[uint32][2]int32

// onlyMoves reports whether most of what the edit deletes, or else of what it inserts, stands elsewhere in the change.
func (e *edit) onlyMoves(census lineCensus) bool {
	deleted, inserted := e.old.appendLineHashes(nil, e.goneLine), e.new.appendLineHashes(nil, e.comeLine)
	mostlyOn := func(side int, lines, own []uint32) bool {
		found := 0
		for _, hash := range lines {
			if census[hash][side] > 0 && !slices.Contains(own, hash) {
				found++
			}
		}
		return 3*found > 2*len(lines) && (len(own) == 0 || found > 1)
	}
	return mostlyOn(1, deleted, inserted) || len(deleted) == 0 && mostlyOn(0, inserted, nil)
}
