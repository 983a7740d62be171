package drift

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var driftOptions = Options{Threshold: 0.65, MaxTwins: 4}

type tree map[string]string

func readCases(t testing.TB) (shared tree, cases map[string]string) {
	archive, err := txtar.ParseFile("../../testdata/drift/cases.txtar")
	if err != nil {
		t.Fatal(err)
	}
	shared, cases = tree{}, map[string]string{}
	for _, file := range archive.Files {
		if name, ok := strings.CutPrefix(file.Name, "shared/"); ok {
			shared[name] = string(file.Data)
		} else {
			cases[file.Name] = string(file.Data)
		}
	}
	return shared, cases
}

func (files tree) edited(t testing.TB, script string) tree {
	files = maps.Clone(files)
	for line := range strings.Lines(script) {
		line, err := strconv.Unquote(`"` + strings.ReplaceAll(strings.TrimSuffix(line, "\n"), `"`, `\"`) + `"`)
		name, rest, _ := strings.Cut(line, ": ")
		before, after, _ := strings.Cut(rest, " =>")
		if err != nil || !strings.Contains(files[name], before) {
			t.Fatalf("cannot apply %q: %v", line, err)
		}
		files[name] = strings.Replace(files[name], before, strings.TrimPrefix(after, " "), 1)
	}
	return files
}

func changesOf(before, after tree) []Change {
	var changes []Change
	for _, name := range slices.Sorted(maps.Keys(before)) {
		if before[name] != after[name] {
			changes = append(changes, Change{name, []byte(before[name]), []byte(after[name])})
		}
	}
	return changes
}

func driftsOf(before, after tree, options Options) ([]Finding, Stats) {
	tracker := track(before, after, options)
	return tracker.Findings(), tracker.Stats()
}

func warnings(drifts []Finding) []Finding {
	return slices.DeleteFunc(drifts, func(f Finding) bool { return f.Level == Hint })
}

func track(before, after tree, options Options) *Tracker {
	tracker := NewTracker(options)
	tracker.Begin(changesOf(before, after))
	for name, text := range after {
		tracker.Visit(name, []byte(text))
	}
	return tracker
}

func dismissals(before, after tree, rule string) int {
	tracker := track(before, after, driftOptions)
	tracker.Findings()
	for _, d := range tracker.Dismissals() {
		if d.Rule == rule {
			return d.Count
		}
	}
	return 0
}

func (files tree) fixed(drifts []Finding) tree {
	files = maps.Clone(files)
	fixes := map[string][]Fix{}
	for _, d := range drifts {
		fixes[d.Twin.Path] = append(fixes[d.Twin.Path], d.Fixes...)
	}
	for name, list := range fixes {
		slices.SortStableFunc(list, func(a, b Fix) int { return a.Line - b.Line })
		lines := strings.SplitAfter(files[name], "\n")
		for _, fix := range slices.Backward(list) {
			lines = slices.Replace(lines, fix.Line, fix.Line+fix.Count, string(fix.Text))
		}
		files[name] = strings.Join(lines, "")
	}
	return files
}

func (files tree) withCRLF() tree {
	files = maps.Clone(files)
	for name, text := range files {
		files[name] = strings.ReplaceAll(text, "\n", "\r\n")
	}
	return files
}

func TestCases(t *testing.T) {
	shared, cases := readCases(t)
	for name, script := range cases {
		name, isEdit := strings.CutSuffix(name, "/edit")
		if !isEdit {
			continue
		}
		t.Run(name, func(t *testing.T) {
			shared := shared.edited(t, cases[name+"/base"])
			after := shared.edited(t, script)
			if rule := strings.TrimSpace(cases[name+"/rule"]); rule != "" && dismissals(shared, after, rule) == 0 {
				t.Errorf("the rule %s did not apply", rule)
			}
			want := after.edited(t, cases[name+"/want"])
			part := func(part string) string { return strings.TrimSpace(cases[name+"/"+part]) }
			checkCase(t, shared, after, want, part)
			checkCase(t, shared, after.withCRLF(), want.withCRLF(), part)
		})
	}
}

func checkCase(t *testing.T, before, after, want tree, part func(name string) string) {
	drifts, _ := driftsOf(before, after, driftOptions)
	checkVerdict(t, drifts, part("want") != "", part("withheld"))
	if level := part("level"); level != "" && (len(drifts) == 0 || drifts[0].Level.String() != level) {
		t.Errorf("want a %s, got %+v", level, drifts)
	}
	if part("want") == "" || t.Failed() {
		return
	}
	for file, got := range after.fixed(drifts) {
		if got != want[file] {
			t.Fatalf("%s becomes\n%s\nwant\n%s", file, got, want[file])
		}
	}
	if again, _ := driftsOf(before, want, driftOptions); len(again) > 0 {
		t.Errorf("with the twin mended, there is still %+v", again)
	}
}

func checkVerdict(t *testing.T, drifts []Finding, hasFix bool, withheld string) {
	t.Helper()
	if (hasFix || withheld != "") && len(drifts) != 1 {
		t.Errorf("got %d findings", len(drifts))
	}
	for _, d := range drifts {
		switch {
		case (d.Fixes == nil) != (d.WhyNoFix != "") || len(d.Reasons) == 0:
			t.Errorf("a finding does not explain itself: %+v", d)
		case hasFix && d.Fixes == nil || withheld != "" && !strings.Contains(d.WhyNoFix, withheld):
			t.Errorf("why there is no fix: %q, want %q", d.WhyNoFix, withheld)
		case !hasFix && withheld == "" && d.Level == Warning:
			t.Errorf("a warning at %v: %q", d.Twin, d.Reasons)
		}
	}
}

func TestAnIdiomIsSilent(t *testing.T) {
	shared, cases := readCases(t)
	for copies, want := range map[int]int{12: 12, 13: 0} {
		files := tree{"save.go": shared["save.go"]}
		for i := range copies {
			files[fmt.Sprint(i, ".go")] = shared["hosts.go"]
		}
		if drifts, _ := driftsOf(files, files.edited(t, cases["literal/edit"]), driftOptions); len(drifts) != want {
			t.Errorf("%d copies give %d drifts, want %d", copies, len(drifts), want)
		}
		if hints := dismissals(files, files.edited(t, cases["literal/edit"]), "idiom-hint"); hints != want {
			t.Errorf("%d copies give %d hints", copies, hints)
		}
		if idioms := dismissals(files, files.edited(t, cases["literal/edit"]), "idiom"); idioms != copies-12 {
			t.Errorf("%d copies count as %d idioms", copies, idioms)
		}
	}
}

func TestCopiesOfAWholeFunctionAreNoIdiomUnlessAsked(t *testing.T) {
	shared, cases := readCases(t)
	files := tree{"save.go": shared["save.go"]}
	for i := range 7 {
		files[fmt.Sprint(i, ".go")] = shared["save.go"]
	}
	for maxTwins, want := range map[int]int{4: 7, 3: 0} {
		drifts, _ := driftsOf(files, files.edited(t, cases["literal/edit"]), Options{Threshold: 0.65, MaxTwins: maxTwins})
		if len(warnings(drifts)) != want {
			t.Errorf("max-twins %d gives %d findings, want %d", maxTwins, len(drifts), want)
		}
	}
}

func TestACopyAddedInTheSameChangeIsATwin(t *testing.T) {
	shared, cases := readCases(t)
	after := tree{"save.go": shared["save.go"]}.edited(t, cases["literal/edit"])
	after["copy.go"] = strings.Replace(shared["save.go"], "saveConfig", "saveState", 1)
	drifts, _ := driftsOf(tree{"save.go": shared["save.go"], "copy.go": ""}, after, driftOptions)
	if len(drifts) != 1 || drifts[0].Twin.Path != "copy.go" || drifts[0].Level != Warning {
		t.Errorf("got %+v", drifts)
	}
}

func TestAFingerprintFollowsLinesButNotEdits(t *testing.T) {
	shared, _ := readCases(t)
	fingerprint := func(script string) uint64 {
		drifts, _ := driftsOf(shared, shared.edited(t, script), driftOptions)
		return drifts[0].Fingerprint
	}
	const edit = "save.go: 0644 => 0600\n"
	first := fingerprint(edit)
	if first != 0xf9276aacda46cbf0 {
		t.Errorf("the fingerprint that users may have stored is now %#x", first)
	}
	if fingerprint(edit+`hosts.go: func (s => // One.\n// Two.\nfunc (s`+"\n"+`save.go: func => \n\nfunc`) != first {
		t.Error("moved lines changed it")
	}
	if fingerprint("save.go: 0644 => 0640") == first || fingerprint(edit+"save.go: file.Close() => file.Sync()") == first {
		t.Error("another edit left it as it was")
	}
}

func TestAnExactCopyStandsOutOfAnIdiom(t *testing.T) {
	shared, cases := readCases(t)
	files := tree{"save.go": shared["save.go"], "exact.go": shared["save.go"]}
	for i := range 6 {
		files[fmt.Sprint(i, ".go")] = shared["hosts.go"]
	}
	drifts, _ := driftsOf(files, files.edited(t, cases["literal/edit"]), driftOptions)
	if drifts = warnings(drifts); len(drifts) != 1 || drifts[0].Twin.Path != "exact.go" {
		t.Errorf("got %+v", drifts)
	}
}

func TestAFixtureGetsAHintAtMost(t *testing.T) {
	shared, cases := readCases(t)
	for folder, want := range map[string]Level{"testdata/": Hint, "src/test/resources/": Hint, "src/resources/": Warning} {
		files := tree{"save.go": shared["save.go"], folder + "save.go": shared["save.go"]}
		drifts, _ := driftsOf(files, files.edited(t, cases["literal/edit"]), driftOptions)
		if len(drifts) != 1 || drifts[0].Level != want {
			t.Errorf("in %s, got %+v", folder, drifts)
		}
	}
}

// Allocations stand for work here: four times the functions must take far less than sixteen times as many bytes.
func TestWorkGrowsInProportion(t *testing.T) {
	for shape, isAlike := range map[string]bool{"like functions, all edited": true, "pairs in two files": false} {
		allocated := func(count int) uint64 {
			var text, edited string
			for i := range count {
				if isAlike {
					i = 0
				}
				lines := randomFunction(rand.New(rand.NewPCG(uint64(i), 1)), fmt.Sprint("f", len(text)))
				text += strings.Join(lines, "")
				lines[5] = strings.Replace(lines[5], ")", "+1)", 1)
				edited += strings.Join(lines, "")
			}
			before, after := tree{"a.go": text}, tree{"a.go": edited}
			if !isAlike {
				before["b.go"], after["b.go"] = text, text
			}
			var start, end runtime.MemStats
			runtime.ReadMemStats(&start)
			isCutShort := dismissals(before, after, "cut-short") > 0
			runtime.ReadMemStats(&end)
			if isCutShort != isAlike {
				t.Errorf("%s: cut short: %v", shape, isCutShort)
			}
			return end.TotalAlloc - start.TotalAlloc
		}
		if small, large := allocated(70), allocated(280); large > 8*small {
			t.Errorf("%s: %d bytes, and then %d", shape, small, large)
		}
	}
}

func TestTheThresholdCounts(t *testing.T) {
	shared, cases := readCases(t)
	after := shared.edited(t, cases["literal/edit"])
	found, _ := driftsOf(shared, after, driftOptions)
	for margin, want := range map[float64]int{-0.2: 1, 0.01: 0} {
		if got, _ := driftsOf(shared, after, Options{Threshold: found[0].Similarity + margin, MaxTwins: 4}); len(got) != want {
			t.Errorf("a threshold %v from the similarity gives %d findings", margin, len(got))
		}
	}
}

func TestARewriteIsSilent(t *testing.T) {
	shared, _ := readCases(t)
	for lines, want := range map[int]int{1: 0, 30: 1} {
		after := shared.edited(t, `save.go: \tdefer => `+strings.Repeat(`\tcheck(file, path)\n`, lines)+`\tdefer`)
		if got := dismissals(shared, after, "too-large"); got != want {
			t.Errorf("%d added lines are too large %d times", lines, got)
		}
	}
}

func TestDeletingOrEmptyingAFunctionIsSilent(t *testing.T) {
	shared, _ := readCases(t)
	one := shared["save.go"]
	before := tree{"a.go": one + shared["hosts.go"], "b.go": one + shared["hosts.go"]}
	head, _, _ := strings.Cut(one, "\tpath")
	emptied := head + "\treturn nil\n}\n"
	for _, left := range []string{"", emptied} {
		if drifts, _ := driftsOf(before, tree{"a.go": left + shared["hosts.go"], "b.go": before["b.go"]}, driftOptions); len(drifts) > 0 {
			t.Errorf("got %+v", drifts)
		}
	}
}

func TestTheSketchChangesNoAnswer(t *testing.T) {
	shared, cases := readCases(t)
	shared["long.go"] = "func long() {\n" + strings.Repeat("\tdefer file.Close()\n\tencoder := json.NewEncoder(file)\n"+
		"\tencoder.SetIndent(\"\", \"  \")\n\treturn encoder.Encode(config)\n", 3000) + "}\n"
	after := shared.edited(t, cases["literal/edit"])
	with, stats := driftsOf(shared, after, driftOptions)
	without, plainStats := driftsOf(shared, after, Options{Threshold: 0.65, MaxTwins: 4, NoSketch: true})
	if stats.Sketched < 2000 || plainStats.Sketches > 0 || len(with) != 1 || !reflect.DeepEqual(with, without) {
		t.Errorf("with the sketch %+v: %v\nwithout %+v: %v", stats, with, plainStats, without)
	}
}

// Rounds that build on each other, some of them given up, must give what a fresh start does.
func TestRoundsAgreeWithAFreshStart(t *testing.T) {
	shared, cases := readCases(t)
	versions := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(cases)) {
		if !strings.HasSuffix(name, "/edit") {
			continue
		}
		for file, text := range shared.edited(t, cases[strings.TrimSuffix(name, "edit")+"base"]+cases[name]) {
			if !slices.Contains(versions[file], text) {
				versions[file] = append(versions[file], text)
			}
		}
	}
	r, names := rand.New(rand.NewPCG(1, 1)), slices.Sorted(maps.Keys(shared))
	tracker, now, summaries, found := NewTracker(driftOptions), maps.Clone(shared), map[string]*Summary{}, 0
	for range 1500 {
		name := names[r.IntN(len(names))]
		now[name] = []string{shared[name], versions[name][r.IntN(len(versions[name]))]}[r.IntN(2)]
		delete(summaries, name)
		tracker.Begin(changesOf(shared, now))
		visits := len(names)
		if r.IntN(4) == 0 {
			visits = r.IntN(len(names))
		}
		for _, name := range names[:visits] {
			if summaries[name] == nil {
				summaries[name] = Summarize(name, []byte(now[name]), nil)
			}
			tracker.VisitSummary(summaries[name], func() []byte { return []byte(now[name]) })
		}
		if visits == len(names) {
			fresh := track(shared, now, driftOptions)
			want := fresh.Findings()
			if got := tracker.Findings(); !reflect.DeepEqual(got, want) {
				t.Fatalf("got %+v\nwant %+v", got, want)
			}
			if got, want := tracker.Dismissals(), fresh.Dismissals(); !reflect.DeepEqual(got, want) {
				t.Fatalf("dismissed %+v\nwant %+v", got, want)
			}
			found += len(want)
		}
	}
	if found == 0 {
		t.Error("no round had any drift")
	}
}

// screened is track for a caller that has the skeletons of all files. It also returns how many files those spared.
func screened(before, after tree) (tracker *Tracker, spared int) {
	paths := slices.Sorted(maps.Keys(after))
	tracker = NewTracker(driftOptions)
	tracker.Begin(changesOf(before, after))
	toVisit := tracker.Screen(paths, func(i int, _ []byte) []byte {
		idle := NewTracker(driftOptions)
		idle.Begin(nil)
		_, skeleton := idle.VisitForCache(paths[i], []byte(after[paths[i]]))
		return skeleton
	})
	for _, i := range toVisit {
		tracker.Visit(paths[i], []byte(after[paths[i]]))
	}
	return tracker, len(paths) - len(toVisit)
}

// Each case stands among copies of its files with some words changed, which are twins, unlike, or so many as to make
// an idiom.
func TestScreeningChangesNoFindingAndNoCount(t *testing.T) {
	shared, cases := readCases(t)
	r, word := rand.New(rand.NewPCG(5, 6)), regexp.MustCompile(`\w+`)
	spared, counts := 0, map[string]int{}
	for _, name := range slices.Sorted(maps.Keys(cases)) {
		if !strings.HasSuffix(name, "/edit") {
			continue
		}
		base := cases[strings.TrimSuffix(name, "edit")+"base"]
		before, after := shared.edited(t, base), shared.edited(t, base+cases[name])
		for _, c := range changesOf(before, after) {
			count := 4
			if r.IntN(40) == 0 {
				count = 1100
			}
			for k := range count {
				oneIn, path := 2+r.IntN(count), fmt.Sprint(k, "/", c.Path)
				before[path] = word.ReplaceAllStringFunc(string(c.Old), func(w string) string {
					return []string{"Other", w}[min(r.IntN(oneIn), 1)]
				})
				after[path] = before[path]
			}
		}
		want := track(before, after, driftOptions)
		got, n := screened(before, after)
		if !reflect.DeepEqual(got.Findings(), want.Findings()) || got.Stats() != want.Stats() {
			t.Errorf("%s: the findings or the stats differ", name)
		}
		if !slices.Equal(got.Dismissals(), want.Dismissals()) {
			t.Errorf("%s: dismissed %v, want %v", name, got.Dismissals(), want.Dismissals())
		}
		spared += n
		for _, d := range got.Dismissals() {
			counts[d.Rule] += d.Count
		}
	}
	if spared == 0 || counts["unlike"] == 0 || counts["idiom"] == 0 {
		t.Errorf("%d files were spared, and the rules that applied are %v", spared, counts)
	}
}

// FuzzDrift checks that any edit to one of two copies gives places and fixes within the twin's file.
func FuzzDrift(f *testing.F) {
	shared, cases := readCases(f)
	for name, script := range cases {
		if !strings.HasSuffix(name, "/edit") {
			continue
		}
		for name, text := range shared.edited(f, cases[strings.TrimSuffix(name, "edit")+"base"]+script) {
			if text != shared[name] {
				f.Add(name, shared[name], text)
			}
		}
	}
	f.Fuzz(func(t *testing.T, name, before, after string) {
		twin := "twin/" + name
		drifts, _ := driftsOf(tree{name: before, twin: before}, tree{name: after, twin: before}, driftOptions)
		for _, d := range drifts {
			lines := strings.Count(tree{name: after, twin: before}[d.Twin.Path], "\n") + 1
			if d.Twin.Line < 0 || d.Twin.Count < 1 || d.Twin.Line+d.Twin.Count > lines {
				t.Errorf("%+v is outside a file of %d lines", d, lines)
			}
		}
	})
}

func ExampleTracker() {
	const body = "(xs):\n    total = sum(x.price for x in xs)\n    log.info('sum %d', total)\n    return round(total * RATE, 2)\n"
	tracker := NewTracker(Options{Threshold: 0.65, MaxTwins: 4})
	tracker.Begin([]Change{{Path: "a.py", Old: []byte("def a" + body), New: []byte("def a" + strings.Replace(body, "2)", "4)", 1))}})
	tracker.Visit("b.py", []byte("def b"+strings.ReplaceAll(body, "total", "amount")))
	for _, drift := range tracker.Findings() {
		fmt.Printf("%s:%d\n%s", drift.Twin.Path, drift.Twin.Line+1, drift.Fixes[0].Text)
	}
	// Output:
	// b.py:4
	//     return round(amount * RATE, 4)
}
