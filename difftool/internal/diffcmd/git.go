package diffcmd

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
)

// Git returns the command that shows what git diff covers.
func Git() *cobra.Command {
	f := new(flags)
	cmd := &cobra.Command{
		Use:   "git [flags] [--staged] [COMMIT [COMMIT]] [-- PATH...]",
		Short: "Show what git diff covers as one change, with moves between files",
		Long: `Show what "git diff" covers with the same arguments, as one change, with moves between files.

The flags below are Kindred's, and may stand anywhere before "--". All other arguments go to git.`,
		Example:            "  kindred git\n  kindred git --staged\n  kindred git main...topic -- src\n  kindred git HEAD^! --stat",
		DisableFlagParsing: true,
	}
	f.add(cmd.Flags())
	quiet := cmd.Flags().Bool("quiet", false, "print nothing; only set the exit status")
	noDrift := cmd.Flags().Bool("no-drift", false, "do not look for twins that the change missed")
	cmd.Flags().BoolVar(&f.hints, "hints", false, "also list the twins that are only hints")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ours, theirs, err := splitArguments(cmd.Flags(), args)
		if err == nil {
			err = cmd.Flags().Parse(ours)
		}
		if help, _ := cmd.Flags().GetBool("help"); help {
			return cmd.Help()
		}
		if err != nil {
			return err
		}
		if f.hints && (*quiet || *noDrift || f.brief) {
			return errors.New("--hints lists twins, which --no-drift, --quiet and --brief do not look for")
		}
		return f.runGit(theirs, *quiet, *noDrift)
	}
	return cmd
}

func (f *flags) runGit(args []string, quiet, noDrift bool) error {
	repo, err := git.Open(".")
	if err != nil {
		return err
	}
	j, err := f.startIn(repo.Dir)
	if err != nil {
		return err
	}
	j.options.Languages = j.settings.LanguagesFrom(repo.Root)
	pairs, err := change.FromGit(repo, args, j.options)
	if err != nil {
		args, pairs, err = retryWithoutHistory(repo, args, j.options, err)
		if err != nil {
			return err
		}
	}
	j.git, j.headings = true, true
	if quiet {
		return j.status(pairs)
	}
	if noDrift || !j.settings.Drift.Enabled && !j.hints || j.brief || len(pairs) == 0 {
		return j.show(pairs)
	}
	return j.showWithDrift(repo, args, pairs)
}

// retryWithoutHistory lets HEAD stand for the empty tree before the first commit, and explains a shallow clone.
// It returns the arguments that worked.
func retryWithoutHistory(repo *git.Repo, args []string, options change.Options, failure error) ([]string, []change.Pair, error) {
	first := slices.IndexFunc(args, func(arg string) bool { return arg == "--" || !strings.HasPrefix(arg, "-") })
	if first < 0 || args[first] == "--" {
		return nil, nil, failure
	}
	if args[first] == "HEAD" {
		if tree, err := repo.Tree("HEAD"); err == nil {
			args = slices.Clone(args)
			args[first] = tree
			pairs, err := change.FromGit(repo, args, options)
			return args, pairs, err
		}
	}
	if shallow, _ := repo.Output("rev-parse", "--is-shallow-repository"); strings.HasPrefix(string(shallow), "true") {
		failure = fmt.Errorf("%w (this is a shallow clone, which git fetch --deepen can extend)", failure)
	}
	return nil, nil, failure
}

// splitArguments tells Kindred's flags from git's arguments.
func splitArguments(set *pflag.FlagSet, args []string) (ours, theirs []string, err error) {
	for len(args) > 0 && args[0] != "--" {
		name, _, _ := strings.Cut(args[0], "=")
		isOurs, takesNext := ownFlag(set, args[0])
		switch name {
		case "--name-only", "--name-status", "--numstat", "--shortstat", "--dirstat", "--summary", "--compact-summary", "--raw", "--check",
			"--word-diff", "--color-words", "--binary", "--output", "--relative", "--no-patch", "-s", "-z", "-I", "--ignore-matching-lines":
			return nil, nil, fmt.Errorf("%s is an option of git's own output; use git diff for it", name)
		case "--no-index":
			return nil, nil, errors.New("--no-index is not needed: kindred OLD NEW compares any two files or folders")
		case "--exit-code", "--patch", "--color-moved", "--color-moved-ws": // Kindred does these anyway.
			args = args[1:]
			continue
		case "--ignore-cr-at-eol":
			ours = append(ours, "--strip-trailing-cr")
			args = args[1:]
			continue
		case "-S", "-G", "-O":
			takesNext = true
		}
		count := 1
		if takesNext && len(args) > 1 {
			count = 2
		}
		if isOurs {
			ours = append(ours, args[:count]...)
		} else {
			theirs = append(theirs, args[:count]...)
		}
		args = args[count:]
	}
	return ours, append(theirs, args...), nil
}

// ownFlag reports whether an argument is a flag of the set, or a cluster of them, and if its value is the next one.
func ownFlag(set *pflag.FlagSet, arg string) (isOurs, takesNext bool) {
	if long, ok := strings.CutPrefix(arg, "--"); ok {
		name, _, hasValue := strings.Cut(long, "=")
		flag := set.Lookup(name)
		return flag != nil, flag != nil && flag.NoOptDefVal == "" && !hasValue
	}
	if len(arg) < 2 || arg[0] != '-' {
		return false, false
	}
	for i := 1; i < len(arg); i++ {
		flag := set.ShorthandLookup(arg[i : i+1])
		if flag == nil {
			return false, false
		}
		if flag.NoOptDefVal == "" {
			return true, i == len(arg)-1
		}
	}
	return true, false
}
