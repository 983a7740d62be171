package fix

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// theirReceiver returns the hash of the twin's word for what a member of the new text is selected from.
func (n *Names) theirReceiver(c match.Candidate, receiver int32) uint32 {
	if at := receiver + c.At - c.Inserted.From; receiver < c.Inserted.From && at >= 0 && n.twin.Tokens[at].IsWord() {
		return n.twin.Tokens[at].Hash
	}
	return token.Hash(n.spelling(c, receiver))
}

// selects reports whether a member is selected from a receiver anywhere among some tokens.
func selects(f *syntax.File, s code.Span, receiver, member uint32) bool {
	return slices.ContainsFunc(f.Occurrences(s, syntax.NameKey{Hash: member, IsMember: true}), func(i int32) bool {
		from := f.Receiver(i)
		return from >= 0 && f.Tokens[from].Hash == receiver
	})
}

// selectsAlike reports whether the twin's function already selects a member from what the fix would.
func (n *Names) selectsAlike(c match.Candidate, i int32) bool {
	receiver := c.New.Receiver(i)
	return receiver < 0 || selects(n.twin, n.theirs.Span, n.theirReceiver(c, receiver), token.Hash(n.spelling(c, i)))
}

// checkMember has no types to go by. It takes a member to exist where the receiver is evidently of the same type, or
// where the twin's own code has that member.
func (n *Names) checkMember(c match.Candidate, i int32) FaultKind {
	receiver := c.New.Receiver(i)
	if n.selectsAlike(c, i) {
		return NoFault
	}
	own, theirs := c.New.Tokens[receiver], n.theirReceiver(c, receiver)
	member, key := token.Hash(n.spelling(c, i)), c.New.Key(receiver)
	if c.New.IsImported(receiver) && !isVariable(c.New, c.After, key) {
		if own.Hash == theirs || selects(n.twin, n.twin.All(), theirs, member) {
			return NoFault
		}
		return Unknown // The twin uses another package.
	}
	switch {
	case own.Use() == token.Self:
		return n.checkOwnMember(c, i, containerOf(n.twin, n.theirs))
	case own.Kind != token.Local || !isVariable(c.New, c.After, key):
		if own.Hash == theirs {
			return NoFault
		}
	case n.isDeclaredByFix(c, receiver) || n.isTypedAlike(c, receiver, syntax.Free(theirs)):
		return NoFault
	case c.New.Has(syntax.Range(c.After.From, c.New.HeaderOf(c.After).Name), key): // A method's receiver.
		return n.checkReceiverMember(c, i, syntax.Free(theirs))
	}
	if !c.IsInSameFile() && n.twin.Mentions(member) {
		return NoFault
	}
	return Unknown
}

// checkOwnMember is for a member of the method's own object.
func (n *Names) checkOwnMember(c match.Candidate, i int32, theirs code.Span) FaultKind {
	member := c.New.Tokens[i]
	isOwnContainer := c.IsInSameFile() && theirs.From <= c.Inserted.From && c.Inserted.To <= theirs.To
	switch {
	case isOwnContainer || syntax.Contains(n.twin.Slice(theirs), member):
		return NoFault
	case !c.IsInSameFile() && n.twin.Mentions(member.Hash):
		return NoFault
	case syntax.Contains(c.New.Tokens[:c.After.From], member) || syntax.Contains(c.New.Tokens[c.After.To:], member):
		return Missing
	}
	return Unknown // It may be inherited.
}

// checkReceiverMember looks through the methods of the twin's type, where those stand side by side in the file.
func (n *Names) checkReceiverMember(c match.Candidate, i int32, receiver syntax.NameKey) FaultKind {
	theirType, member := typeWords(n.twin, n.theirs, receiver), c.New.Tokens[i].Hash
	for k := range n.twin.Functions {
		function := &n.twin.Functions[k]
		method := syntax.Scope{Span: n.twin.TokensOf(function), Function: function}
		hasMember := function.Name == string(c.New.Text(i)) || selects(n.twin, method.Span, receiver.Hash, member)
		if hasMember && slices.Equal(typeWords(n.twin, method, receiver), theirType) {
			return NoFault
		}
	}
	if !c.IsInSameFile() && n.twin.Mentions(member) {
		return Unknown
	}
	return Missing
}

// isTypedAlike reports whether a variable and the twin's are declared with the same words, which mean the same in both.
func (n *Names) isTypedAlike(c match.Candidate, variable int32, theirs syntax.NameKey) bool {
	words := typeWords(c.New, c.After, c.New.Key(variable))
	if !slices.Equal(words, typeWords(n.twin, n.theirs, theirs)) {
		return false
	}
	hasOwnType := func(word uint32) bool {
		return !c.IsInSameFile() && defines(n.twin, syntax.Free(word)) && defines(c.New, syntax.Free(word))
	}
	if slices.ContainsFunc(words, hasOwnType) {
		return false
	}
	if len(words) == 0 || c.Language().Reach() != token.InFolder || c.IsInSameFolder() {
		return true
	}
	return slices.ContainsFunc(words, func(word uint32) bool { return isImportedKey(c.New, syntax.Free(word)) })
}

// typeWords returns the types, functions and packages that are named where a function first has a variable.
func typeWords(f *syntax.File, s syntax.Scope, key syntax.NameKey) []uint32 {
	found := f.Occurrences(s.Span, key)
	if len(found) == 0 {
		return nil
	}
	first := found[0]
	around := f.LineOf(first)
	if f.Opener(first) == '(' {
		around = f.ItemAround(first)
	}
	isReceiver := first < f.HeaderOf(s).Name && f.Opener(first) == '('
	var words []uint32
	for i := around.From; i < around.To; i++ {
		t := f.Tokens[i]
		// Go's private types look like variables.
		isType := t.Kind != token.Local || f.IsImported(i) || isReceiver && i > first
		if t.IsWord() && f.Openers[i] == f.Openers[first] && isType {
			words = append(words, t.Hash)
		}
	}
	return words
}

func isInContainer(f *syntax.File, s syntax.Scope) bool {
	return s.Function != nil && len(f.Indent(s.From)) > 0
}

// containerOf returns the class or the like that a function stands in: the lines around it that are indented as far.
func containerOf(f *syntax.File, s syntax.Scope) code.Span {
	if !isInContainer(f, s) {
		return f.All()
	}
	width := len(f.Indent(s.From))
	isInside := func(i int32) bool { return !f.StartsLine(i) || f.ContinuesString(i) || len(f.Indent(i)) >= width }
	container := s.Span
	for container.From > 0 && isInside(container.From-1) {
		container.From--
	}
	for container.To < f.All().To && isInside(container.To) {
		container.To++
	}
	return container
}
