package lang

import (
	"bytes"
	"strings"
)

// These are the hashes of the words that do one thing, in whichever language has them.
var (
	Deciding = hashes("if elif elsif unless guard for foreach while until loop switch " +
		"case match when catch except rescue")
	Overriding = hashes("override Override")
	Returning  = hashes("return yield")
	Waiting    = hashes("await async suspend")
	Jumping    = hashes("break continue next")
	Repeating  = hashes("for foreach while until loop do switch select")
	Declaring  = hashes("let var val const mut my local auto as lambda def fn func function class type")
	Self       = hashes("self this cls Self super")
)

// AssertionPrefixes begin, in lower case, the names of the checks in a test.
var AssertionPrefixes = bytes.Fields([]byte(
	"assert expect require should verify must xctassert test_cmp check_ cl_assert fatal errorf"))

func hashes(words string) []uint32 {
	var all []uint32
	for word := range strings.FieldsSeq(words) {
		all = append(all, Hash(word))
	}
	return all
}
