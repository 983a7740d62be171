package viewer

import (
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

func TestARepeatOpensToItsPlacesAndUnfolds(t *testing.T) {
	pairs := []change.Pair{edited("a.py", 30, 5, 15), edited("b.py", 30, 7, 25)}
	v := view.Build(pairs, change.Options{Context: 3}, view.Policy{Fold: true})
	r := read(t, Options{}, 100, 40, &Content{Parts: []Part{{View: v}}, TabWidth: 4})
	r.sees("2 files differ").sees("4 of 4 changed lines are 1 repeat").lacks("b_25(").lacks("━━ b.py")
	r.keys("n").isOn("the same edit, 4 times in 2 files").keys("Enter").sees("at b.py:25").sees("b_25(alpha, beta)")
	r.keys("/b.py:25 Enter Z").isOn("b_25(alpha, beta)").sees("b_26(alpha)").lacks("the same edit")
	r.keys("Z g").sees("the same edit")
}
