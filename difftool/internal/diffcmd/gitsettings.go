package diffcmd

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/tree"
)

// Set to false, this key of git's config ends the word on settings that are not followed.
const adviceKey = "kindred.advice"

// gitSettings are git's diff.* settings. Its options override them as they are parsed.
type gitSettings struct {
	git.Config
	relative   string // The folder to show alone, from the root; thisFolder; or empty.
	prefixes   *patch.Prefixes
	noTextconv bool
}

// The value of --relative without one.
const thisFolder = "."

func (s *gitSettings) addOverrides(set *pflag.FlagSet) {
	set.StringVar(&s.relative, "relative", "", "show only `FOLDER`, by default this one, and name files from there")
	set.Lookup("relative").NoOptDefVal = thisFolder
	switches := []struct {
		name, usage string
		apply       func()
	}{
		{"no-relative", "override diff.relative", func() { s.relative = "" }},
		{"textconv", "compare the text that a file's diff driver makes of it (default)",
			func() { s.noTextconv = false }},
		{"no-textconv", "compare files as they are stored", func() { s.noTextconv = true }},
		{"no-prefix", "put nothing before the names in a patch", func() { s.prefixes = &patch.Prefixes{} }},
		{"default-prefix", "put a/ and b/ before the names in a patch", func() { s.prefixes = patch.UsualPrefixes() }},
	}
	for _, option := range switches {
		set.BoolFunc(option.name, option.usage, func(value string) error {
			if value != "true" {
				return fmt.Errorf("--%s takes no value", option.name)
			}
			option.apply()
			return nil
		})
	}
	set.Func("src-prefix", "put `PREFIX` before the old names in a patch", func(value string) error {
		s.ownPrefixes().Old = value
		return nil
	})
	set.Func("dst-prefix", "put `PREFIX` before the new names in a patch", func(value string) error {
		s.ownPrefixes().New = value
		return nil
	})
}

func (s *gitSettings) ownPrefixes() *patch.Prefixes {
	if s.prefixes == nil {
		s.prefixes = patch.UsualPrefixes()
	}
	return s.prefixes
}

// follow gives a job what git's config says and no flag overrides. Git itself follows the settings that choose files.
func (g *gitJob) follow(set *pflag.FlagSet) (err error) {
	if g.Config, err = g.repo.Config(`^diff\.|^` + adviceKey + `$`); err != nil {
		return err
	}
	if g.context == nil && g.options.Context == config.Default().Diff.Context {
		if err := g.readCount("diff.context", &g.options.Context); err != nil {
			return err
		}
	}
	if !set.Changed("inter-hunk-context") {
		if err := g.readCount("diff.interHunkContext", &g.options.InterHunkContext); err != nil {
			return err
		}
	}
	if !set.Changed("minimal") && strings.EqualFold(g.Config["diff.algorithm"], "minimal") {
		g.options.Minimal = true
	}
	if !set.Changed("relative") && !set.Changed("no-relative") && g.IsOn("diff.relative") {
		g.relative = thisFolder
	}
	g.style.Prefixes = g.chosenPrefixes()
	g.style.BareBlankLines = g.IsOn("diff.suppressblankempty")
	return nil
}

func (s *gitSettings) readCount(key string, count *int) error {
	value, isSet := s.Config[strings.ToLower(key)]
	if !isSet {
		return nil
	}
	lines, err := strconv.Atoi(value)
	if err != nil || lines < 0 {
		return fmt.Errorf("git's %s must be a number of lines, 0 or more, not %q", key, value)
	}
	*count = lines
	return nil
}

// renameOptions returns diff.renames as options, since a listing asks for renames whatever the config says.
func (s *gitSettings) renameOptions() []string {
	switch value := strings.ToLower(s.Config["diff.renames"]); {
	case value == "copy" || value == "copies":
		return []string{"--find-copies"}
	case s.IsOff("diff.renames"):
		return []string{"--no-renames"}
	}
	return nil
}

// folder returns the folder of --relative, from the root and with a final slash, or "" for the root.
func (g *gitJob) folder() string {
	folder := g.relative
	if folder == thisFolder && g.repo.Root != "" {
		folder, _ = filepath.Rel(g.repo.Root, g.repo.Dir) // Both are absolute.
	}
	return strings.TrimPrefix(path.Clean("/" + filepath.ToSlash(folder))[1:]+"/", "/")
}

func (g *gitJob) chosenPrefixes() *patch.Prefixes {
	prefixes := patch.UsualPrefixes()
	switch {
	case g.prefixes != nil:
		prefixes = g.prefixes
	case g.IsOn("diff.noprefix"):
		prefixes = &patch.Prefixes{}
	case g.IsOn("diff.mnemonicprefix"):
		prefixes = g.mnemonicPrefixes()
	default:
		if prefix, ok := g.Config["diff.srcprefix"]; ok {
			prefixes.Old = prefix
		}
		if prefix, ok := g.Config["diff.dstprefix"]; ok {
			prefixes.New = prefix
		}
	}
	if g.args.Has("-R") && *prefixes != *patch.UsualPrefixes() { // They name the sides, which have changed places.
		prefixes.Old, prefixes.New = prefixes.New, prefixes.Old
	}
	return prefixes
}

// mnemonicPrefixes stand for a commit, the index and the work tree.
func (g *gitJob) mnemonicPrefixes() *patch.Prefixes {
	revisions, _ := g.revisions()
	switch {
	case g.args.Has("--staged", "--cached"):
		return &patch.Prefixes{Old: "c/", New: "i/"}
	case len(revisions) == 0:
		return &patch.Prefixes{Old: "i/", New: "w/"}
	case len(revisions) == 1:
		return &patch.Prefixes{Old: "c/", New: "w/"}
	}
	return patch.UsualPrefixes()
}

// unfollowed names the settings under which git diff would show these pairs otherwise than Kindred can. They are no
// reason to refuse to run: most stand in a global config, for git's own use.
func (g *gitJob) unfollowed(pairs []change.Pair, drivers []string) (keys []string) {
	if g.IsOff(adviceKey) {
		return nil
	}
	check := func(key string, matters bool, followed ...string) {
		section := strings.LastIndexByte(key, '.')
		value, isSet := g.Config[key[:section]+strings.ToLower(key[section:])]
		isFollowed := slices.Contains(followed, strings.ToLower(value))
		if isSet && matters && !isFollowed && !strings.Contains(value, "kindred") {
			keys = append(keys, key)
		}
	}
	hasSubmodule := slices.ContainsFunc(pairs, func(p change.Pair) bool { return p.New.Mode == tree.ModeSubmodule })
	isView := g.chosenFormat() != formatPatch
	check("diff.algorithm", !g.options.Minimal, "default", "myers")
	check("diff.indentHeuristic", g.IsOff("diff.indentheuristic"))
	check("diff.colorMoved", isView && g.IsOff("diff.colormoved"))
	check("diff.wsErrorHighlight", isView, "new", "default")
	check("diff.submodule", hasSubmodule, "short")
	check("diff.statNameWidth", g.stat)
	check("diff.statGraphWidth", g.stat)
	check("diff.external", true)
	for _, driver := range drivers {
		check("diff."+driver+".command", true)
		check("diff."+driver+".algorithm", true, "default", "myers")
		check("diff."+driver+".xfuncname", g.options.FunctionContext)
	}
	return keys
}
