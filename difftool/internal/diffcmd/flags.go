// Package diffcmd holds the commands that show differences: diff, git, pager and setup.
package diffcmd

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/console"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/view"
)

// The formats.
const (
	formatAuto   = "auto"
	formatInline = "inline"
	formatSide   = "side"
	formatPatch  = "patch"
	formatJSON   = "json"
	formatHTML   = "html"
)

// flags are what the command line says. What it leaves open, the settings decide.
type flags struct {
	console  console.Flags
	format   string
	tabWidth int
	browse   bool

	compare          diff.Options
	context          *int
	maxFileSize      config.Size
	text, noRenames  bool
	include, exclude []string
	stat, brief      bool
	headings         bool
	stats            bool
	hints            bool
	hide             view.Reasons
	ignoreComments   bool
	fold             *bool

	ignoreMatching   []*regexp.Regexp
	functionContext  bool
	interHunkContext uint16
	statAndDiff      bool
}

// addLook adds the flags that say how a view looks.
func (f *flags) addLook(set *pflag.FlagSet, formats ...string) {
	set.SortFlags = false
	set.Var(console.Choice{Value: &f.format, Allowed: formats}, "format", "the output")
	set.BoolFuncP("side-by-side", "y", "same as --format=side", func(string) error {
		f.format = formatSide
		return nil
	})
	f.addBrowse(set)
	f.console.Register(set)
	set.IntVar(&f.tabWidth, "tabsize", 0, "put tab stops every `N` columns (default 4)")
}

func (f *flags) addIgnoreMatching(set *pflag.FlagSet) {
	set.FuncP("ignore-matching-lines", "I", "ignore changes whose lines all match `REGEX`", func(value string) error {
		pattern, err := regexp.Compile(value)
		if err == nil {
			f.ignoreMatching = append(f.ignoreMatching, pattern)
		}
		return err
	})
}

// add adds all the flags that diff and git share.
func (f *flags) add(set *pflag.FlagSet) {
	f.addLook(set, formatAuto, formatInline, formatSide, formatPatch, formatJSON, formatHTML)
	setContext := func(value string) error {
		lines, err := strconv.Atoi(value)
		f.context = &lines
		if err != nil || lines < 0 {
			return errors.New("must be a number of lines, 0 or more")
		}
		return nil
	}
	set.FuncP("context", "U", "show `N` lines around each change (default 3)", setContext)
	set.BoolFuncP("unified", "u", "same as --format=patch; --unified=N is -U N", func(value string) error {
		if value != "true" {
			return setContext(value)
		}
		f.format = cmp.Or(f.format, formatPatch)
		return nil
	})
	set.BoolVar(&f.functionContext, "function-context", false, "show the whole function around each change")
	set.Uint16Var(&f.interHunkContext, "inter-hunk-context", 0, "join hunks that are up to `N` lines apart")
	set.BoolVar(&f.stat, "stat", false, "list the files with their counts of new, edited and moved lines")
	set.BoolVar(&f.stats, "stats", false, "tell on standard error which stage of the pre-filter judged each file")
	set.BoolVarP(&f.brief, "brief", "q", false, "only say which files differ")
	set.BoolVarP(&f.headings, "show-c-function", "p", false, "name the enclosing function in a patch too")
	set.BoolVarP(&f.compare.Minimal, "minimal", "d", false, "find the fewest changed lines, not the most readable diff")
	set.BoolVarP(&f.compare.IgnoreAllSpace, "ignore-all-space", "w", false, "ignore all white space")
	set.BoolVarP(&f.compare.IgnoreSpaceChange, "ignore-space-change", "b", false, "ignore changes in the amount of white space")
	set.BoolVarP(&f.compare.IgnoreBlankLines, "ignore-blank-lines", "B", false, "ignore changes of blank lines alone")
	set.BoolVarP(&f.compare.IgnoreTrailingSpace, "ignore-space-at-eol", "Z", false, "ignore white space at the end of a line")
	f.addIgnoreMatching(set)
	f.addHide(set)
	set.BoolVarP(&f.compare.IgnoreCase, "ignore-case", "i", false, "ignore case")
	set.BoolVar(&f.compare.IgnoreTrailingCR, "strip-trailing-cr", false, "ignore a CR at the end of a line")
	set.BoolVarP(&f.text, "text", "a", false, "compare binary files as text")
	set.StringArrayVar(&f.include, "include", nil, "compare only the paths that match `GLOB`")
	set.StringArrayVarP(&f.exclude, "exclude", "x", nil, "leave out the paths that match `GLOB`")
	set.BoolVar(&f.noRenames, "no-renames", false, "do not look for renamed files")
	set.Var(&f.maxFileSize, "max-file-size", "refuse larger files (default 256MiB)")
	set.Lookup("max-file-size").DefValue = "0"
}

// A job is one run of a command: its flags, joined with the settings and the terminal.
type job struct {
	*flags
	options   change.Options
	policy    view.Policy
	settings  config.Settings
	screen    *console.Console
	git       bool            // The files are those of a tree, so a patch has git's headers.
	root      string          // Of the work tree, if there is one.
	style     patch.Style     // What git's settings say of a patch.
	title     string          // What the viewer calls the change.
	preface   string          // A sentence on what is compared.
	conflicts [][]change.Pair // The sides of each unmerged file.
	aside     []change.Pair   // The files of the change that were not asked for.
	oldFiles  *oldFiles       // Set for the pager.
	reviewed  reviewJSON
	// postscript, if set, returns a last line for a view.
	postscript func() string
	// drifts, if set, returns the twins that the change missed.
	drifts   func() *report.Drifts
	compared func()          // If set, it is called once a view has only to be drawn.
	searched <-chan struct{} // Closed once drifts would not wait.

	findFacts    factSearch // Set along with a search for twins.
	factProblems []error
}

func (f *flags) start() (*job, error) {
	return f.startIn(".")
}

// startIn takes the settings that hold in a folder.
func (f *flags) startIn(dir string) (*job, error) {
	settings, err := config.Load(config.Root(dir))
	if err != nil {
		return nil, err
	}
	if f.context != nil {
		settings.Diff.Context = *f.context
	}
	settings.Diff.MaxFileSize = cmp.Or(f.maxFileSize, settings.Diff.MaxFileSize)
	settings.Diff.TabWidth = cmp.Or(f.tabWidth, settings.Diff.TabWidth)
	f.console.Theme = cmp.Or(f.console.Theme, settings.Diff.Theme)
	f.console.Colors, f.console.Landmark = settings.Diff.Palette, terminal.HeaderPattern
	if err := errors.Join(settings.Check(), f.console.Check(), f.checkHide(), f.checkBrowse(), config.CheckGlobs(f.include, f.exclude)); err != nil {
		return nil, err
	}
	options := change.OptionsFrom(settings.Diff)
	f.compare.Weight = options.Weight
	options.Options = f.compare
	options.Text, options.NoRenames = f.text, f.noRenames
	options.IgnoreMatching = f.ignoreMatching
	options.FunctionContext, options.InterHunkContext = f.functionContext, int(f.interHunkContext)
	options.Include, options.Exclude = f.include, f.exclude
	policy := view.Policy{Hide: f.hidden(), Fold: settings.Diff.Fold}
	if f.fold != nil {
		policy.Fold = *f.fold
	}
	return &job{flags: f, options: options, policy: policy, settings: settings, screen: console.Open(f.console)}, nil
}
