// Package review remembers what was read of a branch, and the notes on it.
//
// What was read is like a second index: the base, with the marked hunks made in it. What is left to read is the diff
// from that to the present. So a line cannot pass for read by mistake: whatever the marks are, all by which the
// present differs from them is shown.
//
//	base ──marked hunks──► read ──what is left──► present
//	  │                      │
//	rebase                 carry
//	  ▼                      ▼
//	base′ ─the same hunks─► read′ ─what is left─► present′
//
// A mark holds two blobs of one file: that of the base, and what was read. When the base moves, the hunks between those
// are carried over to the new one (carry.go). One that meets a change of the base is dropped, and so is unread again.
//
// The marks and notes of a branch are one JSON file in a git tree, beside the blobs that it names, under one ref
// (store.go). Git then keeps them from its garbage collection, shares them among work trees, and swaps them atomically.
package review
