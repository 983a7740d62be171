package server

import (
	"strings"
	"testing"
)

func TestIgnoreWritesTheLanguagesOwnComment(t *testing.T) {
	const body = "function settle(account) {\n  total = ledger.opening(account)\n  audit.record(account.id, total, clock.now())\n" +
		"  alerts.send(account.owner, limits.ceiling(account))\n  cache.store(account.id, total, account.grace)\n  metrics.count(account.region, total)\n}\n"
	for _, extension := range []string{".pl", ".R", ".ex", ".jl", ".ps1"} {
		t.Run(extension, func(t *testing.T) {
			t.Parallel()
			e := newProject(t, "a"+extension, body, "b"+extension, body).commit().edit(nil)
			e.open("a" + extension)
			e.sees("a"+extension, "similar 1")
			e.apply(e.action("a"+extension, lines(0, 0), "Ignore this copy"))
			if got := e.texts["a"+extension]; !strings.HasPrefix(got, "# kindred:ignore\nfunction") {
				t.Errorf("the file became\n%s", got)
			}
			e.sees("a" + extension)
		})
	}
}
