// Package diff finds what changed between texts, for a reader.
//
// The shortest diff often reads badly, as it will line up on any stray brace or blank line. So a line here weighs 1
// plus its bytes that are not white space, and the diff keeps the heaviest lines that it can. Each later stage is one
// pass over that result. None knows the language: what a line looks like is asked of token.Line, and what its white
// space means of token.Layout.
//
//	Compare   old, new ─► cut ends ─► align ─► slide ─► fold ─► edits ─► Hunks, for a patch
//	                                                              │
//	            ┌─────────────────────────────────────────────────┘  of all files of a change
//	            ▼
//	Explain   moves ─► re-wraps ─► partners ─► marks ─► order ─► meaning ─► lines, for a view
//
// An edit replaces deleted lines of the old text with inserted lines of the new; all other lines are kept. A hunk is
// edits that lie close together, with their context. A changed line's partner is the line that it became, or came
// from. [Renames] pairs whole files, before any of this.
//
// # An example
//
//	     old                                              new
//	 1   @cached                                          @cached
//	 2   def load(path):                                  def find(name):
//	 3       return read(path, encoding="utf-8")              return index[name]
//	 4   def check(config):                               @cached
//	 5       assert config.port > 0                       def load(path):
//	 6       assert config.host                               return read(path, encoding="utf-8")
//	 7   def serve(config, verbose=False):                def serve(config, verbose=False):
//	 8       """Answer requests until interrupted."""         """Answer requests until interrupted."""
//	 9       server = Server(config.port)                     server = Server(config.ports)
//	10       server.timeout = 30                              server.timeout = 60
//	11       server.start()                                   server.start(verbose)
//	12
//	13       server.wait()                                    log("up")
//	14                                                    def check(config):
//	15                                                        assert config.port > 0
//	16                                                        assert config.host
//
// [Compare] takes four steps:
//
//  1. Cut ends (ends.go). The common head and tail are compared as bytes and set aside: here, line 1.
//  2. Align (intern.go, pins.go, align.go). Equal lines get one symbol, and package lcs finds the heaviest common
//     subsequence. Either check or the first two lines of serve can be kept, and the two are heavier. That gives four
//     edits: new 2-4 is inserted, old 4-6 is deleted, 9-11 is replaced, and old 13 gives way to new 13-16.
//  3. Slide (slide.go, placement.go, gitplace.go). New line 4 equals line 1, so the first edit could as well insert lines 1-3. Each
//     place is scored by the lines around its two cuts. The upper one wins, as it parts no decorator from its function.
//  4. Fold (fold.go). Only the blank line 12 is kept between the last two edits, so they become one rewrite: old 9-13
//     gives way to new 9-16.
//
// [CompareForReader] first asks the cascade whether the texts are related at all (screen.go), and at the end aligns
// again where a shifted block matched by chance (shifts.go), and gives a replaced block its last lines (closers.go).
//
// [Explain] takes seven more:
//
//  5. Moves (moves.go, grow.go). "def check(config):" was deleted in one edit and inserted in another. From that seed
//     a block grows over equal and like lines, to old 4-6 and new 14-16. It is large enough, is not boilerplate, and
//     passed the kept lines 7-8, so it is a [Move].
//  6. Re-wraps (rewrap.go). Lines whose words only flowed across other line breaks are set aside. Here there are none.
//  7. Partners (pair.go, reorder.go). The other lines are split into words (words.go), and paired by the weight of the
//     words that they share: in order within each edit, then out of order, then next to other partners. Lines 9, 10
//     and 11 each find their like; the two lines 13 share too little.
//  8. Marks (mark.go, typos.go). The words of partners are aligned, and what differs is a [Span]: the 60 of line 10, the verbose
//     of line 11, and in line 9 only the s of ports, since most of that word stayed.
//  9. Order (order.go). Partners that passed other lines are displaced, and identical lines in place become partners,
//     as the two lines 12 do. A view shows those once.
//  10. Meaning (meaning.go, nesting.go). If the file has a Language, all white space that differs between partners is
//     put to it. Had "assert config.host" lost its indentation in the move, it would be an edit.
//  11. Refining (flow.go, ignored.go). Marks are taken back from words that only went to the next line, and from what
//     the options ignore.
//
// thresholds.go has every tuned number, with its reason, and weights.go those that were fitted.
package diff
