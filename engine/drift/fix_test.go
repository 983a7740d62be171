package drift

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	gotoken "go/token"
	"go/types"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var variable = regexp.MustCompile(`«(\w+)»`)

// mutated makes a few of the edits that people make, right or wrong, in the last function.
func mutated(r *rand.Rand, program string, count int) string {
	lines := strings.SplitAfter(program, "\n")
	first := 1 + slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, " settle(") })
	variables := variable.FindAllString(program, -1)
	for range count {
		i, k := first+r.IntN(len(lines)-first-2), first+r.IntN(len(lines)-first-2)
		code := strings.TrimLeft(lines[i], " \t")
		indent := strings.TrimSuffix(lines[i], code)
		step := lines[first][:len(lines[first])-len(strings.TrimLeft(lines[first], " \t"))]
		other := variables[r.IntN(len(variables))]
		switch r.IntN(8) {
		case 0:
			lines = slices.Delete(lines, i, min(i+1+r.IntN(4), len(lines)-2))
		case 1:
			lines = slices.Insert(lines, i, indent+strings.TrimLeft(lines[k], " \t"))
		case 2:
			lines[i], lines[i+1] = lines[i+1], lines[i]
		case 3:
			lines[i] = strings.Replace(lines[i], variable.FindString(lines[i]+other), other, 1)
		case 4:
			lines = slices.Insert(lines, i, indent+"note("+other+")\n")
		case 5:
			lines[i] = strings.TrimPrefix(indent, step) + strings.Repeat(step, 2*r.IntN(2)) + code
		case 6:
			lines[i] = strings.Replace(lines[i], ")\n", ", "+other+")\n", 1)
		default:
			lines[i] = indent + map[bool]string{true: "if «strict» {\n", false: "if «strict»:\n"}[step == "\t"] + step + lines[i] +
				map[bool]string{true: indent + "}\n"}[step == "\t"]
		}
	}
	return strings.Join(lines, "")
}

// A trial is an edit of one copy, and its twin before and after the fixes.
type trial struct {
	Edited, Twin, Fixed string
	wanted              string // If the twin had no edits of its own.
}

func trials(t *testing.T, name string, count int) []trial {
	archive, err := txtar.ParseFile("../../testdata/drift/programs.txtar")
	if err != nil {
		t.Fatal(err)
	}
	program := string(archive.Files[slices.IndexFunc(archive.Files, func(f txtar.File) bool { return f.Name == name })].Data)
	own := func(text string) string { return variable.ReplaceAllString(text, "$1") }
	theirs := func(text string) string { return variable.ReplaceAllString(text, "${1}s") }
	r := rand.New(rand.NewPCG(7, 7))
	var all []trial
	for range count {
		edited, twin := mutated(r, program, 1+r.IntN(2)), mutated(r, program, r.IntN(3))
		after := tree{"a/" + name: own(edited), "b/" + name: theirs(twin)}
		drifts, _ := driftsOf(tree{"a/" + name: own(program), "b/" + name: theirs(twin)}, after, driftOptions)
		for _, d := range drifts {
			if d.Fixes == nil || d.Twin.Path != "b/"+name {
				continue
			}
			one := trial{Edited: own(edited), Twin: theirs(twin), Fixed: after.fixed([]Finding{d})["b/"+name]}
			if twin == program && len(drifts) == 1 {
				one.wanted = theirs(edited)
			}
			all = append(all, one)
		}
	}
	return all
}

// checkTrials asks that a fix never breaks a twin that was sound, if the edit left its own copy sound.
func checkTrials(t *testing.T, all []trial, flaws func(trial int) (edited, twin, fixed string)) {
	sound := 0
	for i, one := range all {
		edited, twin, fixed := flaws(i)
		if edited != "" || twin != "" {
			continue
		}
		sound++
		isAsWanted := strings.Join(strings.Fields(one.wanted), "") == strings.Join(strings.Fields(one.Fixed), "")
		if fixed != "" || one.wanted != "" && !isAsWanted {
			t.Errorf("%s\nthe edited copy:\n%s\nthe twin:\n%s\nbecame:\n%s", fixed, one.Edited, one.Twin, one.Fixed)
		}
	}
	if sound < 50 {
		t.Errorf("only %d sound trials had a fix", sound)
	}
}

func compileError(src string) string {
	files := gotoken.NewFileSet()
	file, err := parser.ParseFile(files, "", src, 0)
	if err == nil {
		_, err = new(types.Config).Check("", files, []*ast.File{file}, nil)
	}
	if err != nil {
		return err.Error()
	}
	return ""
}

func TestAFixedGoTwinCompiles(t *testing.T) {
	t.Parallel()
	all := trials(t, "ledger.go", 600)
	checkTrials(t, all, func(i int) (string, string, string) {
		return compileError(all[i].Edited), compileError(all[i].Twin), compileError(all[i].Fixed)
	})
}

const compileAll = `
import json, sys
def error(text):
    try:
        compile(text, "", "exec")
        return ""
    except SyntaxError as e:
        return str(e)
json.dump([[error(t[side]) for side in ("Edited", "Twin", "Fixed")] for t in json.load(sys.stdin)], sys.stdout)
`

func TestAFixedPythonTwinCompiles(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	all := trials(t, "ledger.py", 600)
	input, _ := json.Marshal(all)
	python := exec.Command("python3", "-c", compileAll)
	python.Stdin = strings.NewReader(string(input))
	output, err := python.Output()
	var errors [][3]string
	if err != nil || json.Unmarshal(output, &errors) != nil {
		t.Fatalf("%v: %s", err, output)
	}
	checkTrials(t, all, func(i int) (string, string, string) { return errors[i][0], errors[i][1], errors[i][2] })
}
