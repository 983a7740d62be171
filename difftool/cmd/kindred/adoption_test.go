package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func readFromCheckout(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("../../..", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// runBuildingScript runs a script of testdata/adoption, which builds Kindred from $CHECKOUT with this machine's caches.
func runBuildingScript(t *testing.T, name string, programs []string, vars ...string) {
	t.Helper()
	t.Parallel()
	for _, program := range programs {
		_, err := exec.LookPath(program)
		if err != nil && os.Getenv("CI") == "true" {
			t.Fatal(err)
		} else if err != nil {
			t.Skip(err)
		}
	}
	for _, input := range []string{".pre-commit-hooks.yaml", "action.sh", "examples/try.sh"} {
		readFromCheckout(t, input) // So that go test runs again when one changes.
	}
	checkout, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	for _, setting := range []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOSUMDB", "GOTOOLCHAIN"} {
		value, err := exec.Command("go", "env", setting).Output()
		if err != nil {
			t.Fatal(err)
		}
		vars = append(vars, setting+"="+strings.TrimSpace(string(value)))
	}
	testscript.Run(t, testscript.Params{
		Files:               []string{filepath.Join(checkout, "testdata", "adoption", name)},
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": execWithStatus, "capture": capture},
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, vars...)
			// Go's telemetry would go on writing to the script's home while that is removed.
			env.Vars = append(env.Vars, "CHECKOUT="+checkout, "GO_TELEMETRY_CHILD=2")
			return isolate(env)
		},
	})
}

func TestTheReadmesFirstCommand(t *testing.T) {
	command := regexp.MustCompile("```sh\n(.*)").FindStringSubmatch(readFromCheckout(t, "README.md"))[1]
	runBuildingScript(t, "readme.txtar", []string{"sh"}, "COMMAND="+command)
}

func TestPreCommitHooks(t *testing.T) {
	runBuildingScript(t, "precommit.txtar", []string{"pre-commit"})
}

func TestTheActionsScript(t *testing.T) {
	runBuildingScript(t, "action.txtar", []string{"bash"})
}

func TestTheActionPassesEachInputThroughTheEnvironment(t *testing.T) {
	action := readFromCheckout(t, "action.yml")
	for _, name := range regexp.MustCompile(`INPUT_\w+`).FindAllString(readFromCheckout(t, "action.sh"), -1) {
		input := strings.ToLower(strings.ReplaceAll(strings.TrimPrefix(name, "INPUT_"), "_", "-"))
		if !strings.Contains(action, name+": ${{ inputs."+input+" }}\n") || !strings.Contains(action, "\n  "+input+":\n") {
			t.Errorf("action.yml does not set %s from the input %s", name, input)
		}
	}
	if _, script, _ := strings.Cut(action, " run: "); strings.Contains(script, "${{") {
		t.Errorf("an expression is put into the script %s", script)
	}
}
