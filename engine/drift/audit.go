package drift

import (
	"github.com/kindred-diff/kindred/engine/internal/audit"
	"github.com/kindred-diff/kindred/engine/internal/level"
	"github.com/kindred-diff/kindred/engine/internal/match"
)

// An Audit finds the drift of many past changes in today's files, with one pass over those. First Add each file that
// the changes edited, then Visit every file, then ask for the Findings. Calls of Add may run at the same time as each
// other, and so may visits.
//
// A change is judged as if it had just been made: from today's files with its edits undone, to today's files. That is
// done only for the files in which an index of rare tokens shows a twin to be likely, so a faint one may be missed.
type Audit struct {
	history *audit.History
}

// A PastEdit says that a change wrote Count lines of today's file, from line number Line, in place of the lines in Old.
type PastEdit struct {
	Change      int // Its number, from 0.
	Line, Count int
	Old         []byte
	// Rewritten says that the edit does not stand as it was made. The lines are then about where it was.
	Rewritten bool
}

// NewAudit returns an Audit that knows no change yet.
func NewAudit(options Options) *Audit {
	return &Audit{audit.New(match.Options(options))}
}

// Add tells of today's UTF-8 text of a file, which it keeps, and of its past edits. One change's must not overlap.
func (a *Audit) Add(path string, src []byte, edits []PastEdit) {
	past := make([]audit.PastEdit, len(edits))
	for i, e := range edits {
		past[i] = audit.PastEdit(e)
	}
	a.history.Add(path, src, past)
}

// Wants reports whether a file with this path could hold a twin.
func (a *Audit) Wants(path string) bool {
	return a.history.Wants(path)
}

// Visit searches a file of UTF-8 text. It may keep src.
func (a *Audit) Visit(path string, src []byte) {
	a.history.Visit(path, src)
}

// Findings calls found, from several goroutines, with the warnings and hints of each change that may have any, and
// with the number of such changes. Hints have neither Fixes nor WhyNoFix unless those are asked for.
func (a *Audit) Findings(fixHints bool, found func(change, of int, findings []Finding)) {
	a.history.Judge(fixHints, func(change, of int, all []level.Verdict) { found(change, of, findingsOf(all)) })
}

// Dismissals returns, after Findings, the rules that applied.
func (a *Audit) Dismissals() []Dismissal {
	return dismissalsOf(nil, a.history.Dismissed)
}
