package token

import (
	"bytes"
	"slices"
)

// A Use is what a word does to the code around it, in whichever language has that word.
type Use uint8

// The uses of a word.
const (
	_        Use = iota
	Returns      // It leaves the function with a value.
	Waits        // It needs, or makes, an asynchronous function.
	Jumps        // It needs a loop or a switch around it.
	Repeats      // It begins a loop or a switch.
	Declares     // The name after it is new.
	Self         // It stands for the object of a method.
)

var keywordsByUse = [...][]uint32{
	Returns:  hashes("return yield"),
	Waits:    hashes("await async suspend"),
	Jumps:    hashes("break continue next"),
	Repeats:  hashes("for foreach while until loop do switch select"),
	Declares: hashes("let var val const mut my local auto as lambda def fn func function class type"),
}

var selfWords = hashes("self this cls Self super")

// Use returns 0 for most tokens.
func (t Token) Use() Use {
	if slices.Contains(selfWords, t.Hash) {
		return Self
	}
	if t.Kind != Keyword {
		return 0
	}
	for use, words := range keywordsByUse {
		if slices.Contains(words, t.Hash) {
			return Use(use)
		}
	}
	return 0
}

var assertionPrefixes = bytes.Fields([]byte("assert expect require should verify must xctassert test_cmp check_ cl_assert fatal errorf"))

// Asserts guesses whether a word of a test begins one of its checks.
func (t Token) Asserts(src []byte) bool {
	word := bytes.ToLower(src[t.Start:t.End])
	return slices.ContainsFunc(assertionPrefixes, func(prefix []byte) bool { return bytes.HasPrefix(word, prefix) })
}

// A Reach is how far a name that a file defines can be used without importing it.
type Reach uint8

// The reaches of a name.
const (
	Anywhere Reach = iota // Or as far as imports that list no names take it.
	InFolder
	InFile
)

// Reach returns how far the language's names reach.
func (l *Language) Reach() Reach {
	return l.reach
}

// IsBuiltIn reports whether every file has a name. It is known for the languages whose names reach a folder.
func (l *Language) IsBuiltIn(name string) bool {
	return listed(l.builtIns, name) || listed(l.types, name)
}

// RejectsUnused reports whether a variable or an import that is not used is an error.
func (l *Language) RejectsUnused() bool {
	return l.rejectsUnused
}

// HasOptionalTypes reports whether a program runs the same with and without its type annotations.
func (l *Language) HasOptionalTypes() bool {
	return l.optionalTypes
}
