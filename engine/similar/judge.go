package similar

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// What a token says about where it is, when twins are judged. Unlike for copies, punctuation counts here: the edit
// has to fit token for token.
var tokenWorth = [...]int{
	token.Punctuation: 2, token.Operator: 4, token.Keyword: 4, token.String: 8, token.Number: 4,
	token.Local: 5, token.Name: 10, token.Type: 10, token.Word: 8,
}

const (
	// An insertion or a small edit must fit this many tokens on each side.
	anchorTokens = 2
	// The twin is read this many tokens further than the edit's surroundings go, as it may have more in between.
	twinSlack = 16
)

// A judge decides whether a place in a region is a twin of an edit. It holds buffers.
type judge struct {
	table []int32
	pairs []tokenPair
	names renaming
}

// A tokenPair is a token of the old text and its counterpart in the twin.
type tokenPair struct {
	own, twin int32
}

// A renaming gives, for a name or literal of the edited copy, the twin's token that stands in its place.
type renaming map[nameKey]int32

type nameKey struct {
	hash    uint32
	isLocal bool
}

func keyOf(t token.Token) nameKey {
	return nameKey{t.Hash, t.Kind == token.Local}
}

// worthOfPair returns 0 for tokens that cannot stand for each other.
func worthOfPair(a, b token.Token) int {
	worth := min(tokenWorth[a.Kind], tokenWorth[b.Kind])
	switch {
	case a.Hash == b.Hash:
		return worth
	case a.Kind == token.Local && b.Kind == token.Local:
		return worth - 1
	case a.IsWord() && b.IsWord(), a.Kind == b.Kind && (a.Kind == token.String || a.Kind == token.Number):
		return worth / 2
	}
	return 0
}

func worthOf(tokens []token.Token) int {
	total := 0
	for _, t := range tokens {
		total += tokenWorth[t.Kind]
	}
	return total
}

// A verdict is how well one place resembles an edit's surroundings.
type verdict struct {
	at                        int // The twin's token for the first that the edit removes.
	shared, total             [3]int
	Names, renamed, conflicts int
}

const (
	above = iota
	core
	below
)

func (v *verdict) similarity() float64 {
	return float64(2*(v.shared[above]+v.shared[core]+v.shared[below])) / float64(v.total[above]+v.total[core]+v.total[below])
}

var Debug func(e Place, twin Place, why string, v any)

// appendTwins appends the drifts in a region. The revision is that of the region's file, if the change has one.
func (j *judge) appendTwins(drifts []Drift, e *edit, r *region, revised *revision, threshold float64) []Drift {
	length := int(e.gone.length())
	for at := int(r.within.from); at+length <= int(r.within.to); at++ {
		if !e.fitsAt(r, at) {
			continue
		}
		v := j.weigh(e, r, at)
		why := ""
		switch {
		case v.similarity() < threshold:
			why = "low"
		case e.isRevisedAt(r, at, revised):
			continue
		case !j.hasOldText(e, r, at):
			why = "differed"
		case j.hasNewText(e, r, at):
			why = "has"
		case !j.hasTheNames(e, r):
			why = "names"
		}
		fix, twin := j.fix(e, r, at)
		if Debug != nil && v.similarity() > 0.45 && !e.isRevisedAt(r, at, revised) {
			Debug(e.changed(), twin, why, []any{v.similarity(), v.shared, v.total, v.Names, v.renamed, v.conflicts, e.gone.length(), e.come.length()})
		}
		if why == "" && !r.isSilenced(twin) {
			drifts = append(drifts, Drift{
				Changed: e.changed(), Twin: twin, Similarity: v.similarity(), Fix: fix,
				Before: e.old.src[e.raw.Old.Start:e.raw.Old.End], After: e.new.src[e.raw.New.Start:e.raw.New.End],
			})
		}
	}
	return drifts
}

// anchored returns what the edit removes, with the tokens beside it that a twin must have too: those on its own
// lines, and for an insertion those on any.
func (e *edit) anchored() span {
	bounds := e.goneLine
	if bounds.length() == 0 {
		bounds = e.window
	}
	return span{max(e.gone.from-anchorTokens, bounds.from), min(e.gone.to+anchorTokens, bounds.to)}
}

func (e *edit) fitsAt(r *region, at int) bool {
	anchored := e.anchored()
	from := at - int(e.gone.from-anchored.from)
	if from < 0 || from+int(anchored.length()) > len(r.tokens) {
		return false
	}
	for k, own := range e.old.slice(anchored) {
		if worthOfPair(own, r.tokens[from+k]) == 0 {
			return false
		}
	}
	return e.goneLine.length() > 0 || r.startsLine(at)
}

func (e *edit) isRevisedAt(r *region, at int, revised *revision) bool {
	anchored := e.anchored()
	from := at - int(e.gone.from-anchored.from)
	return revised != nil && revised.touches(r.line(from), r.line(from+int(anchored.length())-1))
}

// weigh aligns the surroundings outwards from the edit, and learns the twin's names from that.
func (j *judge) weigh(e *edit, r *region, at int) verdict {
	v, length := verdict{at: at}, int(e.gone.length())
	j.pairs = j.pairs[:0]
	for k := range int32(length) {
		j.pairs = append(j.pairs, tokenPair{e.gone.from + k, int32(at) + k})
	}
	v.total[core] = worthOf(e.old.slice(e.gone)) + worthOf(r.tokens[at:at+length])
	v.total[above] = j.align(e.old.tokens, r.tokens, int(e.gone.from)-1, at-1, int(e.gone.from-e.window.from), -1)
	v.total[below] = j.align(e.old.tokens, r.tokens, int(e.gone.to), at+length, int(e.window.to-e.gone.to), 1)

	if j.names == nil {
		j.names = renaming{}
	}
	clear(j.names)
	seen := map[uint32]int{}
	for _, pair := range j.pairs {
		own, twin := e.old.tokens[pair.own], r.tokens[pair.twin]
		part, worth := core, worthOfPair(own, twin)
		if pair.own < e.gone.from {
			part = above
		} else if pair.own >= e.gone.to {
			part = below
		}
		if own.IsWord() || part == core && own.Kind >= token.String {
			known, ok := j.names[keyOf(own)]
			switch {
			case !ok:
				j.names[keyOf(own)] = pair.twin
				if own.Hash != twin.Hash && own.Kind != token.Local {
					v.renamed++
				}
			case r.tokens[known].Hash != twin.Hash && own.Hash != twin.Hash: // One name cannot have become two.
				worth = 0
				v.conflicts++
			case r.tokens[known].Hash == twin.Hash: // A renaming that holds is as good as the same name.
				worth = min(tokenWorth[own.Kind], tokenWorth[twin.Kind])
			}
		}
		if own.Hash == twin.Hash && (own.IsWord() || own.Kind == token.String) {
			if seen[own.Hash]++; seen[own.Hash] == 1 {
				v.Names++
			}
		}
		v.shared[part] += worth
	}
	return v
}

// align pairs count tokens of own, from i in one direction, with as many of the twin's from k as suits them best.
// It adds the pairs to j.pairs, the nearest first, and returns the worth of the tokens of both.
func (j *judge) align(own, twin []token.Token, i, k, count, direction int) (total int) {
	room := len(twin) - k
	if direction < 0 {
		room = k + 1
	}
	room = min(room, count+twinSlack)
	width := room + 1
	j.table = append(j.table[:0], make([]int32, (count+1)*width)...)
	ownWorth := 0
	for x := range count {
		a, row, next := own[i+x*direction], j.table[x*width:], j.table[(x+1)*width:]
		ownWorth += tokenWorth[a.Kind]
		for y := range room {
			next[y+1] = max(next[y], row[y+1], row[y]+int32(worthOfPair(a, twin[k+y*direction])))
		}
	}
	last := j.table[count*width:]
	taken, twinWorth := 0, 0
	total = ownWorth
	for y := 1; y <= room; y++ {
		twinWorth += tokenWorth[twin[k+(y-1)*direction].Kind]
		if int(last[y])*total > int(last[taken])*(ownWorth+twinWorth) {
			taken, total = y, ownWorth+twinWorth
		}
	}
	first := len(j.pairs)
	for x, y := count, taken; x > 0 && y > 0; {
		switch score := j.table[x*width+y]; score {
		case j.table[(x-1)*width+y]:
			x--
		case j.table[x*width+y-1]:
			y--
		default:
			x, y = x-1, y-1
			j.pairs = append(j.pairs, tokenPair{int32(i + x*direction), int32(k + y*direction)})
		}
	}
	slices.Reverse(j.pairs[first:])
	return total
}

// hasOldText reports whether the twin has what the edit removes. A name may differ if it is a local one, or if the
// surroundings show that it was renamed; otherwise the copies differed here already.
func (j *judge) hasOldText(e *edit, r *region, at int) bool {
	length := int(e.gone.length())
	for k, own := range e.old.slice(e.gone) {
		twin := r.tokens[at+k]
		if (own.IsWord() || own.Kind >= token.String) && r.tokens[j.names[keyOf(own)]].Hash != twin.Hash {
			return false
		}
		if own.Hash == twin.Hash || holds(e.new.slice(e.come), own) {
			continue
		}
		if own.Kind == token.Local && twin.Kind == token.Local && length > anchorTokens {
			continue
		}
		if !own.IsWord() || !slices.ContainsFunc(j.pairs[length:], func(p tokenPair) bool {
			return e.old.tokens[p.own].Hash == own.Hash && r.tokens[p.twin].Hash == twin.Hash
		}) {
			return false
		}
	}
	return true
}

// translated returns a token of the new text as the twin would have it.
func (j *judge) translated(t token.Token, r *region) token.Token {
	if known, ok := j.names[keyOf(t)]; ok {
		return r.tokens[known]
	}
	return t
}

// hasNewText reports whether the twin has, nearby, what the edit adds: every word of it that is new to the edit's own
// surroundings, or else the very tokens.
func (j *judge) hasNewText(e *edit, r *region, at int) bool {
	nearby := r.tokens[max(at-int(e.gone.from-e.window.from)-twinSlack, 0):min(at+int(e.window.to-e.gone.from)+twinSlack, len(r.tokens))]
	around := e.old.tokens[max(e.window.from-twinSlack, 0):min(int(e.window.to)+twinSlack, len(e.old.tokens))]
	var wanted []token.Token
	news, had := 0, 0
	for _, t := range e.new.slice(e.come) {
		if wanted = append(wanted, j.translated(t, r)); t.IsWord() && !holds(around, t) {
			if news++; holds(nearby, t) {
				had++
			}
		}
	}
	if slices.EqualFunc(wanted, r.tokens[at:at+int(e.gone.length())], sameText) {
		return true
	}
	return news > 0 && had == news || len(wanted) > anchorTokens && occurrences(nearby, wanted) > occurrences(around, e.new.slice(e.come))
}

func sameText(a, b token.Token) bool {
	return a.Hash == b.Hash
}

func occurrences(tokens, wanted []token.Token) int {
	count := 0
	for i := 0; i+len(wanted) <= len(tokens); i++ {
		if slices.EqualFunc(tokens[i:i+len(wanted)], wanted, sameText) {
			count++
		}
	}
	return count
}

// hasTheNames reports whether the twin has each variable that the edit takes from its surroundings.
func (j *judge) hasTheNames(e *edit, r *region) bool {
	earlier := e.new.tokens[max(e.comeLine.from-regionMargin, 0):e.comeLine.from]
	for _, t := range e.new.slice(e.come) {
		if _, known := j.names[keyOf(t)]; t.Kind == token.Local && !known && holds(earlier, t) && !holds(r.tokens, t) {
			return false
		}
	}
	return true
}
