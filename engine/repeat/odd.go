package repeat

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
)

// A trait is something about a place that its rule does not say: the line above it, or the key that it is under.
type trait struct {
	kind traitKind
	text string
}

type traitKind uint8

const (
	hasOtherRule traitKind = iota
	underKey
	belowLine
	aboveLine
)

// unfoldOdd shows the few places of a repeat that lack what nearly all the others share. The rule fits them, and yet
// they may be slips: a line that got one half of an edit, a check that landed after the return, the wrong section.
func unfoldOdd(files []*diff.File, repeats []*Repeat) {
	rulesAt := countRules(repeats)
	for _, r := range repeats {
		traits, counts := make([][]trait, len(r.Places)), map[trait]int{}
		for i, p := range r.Places {
			traits[i] = traitsOf(files[p.File], p, rulesAt)
			for _, t := range traits[i] {
				counts[t]++
			}
		}
		isUsual := func(t trait) bool { return counts[t] >= outvoting*(len(r.Places)-counts[t]) }
		hasUsual := func(own []trait) bool { return slices.ContainsFunc(own, isUsual) }
		if !slices.ContainsFunc(traits, hasUsual) {
			continue
		}
		var kept []Place
		for i, p := range r.Places {
			if hasUsual(traits[i]) || !rulesAt.isSole(p) {
				kept = append(kept, p)
			}
		}
		r.Places = kept
	}
}

func traitsOf(file *diff.File, p Place, rulesAt ruleCounts) (traits []trait) {
	if p.New.Count == 0 || file.Language == nil {
		return nil
	}
	if p.Old.Count == 1 && p.New.Count == 1 && !rulesAt.isSole(p) {
		return []trait{{kind: hasOtherRule}}
	}
	above, own, below := file.New[:p.New.Start], textOf(file.New, p.New), file.New[p.New.End:]
	indent := len(indentOf(own))
	// The place of a header or an import means little. Those of Go are indented, and are strings.
	isStatement := indent > 0 && p.Old.Count == 0 && bytes.ContainsAny(own, "(=")
	switch content := file.Language.Content(); {
	case content == token.Code && isStatement:
		next, _, _ := bytes.Cut(below, []byte("\n"))
		_, previous := cutLastLine(above)
		return []trait{{belowLine, string(bytes.TrimSpace(previous))}, {aboveLine, string(bytes.TrimSpace(next))}}
	case content != token.Code && content != token.Prose && indent > 0:
		return []trait{{underKey, string(headerAbove(above, indent))}}
	}
	return nil
}

func cutLastLine(lines []byte) (rest, last []byte) {
	start := bytes.LastIndexByte(lines[:max(len(lines)-1, 0)], '\n') + 1
	return lines[:start], lines[start:]
}

// headerAbove returns the last of some lines that is indented less than so far, if that is near.
func headerAbove(lines []byte, indent int) []byte {
	for range mostLinesToHeader {
		var line []byte
		lines, line = cutLastLine(lines)
		if content := bytes.TrimSpace(line); len(content) > 0 && len(indentOf(line)) < indent {
			return content
		}
	}
	return nil
}
