package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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

func TestEveryLinkOfTheManualLeadsSomewhere(t *testing.T) {
	const root = "../../.."
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	link, heading := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`(?m)^#+ (.*)$`)
	anchorOf := func(title string) string {
		return strings.ReplaceAll(regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(title), ""), " ", "-")
	}
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, found := range link.FindAllStringSubmatch(string(text), -1) {
			target, err := text, error(nil)
			if found[1] != "" {
				target, err = os.ReadFile(filepath.Join(filepath.Dir(page), found[1]))
			}
			isAnchor := func(title []string) bool { return anchorOf(title[1]) == found[2] }
			if err != nil || found[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(string(target), -1), isAnchor) {
				t.Errorf("%s: the link %s leads nowhere", filepath.Base(page), found[0][1:])
			}
		}
	}
}
