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
	dictionary dictionary
	imports    []token.Binding // That the fix brings.
}

// A dictionary gives, for the names of the old function, the pairs in which they meet the twin's.
type dictionary map[syntax.NameKey][]match.TokenPair

func (n *Names) newDictionary() dictionary {
	names := dictionary{}
	for pair := range n.match.Whole.Pairs {
		if n.match.Old.Tokens[pair.Own].IsWord() && n.twin.Tokens[pair.Twin].IsWord() {
			key := n.match.Old.Key(pair.Own)
			names[key] = append(names[key], pair)
		}
	}
	return names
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

// ownParts returns the parts of names that set the edited copy apart, as "left" does where the twin has "top".
func (n *Names) ownParts() map[string]bool {
	parts := map[string]bool{}
	add := func(own, twin []byte, needsCommonPart bool) {
		ours, theirs := syntax.PartsOf(own), syntax.PartsOf(twin)
		if !needsCommonPart || slices.ContainsFunc(ours, isAmong(theirs)) {
			for _, part := range ours {
				parts[part] = true
			}
		}
	}
	for pair := range n.match.Whole.Pairs {
		if own := n.match.Old.Tokens[pair.Own]; own.IsWord() && !syntax.SameText(own, n.twin.Tokens[pair.Twin]) {
			add(n.match.Old.Text(pair.Own), n.twin.Text(pair.Twin), own.Kind == token.Local)
		}
	}
	add([]byte(n.match.Before.Name()), []byte(n.theirs.Name()), true)
	for i := n.theirs.From; i < n.theirs.To && len(parts) > 0; i++ {
		for _, part := range syntax.PartsOf(n.twin.Text(i)) {
			delete(parts, part)
		}
	}
	return parts
}
