package audit

import (
	"path"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/text"
)

var (
	fixWords = text.Pattern(`(?i)\b(fix(es|ed|ing)?\b|bug|crash|panic|leak|rac[ey]|deadlock|hang|` +
		`overflow|underflow|corrupt|wrong|incorrect|invalid|illegal|regress|` +
		`prevent|avoid|guard|handle\b|missing|correct|should not|null\b|nil\b|cve-|secur)`)
	speaksOfOther = text.Pattern(`(?i)\b(refactor|clean|renam|simplif|tidy|style|lint|clippy|` +
		`format(ting)?\b|chore|wip\b|` +
		`ci\b|feat\b|introduc|port\b|bump|upgrade|deprecat|moderniz|migrat)`)
	word = text.Pattern(`[A-Z]+[a-z]*|[a-z]+|[0-9]+`)
)

// speaksOfFix does not hold for a subject that also speaks of tidying, or of something new.
func speaksOfFix(subject string) bool {
	return fixWords().MatchString(subject) && !speaksOfOther().MatchString(subject)
}

// wordsOf returns the parts of all names, and the numbers, in lower case.
func wordsOf(names string) []string {
	words := word().FindAllString(names, -1)
	for i := range words {
		words[i] = strings.ToLower(words[i])
	}
	return words
}

// namesOnlyEditedCopy reports whether a subject has the very word that tells two namesakes apart, as "kqueue" does
// for ae_kqueue.c and ae_epoll.c. The fix is then often about what differs.
func namesOnlyEditedCopy(subject string, e drift.Edit) bool {
	own, theirs := wordsOf(e.Changed.Name), wordsOf(e.Twin.Name)
	if slices.Equal(own, theirs) && path.Dir(e.Changed.Path) == path.Dir(e.Twin.Path) {
		own, theirs = wordsOf(path.Base(e.Changed.Path)), wordsOf(path.Base(e.Twin.Path))
	}
	said := wordsOf(subject)
	return slices.ContainsFunc(own, func(word string) bool {
		return len(word) >= leastNameLetters && slices.Contains(said, word) && !slices.Contains(theirs, word)
	})
}
