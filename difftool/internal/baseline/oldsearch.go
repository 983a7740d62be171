package baseline

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
)

// A query is the entries of version 1 that are looked for in one file.
type query struct {
	sought  map[uint64]bool // Their fingerprints. Any block that has one may be meant, and is kept.
	missing map[uint64]int  // How many of each are still to be found.
	names   map[uint32]bool // By their hash as a token.
	blocks  []oldBlock      // Those found so far.
}

func queryOf(entries []entry) *query {
	q := &query{sought: map[uint64]bool{}, missing: map[uint64]int{}, names: map[uint32]bool{}}
	for _, e := range entries {
		fingerprint, _ := strconv.ParseUint(e.Fingerprint, 16, 64) // One that is malformed fits no code.
		q.sought[fingerprint] = true
		q.missing[fingerprint]++
		q.names[token.Hash(e.Name)] = true
	}
	return q
}

// An oldBlock is lines that have the fingerprint of an entry of version 1.
type oldBlock struct {
	similar.Place
	fingerprint uint64
}

// findOldBlocks looks for some entries in a file, around the places that they may vouch for. Each search costs more
// than the one before, and runs only while an entry is missing.
func findOldBlocks(language *token.Language, src []byte, near []similar.Place, entries []entry) []oldBlock {
	wanted := queryOf(entries)
	var readings []*oldReading
	for _, l := range language.Former() {
		r := &oldReading{query: wanted, src: src, salt: token.Hash(l.Family())}
		r.read(l)
		readings = append(readings, r)
	}
	searches := []func(*oldReading, []similar.Place){
		(*oldReading).searchParagraphs, (*oldReading).searchBounds,
		(*oldReading).searchLines, (*oldReading).searchCallbacks,
	}
	for _, search := range searches {
		for _, r := range readings {
			fitsAnother := len(wanted.blocks) > 0 && !r.fits
			if len(near) > 0 && len(wanted.missing) > 0 && !fitsAnother {
				search(r, near)
				near = slices.DeleteFunc(slices.Clone(near), wanted.hasFound)
			}
		}
	}
	return wanted.blocks
}

// cutsAround returns the starts of the lines near one, and of the first tokens on that.
func (r *oldReading) cutsAround(line int) []int {
	var cuts []int
	for near := line - boundsSlack; near <= line+boundsSlack; near++ {
		cuts = append(cuts, r.firstOn(near))
	}
	for i := r.firstOn(line); i < min(r.firstOn(line+1), r.firstOn(line)+cutsInLine); i++ {
		cuts = append(cuts, i)
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}

// searchBounds tries the code that has nearly the bounds of a place, as a block and as a function.
func (r *oldReading) searchBounds(near []similar.Place) {
	for _, p := range near {
		ends := r.cutsAround(p.Line + p.Count - 1)
		for _, start := range r.cutsAround(p.Line) {
			for _, header := range r.headers(start) {
				for _, end := range ends {
					r.try(start, end, header)
				}
			}
		}
	}
}

func (r *oldReading) searchParagraphs(near []similar.Place) {
	r.searchRuns(r.paragraphs, near)
}

func (r *oldReading) searchLines(near []similar.Place) {
	r.searchRuns(r.lineStarts(), near)
}

// searchCallbacks also cuts within lines, where a function that is an argument may start or end.
func (r *oldReading) searchCallbacks(near []similar.Place) {
	starts := r.lineStarts()
	cuts := slices.Clone(starts)
	isOneOf := func(i int, marks string) bool {
		return r.tokens[i].Kind == token.Punctuation && strings.IndexByte(marks, r.src[r.tokens[i].Start]) >= 0
	}
	for line, end := range starts[1:] {
		for i := starts[line]; i < end; i++ {
			if isOneOf(end-1, "{") && isOneOf(i, "({,") || i == starts[line] && isOneOf(i, "}") {
				cuts = append(cuts, i+1)
			}
		}
	}
	slices.Sort(cuts)
	r.searchRuns(slices.CompactFunc(cuts, func(a, b int) bool { return r.symbolAt[a] == r.symbolAt[b] }), near)
}

// lineStarts ends with the number of tokens.
func (r *oldReading) lineStarts() []int {
	var cuts []int
	for i, t := range r.tokens {
		if i == 0 || t.Line > r.tokens[i-1].Line {
			cuts = append(cuts, i)
		}
	}
	return append(cuts, len(r.tokens))
}

// searchRuns tries the code from one cut to another that touches a place, over the fewest cuts first.
func (r *oldReading) searchRuns(cuts []int, near []similar.Place) {
	nextInPlace := slices.Repeat([]int{len(r.tokens)}, len(r.tokens)+1)
	for _, p := range near {
		for i, end := r.firstOn(p.Line), r.firstOn(p.Line+p.Count); i < end; i++ {
			nextInPlace[i] = i
		}
	}
	for i := len(r.tokens) - 1; i >= 0; i-- {
		nextInPlace[i] = min(nextInPlace[i], nextInPlace[i+1])
	}
	r.steps = 0
	for width := 1; width < len(cuts) && r.steps < searchSteps && len(r.missing) > 0; width++ {
		for i, start := range cuts[:len(cuts)-width] {
			r.steps++
			end := cuts[i+width]
			if nextInPlace[start] < end && (width == 1 || end-start <= longestOldParagraph) {
				r.try(start, end, oldHeader{})
			}
		}
	}
}

// try hashes r.tokens[start:end], with the symbols of a header, if there is one, in place of the first.
func (r *oldReading) try(start, end int, header oldHeader) {
	if end <= max(start, header.end) {
		return
	}
	symbols := r.symbols[r.symbolAt[max(start, header.end)]:r.symbolAt[end]]
	if header.end > 0 {
		symbols = slices.Concat(header.symbols, symbols)
	}
	r.steps += len(symbols)
	fingerprint := oldFingerprint(symbols)
	if r.sought[fingerprint] {
		r.add(int(r.tokens[start].Line), int(r.tokens[end-1].Line), fingerprint)
	}
}

// add keeps one of the overlapping blocks that differ only in punctuation.
func (r *oldReading) add(first, last int, fingerprint uint64) {
	block := oldBlock{similar.Place{Line: first, Count: last - first + 1}, fingerprint}
	holdsIt := func(b oldBlock) bool { return b.fingerprint == block.fingerprint && liesIn(block.Place, b.Place) }
	if slices.ContainsFunc(r.blocks, holdsIt) {
		return
	}
	r.fits = true
	// A block inside another may only look like its entry's code, so that entry is looked for further.
	isInside := false
	for _, other := range r.blocks {
		isInside = isInside || liesIn(block.Place, other.Place)
		if liesIn(other.Place, block.Place) {
			r.missing[other.fingerprint]++
		}
	}
	r.blocks = append(r.blocks, block)
	if isInside {
		return
	}
	r.missing[fingerprint]--
	if r.missing[fingerprint] <= 0 {
		delete(r.missing, fingerprint)
	}
}

func (q *query) hasFound(p similar.Place) bool {
	p.Path = ""
	return slices.ContainsFunc(q.blocks, func(b oldBlock) bool { return liesIn(p, b.Place) })
}
