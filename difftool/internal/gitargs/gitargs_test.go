package gitargs_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/difftool/internal/diffcmd"
	"github.com/kindred-diff/kindred/difftool/internal/gitargs"
)

// Git gets only options of the table, each with its value, and all after "--" stays as it is.
func FuzzSplitArguments(f *testing.F) {
	for _, seed := range []string{
		"-wRU3 --staged HEAD -- -x --y", "-S -- -G=a -M50% -I=x", "--diff-algorithm minimal -W 80 -W abc", "--stat=3", "-B50 -l", "-R-", "-R=",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, line string) {
		args := strings.Split(line, " ")
		a, err := gitargs.Split(diffcmd.Git().Flags(), args)
		if err != nil {
			return
		}
		for _, option := range a.Options {
			name, _, hasValue := strings.Cut(option, "=")
			if !strings.HasPrefix(option, "--") {
				name, hasValue = option[:2], len(option) > 2
			}
			if needsValue, isKnown := gitargs.OptionsForGit[name]; !isKnown || needsValue && !hasValue {
				t.Errorf("git gets %q", option)
			}
		}
		for _, operand := range a.Operands {
			if len(operand) > 1 && operand[0] == '-' || !slices.Contains(args, operand) {
				t.Errorf("git gets the operand %q", operand)
			}
		}
		if len(a.Paths) > len(args) || !slices.Equal(a.Paths, args[len(args)-len(a.Paths):]) {
			t.Errorf("the paths are %q", a.Paths)
		}
	})
}
