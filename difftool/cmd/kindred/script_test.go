package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

// programs are on the PATH of all tests.
var programs = map[string]func(){"kindred": main}

func TestMain(m *testing.M) {
	testscript.Main(m, programs)
}

// TestScripts runs every testdata/script/AREA/*.txtar.
func TestScripts(t *testing.T) {
	areas, err := filepath.Glob("../../../testdata/script/*")
	if err != nil || len(areas) == 0 {
		t.Fatalf("no scripts found: %v", err)
	}
	for _, area := range areas {
		t.Run(filepath.Base(area), func(t *testing.T) {
			testscript.Run(t, testscript.Params{
				Dir:                 area,
				UpdateScripts:       *update && filepath.Base(area) != "released", // What a release made is never rewritten.
				RequireExplicitExec: true,
				Setup:               isolate,
				Cmds: map[string]func(*testscript.TestScript, bool, []string){
					"status":  execWithStatus,
					"bytes":   writeBytes,
					"without": deleteMatches,
					"capture": capture,
				},
			})
		})
	}
}

// isolate keeps the user's own git and Kindred settings out of a script.
func isolate(env *testscript.Env) error {
	home := filepath.Join(env.WorkDir, ".tmp", "home")
	env.Vars = append(env.Vars,
		"HOME="+home, "XDG_CONFIG_HOME="+filepath.Join(home, ".config"),
		"GIT_CONFIG_NOSYSTEM=1", "GIT_CEILING_DIRECTORIES="+filepath.Dir(env.WorkDir),
		"GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.com", "GIT_AUTHOR_DATE=2020-01-01T00:00:00Z",
		"GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.com", "GIT_COMMITTER_DATE=2020-01-01T00:00:00Z")
	return os.MkdirAll(home, 0o755)
}

// execWithStatus is "status N PROGRAM ARG...": it runs the program and wants exit status N.
func execWithStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARG...")
	}
	got := 0
	var exited *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exited) {
		got = exited.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// writeBytes is "bytes FILE TEXT": it writes TEXT with Go's escapes resolved, for what a txtar file cannot hold.
func writeBytes(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: bytes FILE TEXT")
	}
	content, err := strconv.Unquote(`"` + strings.ReplaceAll(args[1], `"`, `\"`) + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(content), 0o644))
}

// deleteMatches is "without FILE PATTERN": it deletes from a file what a comparison should not pin.
func deleteMatches(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: without FILE PATTERN")
	}
	rest := regexp.MustCompile(args[1]).ReplaceAllString(ts.ReadFile(args[0]), "")
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(rest), 0o644))
}

// capture is "capture NAME PATTERN": it sets a variable to the pattern's first group in the last standard output.
func capture(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: capture NAME PATTERN")
	}
	groups := regexp.MustCompile(args[1]).FindStringSubmatch(ts.ReadFile("stdout"))
	if len(groups) < 2 {
		ts.Fatalf("no match for %#q", args[1])
	}
	ts.Setenv(args[0], groups[1])
}
