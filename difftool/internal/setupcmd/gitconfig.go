package setupcmd

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
)

// The record of a set-up stands in the config file that it changed. Values of the last two keys read "KEY=VALUE".
const (
	recordSection = "kindred.setup"
	versionKey    = recordSection + ".version"
	wroteKey      = recordSection + ".wrote"
	replacedKey   = recordSection + ".replaced"

	recordVersion = "1"
)

// A gitConfig is one of git's config files.
type gitConfig struct {
	repo      *git.Repo
	scope     string
	out       io.Writer
	printOnly bool
	values    map[string][]string // By key in lower case, as they were when loaded.
}

func (c *gitConfig) load() (err error) {
	if c.values, err = c.repo.ConfigFile(c.scope); err != nil {
		return err
	}
	if version := c.get(versionKey); len(version) > 0 && version[0] != recordVersion {
		return errors.New("git was set up by a newer Kindred, which is needed to change that")
	}
	return nil
}

func (c *gitConfig) get(key string) []string {
	return c.values[strings.ToLower(key)]
}

// recorded returns the values that a key of the record holds for a setting.
func (c *gitConfig) recorded(record, key string) (values []string) {
	for _, entry := range c.get(record) {
		if value, ok := strings.CutPrefix(entry, key+"="); ok {
			values = append(values, value)
		}
	}
	return values
}

// change runs git config, or prints the command.
func (c *gitConfig) change(args ...string) error {
	if !c.printOnly {
		return c.repo.EditConfig(c.scope, args...)
	}
	args = append([]string{"config", c.scope}, args...)
	for i := range args {
		args[i] = text.Visible(shellWord(args[i]))
	}
	_, err := fmt.Fprintln(c.out, "git", strings.Join(args, " "))
	return err
}

// replace sets a key. It first records what the key held, so that nothing is lost if it is stopped half way.
func (c *gitConfig) replace(s setting) error {
	steps := [][]string{{"--replace-all", versionKey, recordVersion}}
	forget := func(record string) {
		for _, value := range slices.Compact(slices.Sorted(slices.Values(c.recorded(record, s.key)))) {
			steps = append(steps, []string{"--unset-all", "--fixed-value", record, s.key + "=" + value})
		}
	}
	if current := c.get(s.key); !slices.Equal(current, c.recorded(wroteKey, s.key)) { // The value is the user's own.
		forget(replacedKey)
		for _, value := range current {
			steps = append(steps, []string{"--add", replacedKey, s.key + "=" + value})
		}
	}
	forget(wroteKey)
	steps = append(steps, []string{"--add", wroteKey, s.key + "=" + s.value}, []string{"--replace-all", s.key, s.value})
	return c.changeAll(steps)
}

func (c *gitConfig) changeAll(steps [][]string) error {
	for _, step := range steps {
		if err := c.change(step...); err != nil {
			return err
		}
	}
	return nil
}

func (c *gitConfig) undo() error {
	if err := c.load(); err != nil {
		return err
	}
	if len(c.get(versionKey)) == 0 {
		_, err := fmt.Fprintf(c.out, "Nothing to undo in git's %s config.\n", c.scope[2:])
		return err
	}
	var steps [][]string
	var report strings.Builder
	for _, entry := range c.get(wroteKey) {
		key, wrote, _ := strings.Cut(entry, "=")
		switch before := c.recorded(replacedKey, key); {
		case !slices.Equal(c.get(key), []string{wrote}):
			fmt.Fprintf(&report, "%s was changed since, and stays\n", text.Visible(key))
		case len(before) == 0:
			steps = append(steps, []string{"--unset-all", key})
			fmt.Fprintf(&report, "%s is unset\n", text.Visible(key))
		default:
			action := "--replace-all"
			for _, value := range before {
				steps = append(steps, []string{action, key, value})
				action = "--add"
				fmt.Fprintln(&report, text.Visible(key+" = "+value))
			}
		}
	}
	err := c.changeAll(append(steps, []string{"--remove-section", recordSection}))
	if err == nil && !c.printOnly {
		_, err = io.WriteString(c.out, report.String())
	}
	return err
}
