package viewer

import (
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/review"
)

// A Host does what the keys ask beyond reading. The viewer calls it from one goroutine, and asks for the content anew
// after each action, after an editor has run, and whenever its feed sends nil.
type Host interface {
	Content() *Content
	// Do returns what to tell the reader, and how to take the action back if it wrote anything.
	Do(Action) (said string, undo review.Undo, err error)
	// Leave is told where the reader was when the viewer ended.
	Leave(Bookmark)
}

// A Verb says what an action does.
type Verb uint8

// The verbs.
const (
	Mark Verb = iota
	Unmark
	Stage
	Unstage
	AddNote
	Resolve
	Apply
	Dismiss
	SwitchHints
	SwitchRead // Shows what was read too, or hides it again.
	NextCommit
	PreviousCommit
	Refresh // The files may have changed.
)

// An Action is a verb, with what it needs of the rest.
type Action struct {
	Verb      Verb
	Selection *review.Selection
	Note      review.Note
	Shown     []byte // The file that the note's lines count in, if it is known.
	Twin      *report.Twin
}

// A Bookmark is a place that outlasts the viewer.
type Bookmark struct {
	Path string `json:"path"`
	Line int    `json:"line"`
}
