package declared

import (
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/token"
)

const (
	// Two regions are near-copies if this share of their tokens has a counterpart,
	leastPaired = 0.7
	// and this share the very same text. Less would pair any two lists.
	leastSame = 0.4
	// mostSteps bounds an alignment. One that is cut short pairs fewer tokens, and so only costs a fix.
	mostSteps = 1 << 24
)

// A body is the text of a region with its tokens, but for comments.
type body struct {
	text
	tokens []token.Token
}

func readBody(language *token.Language, src []byte) body {
	isComment := func(t token.Token) bool { return t.Kind == token.Comment }
	return body{newText(src), slices.DeleteFunc(language.Tokens(nil, src), isComment)}
}

func (b body) word(i int) string {
	if i < 0 || i >= len(b.tokens) {
		return ""
	}
	return string(b.src[b.tokens[i].Start:b.tokens[i].End])
}

// firstFrom returns the first token that starts on a line or below it.
func (b body) firstFrom(line int) int {
	i, _ := slices.BinarySearchFunc(b.tokens, line, func(t token.Token, line int) int { return int(t.Line) - line })
	return i
}

func hashesOf(tokens []token.Token) []uint32 {
	hashes := make([]uint32, len(tokens))
	for i, t := range tokens {
		hashes[i] = t.Hash
	}
	return hashes
}

func align(x, y []uint32) []lcs.Run {
	runs, _ := lcs.AlignWeighted(x, y, func(uint32) int { return 1 }, mostSteps)
	return runs
}

// copies are a region before and after its edit, and its twin before the change.
type copies struct {
	language       *token.Language
	old, new, twin body
	from, to       *region // As they are now.

	partner []int    // For each old token the twin's, or -1.
	words   renaming // From the old region's names to the twin's,
	parts   renaming // and the same for the parts of those.
}

// A renaming has "" for what has several counterparts.
type renaming map[string]string

func (r renaming) note(own, theirs string) {
	if known, ok := r[own]; ok && known != theirs {
		theirs = ""
	}
	r[own] = theirs
}

// languageOf returns that of a region's lines, which in a page may be a script's.
func languageOf(r *region) *token.Language {
	if !r.file.language.MayHold(token.Named("css")) {
		return r.file.language
	}
	_, language := r.file.language.Read(r.file.src).Excerpt(r.open.first, 1)
	return language
}

// compare returns nil unless the regions were near-copies.
func compare(old, from, oldTwin, to *region) (_ *copies, similarity float64) {
	language, other := languageOf(from), languageOf(to)
	if language.Family() != other.Family() || language.IsWords() && language != other {
		return nil, 0
	}
	c := &copies{language: language, from: from, to: to, words: renaming{}, parts: renaming{}}
	c.old, c.new = readBody(language, old.body()), readBody(language, from.body())
	c.twin = readBody(other, oldTwin.body())
	paired, same := c.pairTokens()
	total := float64(max(len(c.old.tokens)+len(c.twin.tokens), 1)) / 2
	if similarity = float64(paired) / total; similarity < leastPaired || float64(same)/total < leastSame {
		return nil, similarity
	}
	return c, similarity
}

// pairTokens pairs the tokens that are the same, and then those that stand in each other's place.
func (c *copies) pairTokens() (paired, same int) {
	own, theirs := c.old.tokens, c.twin.tokens
	c.partner = slices.Repeat([]int{-1}, len(own))
	x, y := 0, 0
	for _, run := range append(align(hashesOf(own), hashesOf(theirs)), lcs.Run{X: len(own), Y: len(theirs)}) {
		if run.X-x != run.Y-y {
			x, y = run.X, run.Y
		}
		for ; x < run.X+run.Len; x, y = x+1, y+1 {
			isName := own[x].IsWord() && theirs[y].IsWord()
			isValue := own[x].Kind == theirs[y].Kind && (own[x].Kind == token.String || own[x].Kind == token.Number)
			if x >= run.X || isName || isValue {
				c.partner[x] = y
				paired++
			}
			if isName {
				c.noteNames(c.old.word(x), c.twin.word(y))
			}
		}
		same += run.Len
	}
	return paired, same
}

var namePart = pattern(`\p{Lu}\p{Ll}+|\p{Lu}+|\p{Ll}+`)

func (c *copies) noteNames(own, theirs string) {
	c.words.note(own, theirs)
	if own == theirs {
		return
	}
	ownParts, theirParts := namePart().FindAllString(own, -1), namePart().FindAllString(theirs, -1)
	for i, part := range ownParts {
		switch {
		case slices.Contains(theirParts, part):
		case len(ownParts) == len(theirParts):
			c.parts.note(part, theirParts[i])
		default:
			c.parts.note(part, "")
		}
	}
}

// translate returns a word or string as the twin would have it, or "" if that is in doubt.
func (c *copies) translate(word string, kind token.Kind) string {
	if theirs, ok := c.words[word]; ok {
		return theirs
	}
	inDoubt := false
	word = namePart().ReplaceAllStringFunc(word, func(part string) string {
		theirs, ok := c.parts[part]
		const shortName = 2 // In a string, such letters are no name.
		if kind == token.String && len(part) <= shortName {
			return part
		}
		inDoubt = inDoubt || ok && theirs == "" || !ok && c.renamesInOtherCase(part)
		if ok {
			return theirs
		}
		return part
	})
	if inDoubt {
		return ""
	}
	return word
}

func (c *copies) renamesInOtherCase(part string) bool {
	lower := strings.ToLower(part)
	return slices.ContainsFunc([]string{lower, strings.ToUpper(part), strings.ToUpper(part[:1]) + lower[1:]},
		func(form string) bool { return c.parts[form] != "" })
}

// keepsAlike reports whether a new text of the twin differs from the new region in nothing but what they differed in.
func (c *copies) keepsAlike(twin []byte) bool {
	known := c.differences(c.old, c.twin)
	for difference, count := range c.differences(c.new, readBody(c.language, twin)) {
		if count > known[difference] {
			return false
		}
	}
	return true
}

// differences counts the tokens that only one side has. Variables may have any name that is new to both.
func (c *copies) differences(own, twin body) map[uint32]int {
	symbols := func(b body, isOwn bool) []uint32 {
		hashes := hashesOf(b.tokens)
		before := c.twin
		if isOwn {
			before = c.old
		}
		wasThere := map[uint32]bool{}
		for _, t := range before.tokens {
			wasThere[t.Hash] = true
		}
		for i, t := range b.tokens {
			if t.Kind == token.Local && !wasThere[t.Hash] {
				hashes[i] = t.Symbol()
			} else if isOwn && (t.IsWord() || t.Kind == token.String && !wasThere[t.Hash]) {
				if theirs := c.translate(b.word(i), t.Kind); theirs != "" && theirs != b.word(i) {
					hashes[i] = token.Hash(theirs)
				}
			}
		}
		return hashes
	}
	x, y := symbols(own, true), symbols(twin, false)
	counts := map[uint32]int{}
	for _, hash := range slices.Concat(x, y) {
		counts[hash]++
	}
	for _, run := range align(x, y) {
		for _, hash := range x[run.X : run.X+run.Len] {
			counts[hash] -= 2
		}
	}
	return counts
}
