package similar

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// The tests in this file rule out places that resemble an edit's surroundings, and yet need no warning.
// Each follows a call of judge.weigh for that place.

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
	if changed := e.changed(); r.path == changed.Path { // The edit itself may be that near.
		nearby = slices.DeleteFunc(slices.Clone(nearby), func(t token.Token) bool { return int(t.Line) >= changed.Line && int(t.Line) < changed.end() })
	}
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
func (j *judge) hasTheNames(e *edit, r *region, at int) bool {
	earlier, nearby := e.old.tokens[max(e.goneLine.from-regionMargin, 0):e.goneLine.from], r.tokens[max(at-2*regionMargin, int(r.within.from)-regionMargin, 0):min(at+regionMargin, len(r.tokens))]
	for _, t := range e.new.slice(e.come) {
		if _, known := j.names[keyOf(t)]; t.Kind == token.Local && !known && holds(earlier, t) && !holds(nearby, t) {
			return false
		}
	}
	return true
}

// isItself reports whether the twin's surroundings are, to a good part, the very lines that surround the edit.
func (j *judge) isItself(e *edit, r *region) bool {
	if r.path != e.new.path {
		return false
	}
	same := 0
	for _, pair := range j.pairs {
		if e.lineNow(e.old.line(int(pair.own))) == r.line(int(pair.twin)) {
			same++
		}
	}
	return 8*same > len(j.pairs)
}

// besideMargin is about a token's worth: what an alignment can gain by chance.
const besideMargin = 8

// isBeside reports whether the place is only next to the edit's counterpart: the same tokens then align better when
// they are not made to pass through it. That holds also where the counterpart has been mended.
func (j *judge) isBeside(e *edit, r *region) bool {
	var forced int32
	reached := j.reached()
	for _, pair := range j.pairs {
		forced += worthOfPair(&e.old.tokens[pair.own], &r.tokens[pair.twin])
	}
	if reached.length() <= 0 {
		return true
	}
	// Where the function or file ends on one side, the counterpart may lie past what was reached.
	twin := r.tokens[max(reached.from-twinSlack/2, 0):min(int(reached.to)+twinSlack/2, len(r.tokens))]
	j.table = append(j.table[:0], make([]int32, len(twin))...)
	var best int32
	for _, own := range e.old.slice(e.window) {
		var diagonal int32
		best = 0
		for y, above := range j.table {
			best = max(best, above, diagonal+worthOfPair(&own, &twin[y]))
			diagonal, j.table[y] = above, best
		}
	}
	unmatched := int32(worthOf(e.old.slice(e.window))) - best // The more differs, the more there is for chance to match.
	return best > forced+besideMargin+unmatched/4
}
