// Package dismissal names the findings of drift, and keeps the list of those that a team has chosen not to hear of.
package dismissal

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/text"
)

// idLength makes two equal ids among a million findings less likely than one in a million.
const idLength = 16

// ID names a finding whose paths count from the top of the repository. Users store it, so it must stay as it is.
func ID(f drift.Finding) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%016x\x00%s\x00%s", f.Fingerprint, f.Changed.Path, f.Twin.Path))
	return hex.EncodeToString(sum[:])[:idLength]
}

func isID(word string) bool {
	return len(word) == idLength && strings.Trim(word, "0123456789abcdef") == ""
}

// A List is the dismissed findings. The zero value has none.
type List struct {
	head, tail []string            // The comments above the version, and those below the last entry.
	entries    map[string][]string // By id: its comments, and then its own line.
}

// Has reports whether the finding with an id is dismissed.
func (l List) Has(id string) bool {
	return l.entries[id] != nil
}

// Sift parts findings, whose paths count from the top of the repository, and keeps their order.
func (l List) Sift(findings []drift.Finding) (kept, dismissed []drift.Finding) {
	for _, f := range findings {
		if l.Has(ID(f)) {
			dismissed = append(dismissed, f)
		} else {
			kept = append(kept, f)
		}
	}
	return kept, dismissed
}

// Describe tells a reader which finding is meant, on one line. It has no line numbers, which would soon be wrong.
func Describe(f drift.Finding) string {
	name := func(p drift.Place) string {
		if p.Name == "" {
			return p.Path
		}
		return p.Path + " (" + p.Name + ")"
	}
	return text.Visible(name(f.Changed) + " -> " + name(f.Twin))
}
