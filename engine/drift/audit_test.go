package drift

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// randomFunction returns lines that are like no other function's.
func randomFunction(random *rand.Rand, name string) []string {
	lines := []string{"func " + name + "(in *Input) {\n"}
	for range 10 {
		line := fmt.Sprintf("\tcall%d(in", random.IntN(1e6))
		for range 1 + random.IntN(3) {
			line += fmt.Sprintf(" %c in.field%d", "+-*/&|^%<>"[random.IntN(10)], random.IntN(1e6))
		}
		lines = append(lines, line+")\n")
	}
	return append(lines, "}\n")
}

// An audit of many changes warns of what a Tracker does for each alone, with all files searched.
func TestAuditAgreesWithATrackerForEachChange(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	options := Options{Threshold: 0.65, MaxTwins: 4}
	audit, files := NewAudit(options), map[string][]byte{}
	var changes []Change
	for number := range 3 * 60 { // More than the queries that are followed in any case.
		old := randomFunction(random, "first")
		edit := PastEdit{Change: number, Line: 1 + random.IntN(10)}
		var wrote []string
		if number%3 > 0 {
			wrote = []string{strings.Replace(old[edit.Line], ")", "+1)", 1)}
			edit.Count = 1
		}
		end := edit.Line + 1
		if number%3 == 2 {
			wrote, end = []string{"\tcheck(in)\n"}, edit.Line
		}
		edit.Old = []byte(strings.Join(old[edit.Line:end], ""))
		before, after := strings.Join(old, ""), strings.Join(slices.Concat(old[:edit.Line], wrote, old[end:]), "")
		path := fmt.Sprintf("edited%d.go", number)
		files[path] = []byte(after)
		files[fmt.Sprintf("twin%d.go", number)] = []byte(strings.Replace(before, "first", "second", 1))
		changes = append(changes, Change{Path: path, Old: []byte(before), New: files[path]})
		audit.Add(path, files[path], []PastEdit{edit})
	}
	for path, src := range files {
		audit.Visit(path, src)
	}
	isHint := func(f Finding) bool { return f.Level == Hint }
	found := make([][]Finding, len(changes))
	audit.Findings(true, func(change, _ int, findings []Finding) { found[change] = slices.DeleteFunc(findings, isHint) })
	total := 0
	for number, change := range changes {
		tracker := NewTracker(options)
		tracker.Begin([]Change{change})
		for path, src := range files {
			tracker.Visit(path, src)
		}
		want := slices.DeleteFunc(tracker.Findings(), isHint)
		total += len(want)
		if fmt.Sprint(found[number]) != fmt.Sprint(want) {
			t.Fatalf("change %d gives\n%+v\nand not\n%+v", number, found[number], want)
		}
	}
	if total < len(changes)/2 {
		t.Errorf("only %d changes had a finding", total)
	}
}

func TestAuditKeepsTheTwinsOfASweep(t *testing.T) {
	const places = 40
	random, audit := rand.New(rand.NewPCG(5, 6)), NewAudit(Options{Threshold: 0.65, MaxTwins: 4})
	files := map[string]string{}
	for number := range places {
		lines := randomFunction(random, "first")
		files[fmt.Sprintf("twin%d.go", number)] = strings.Replace(strings.Join(lines, ""), "first", "second", 1)
		edit := PastEdit{Line: 5, Count: 1, Old: []byte(lines[5])}
		lines[5] = strings.Replace(lines[5], ")", "+1)", 1)
		path := fmt.Sprintf("edited%d.go", number)
		files[path] = strings.Join(lines, "")
		audit.Add(path, []byte(files[path]), []PastEdit{edit})
	}
	for path, text := range files {
		audit.Visit(path, []byte(text))
	}
	found := 0
	audit.Findings(true, func(_, _ int, findings []Finding) { found += len(findings) })
	if found < places*3/4 {
		t.Errorf("%d of %d twins were found", found, places)
	}
}
