package similar

import (
	"fmt"
	"strings"
)

const priced = "(xs):\n    total = sum(x.price for x in xs)\n    log.info('sum %d', total)\n    return round(total * RATE, 2)\n"

func ExampleTracker() {
	twin := []byte("def b" + strings.ReplaceAll(priced, "total", "amount"))
	tracker := NewTracker(DriftOptions{Threshold: 0.65, MaxTwins: 4})
	tracker.Begin([]Change{{Path: "a.py", Old: []byte("def a" + priced), New: []byte("def a" + strings.Replace(priced, "2)", "4)", 1))}})
	fmt.Println(tracker.Idle(), tracker.Wants("b.py"), tracker.Wants("b.go"))
	tracker.Visit("b.py", twin)
	tracker.VisitSummary(Summarize("c.py", twin), func() []byte { return twin })
	for _, drift := range tracker.Drifts() {
		fmt.Printf("%s:%d%s", drift.Twin.Path, drift.Twin.Line+1, drift.Fix.Text)
	}
	fmt.Println(tracker.Stats().Accepted)
	// Output:
	// false true false
	// b.py:4    return round(amount * RATE, 4)
	// c.py:4    return round(amount * RATE, 4)
	// 2
}

func ExampleQuery() {
	file := []byte("import log\n\ndef b" + priced)
	query, _ := NewQuery("snippet.py", []byte("def b"+priced), 0.65)
	fmt.Println(query.Wants("b.py"), query.MayMatch(Summarize("b.py", file)))
	for _, match := range query.Search("b.py", file) {
		fmt.Println(match.Line+1, match.Count, match.Similarity)
	}
	// Output:
	// true true
	// 3 4 1
}
