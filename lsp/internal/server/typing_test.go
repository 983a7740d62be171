package server

import (
	"sync"
	"testing"
)

// A clock ends each pause in typing at once, unless it has been stopped.
type clock struct {
	mu      sync.Mutex
	stopped bool
	waiting []func()
}

func (c *clock) afterPause(do func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.stopped {
		c.waiting = append(c.waiting, do)
	} else {
		go do()
	}
}

func (c *clock) stop() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.stopped = true
}

// elapse ends the pauses after all keystrokes but the last few.
func (e *editor) elapse(but int) {
	e.call("kindred/stats", nil, nil) // The server has then handled them all.
	e.clock.mu.Lock()
	due := e.clock.waiting[:len(e.clock.waiting)-but]
	e.clock.waiting = e.clock.waiting[len(due):]
	e.clock.mu.Unlock()
	for _, do := range due {
		do()
	}
}

// seesWhileTyping is sees for a server that cannot become idle.
func (e *editor) seesWhileTyping(name string, prefixes ...string) {
	e.t.Helper()
	e.await(func() string { return e.shown(name) }, func(got string) bool { return beginWith(got, prefixes) })
}

func TestDriftWaitsForAPauseAndSimilarDoesNot(t *testing.T) {
	e := twinProject(t).commit().edit(nil)
	e.clock.stop()
	e.open("a.go")
	e.open("sub/b.go")
	e.sees("a.go", "similar 3")
	e.replace("a.go", before, after)
	e.replace("a.go", "package shop\n", "package shop\n\n")
	e.elapse(1)
	e.action("a.go", lines(12, 12), "Make the same change") // So the finding is there to be had.
	e.seesWhileTyping("a.go", "similar 4")
	var stats statsResult
	if e.call("kindred/stats", nil, &stats); stats.Idle {
		t.Error("the server is idle before the pause")
	}
	e.elapse(0)
	e.sees("a.go", "similar 4", "drift 13")

	e.replace("a.go", "package shop\n", "package shop\n\n")
	e.seesWhileTyping("a.go", "similar 5", "drift 14")
	e.seesWhileTyping("sub/b.go", "similar 3", "drift 12: An edit may have missed this twin: loadOrders at a.go:14")
	e.replace("sub/b.go", "input.Text()", "strings.TrimSpace(input.Text())")
	e.seesWhileTyping("a.go", "similar 5")
}

func TestSavingEndsTheWait(t *testing.T) {
	e := twinProject(t).commit().edit(nil)
	e.clock.stop()
	e.open("a.go")
	e.replace("a.go", "< 3", "< 3 ||")
	e.save("a.go")
	e.sees("a.go", "similar 3", "drift 13")
}

func TestAHalfWrittenFunctionKeepsTheFindingsThatItHad(t *testing.T) {
	e := twinProject(t).commit().edit(nil)
	e.open("a.go")
	for _, half := range []string{"< 3 ||", "< 3 || fields[", "< 3 || fields[0] ==", `< 3 || fields[0] == "`} {
		e.replace("a.go", "< 3", half)
		e.sees("a.go", "similar 3")
		if got := e.actions("a.go", lines(12, 12), object{"only": []string{"quickfix"}}); len(got) > 0 {
			t.Errorf("%q has the actions %+v", half, got)
		}
		e.replace("a.go", half, "< 3")
	}
	typed := `< 3 || fields[0] == ""`
	e.replace("a.go", "< 3", typed)
	for _, key := range ` || skips(fields[1], "#")` { // With a pause after each.
		e.replace("a.go", typed, typed+string(key))
		typed += string(key)
		e.sees("a.go", "similar 3", "drift 13")
	}
}

func TestAHalfWrittenFunctionLeavesOtherWarningsAlone(t *testing.T) {
	e := twinProject(t).commit().edit(nil)
	const draft = "\nfunc draft() {\n\tprint(1 +\n}\n"
	e.open("a.go")
	e.change("a.go", lines(19, 19), draft)
	e.replace("a.go", before, after)
	e.sees("a.go", "similar 3", "drift 12")
	e.change("a.go", lines(1, 1), draft)
	e.sees("a.go", "similar 7", "drift 16")
}
