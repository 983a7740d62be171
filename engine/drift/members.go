package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// receiver returns the word that a member is selected from: for "a.b(c).d" that is b. It is -1 if there is none.
func (f *file) receiver(member int32) int32 {
	i := member - 2
	for i >= 0 && (f.bracket(i) < 0 || f.is(i, "?") || f.is(i, "!")) {
		if f.bracket(i) < 0 {
			i = f.openers[i]
		}
		i--
	}
	if i < 0 || !f.Tokens[i].IsWord() && f.Tokens[i].Use() != token.Self {
		return -1
	}
	return i
}

// theirReceiver returns the hash of the twin's word for what a member of the new text is selected from.
func (m *match) theirReceiver(c candidate, receiver int32) uint32 {
	if at := receiver + c.at - c.inserted.From; receiver < c.inserted.From && at >= 0 && m.twin.Tokens[at].IsWord() {
		return m.twin.Tokens[at].Hash
	}
	return token.Hash(m.spelling(c, receiver))
}

// selects reports whether a member is selected from a receiver anywhere among some tokens.
func (f *file) selects(s code.Span, receiver, member uint32) bool {
	return slices.ContainsFunc(f.occurrences(s, nameKey{member, true}), func(i int32) bool {
		from := f.receiver(i)
		return from >= 0 && f.Tokens[from].Hash == receiver
	})
}

// selectsAlike reports whether the twin's function already selects a member from what the fix would.
func (m *match) selectsAlike(c candidate, i int32) bool {
	receiver := c.new.receiver(i)
	return receiver < 0 || m.twin.selects(m.theirs.Span, m.theirReceiver(c, receiver), token.Hash(m.spelling(c, i)))
}

// checkMember has no types to go by. It takes a member to exist where the receiver is evidently of the same type, or
// where the twin's own code has that member.
func (m *match) checkMember(c candidate, i int32) faultKind {
	receiver := c.new.receiver(i)
	if m.selectsAlike(c, i) {
		return noFault
	}
	own, theirs := c.new.Tokens[receiver], m.theirReceiver(c, receiver)
	member := token.Hash(m.spelling(c, i))
	if c.new.isImported(receiver) && !c.new.isVariable(c.after, c.new.key(receiver)) {
		if own.Hash == theirs || m.twin.selects(m.twin.All(), theirs, member) {
			return noFault
		}
		return unknown // The twin uses another package.
	}
	switch {
	case own.Use() == token.Self:
		return m.checkOwnMember(c, i, m.twin.containerOf(m.theirs))
	case own.Kind != token.Local || !c.new.isVariable(c.after, c.new.key(receiver)):
		if own.Hash == theirs {
			return noFault
		}
	case m.isDeclaredByFix(c, receiver) || m.isTypedAlike(c, receiver, nameKey{hash: theirs}):
		return noFault
	case c.new.has(span(c.after.From, c.new.headerOf(c.after).name), c.new.key(receiver)): // A method's receiver.
		return m.checkReceiverMember(c, i, nameKey{hash: theirs})
	}
	if m.twin.Path != c.new.Path && m.twin.mentions(member) {
		return noFault
	}
	return unknown
}

// checkOwnMember is for a member of the method's own object.
func (m *match) checkOwnMember(c candidate, i int32, theirs code.Span) faultKind {
	hash := c.new.Tokens[i].Hash
	isOwnContainer := m.twin.Path == c.new.Path && theirs.From <= c.inserted.From && c.inserted.To <= theirs.To
	switch {
	case isOwnContainer || holds(m.twin.Slice(theirs), c.new.Tokens[i]):
		return noFault
	case m.twin.Path != c.new.Path && m.twin.mentions(hash):
		return noFault
	case holds(c.new.Tokens[:c.after.From], c.new.Tokens[i]) || holds(c.new.Tokens[c.after.To:], c.new.Tokens[i]):
		return missing
	}
	return unknown // It may be inherited.
}

// checkReceiverMember looks through the methods of the twin's type, where those stand side by side in the file.
func (m *match) checkReceiverMember(c candidate, i int32, receiver nameKey) faultKind {
	theirType := m.twin.typeWords(m.theirs, receiver)
	for k := range m.twin.Functions {
		function := &m.twin.Functions[k]
		method := scope{m.twin.tokensOf(function), function}
		hasMember := function.Name == string(c.new.Text(i)) || m.twin.selects(method.Span, receiver.hash, c.new.Tokens[i].Hash)
		if hasMember && slices.Equal(m.twin.typeWords(method, receiver), theirType) {
			return noFault
		}
	}
	if m.twin.Path != c.new.Path && m.twin.mentions(c.new.Tokens[i].Hash) {
		return unknown
	}
	return missing
}

// isTypedAlike reports whether a variable and the twin's are declared with the same words, which mean the same in both.
func (m *match) isTypedAlike(c candidate, variable int32, theirs nameKey) bool {
	words := c.new.typeWords(c.after, c.new.key(variable))
	if !slices.Equal(words, m.twin.typeWords(m.theirs, theirs)) {
		return false
	}
	hasOwnType := func(word uint32) bool {
		return m.twin.Path != c.new.Path && m.twin.defines(nameKey{hash: word}) && c.new.defines(nameKey{hash: word})
	}
	if slices.ContainsFunc(words, hasOwnType) {
		return false
	}
	if len(words) == 0 || c.language().Reach() != token.InFolder || folderOf(c.new.Path) == folderOf(m.twin.Path) {
		return true
	}
	return slices.ContainsFunc(words, func(word uint32) bool { return c.new.isImportedKey(nameKey{hash: word}) })
}

// typeWords returns the types, functions and packages that are named where a function first has a variable.
func (f *file) typeWords(s scope, key nameKey) []uint32 {
	found := f.occurrences(s.Span, key)
	if len(found) == 0 {
		return nil
	}
	first := found[0]
	around := f.OnLines(f.Line(first), 1)
	if f.opener(first) == '(' {
		around = f.itemAround(first)
	}
	isReceiver := first < f.headerOf(s).name && f.opener(first) == '('
	var words []uint32
	for i := around.From; i < around.To; i++ {
		t := f.Tokens[i]
		isType := t.Kind != token.Local || f.isImported(i) || isReceiver && i > first // Go's private types look like variables.
		if t.IsWord() && f.openers[i] == f.openers[first] && isType {
			words = append(words, t.Hash)
		}
	}
	return words
}

// itemAround returns the tokens between the commas or brackets on both sides of one.
func (f *file) itemAround(i int32) code.Span {
	opener := f.openers[i]
	isSeparator := func(k int32) bool { return f.is(k, ",") && f.openers[k] == opener }
	item := span(i, i)
	for item.From > opener+1 && !isSeparator(item.From-1) {
		item.From--
	}
	for end := f.closer(opener); item.To < end && !isSeparator(item.To); {
		item.To++
	}
	return item
}

func (f *file) isInContainer(s scope) bool {
	return s.function != nil && len(f.Indent(s.From)) > 0
}

// containerOf returns the class or the like that a function stands in: the lines around it that are indented as far.
func (f *file) containerOf(s scope) code.Span {
	if !f.isInContainer(s) {
		return f.All()
	}
	width := len(f.Indent(s.From))
	isInside := func(i int32) bool { return !f.StartsLine(i) || f.continuesString(i) || len(f.Indent(i)) >= width }
	container := s.Span
	for container.From > 0 && isInside(container.From-1) {
		container.From--
	}
	for container.To < f.All().To && isInside(container.To) {
		container.To++
	}
	return container
}
