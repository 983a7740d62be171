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

// selectsAlike reports whether the twin's function already selects a member from what the fix would.
func (n *Names) selectsAlike(c match.Candidate, i int32) bool {
	receiver := c.New.Receiver(i)
	member := syntax.NameKey{Hash: token.Hash(n.spelling(c, i)), IsMember: true}
	return receiver < 0 || n.twin.HasWhere(n.theirs.Span, member, func(k int32) bool {
		from := n.twin.Receiver(k)
		return from >= 0 && n.twin.Tokens[from].Hash == n.theirReceiver(c, receiver)
	})
}

// checkMember has no types to go by. It takes a member to exist where the receiver is evidently of the same type, or
// where the twin's own code has that member.
func (n *Names) checkMember(c match.Candidate, i int32) FaultKind {
	if n.selectsAlike(c, i) {
		return NoFault
	}
	receiver := c.New.Receiver(i)
	own, key, theirs := c.New.Tokens[receiver], c.New.Key(receiver), n.theirReceiver(c, receiver)
	uses := n.twin.Names()[syntax.NameKey{Hash: token.Hash(n.spelling(c, i)), IsMember: true}]
	exists := !c.IsInSameFile() && uses != nil
	switch {
	case own.Use() == token.Self:
		class := blockAround(n.twin, n.theirs.From)
		exists = exists || syntax.Contains(n.twin.Slice(class), c.New.Tokens[i])
	case own.Kind != token.Local || !isVariable(c.New, c.After, key): // A package, or a global.
		exists = own.Hash == theirs
	case isNewField(c, i) && len(typeWords(c.New, c.After, key)) == 0: // Nothing says that the twin's type is that one.
		exists = exists || n.isDeclaredByFix(c, receiver)
	default:
		exists = exists || n.isDeclaredByFix(c, receiver) || n.isTypedAlike(c, receiver, syntax.Free(theirs))
	}
	switch {
	case exists:
		return NoFault
	case len(c.New.Names()[c.New.Key(i)]) > 1 && own.Use() == token.Self:
		return Missing
	}
	return Unknown
}

// isNewField reports whether the change has declared a member in the edited file, outside the edited function.
func isNewField(c match.Candidate, member int32) bool {
	bare := syntax.Free(c.New.Tokens[member].Hash)
	return c.New.Names()[bare] != nil && c.Old.Names()[bare] == nil && !c.New.Has(c.After.Span, bare)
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

// passesOtherType reports whether the edit passes a parameter to one more function of its own folder, and the twin's
// parameter has another type.
func passesOtherType(c match.Candidate, names *Names) bool {
	for i := c.Inserted.From; i < c.Inserted.To && c.Language().Reach() == token.InFolder; i++ {
		callee, key := c.New.Callee(i), c.New.Key(i)
		if callee < c.Inserted.From || c.Old.Has(c.Deleted, c.New.Key(callee)) || !defines(c.New, c.New.Key(callee)) {
			continue
		}
		isParameter := c.New.HasWhere(c.New.HeaderOf(c.After).Parameters, key, c.New.IsParameter)
		if isParameter && !names.isTypedAlike(c, i, syntax.Free(token.Hash(names.spelling(c, i)))) {
			return true
		}
	}
	return false
}

// blockAround returns the lines around a token that are indented at least as far, as its class or its function.
func blockAround(f *syntax.File, at int32) code.Span {
	width, block := len(f.Indent(at)), f.LineOf(at)
	isInside := func(i int32) bool { return !f.StartsLine(i) || f.ContinuesString(i) || len(f.Indent(i)) >= width }
	for width > 0 && block.From > 0 && isInside(block.From-1) {
		block.From--
	}
	for width > 0 && block.To < f.All().To && isInside(block.To) {
		block.To++
	}
	return block
}
