package diffcmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/gitargs"
	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/tree"
)

// A gitJob is one run of "kindred git".
type gitJob struct {
	*job
	gitSettings
	repo           *git.Repo
	args           *gitargs.Arguments
	quiet, noDrift bool
	hasPaths       bool
}

// Git returns the command that shows what git diff covers.
func Git() *cobra.Command {
	f, g := new(flags), new(gitJob)
	cmd := &cobra.Command{
		Use:   "git [flags] [--staged] [COMMIT [COMMIT]] [-- PATH...]",
		Short: "Show what git diff covers as one change, with moves between files",
		Long: `Show what "git diff" covers with the same arguments, as one change, with moves between files.

The flags below are Kindred's, and may stand anywhere before "--". Revisions, paths and the options that choose
files, such as -R, -M, -S and --diff-filter, go to git. Any other option of git diff is refused.`,
		Example: `  kindred git
  kindred git --staged
  kindred git main...topic -- src
  kindred git HEAD^! --stat`,
		DisableFlagParsing: true,
	}
	set := cmd.Flags()
	f.add(set)
	g.addOverrides(set)
	set.BoolVar(&f.statAndDiff, "patch", false, "with --stat, show the changes too")
	set.BoolVar(&g.quiet, "quiet", false, "print nothing; only set the exit status")
	untracked := set.Bool("untracked", false, "also show the files that git neither tracks nor ignores")
	g.addFindings(f, set)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if g.args, err = gitargs.Split(set, args); err == nil {
			err = set.Parse(g.args.Ours)
		}
		if help, _ := set.GetBool("help"); help {
			return cmd.Help()
		}
		if err != nil {
			return err
		}
		if f.browse && g.quiet {
			return errors.New("--browse does not go with --quiet")
		}
		if err := g.open(f, set); err != nil {
			return err
		}
		if g.options.Untracked = *untracked; *untracked && (!g.endsInWorkTree() || len(g.args.Options) > 0) {
			return errors.New("--untracked takes a diff that ends in the work tree, and no option that chooses files")
		}
		return g.run()
	}
	return cmd
}

func (g *gitJob) addFindings(f *flags, set *pflag.FlagSet) {
	set.BoolVar(&g.noDrift, "no-drift", false, "do not look for missed twins, nor for what else the change left behind")
	set.BoolVar(&f.hints, "hints", false, "also list the twins that are only hints")
}

func (g *gitJob) open(f *flags, set *pflag.FlagSet) (err error) {
	if f.hints && (g.quiet || g.noDrift || f.brief) {
		return errors.New("--hints lists twins, which --no-drift, --quiet and --brief do not look for")
	}
	if g.repo, err = git.Open(context.Background(), "."); err != nil {
		return err
	}
	if g.job, err = f.startIn(g.repo.Dir); err != nil {
		return err
	}
	g.git, g.headings = true, true
	g.title = strings.Join(append([]string{"git diff"}, g.args.ForGit()...), " ")
	return g.follow(set)
}

func (g *gitJob) run() error {
	if !g.browse { // The diff and both searches need the same revisions and lists of files.
		g.repo = g.repo.AskingOnce()
	}
	folder := g.folder()
	if folder != "" {
		g.args.Options = append(g.args.Options, "--relative="+folder)
	}
	g.options.Languages = g.settings.LanguagesFrom(filepath.Join(g.repo.Root, folder))
	if err := g.nameParents(); err != nil {
		return err
	}
	if g.options.Untracked { // Paths need a "--" before them to narrow the untracked files too.
		_, revisions := g.revisions()
		paths := slices.Concat([]string{"--"}, g.args.Operands[revisions:], change.Pathspecs(g.args.Paths))
		g.args.Operands, g.args.Paths = g.args.Operands[:revisions], paths
	}
	if g.searches() && !g.quiet && !g.browse {
		go listCommit(g.repo, g.args.ForGit())
	}
	pairs, drivers, err := g.read()
	if err != nil {
		return err
	}
	if g.quiet {
		return g.status(pairs)
	}
	if keys := g.unfollowed(pairs, drivers); len(keys) > 0 && len(pairs) > 0 && !g.brief {
		// Last, so that neither the output nor a pager hides it.
		defer fmt.Fprintf(os.Stderr, "kindred: not followed: git's %s (to hide this: git config --global %s false)\n",
			text.Visible(strings.Join(keys, ", ")), adviceKey)
	}
	g.postscript = g.untrackedLine
	if !g.browse {
		return g.showWithFindings(pairs)
	}
	subject := &diffSubject{gitJob: g, arguments: g.args.ForGit(), pairs: pairs, isFresh: true}
	shown, err := g.browseLive(subject, viewer.Bookmark{})
	if err != nil {
		return err
	}
	return cmp.Or(g.writePostscript(os.Stdout), conclude(subject.pairs, shown.Differs()))
}

// listCommit has git list the commit that a diff ends at, if any, while the diff is read. The searches will ask for
// that, and meet any error then.
func listCommit(repo *git.Repo, args []string) {
	after, _ := tree.AfterDiff(repo, args)
	if commit, ok := after.(tree.Commit); ok {
		_, _ = repo.TreeFiles(commit.Revision)
	}
}

// read returns the pairs, ready to show, and the diff drivers that they have.
func (g *gitJob) read() (pairs []change.Pair, drivers []string, err error) {
	if pairs, err = g.list(); err != nil {
		return nil, nil, err
	}
	drivers, err = change.ApplyAttributes(g.repo, pairs, g.options, g.convertsText())
	if err != nil || g.quiet {
		return pairs, drivers, err
	}
	if g.aside = nil; len(pairs) > 0 && g.explainsMoves() && len(g.args.Operands)+len(g.args.Paths)+len(g.include) > 0 {
		g.aside = g.othersOf(pairs)
	}
	nameFrom(g.folder(), pairs)
	// These ask for one stage, or none.
	if g.conflicts = nil; !g.args.Has("-0", "-1", "--base", "-2", "--ours", "-3", "--theirs") {
		err = g.gatherConflicts(g.repo, pairs, g.folder(), !g.noTextconv)
	}
	return pairs, drivers, err
}

// searches reports whether to look for what else should have changed.
func (g *gitJob) searches() bool {
	return !g.noDrift && (g.settings.Drift.Enabled || g.hints) && !g.brief
}

func (g *gitJob) showWithFindings(pairs []change.Pair) error {
	if !g.searches() || len(pairs) == 0 {
		return g.show(pairs)
	}
	g.findFacts = g.findBehind
	return g.showWithDrift(g.repo, g.args.ForGit(), pairs)
}

// convertsText is false where only the fact of a change is asked for: a file can change while its text does not.
func (g *gitJob) convertsText() bool {
	return !g.noTextconv && (!g.quiet && !g.brief || g.options.IgnoresLines())
}

// list returns the pairs. It lets HEAD stand for the empty tree before the first commit, and explains a shallow clone.
func (g *gitJob) list() ([]change.Pair, error) {
	ask := func() ([]change.Pair, error) {
		var renames []string
		if !g.options.NoRenames && !slices.ContainsFunc(g.args.Options, git.FindsRenames) {
			renames = g.renameOptions()
		}
		return change.FromGit(g.repo, append(renames, g.args.ForGit()...), g.options)
	}
	pairs, failure := ask()
	if failure == nil || len(g.args.Operands) == 0 {
		return pairs, failure
	}
	if g.args.Operands[0] == "HEAD" {
		if tree, err := g.repo.Tree("HEAD"); err == nil {
			g.args.Operands[0] = tree
			return ask()
		}
	}
	if g.repo.IsShallow() {
		failure = fmt.Errorf("%w (%s)", failure, git.ShallowAdvice)
	}
	return nil, failure
}
