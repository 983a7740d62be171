package server

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/dismissal"
)

var (
	realFiles = flag.Int("files", 8, "how many real files of each language the actions are tried on")
	realSeed  = flag.Uint64("files-seed", 1, "the seed that picks those files and their edits")
)

const editsPerFile = 6

// TestActionsChangeOnlyWhatTheySay edits real files that have a copy, and takes every action that is then offered.
func TestActionsChangeOnlyWhatTheySay(t *testing.T) {
	for name, start := range map[string]func(*testing.T) oracle{"go": goOracle, "python": pythonOracle} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			language := start(t)
			random := rand.New(rand.NewPCG(*realSeed, 0))
			taken := map[string]int{}
			tried := 0
			for _, i := range random.Perm(len(language.library)) {
				data, err := os.ReadFile(language.library[i])
				if err != nil || len(data) < 3000 || len(data) > 15000 || !utf8.Valid(data) {
					continue
				}
				base := language.restyled(string(data), tried)
				copied := language.copier(base, tried)
				if language.trees(base) == nil || language.trees(copied(base)) == nil {
					continue
				}
				t.Run(filepath.Base(language.library[i]), func(t *testing.T) {
					own := rand.New(rand.NewPCG(*realSeed, uint64(i)))
					newTrial(t, language, base, copied, taken).run(own)
				})
				tried++
				if tried == *realFiles {
					break
				}
			}
			t.Log(taken)
			for _, kind := range []string{"Make", "mirror", "Ignore", "Revert", "Dismiss"} {
				if taken[kind] == 0 {
					t.Errorf("no action was of the kind %q", kind)
				}
			}
		})
	}
}

// restyled varies a text by the bits of a number, so that any eight in a row have each pair of styles.
func (o oracle) restyled(src string, style int) string {
	if style&1 != 0 {
		src = regexp.MustCompile(`\b`+o.commonName+`\b`).ReplaceAllString(src, "é𝒳"+o.commonName)
	}
	if style&2 != 0 {
		src = strings.TrimRight(src, "\n")
	}
	if (style^style>>1^style>>2^style>>3)&1 != 0 {
		src = reindented(src, o.indent, o.other)
	}
	if style&4 != 0 {
		src = strings.ReplaceAll(src, "\n", "\r\n")
	}
	return src
}

func reindented(src, from, to string) string {
	return regexp.MustCompile(`(?m)^(`+from+`)+`).ReplaceAllStringFunc(src, strings.NewReplacer(from, to).Replace)
}

// copier returns what makes a twin of a file: a copy that is exact, has another name in it, or is laid out otherwise.
func (o oracle) copier(base string, style int) func(string) string {
	return func(src string) string {
		switch style % 3 {
		case 0:
			return src
		case 1:
			return regexp.MustCompile(`\b`+o.commonName+`\b`).ReplaceAllString(src, "renamed")
		}
		if lineBreakOf(base) == "\n" {
			src = strings.ReplaceAll(src, "\n", "\r\n")
		} else {
			src = strings.ReplaceAll(src, "\r\n", "\n")
		}
		if strings.Contains(base, "\n"+o.indent) {
			return reindented(src, o.indent, o.other)
		}
		return reindented(src, o.other, o.indent)
	}
}

func lineBreakOf(text string) string {
	if strings.Contains(text, "\r\n") {
		return "\r\n"
	}
	return "\n"
}

// A trial is a committed file and its copy, the twin.
type trial struct {
	*editor
	language   oracle
	file, twin string
	base       string
	copied     func(string) string
	taken      map[string]int // By the first word of the title.
}

func newTrial(t *testing.T, language oracle, base string, copied func(string) string, taken map[string]int) *trial {
	r := &trial{language: language, file: "a" + language.extension, twin: "b" + language.extension, base: base, copied: copied, taken: taken}
	r.editor = newProject(t, r.file, base, r.twin, copied(base)).commit().edit(nil)
	return r
}

func (r *trial) run(random *rand.Rand) {
	r.open(r.file)
	all := strings.Split(r.base, lineBreakOf(r.base))
	continued := continuedLines(all)
	preferred := [editsPerFile][]int{0: {len(all) - 2, len(all) - 1}, 1: continued, 3: continued}
	for i := range editsPerFile {
		if i == editsPerFile/2 {
			r.open(r.twin)
		}
		edited, line := r.mutated(random, all, preferred[i])
		r.change(r.file, lines(0, 1<<20), edited)
		r.save(r.file)
		r.settle()
		r.takeAll(r.file, line)
		if r.texts[r.twin] != "" {
			r.takeAll(r.twin, line)
		}
	}
	r.change(r.file, lines(0, 1<<20), r.base)
	r.settle()
	for _, a := range r.actions(r.file, lines(0, 1<<20), object{}) { // Those of every copy.
		r.take(a, -1)
	}
}

// mutations each rewrite one line, without its break, as none, one or several.
var mutations = []func(line string) []string{
	func(string) []string { return nil },
	func(line string) []string { return []string{line, line} },
	func(line string) []string { return []string{indentOf(line) + `print("naïve 🙂")`, line} },
	func(line string) []string { return []string{line, indentOf(line) + `print("naïve 🙂")`} },
	func(line string) []string { return []string{strings.Replace(line, ")", `, "ß🙂")`, 1)} },
	func(line string) []string {
		return []string{strings.Replace(line, "(", "(\n"+indentOf(line)+"  0, ", 1)}
	},
	func(line string) []string {
		return []string{strings.NewReplacer("==", "!=", "!=", "==", " < ", " <= ", " + ", " - ", "0", "1", " and ", " or ", "&&", "||").Replace(line)}
	},
}

func indentOf(line string) string {
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// continuedLines guesses which lines begin in a string that is no docstring, or after a backslash.
func continuedLines(all []string) (found []int) {
	isInString, isDocstring := false, false
	for i, line := range all[:len(all)-1] {
		if (strings.Count(line, `"""`)+strings.Count(line, "`"))%2 == 1 {
			isInString = !isInString
			isDocstring = strings.HasPrefix(strings.TrimSpace(line), `"""`)
		}
		if isInString && !isDocstring || strings.HasSuffix(line, `\`) {
			found = append(found, i+1)
		}
	}
	return found
}

// mutated returns the base with an edit that leaves it parsing and changes its meaning, and the line of that edit.
func (r *trial) mutated(random *rand.Rand, all []string, preferred []int) (string, int) {
	baseTrees := r.language.trees(r.base)
	for attempt := range 1000 {
		line := random.IntN(len(all))
		if len(preferred) > 0 && attempt < 20 {
			line = preferred[random.IntN(len(preferred))]
		}
		replacement := mutations[random.IntN(len(mutations))](all[line])
		if all[line] == "" || slices.Equal(replacement, all[line:line+1]) {
			continue
		}
		edited := strings.Join(slices.Concat(all[:line], replacement, all[line+1:]), "\n")
		edited = strings.ReplaceAll(edited, "\n", lineBreakOf(r.base))
		if trees := r.language.trees(edited); trees != nil && !slices.Equal(trees, baseTrees) {
			return edited, line
		}
	}
	r.t.Skip("no edit of this file parses")
	return "", 0
}

func (r *trial) takeAll(name string, line int) {
	reverts := 0
	for _, a := range r.actions(name, lines(uint32(max(line-1, 0)), uint32(line+3)), object{}) {
		r.take(a, line)
		if strings.HasPrefix(a.Title, "Revert") {
			reverts++
		}
	}
	if name == r.twin && reverts > 0 {
		r.t.Error("the clean twin has a hunk")
	}
}

// take judges an action that is offered after an edit of a line. It leaves the documents as they are.
func (r *trial) take(a action, line int) {
	kind, _, _ := strings.Cut(a.Title, " ")
	r.taken[kind]++
	if kind == "Dismiss" {
		r.dismiss(a)
	}
	for _, change := range a.Edit.DocumentChanges {
		name := filepath.Base(change.TextDocument.URI)
		was, isOpen := r.texts[name]
		if !isOpen {
			was = r.read(name)
		}
		now := was
		for _, edit := range slices.Backward(change.Edits) {
			now = now[:offsetIn(now, edit.Range.Start)] + edit.NewText + now[offsetIn(now, edit.Range.End):]
		}
		for _, x := range a.Data.Expected {
			if x.URI != change.TextDocument.URI {
				continue
			}
			if got := was[offsetIn(was, x.Range.Start):offsetIn(was, x.Range.End)]; strings.ReplaceAll(got, "\r\n", "\n") != x.Text {
				r.t.Errorf("%q expects %q, and lands on %q", a.Title, x.Text, got)
			}
		}
		isMirror := kind == "Make" && name == r.twin && change.Edits[len(change.Edits)-1].Range == lines(uint32(line), uint32(line+1))
		if isMirror {
			r.taken["mirror"]++
		}
		if harm := r.harm(kind, was, now, isMirror); harm != "" {
			r.t.Errorf("%q in %s %s\nthe edit: %s\nthe action: %s", a.Title, name, harm, difference(r.base, r.texts[r.file]), difference(was, now))
		}
	}
}

// harm says what is wrong with an action's result. A mirror is a fix of the very line that was edited, in the twin.
func (r *trial) harm(kind, was, now string, isMirror bool) string {
	oldTrees, newTrees := r.language.trees(was), r.language.trees(now)
	mark := regexp.MustCompile(`(?m)^[ \t]*` + r.language.comment + " kindred:ignore" + lineBreakOf(was))
	switch {
	case newTrees == nil:
		return "leaves a file that does not parse"
	case strings.ContainsAny(strings.ReplaceAll(now, lineBreakOf(was), ""), "\r\n"):
		return "mixes line breaks"
	case kind == "Revert":
		return unless(now == r.base, "does not give the base")
	case kind == "Ignore":
		return unless(now != was && mark.ReplaceAllString(now, "") == was && slices.Equal(oldTrees, newTrees), "adds more than a comment")
	case kind == "Link":
		markers := regexp.MustCompile(`(?m)^[ \t]*` + r.language.comment + ` LINT\..*\n`)
		forGofmt := regexp.MustCompile(`(?m)^\r?\n(// LINT\.ThenChange)`) // The empty line that it wants below a function.
		isSame := strings.TrimSpace(markers.ReplaceAllString(forGofmt.ReplaceAllString(now, "$1"), "")) == strings.TrimSpace(was)
		return unless(now != was && isSame && slices.Equal(oldTrees, newTrees), "adds more than markers")
	case kind != "Make":
		return "is an edit of an unknown kind"
	case strings.HasSuffix(was, "\n") && !strings.HasSuffix(now, "\n"):
		return "drops the last line break"
	case isMirror:
		return unless(slices.Equal(newTrees, r.language.trees(r.copied(r.texts[r.file]))), "does not make the same change")
	}
	changed := slices.DeleteFunc(oldTrees, func(tree string) bool { return slices.Contains(newTrees, tree) })
	return unless(len(changed) <= 1, "changes several declarations")
}

func unless(holds bool, complaint string) string {
	if holds {
		return ""
	}
	return complaint
}

func (r *trial) dismiss(a action) {
	r.call("workspace/executeCommand", a.Command, nil)
	status, err := exec.Command("git", "-C", r.dir, "--no-optional-locks", "status", "--porcelain").Output()
	r.must(err)
	if string(status) != "?? "+dismissal.FileName+"\n" || len(a.Edit.DocumentChanges) > 0 || r.last("workspace/applyEdit") != "" {
		r.t.Errorf("%+v left %q", a, status)
	}
}

// offsetIn reads a position as the protocol defines it, without the server's own code.
func offsetIn(text string, p protocol.Position) int {
	all := append(strings.SplitAfter(text, "\n"), "")
	units := utf16.Encode([]rune(all[p.Line]))
	return len(strings.Join(all[:p.Line], "")) + len(string(utf16.Decode(units[:p.Character])))
}

// difference quotes the lines in which two texts differ, with one on either side.
func difference(was, now string) string {
	a, b := strings.SplitAfter(was, "\n"), strings.SplitAfter(now, "\n")
	line := 1
	for len(a) > 1 && len(b) > 1 && a[0] == b[0] && a[1] == b[1] {
		a, b = a[1:], b[1:]
		line++
	}
	for len(a) > 2 && len(b) > 2 && slices.Equal(a[len(a)-2:], b[len(b)-2:]) {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return fmt.Sprintf("at line %d\n  %q\n  %q", line, a, b)
}
