package similar

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
)

// This file knows the copies that nobody wants to hear of.

const (
	// Code is a table if more than this share of its symbols are literals.
	tableShare = 0.42
	// Code only repeats itself if under this share of its stretches of varietyLength symbols are new.
	leastVariety  = 0.3
	varietyLength = 4

	// A marker in a comment silences the place that it is in or above.
	marker = "kindred:ignore"
)

// isWorthTelling rules out tables of literals, and runs that only repeat themselves.
func isWorthTelling(symbols []uint32, salt uint32, options *Options) bool {
	text, number := symbolOf(token.Token{Kind: token.String}, salt), symbolOf(token.Token{Kind: token.Number}, salt)
	const sample = 512 // The start of a long run tells enough, and keeps the bit set sparse.
	var seen [128]uint64
	literals, fresh, window := 0, 0, uint32(0)
	for i, symbol := range symbols {
		if symbol == text || symbol == number {
			literals++
		}
		if i < sample {
			window = window<<(32/varietyLength) ^ symbol>>2
			if at := mix(window); seen[at>>25]&(1<<(at&63)) == 0 {
				seen[at>>25] |= 1 << (at & 63)
				fresh++
			}
		}
	}
	isTable := float64(literals) > tableShare*float64(len(symbols))
	return isTable && options.Tables || !isTable && (options.Repeats || float64(fresh) >= leastVariety*float64(min(len(symbols), sample)))
}

// isData reports whether a file is of a format that holds nothing but literals.
func isData(name string) bool {
	return slices.Contains([]string{".json", ".jsonl", ".ndjson", ".csv", ".tsv", ".ipynb"}, strings.ToLower(path.Ext(name)))
}

// licenceReach is how far into a file a licence header may start.
const licenceReach = 1500

// isLicence knows a licence header in a comment form that is not known.
func isLicence(tokens []token.Token, src []byte) bool {
	text := src[tokens[0].Start:tokens[len(tokens)-1].End]
	return tokens[0].Start < licenceReach && (bytes.Contains(text, []byte("Copyright")) || bytes.Count(bytes.ToLower(text), []byte("licen")) > 1)
}

// markedLines returns the lines on which a marker's comment ends. In plain text any marker counts.
func markedLines(tokens []token.Token, src []byte, language *token.Language) []int32 {
	var lines []int32
	for from := 0; ; {
		n := bytes.Index(src[from:], []byte(marker))
		if n < 0 {
			return lines
		}
		at, _ := slices.BinarySearchFunc(tokens, from+n+1, func(t token.Token, offset int) int { return int(t.End) - offset })
		t := tokens[at]
		if t.Kind == token.Comment || language == plainText() {
			lines = append(lines, t.Line+countLines(src[t.Start:t.End]))
		}
		from = max(from+n+len(marker), int(t.End))
	}
}

// silencedUnits returns the units with a marker in them, or in the comments and annotations right above them.
func silencedUnits(units []token.Unit, tokens []token.Token, src []byte, language *token.Language) []token.Unit {
	marked := markedLines(tokens, src, language)
	if marked == nil {
		return nil
	}
	var silenced []token.Unit
	floor := 0
	for _, u := range units {
		top := u.First
		for ; top > floor; top-- {
			above := tokens[top-1]
			if above.Line+countLines(src[above.Start:above.End])+1 < tokens[top].Line || floor > 0 && above.Line == tokens[floor-1].Line {
				break
			}
		}
		if at, _ := slices.BinarySearch(marked, tokens[top].Line); at < len(marked) && marked[at] <= tokens[u.End-1].Line {
			silenced = append(silenced, u)
		}
		if u.Name >= 0 { // Other code above a function may be its decorators.
			floor = u.End
		}
	}
	return silenced
}
