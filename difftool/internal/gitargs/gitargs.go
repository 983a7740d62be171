// Package gitargs sorts the command line of "kindred git" into our flags and the arguments of git diff.
package gitargs

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// The options of git diff that Kindred has no flag for. One that is on none of these lists is refused, so an option
// that git gains later is never accepted without effect.
var (
	// These choose, pair or order the files, which git does. With true, the value may be the next argument.
	optionsForGit = map[string]bool{
		"--staged": false, "--cached": false, "--merge-base": false, "-R": false,
		"-M": false, "--find-renames": false, "-C": false, "--find-copies": false, "--find-copies-harder": false,
		"--rename-empty": false, "--no-rename-empty": false, "-l": true, "--follow": false,
		"--diff-filter": true, "-S": true, "-G": true, "--find-object": true,
		"--pickaxe-all": false, "--pickaxe-regex": false,
		"-O": true, "--skip-to": true, "--rotate-to": true, "--max-depth": true, "--ignore-submodules": false,
		"--ita-invisible-in-index": false, "--ita-visible-in-index": false,
		"-0": false, "-1": false, "--base": false, "-2": false, "--ours": false, "-3": false, "--theirs": false,
	}
	// Kindred's flags by another name, or none for what it does anyway.
	optionAliases = map[string][]string{
		"--ignore-cr-at-eol":       {"--strip-trailing-cr"},
		"--diff-algorithm=minimal": {"--minimal"},
		"--diff-algorithm=default": {"--minimal=false"},
		"--patch-with-stat":        {"--patch", "--stat"},
		"--exit-code":              nil, "--no-ext-diff": nil, "--indent-heuristic": nil, "--submodule=short": nil,
		"--ws-error-highlight=new": nil, "--ws-error-highlight=default": nil,
		"--color-moved": nil, "--color-moved=default": nil, "--color-moved=plain": nil, "--color-moved=blocks": nil,
		"--color-moved=zebra": nil, "--color-moved=dimmed-zebra": nil,
		"--color-moved-ws": nil, "--color-moved-ws=allow-indentation-change": nil,
	}
	// Why an option is refused, by the start of its name.
	refusals = []struct {
		reason   string
		prefixes []string
	}{
		{
			"is an option of git show and git log; try: git show --remerge-diff | kindred pager",
			[]string{"--remerge-diff", "--diff-merges"},
		},
		{"is not needed: kindred OLD NEW compares any two files or folders", []string{"--no-index"}},
		{
			"is not supported: Kindred aligns lines its own way, or with --minimal; use git diff for it",
			[]string{"--patience", "--histogram", "--anchored", "--diff-algorithm",
				"--no-indent-heuristic", "--break-rewrites", "-B"},
		},
		{
			"is not supported: a view always marks words, moves and new trailing white space, and a patch never does",
			[]string{"--word-diff", "--color-words", "--color-moved", "--no-color-moved", "--ws-error-highlight"},
		},
		{
			"is an option of git's own output; use git diff for it",
			[]string{
				"--name-", "--numstat", "--shortstat", "--stat", "--dirstat", "-X",
				"--cumulative", "--summary", "--compact-summary",
				"--raw", "--patch-with-raw", "--check", "--binary", "--full-index", "--abbrev", "--output",
				"--line-prefix", "--no-patch", "-s", "-z", "-D", "--irreversible-delete",
				"--submodule", "--ext-diff", "-c", "--cc", "--combined-all-paths",
			},
		},
	}
)

// Arguments are a command line, sorted by who reads it.
type Arguments struct {
	Ours     []string
	Options  []string // For git, each with its value in one argument.
	Operands []string // Revisions, and perhaps paths.
	Paths    []string // From "--" on.
}

// ForGit returns the arguments of git diff.
func (a *Arguments) ForGit() []string {
	return slices.Concat(a.Options, a.Operands, a.Paths)
}

// Has reports whether git is given one of some options.
func (a *Arguments) Has(options ...string) bool {
	return slices.ContainsFunc(a.Options, func(option string) bool { return slices.Contains(options, option) })
}

// Split tells Kindred's flags from git's arguments.
func Split(set *pflag.FlagSet, args []string) (*Arguments, error) {
	a := new(Arguments)
	for len(args) > 0 && args[0] != "--" {
		var err error
		switch arg := args[0]; {
		case strings.HasPrefix(arg, "--"):
			args, err = a.takeLong(set, arg, args[1:])
		case len(arg) > 1 && arg[0] == '-':
			args, err = a.takeShort(set, arg, args[1:])
		default:
			a.Operands = append(a.Operands, arg)
			args = args[1:]
		}
		if err != nil {
			return nil, err
		}
	}
	a.Paths = args
	return a, nil
}

// takeLong sorts one option, and returns the arguments that are left.
func (a *Arguments) takeLong(set *pflag.FlagSet, arg string, rest []string) ([]string, error) {
	name, _, hasValue := strings.Cut(arg, "=")
	flag := set.Lookup(name[len("--"):])
	needsValue, isGits := optionsForGit[name]
	needsValue = needsValue || name == "--diff-algorithm" || flag != nil && flag.NoOptDefVal == ""
	if needsValue && !hasValue {
		if len(rest) == 0 {
			return nil, errors.New("flag needs an argument: " + name)
		}
		arg, rest = arg+"="+rest[0], rest[1:]
	}
	alias, isAlias := optionAliases[arg]
	switch {
	case isAlias:
		a.Ours = append(a.Ours, alias...)
	case isGits:
		a.Options = append(a.Options, arg)
	case flag == nil || name == "--stat" && hasValue && !isTruthValue(arg[len("--stat="):]):
		return nil, refuse(arg)
	default:
		a.Ours = append(a.Ours, arg)
	}
	return rest, nil
}

func isTruthValue(s string) bool {
	return s == "true" || s == "false"
}

// takeShort sorts the first letter of a cluster, and returns the arguments that are left, with the rest of the cluster.
func (a *Arguments) takeShort(set *pflag.FlagSet, arg string, rest []string) ([]string, error) {
	name, value := arg[:2], arg[2:]
	flag := set.ShorthandLookup(name[1:])
	needsValue, isGits := optionsForGit[name]
	to := &a.Ours
	if isGits {
		to = &a.Options
	}
	switch {
	case flag == nil && !isGits:
		return nil, refuse(name)
	case name == "-B" && value != "" && strings.ContainsAny(value[:1], "/0123456789"): // Git's -B, for rewrites.
		return nil, refuse(arg)
	case arg == "-W" && (len(rest) == 0 || !isWidth(rest[0])):
		a.Ours = append(a.Ours, "--function-context")
	case needsValue || flag != nil && flag.NoOptDefVal == "":
		if value == "" && len(rest) == 0 {
			return nil, errors.New("flag needs an argument: " + name)
		}
		if value == "" {
			value, rest = rest[0], rest[1:]
		}
		if name == "-I" { // In the short form, a pattern would lose an "=" at its start.
			a.Ours = append(a.Ours, "--"+flag.Name+"="+value)
			break
		}
		if value == "" { // Joined to the letter, it would leave the next argument to be taken for it.
			return nil, errors.New(name + " needs a value that is not empty")
		}
		*to = append(*to, name+value)
	case value == "" || name == "-M" || name == "-C" || value[0] == '=':
		*to = append(*to, arg)
	case value[0] == '-': // The rest would pass for a long option, or for "--".
		return nil, refuse(arg)
	default:
		*to = append(*to, name)
		rest = append([]string{"-" + value}, rest...)
	}
	return rest, nil
}

// isWidth tells the value of Kindred's -W from a revision after git's.
func isWidth(arg string) bool {
	const shortestRevision = 7
	_, err := strconv.Atoi(arg)
	return err == nil && len(arg) < shortestRevision
}

func refuse(option string) error {
	for _, refusal := range refusals {
		begins := func(prefix string) bool { return strings.HasPrefix(option, prefix) }
		if slices.ContainsFunc(refusal.prefixes, begins) {
			return fmt.Errorf("%s %s", option, refusal.reason)
		}
	}
	return fmt.Errorf("%s is not an option of kindred git; see kindred git --help", option)
}
