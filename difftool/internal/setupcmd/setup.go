// Package setupcmd is the command that registers Kindred with git.
package setupcmd

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/internal/git"
)

// A setting is a key of git's config with a value.
type setting struct {
	key, value string
}

// Command returns "kindred setup".
func Command() *cobra.Command {
	var global, pager, browse, printOnly, undo bool
	gitCmd := &cobra.Command{
		Use:   "git",
		Short: "Register Kindred as git's difftool, and as its pager",
		Long: `Register Kindred as the difftool of this repository, or with --global of all.

Values that it replaces are kept in the section kindred.setup of the same config file, and --undo puts them back.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			repo := git.At(cmd.Context(), ".")
			c := gitConfig{repo: repo, scope: "--local", out: cmd.OutOrStdout(), printOnly: printOnly}
			if needsConfig := undo || !printOnly; global {
				c.scope = "--global"
			} else if opened, err := git.Open(cmd.Context(), "."); err == nil {
				c.repo = opened
			} else if errors.Is(err, git.ErrNoRepository) && needsConfig {
				return fmt.Errorf("%w; pass --global to set up git everywhere", err)
			}
			if undo {
				return c.undo()
			}
			return c.setUp(settingsFor(programName(), pager, browse))
		},
	}
	set := gitCmd.Flags()
	set.BoolVar(&global, "global", false, "change your own git config, not this repository's")
	set.BoolVar(&pager, "pager", false, "also draw git diff, log, show and add --patch")
	set.BoolVar(&browse, "browse", false, "let git difftool open the full-screen viewer")
	set.BoolVar(&printOnly, "print", false, "print the git commands, and change nothing")
	set.BoolVar(&undo, "undo", false, "put back the settings from before")
	cmd := &cobra.Command{
		Use:   "setup",
		Short: "Register Kindred with git",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return errors.New("say what to set up: kindred setup git") },
	}
	cmd.AddCommand(gitCmd)
	return cmd
}

func settingsFor(program string, pager, browse bool) []setting {
	command := program + " diff"
	if browse {
		command += " --browse"
	}
	settings := []setting{
		{"diff.tool", "kindred"},
		{"difftool.kindred.cmd", command + ` --difftool="$MERGED" -- "$LOCAL" "$REMOTE"`},
	}
	if pager {
		settings = append(settings, setting{"core.pager", program + " pager"})
		settings = append(settings, setting{"interactive.diffFilter", program + " pager --filter"})
	}
	return settings
}

// programName is "kindred" if git will find this program by that name, and else its path.
func programName() string {
	self, err := os.Executable()
	if err != nil {
		return "kindred"
	}
	if found, err := exec.LookPath("kindred"); err == nil {
		a, errA := os.Stat(found)
		b, errB := os.Stat(self)
		if errA == nil && errB == nil && os.SameFile(a, b) {
			return "kindred"
		}
	}
	return shellWord(filepath.ToSlash(self))
}

func shellWord(word string) string {
	if word != "" && strings.Trim(strings.ToLower(word), "abcdefghijklmnopqrstuvwxyz0123456789_-./:") == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

func (c *gitConfig) setUp(settings []setting) error {
	if c.printOnly {
		for _, s := range settings {
			if err := c.change(s.key, s.value); err != nil {
				return err
			}
		}
		return nil
	}
	if err := c.load(); err != nil {
		return err
	}
	var report strings.Builder
	for _, s := range settings {
		if err := c.replace(s); err != nil {
			return err
		}
		fmt.Fprintf(&report, "%s = %s\n", s.key, s.value)
	}
	_, err := io.WriteString(c.out, report.String()+"Try: git difftool -y, or git difftool -d for all files at once.\n"+
		"To go back: kindred setup git --undo"+strings.TrimPrefix(" "+c.scope, " --local")+"\n")
	return err
}
