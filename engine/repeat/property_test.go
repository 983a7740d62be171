package repeat_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/repeat"
)

var holePattern = regexp.MustCompile(`⟨\d+⟩`)

// bindings calls found with each way in which the start of a text matches a rule's side, until that returns true. It
// knows only the rule as a reader sees it, and tries every length for every hole.
func bindings(side, text string, holes map[string]string, found func(rest string) bool) bool {
	at := holePattern.FindStringIndex(side)
	if at == nil {
		return strings.HasPrefix(text, side) && found(text[len(side):])
	}
	text, ok := strings.CutPrefix(text, side[:at[0]])
	if !ok {
		return false
	}
	hole := side[at[0]:at[1]]
	if bound, ok := holes[hole]; ok {
		return strings.HasPrefix(text, bound) && bindings(side[at[1]:], text[len(bound):], holes, found)
	}
	defer delete(holes, hole)
	for size := range len(text) + 1 {
		if holes[hole] = text[:size]; bindings(side[at[1]:], text[size:], holes, found) {
			return true
		}
	}
	return false
}

// makes reports whether the rules, each made once and in any order, turn one text into another.
func makes(rules []*repeat.Repeat, before, after string) bool {
	if len(rules) == 0 {
		return before == after
	}
	same := 0
	for same < min(len(before), len(after)) && before[same] == after[same] {
		same++
	}
	for i, r := range rules {
		others, holes := slices.Delete(slices.Clone(rules), i, i+1), map[string]string{}
		// The leftmost rule goes first, so it begins no later than the first difference.
		for start := same; start >= 0 && slices.Index(rules, r) == i; start-- {
			if bindings(r.Old, before[start:], holes, func(rest string) bool {
				made := before[:start] + holePattern.ReplaceAllStringFunc(r.New, func(hole string) string { return holes[hole] }) + rest
				getsFurther := len(others) > 0 && made != before && strings.HasPrefix(made, after[:same])
				return made == after && len(others) == 0 || getsFurther && makes(others, made, after)
			}) {
				return true
			}
		}
	}
	return false
}

// flush takes the indentation that all lines share off two texts.
func flush(before, after []byte) (string, string) {
	indent := regexp.MustCompile(`(?m)^[ \t]*\S`).FindAll(slices.Concat(before, after), -1)
	shared := ""
	for i, found := range indent {
		own := string(found[:len(found)-len(bytes.TrimLeft(found, " \t"))])
		for i > 0 && !strings.HasPrefix(own, shared) {
			shared = shared[:len(shared)-1]
		}
		if i == 0 {
			shared = own
		}
	}
	cut := regexp.MustCompile(`(?m)^` + shared + `([ \t]*\S)`)
	return cut.ReplaceAllString(string(before), "$1"), cut.ReplaceAllString(string(after), "$1")
}

type lines struct {
	file     int
	old, new diff.Range
}

func hasEditedLine(file *diff.File, p repeat.Place) bool {
	for _, edit := range file.Edits {
		for k, line := range edit.Inserted {
			if at := edit.New.Line + k - p.New.Line; at >= 0 && at < p.New.Count && line.Change <= diff.Edited {
				return true
			}
		}
	}
	return false
}

// checkPlaces holds that the rules make each place, and returns the new lines that they account for, by file.
func checkPlaces(t *testing.T, files []*diff.File, repeats []*repeat.Repeat) map[[2]int]bool {
	t.Helper()
	rules, folded := map[lines][]*repeat.Repeat{}, map[[2]int]bool{}
	for _, r := range repeats {
		hasName := regexp.MustCompile(`[\pL_]|[^\x00-\x7f]`).MatchString(holePattern.ReplaceAllString(r.Old+r.New, ""))
		isEdited := func(p repeat.Place) bool { return hasEditedLine(files[p.File], p) }
		if len(r.Places) < 3 || !hasName && slices.ContainsFunc(r.Places, isEdited) {
			t.Errorf("%q to %q, with %d places, is no rule", r.Old, r.New, len(r.Places))
		}
		for _, p := range r.Places {
			rules[lines{p.File, p.Old, p.New}] = append(rules[lines{p.File, p.Old, p.New}], r)
			for k := range p.New.Count {
				folded[[2]int{p.File, p.New.Line + k}] = true
			}
		}
	}
	for at, made := range rules {
		oldText, newText := files[at.file].Old[at.old.Start:at.old.End], files[at.file].New[at.new.Start:at.new.End]
		before, after := flush(oldText, newText)
		if len(made) <= 5 && !makes(made, before, after) && !makes(made, string(oldText), string(newText)) {
			t.Errorf("%d rules, the first %q to %q, do not turn %q into %q", len(made), made[0].Old, made[0].New, before, after)
		}
	}
	return folded
}

// realChanges returns the change from one type checker of the Go tree to the other, and those in the folders a and b of
// each folder that $KINDRED_CHANGES matches.
func realChanges(t *testing.T) (changes [][]version) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	src := filepath.Join(strings.TrimSpace(string(root)), "src")
	pairs := [][2]string{{filepath.Join(src, "go/types"), filepath.Join(src, "cmd/compile/internal/types2")}}
	more, _ := filepath.Glob(os.Getenv("KINDRED_CHANGES"))
	for _, dir := range more {
		pairs = append(pairs, [2]string{filepath.Join(dir, "a"), filepath.Join(dir, "b")})
	}
	for _, dirs := range pairs {
		var versions []version
		_ = fs.WalkDir(os.DirFS(dirs[0]), ".", func(name string, _ fs.DirEntry, _ error) error {
			before, oldErr := os.ReadFile(filepath.Join(dirs[0], name))
			after, newErr := os.ReadFile(filepath.Join(dirs[1], name))
			if oldErr == nil && newErr == nil && bytes.HasSuffix(before, []byte("\n")) && bytes.HasSuffix(after, []byte("\n")) {
				versions = append(versions, version{name, string(before), string(after)})
			}
			return nil
		})
		changes = append(changes, versions)
	}
	return changes
}

// spoil makes one small edit in a line, of a kind that a careless rule would swallow.
func spoil(random *rand.Rand, line string) string {
	words := regexp.MustCompile(`\w+`).FindAllStringIndex(line, -1)
	if len(words) == 0 {
		return line + "x"
	}
	a, b := words[random.IntN(len(words))], words[random.IntN(len(words))]
	switch kind := random.IntN(5); {
	case kind == 0:
		return " " + line
	case kind == 1:
		return line[:a[1]] + "  " + line[a[1]:]
	case kind == 2 && a[0] < b[0] && line[a[0]:a[1]] != line[b[0]:b[1]]:
		return line[:a[0]] + line[b[0]:b[1]] + line[a[1]:b[0]] + line[a[0]:a[1]] + line[b[1]:]
	case kind == 3:
		return line[:a[0]] + line[a[1]:] + "!"
	}
	return line[:a[0]] + fmt.Sprint("planted", random.Int()) + line[a[1]:]
}

func TestRulesMakeTheirPlacesAndPlantedEditsStayInSight(t *testing.T) {
	random, planted := rand.New(rand.NewPCG(1, 9)), 0
	for _, versions := range realChanges(t) {
		files, repeats := find(versions)
		folded := checkPlaces(t, files, repeats)
		for range 8 {
			spoiled, places := slices.Clone(versions), map[[2]int]string{}
			// Three alike would be a repeat, rightly, so two are planted at a time.
			for tries := 0; len(places) < 2 && tries < 100_000; tries++ {
				file := random.IntN(len(versions))
				at := [2]int{file, random.IntN(strings.Count(versions[file].new, "\n"))}
				if folded[at] && spoiled[file] == versions[file] {
					text := strings.Split(versions[file].new, "\n")
					text[at[1]] = spoil(random, text[at[1]])
					spoiled[file].new, places[at] = strings.Join(text, "\n"), text[at[1]]
				}
			}
			_, repeats := find(spoiled)
			for at, line := range places {
				planted++
				for _, r := range repeats {
					if slices.ContainsFunc(r.Places, func(p repeat.Place) bool {
						return p.File == at[0] && p.New.Line <= at[1] && at[1] < p.New.Line+p.New.Count
					}) {
						t.Errorf("%s: %q is folded into %q to %q", versions[at[0]].name, line, r.Old, r.New)
					}
				}
			}
		}
	}
	if planted < 16 {
		t.Errorf("only %d edits were planted", planted)
	}
}

// Few words in any order make many rules by chance, which must all be true.
func TestRulesMakeTheirPlacesInNoise(t *testing.T) {
	random, places := rand.New(rand.NewPCG(2, 9)), 0
	words := []string{"load", "save", "oldName", "newName", "x", "1", "2", "true", "(", ")", "(", ")", ", ", " ", ": ", `"`, ".", "\n", "\n\t", "é", "⟨1⟩"}
	draw := func(most int) (s string) {
		for range random.IntN(most + 1) {
			s += words[random.IntN(len(words))] + []string{"", " "}[random.IntN(2)]
		}
		return s
	}
	for range 2000 {
		parts := []string{draw(3), draw(3), draw(3), draw(3)}
		var versions []version
		for range 8 {
			head, hole, tail := draw(2), draw(3), draw(2)+"\n"
			versions = append(versions, version{"a.go", head + parts[0] + hole + parts[1] + tail, head + parts[2] + hole + parts[3] + tail})
		}
		files, repeats := find(versions)
		places += len(checkPlaces(t, files, repeats))
	}
	if places < 500 {
		t.Errorf("only %d lines were folded", places)
	}
}

// The places differ in their holes, and one is as the fuzzer likes.
func FuzzRulesMakeTheirPlaces(f *testing.F) {
	f.Add("queue.push_task(#)", "queue.enqueue(#)", "job.part|a, b|f(x)|\"s\"|x", "queue.push_task(y)\n", "queue.discard(y)\n")
	f.Add("\tlog(#)\n\tcheck(err)", "\tcheck(#, err)", "a|b|c|d|e", "x\n", "y\n")
	f.Add("load(#)", "load(#)\nflush(true)", "1|2|3|é|⟨1⟩", "", "flush(true)\n")
	f.Fuzz(func(t *testing.T, before, after, holes, otherOld, otherNew string) {
		if len(before)+len(after)+len(holes)+len(otherOld)+len(otherNew) > 300 {
			return // The oracle backtracks.
		}
		versions := []version{{"a.go", otherOld + "\n", otherNew + "\n"}}
		for hole := range strings.SplitSeq(holes, "|") {
			fill := func(side string) string { return "start()\n" + strings.Replace(side, "#", hole, 3) + "\nend()\n" }
			versions = append(versions, version{"a.go", fill(before), fill(after)})
		}
		files, repeats := find(versions)
		checkPlaces(t, files, repeats)
	})
}
