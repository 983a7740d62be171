package fix

import (
	"slices"
	"sort"

	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Names is the twin's words for those of the edits, and what a fix needs for them to exist there.
type Names struct {
	Fault Fault // The gravest.

	match      *match.Match
	twin       *syntax.File
	theirs     syntax.Scope
	carried    []match.Candidate
	dictionary map[syntax.NameKey][]match.TokenPair // Where each name of the old function meets one of the twin's.
	imports    []token.Binding                      // That the fix brings.
}

// A translation is the twin's token for a name or literal of the edit.
type translation struct {
	at     int32
	isSure bool
}

// translate looks up a token of the new text. What the edit itself deletes settles it; else the nearest pair counts.
func (n *Names) translate(c match.Candidate, i int32) (translation, bool) {
	key := c.New.Key(i)
	if former, ok := c.Update.FormerName(c.New.Tokens[i]); ok && !key.IsMember {
		key = c.Old.Key(former)
	}
	if c.New.Tokens[i].Kind < token.String {
		return translation{}, false
	}
	for _, other := range slices.Concat([]match.Candidate{c}, n.carried) {
		isOwnOrWord := other.Edit == c.Edit || c.New.Tokens[i].IsWord() || other.DeletesLines()
		if deleted := c.Old.Occurrences(other.Deleted, key); len(deleted) > 0 && isOwnOrWord {
			return translation{deleted[0] + other.At - other.Deleted.From, true}, true
		}
	}
	pairs := n.dictionary[key]
	if c.New.Tokens[i].Kind == token.Local { // It is not the type in "struct cart *cart".
		isType := func(p match.TokenPair) bool { return c.Old.Tokens[p.Own].Kind == token.Type }
		pairs = slices.DeleteFunc(slices.Clone(pairs), isType)
	}
	if len(pairs) == 0 {
		return translation{}, false
	}
	return n.byNearest(pairs, c.Deleted.From), true
}

func (n *Names) byNearest(pairs []match.TokenPair, near int32) translation {
	next := sort.Search(len(pairs), func(k int) bool { return pairs[k].Own >= near })
	nearest := pairs[max(next-1, 0)]
	own, twin := n.match.Old.Tokens[nearest.Own], n.twin.Tokens[nearest.Twin]
	agreeing := 0
	for _, pair := range pairs {
		if syntax.SameText(n.twin.Tokens[pair.Twin], twin) {
			agreeing++
		}
	}
	isOtherName := own.Kind != token.Local && !syntax.SameText(own, twin)
	if isOtherName && agreeing == 1 && !n.match.Old.NamesFunction(nearest.Own) {
		return translation{nearest.Twin, false}
	}
	isEnclosed := next > 0 && next < len(pairs) && syntax.SameText(n.twin.Tokens[pairs[next].Twin], twin)
	return translation{nearest.Twin, isEnclosed || 3*agreeing > 2*len(pairs)}
}

// spelling returns a token of the new text as the twin would have it.
func (n *Names) spelling(c match.Candidate, i int32) []byte {
	if t, ok := n.translate(c, i); ok {
		return n.twin.Text(t.at)
	}
	return c.New.Text(i)
}

// touchesOtherName reports whether the edit moves, wraps or stands right before a function, field or type that the
// twin has another for, with nothing else to show that the two correspond. That os has a ReadFile does not show that
// it has a ReadAll, nor does one function's result show that another has any.
func (n *Names) touchesOtherName(c match.Candidate) bool {
	if c.AddsLines() || c.DeletesLines() || c.OnlyIndents() {
		return false
	}
	end := c.Deleted.To + 1
	for c.Old.Is(end-1, ".") || c.Old.Is(end, ".") {
		end++
	}
	for i := c.Deleted.From; i < min(end, c.OldLines.To); i++ {
		own := c.Old.Tokens[i]
		isKept := (own.Kind == token.Name || own.Kind == token.Type) && (i >= c.Deleted.To || c.Inserts(own))
		isOther := isKept && c.CanPair(syntax.Range(i, i+1)) && !syntax.SameText(own, n.twin.Tokens[c.InTwin(i)])
		// However often two members correspond, a new package need not have both.
		hasNewPackage := i == c.Deleted.To+1 && c.Inserted.Len() > 0 && c.New.IsImported(c.Inserted.To-1)
		if isOther && (hasNewPackage || len(n.dictionary[c.Old.Key(i)]) < 2) && !c.Old.NamesFunction(i) {
			return true
		}
	}
	return false
}
