package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// A sandbox is a repository with a change for each option of git diff to act on.
type sandbox struct {
	root string
	env  []string
}

type outcome struct {
	stdout, stderr string
	status         int
}

// run splits a command line at spaces. Words before the program's name are "KEY=VALUE" of git's config.
func (s *sandbox) run(t *testing.T, dir, line string) outcome {
	t.Helper()
	words, env := strings.Fields(line), slices.Clone(s.env)
	settings := slices.IndexFunc(words, func(word string) bool { return !strings.Contains(word, "=") })
	for i, setting := range words[:settings] {
		key, value, _ := strings.Cut(setting, "=")
		env = append(env, fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", i, key), fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", i, value))
	}
	env = append(env, fmt.Sprint("GIT_CONFIG_COUNT=", settings))
	cmd := exec.Command(words[settings], words[settings+1:]...)
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Env = filepath.Join(s.root, dir), env
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

func (s *sandbox) git(t *testing.T, lines ...string) {
	t.Helper()
	for _, line := range lines {
		if got := s.run(t, "", "git "+line); got.status != 0 {
			t.Fatalf("git %s: %s", line, got.stderr)
		}
	}
}

func (s *sandbox) write(t *testing.T, files map[string]string) {
	t.Helper()
	for name, content := range files {
		path := filepath.Join(s.root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// numbered returns lines that are all different, so that there is but one good diff, with some replaced.
func numbered(format string, count int, replacements ...string) string {
	var lines strings.Builder
	for n := 1; n <= count; n++ {
		fmt.Fprintf(&lines, format+"\n", n)
	}
	return strings.NewReplacer(replacements...).Replace(lines.String())
}

func program(replacements ...string) string {
	var functions []string
	for _, name := range []string{"first", "second", "third"} {
		body := numbered("\t"+name+"_step(%d);", 12, replacements...)
		functions = append(functions, "/* The "+name+" one. */\nvoid "+name+"(void)\n{\n"+body+"}\n")
	}
	return strings.Join(functions, "\n")
}

func newSandbox(t *testing.T) *sandbox {
	env := testscript.Env{WorkDir: t.TempDir(), Vars: []string{"PATH=" + os.Getenv("PATH"), "SYSTEMROOT=" + os.Getenv("SYSTEMROOT")}}
	if err := isolate(&env); err != nil {
		t.Fatal(err)
	}
	s := &sandbox{filepath.Join(env.WorkDir, "repo"), env.Vars}
	s.write(t, map[string]string{
		".gitattributes": "*.min -diff\n*.dat binary\n*.up diff=upper\n*.nul diff\n",
		"../order":       "sub/*\n",
		"list":           numbered("item %d.", 60),
		"code.c":         program(),
		"spaces":         numbered("word %d end", 60),
		"sub/inner":      "one\n\ntwo\n",
		"subway":         "north\n",
		"old-name":       numbered("kept line number %d", 10),
		"source":         numbered("line %d of what is copied", 10),
		"empty":          "",
		"a.min":          "one\n", "b.dat": "one\n", "c.up": "one\n", "d.nul": "one\x00\n",
	})
	s.git(t, "init -q -b main", "add .", "commit -qm one", "mv old-name new-name", "mv empty sub/void")
	s.write(t, map[string]string{
		"new-name": numbered("kept line number %d", 10, "number 2\n", "two\n", "number 3\n", "three\n"),
		"copy":     numbered("line %d of what is copied", 10),
		"source":   numbered("line %d of what is copied", 11),
	})
	s.git(t, "add .")
	s.write(t, map[string]string{
		"list":   numbered("item %d.", 60, " 5.", " 5!", " 7.", " 7?", " 20.", " 20!", " 29.", " 29!", " 45.", " 45?", " 50.", " 50!"),
		"code.c": program("second_step(6)", "second_step(66)", "third_step(12);\n", "third_step(12);\n\tdone();\n"),
		"spaces": numbered("word %d end", 60, " 5 end", " 5 end \t", " 15 end", " 15   end", " 25 end", " 25end", " 35 end", " 35 end\r",
			" 45 end", " 45 end\n", " 55 end", " 55 END"),
		"sub/inner": "one\n\nthree\n",
		"subway":    "south\n",
		"intended":  "to be added\n",
		"a.min":     "two\n", "b.dat": "two\n", "c.up": "two\n", "d.nul": "two\x00\n",
	})
	s.git(t, "add -N intended", "config core.autocrlf false")
	if err := appendTo(filepath.Join(s.root, ".git", "config"), "[diff \"upper\"]\n\ttextconv = sed s/o/0/\n"); err != nil {
		t.Fatal(err)
	}
	return s
}

func appendTo(path, text string) error {
	before, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(before, text...), 0o644)
}

// What Kindred's patches word otherwise than git's: ids, scores and the headings of hunks.
var wording = regexp.MustCompile(`(?m)^(?:index|similarity index) .*\n|^(@@ .*? @@).*`)

func TestOptionsAndSettingsActAsInGit(t *testing.T) {
	s := newSandbox(t)
	// A row's patch must be git's, and differ from the one for the arguments in "unlike", or it would prove nothing.
	const same = "="
	for _, row := range []struct{ dir, settings, args, unlike string }{
		{unlike: same},
		{args: "--staged"},
		{args: "--cached"},
		{args: "--merge-base main"},
		{args: "-U1"},
		{args: "--unified=0"},
		{args: "--inter-hunk-context=2"},
		{args: "--inter-hunk-context 1", unlike: same},
		{args: "--function-context -- code.c", unlike: "-- code.c"},
		{args: "-W HEAD -- code.c", unlike: "HEAD -- code.c"},
		{args: "-I item.*[.?]$"},
		{args: "-Iitem -Iword"},
		{args: "-I=item", unlike: "-Iitem"},
		{args: "--staged --follow -- new-name", unlike: same},
		{args: "--ignore-matching-lines=th$"},
		{args: "--ignore-space-at-eol"},
		{args: "--ignore-cr-at-eol"},
		{args: "-b"},
		{args: "--ignore-all-space"},
		{args: "--ignore-blank-lines"},
		{args: "--text"},
		{args: "--no-textconv"},
		{args: "--no-textconv --textconv", unlike: "--no-textconv"},
		{args: "--relative=sub/"},
		{dir: "sub", args: "--relative"},
		{args: "--staged --relative=sub", unlike: "--staged"},
		{args: "--staged -R --no-prefix --relative=sub", unlike: "--staged -R --no-prefix"},
		{args: "--no-prefix"},
		{args: "--src-prefix=old/ --dst-prefix new/"},
		{args: "-wR --no-prefix", unlike: "-w --no-prefix"},
		{args: "--staged --no-renames", unlike: "--staged"},
		{args: "--staged -M95%", unlike: "--staged"},
		{args: "--staged --find-renames=95%", unlike: "--staged"},
		{args: "--staged -C", unlike: "--staged"},
		{args: "--staged --find-copies-harder -l 100", unlike: "--staged"},
		{args: "--staged --no-rename-empty", unlike: "--staged"},
		{args: "--diff-filter A"},
		{args: "-S south"},
		{args: "-Ss.uth --pickaxe-regex"},
		{args: "-G nowhere --pickaxe-all"},
		{args: "-O ../order"},
		{args: "--skip-to=spaces"},
		{args: "--rotate-to spaces"},
		{args: "--ita-visible-in-index --staged", unlike: "--staged"},
		{args: "--exit-code --patch -p -u --no-ext-diff --indent-heuristic --no-color --color-moved --submodule=short", unlike: same},
		{args: "--diff-algorithm minimal --ignore-submodules", unlike: same},

		{settings: "diff.context=1"},
		{settings: "diff.context=1", args: "-U5"},
		{settings: "diff.interHunkContext=2"},
		{settings: "diff.relative=true", dir: "sub"},
		{settings: "diff.relative=true", dir: "sub", args: "--no-relative", unlike: same},
		{settings: "diff.noprefix=true"},
		{settings: "diff.mnemonicPrefix=true"},
		{settings: "diff.mnemonicPrefix=true", args: "-R HEAD", unlike: "-R HEAD"},
		{settings: "diff.mnemonicPrefix=true", args: "--staged", unlike: "--staged"},
		{settings: "diff.renames=false", args: "--staged", unlike: "--staged"},
		{settings: "diff.renames=false", args: "--staged -M", unlike: "--staged --no-renames"},
		{settings: "diff.renames=copies", args: "--staged", unlike: "--staged"},
		{settings: "diff.orderFile=../order"},
		{settings: "diff.suppressBlankEmpty=true"},
		{settings: "diff.upper.binary=true", args: "--no-textconv", unlike: "--no-textconv"},
	} {
		t.Run(row.settings+" "+row.args, func(t *testing.T) {
			patchOf := func(o outcome) string { return wording.ReplaceAllString(o.stdout, "$1") }
			want := s.run(t, row.dir, row.settings+" git diff "+row.args)
			got := s.run(t, row.dir, row.settings+" kindred git --no-drift "+row.args)
			if patchOf(got) != patchOf(want) || got.stderr != "" || got.status != min(len(want.stdout), 1) {
				t.Errorf("got status %d, %q and\n%s\nwant %q and\n%s", got.status, got.stderr, patchOf(got), want.stderr, patchOf(want))
			}
			if row.unlike != same && s.run(t, row.dir, "git diff "+row.unlike).stdout == want.stdout {
				t.Error("it makes no difference to git")
			}
		})
	}
}

func TestOtherOptionsOfGitAreRefusedByName(t *testing.T) {
	s := newSandbox(t)
	for option := range strings.FieldsSeq(`
		-s --no-patch --output=file --output-indicator-new=x --output-indicator-old=x --output-indicator-context=x --raw
		--patch-with-raw --no-indent-heuristic --patience --histogram --anchored=x --diff-algorithm=patience --stat=1 --stat=80,20
		--stat-width=80 --stat-count=1 --compact-summary --numstat --shortstat -X --dirstat --cumulative --dirstat-by-file --summary
		-z --name-only --name-status --submodule --submodule=log --color-moved=no --no-color-moved --color-moved-ws=no
		--no-color-moved-ws --word-diff --word-diff-regex=x --color-words --check --ws-error-highlight=all --full-index --binary
		--abbrev=9 -B50% --break-rewrites -D --irreversible-delete --ext-diff --line-prefix=x --no-index --cc --function-con`) {
		got := s.run(t, "", "kindred git "+option)
		if got.status != 2 || got.stdout != "" || !strings.HasPrefix(got.stderr, "kindred: "+option+" is ") {
			t.Errorf("%s: %+v", option, got)
		}
	}
}

func TestOtherSettingsOfGitAreNamedAndDoNotStopIt(t *testing.T) {
	s := newSandbox(t)
	const command = " kindred git --no-drift --format=inline --function-context --stat --patch"
	want := s.run(t, "", command)
	for setting := range strings.FieldsSeq(`diff.algorithm=histogram diff.indentHeuristic=false diff.colorMoved=no
		diff.wsErrorHighlight=all diff.statGraphWidth=9 diff.external=other diff.upper.command=other diff.upper.xfuncname=x`) {
		key, _, _ := strings.Cut(setting, "=")
		if got := s.run(t, "", setting+command); got.status != 1 || got.stdout != want.stdout || !strings.Contains(got.stderr, key) {
			t.Errorf("%s: status %d, %q", setting, got.status, got.stderr)
		}
	}
	for _, settings := range []string{
		"diff.algorithm=histogram kindred.advice=false",
		"diff.colorMoved=zebra diff.external=kindred diff.tool=other diff.submodule=log diff.unused.command=other",
	} {
		if got := s.run(t, "", settings+command); got != want {
			t.Errorf("%s: status %d, %q", settings, got.status, got.stderr)
		}
	}
}
