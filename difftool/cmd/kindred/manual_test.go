package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The commands run in the checkout, as a reader's do, so that its own settings count.
func TestManualCommandsOnTheExamplesShowSomething(t *testing.T) {
	const root = "../../.."
	onExamples := regexp.MustCompile(`kindred ((?:[a-z]+ )?examples/[\w/.:-]+(?: examples[\w/]*)?)`)
	for _, page := range []string{"README.md", "docs/diff.md", "docs/copies.md"} {
		text, err := os.ReadFile(filepath.Join(root, page))
		if err != nil {
			t.Fatal(err)
		}
		commands := onExamples.FindAllStringSubmatch(string(text), -1)
		if len(commands) == 0 {
			t.Errorf("%s has no command on the examples", page)
		}
		for _, command := range commands {
			run := exec.Command("kindred", strings.Fields(command[1])...)
			run.Dir = root
			if out, err := run.Output(); len(out) == 0 || run.ProcessState.ExitCode() > 1 {
				t.Errorf("%s: %s printed %d bytes: %v", page, command[0], len(out), err)
			}
		}
	}
}
