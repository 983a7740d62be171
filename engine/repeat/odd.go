package repeat

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
)

// A trait is something about a place that its rule does not say: the line above it, or a key that it is under.
type trait struct {
	aspect aspect
	text   string
}

// An aspect is a question about a place. Some have two answers, one for each side, and then either will do.
type aspect int

const (
	otherRule       aspect = iota // Is its line the work of another rule too?
	exactNeighbours               // Which lines are above and below it?
	firstWords                    // How do those begin?
	doubled                       // Does one of them say the same?
	enclosingCall                 // In the arguments of what is it?
	plainHoles                    // Does the text in its holes keep its meaning in its new brackets or quotes?
	sectionTitle                  // Under which [title] of a file of settings?
	sibling                       // Which setting is above it?
	parent                        // Under which key? It must stay last: each further level is the next number.
)

// unfoldOdd shows the few places of a repeat that lack what nearly all the others share. The rule fits them, and yet
// they may be slips: a line that got one half of an edit, a check that landed after the return, the wrong section.
func unfoldOdd(files []*diff.File, repeats []*Repeat) {
	rulesAt := countRules(repeats)
	for _, r := range repeats {
		traits, counts := make([][]trait, len(r.Places)), map[trait]int{}
		exposed := r.exposedHoles()
		for i, p := range r.Places {
			traits[i] = r.traitsOf(files[p.File], p, rulesAt)
			if len(exposed) > 0 && arePlain(r.matchesAt(files[p.File], p), exposed) {
				traits[i] = append(traits[i], trait{aspect: plainHoles})
			}
			for _, t := range traits[i] {
				counts[t]++
			}
		}
		isUsual := func(t trait) bool { return counts[t] >= t.aspect.majority()*(len(r.Places)-counts[t]) }
		agreed := map[aspect]bool{}
		for t := range counts {
			agreed[t.aspect] = agreed[t.aspect] || isUsual(t)
		}
		var kept []Place
		for i, p := range r.Places {
			if !lacksAny(traits[i], agreed, isUsual) || p.Old.Count > 0 && !rulesAt.isSole(p) {
				kept = append(kept, p)
			}
		}
		r.Places = kept
	}
}

// majority is how many places must share a trait for each that is odd without it.
func (a aspect) majority() int {
	if a == firstWords {
		return weakOutvoting
	}
	return outvoting
}

// lacksAny reports whether a place has no usual trait in one of the aspects on which the others agree.
func lacksAny(own []trait, agreed map[aspect]bool, isUsual func(trait) bool) bool {
	for a, isAgreed := range agreed {
		if isAgreed && !slices.ContainsFunc(own, func(t trait) bool { return t.aspect == a && isUsual(t) }) {
			return true
		}
	}
	return false
}

func (r *Repeat) traitsOf(file *diff.File, p Place, rulesAt ruleCounts) (traits []trait) {
	if p.New.Count == 0 || file.Language == nil {
		return nil
	}
	isPair := p.Old.Count == 1 && p.New.Count == 1
	if isPair && !rulesAt.isSole(p) {
		return []trait{{aspect: otherRule}}
	}
	above, own, below := file.New[:p.New.Start], textOf(file.New, p.New), file.New[p.New.End:]
	content := file.Language.Content()
	if p.Old.Count == 0 && content != token.Prose {
		traits = neighbourTraits(above, own, below, content == token.Code)
	}
	switch {
	case content != token.Code && content != token.Prose:
		traits = append(traits, keyTraits(above, len(indentOf(own)))...)
	case isPair && !hasName(r.old) && hasName(r.new):
		traits = append(traits, trait{enclosingCall, calledAt(own[:p.To.Start])})
	}
	return traits
}

func arePlain(matches []match, exposed map[int]func(text []byte) bool) bool {
	for _, m := range matches {
		for hole, text := range m.holes {
			if isPlain := exposed[hole]; isPlain != nil && !isPlain(text) {
				return false
			}
		}
	}
	return true
}

// neighbourTraits returns those of some inserted lines.
func neighbourTraits(above, own, below []byte, isCode bool) (traits []trait) {
	const blank = " \t\r\n"
	_, previous := cutLastLine(above)
	next, _, _ := bytes.Cut(below, []byte("\n"))
	previous, next = bytes.TrimSpace(previous), bytes.TrimSpace(next)
	if text := bytes.TrimSpace(own); !bytes.Equal(text, previous) && !bytes.Equal(text, next) {
		traits = append(traits, trait{aspect: doubled})
	}
	// The exact place of a header or an import means little. Those of Go are indented, and are strings.
	if isCode && len(indentOf(own)) > 0 && bytes.ContainsAny(own, "(=") {
		return append(traits, bothSides(exactNeighbours, string(previous), string(next))...)
	}
	above = bytes.TrimRight(above, blank)
	previous, next = above[bytes.LastIndexByte(above, '\n')+1:], bytes.TrimLeft(below, blank)
	return append(traits, bothSides(firstWords, firstWord(previous), firstWord(next))...)
}

func bothSides(a aspect, above, below string) []trait {
	return []trait{{a, "above " + above}, {a, "below " + below}}
}

func firstWord(line []byte) string {
	if line = bytes.TrimLeft(line, " \t"); len(line) == 0 {
		return ""
	}
	return string(wordAt(line).text)
}

// keyTraits returns those of a setting, from the lines above it and its indentation.
func keyTraits(above []byte, indent int) (traits []trait) {
	level := parent
	for distance := 0; distance < mostLinesToHeader && len(above) > 0; distance++ {
		var line []byte
		above, line = cutLastLine(above)
		switch content, own := string(bytes.TrimSpace(line)), len(indentOf(line)); {
		case content == "":
		case own == 0 && content[0] == '[' && content[len(content)-1] == ']':
			return append(traits, trait{sectionTitle, content})
		case own < indent:
			traits, level, indent = append(traits, trait{level, content}), level+1, own
		case distance == 0 && own == indent && indent > 0:
			traits = append(traits, trait{sibling, content})
		}
	}
	return traits
}

func cutLastLine(text []byte) (rest, last []byte) {
	start := bytes.LastIndexByte(text[:max(len(text)-1, 0)], '\n') + 1
	return text[:start], text[start:]
}

// calledAt returns the word before the innermost bracket that the start of a line leaves open, or "".
func calledAt(head []byte) string {
	words, depth := appendWords(nil, head), 0
	for i := len(words) - 1; i > 0; i-- {
		if depth += words[i].nesting(); depth > 0 {
			return string(words[i-1].text)
		}
	}
	return ""
}
