package findcmd

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/source"
)

// selection is the flags that say which files are read.
type selection struct {
	all              bool
	include, exclude []string
	maxFileSize      config.Size
}

func (s *selection) register(set *pflag.FlagSet, all string) {
	set.BoolVar(&s.all, "all", false, "take in "+all+" files too")
	set.StringArrayVar(&s.include, "include", nil, "read only the paths that match `GLOB`")
	set.StringArrayVarP(&s.exclude, "exclude", "x", nil, "leave out the paths that match `GLOB`")
	set.Var(&s.maxFileSize, "max-file-size", "skip larger files (default 4MiB)")
	set.Lookup("max-file-size").DefValue = "0"
}

func (s *selection) apply(set *pflag.FlagSet, similar *config.Similar) {
	if s.all {
		similar.Tests = true
		similar.Generated = true
		similar.Vendored = true
		similar.Minified = true
		similar.Ignored = true
	}
	ifSet(set, "include", &similar.Include, s.include)
	ifSet(set, "max-file-size", &similar.MaxFileSize, s.maxFileSize)
	similar.Exclude = append(similar.Exclude, s.exclude...)
}

// rootOf returns the folder whose settings hold for some operands.
func rootOf(operands []string) string {
	if len(operands) == 0 {
		return config.Root(".")
	}
	if info, err := os.Stat(operands[0]); err == nil && info.IsDir() {
		return config.Root(operands[0])
	}
	return config.Root(filepath.Dir(operands[0]))
}

// files are the files under some operands.
type files struct {
	paths []string // As the user would write them.
	named map[string]bool
	rules source.Rules // For what is found in folders; a file that is named is always read.
	limit config.Size

	include, exclude []string

	mutex    sync.Mutex
	read     int
	skipped  map[source.Skip]int
	binary   []string // Skipped for their bytes, though the user or their name says that they are text.
	problems []error
}

// listFiles judges a file by its path below the operand, so that naming a vendor or test folder takes it in.
// Globs may be relative to that folder or to the root.
func listFiles(operands []string, root string, settings config.Settings) (*files, error) {
	f := &files{include: settings.Similar.Include, exclude: settings.Similar.Exclude}
	settings.Similar.Include, settings.Similar.Exclude = nil, nil
	f.rules, f.limit = source.ForCopies(settings), settings.Similar.MaxFileSize
	f.named, f.skipped = map[string]bool{}, map[source.Skip]int{}
	seen := map[string]bool{}
	add := func(shown, resolved string) {
		if !seen[resolved] {
			seen[resolved] = true
			f.paths = append(f.paths, filepath.ToSlash(shown))
		}
	}
	if len(operands) == 0 {
		operands = []string{"."}
	}
	for _, operand := range operands {
		info, err := os.Stat(operand)
		if err != nil {
			return nil, fileio.Problem(operand, err)
		}
		absolute, _ := filepath.Abs(operand)
		resolved, _ := filepath.EvalSymlinks(absolute)
		if !info.IsDir() {
			add(filepath.Clean(operand), resolved)
			f.named[filepath.ToSlash(filepath.Clean(operand))] = true
			continue
		}
		sparse := make(chan []string, 1)
		go func() { sparse <- git.At(context.Background(), operand).OutsideSparse() }()
		listing := f.rules.List(operand)
		f.skipped[source.Ignored] += listing.Ignored
		f.problems = append(f.problems, listing.Problems...)
		for _, remark := range listing.Remarks {
			exit.Report(remark)
		}
		below, _ := filepath.Rel(root, absolute)
		for _, name := range listing.Files {
			if skip := f.judge(below, name); skip != "" {
				f.skipped[skip]++
			} else {
				add(filepath.Join(operand, name), filepath.Join(resolved, name))
			}
		}
		for _, name := range <-sparse {
			if path := filepath.Join(resolved, name); !seen[path] && f.judge(below, name) == "" {
				seen[path] = true
				f.skipped[source.Sparse]++
			}
		}
	}
	return f, nil
}

// judge returns why a file is left out, by its name in a folder and that folder's path from the root.
func (f *files) judge(folder, name string) source.Skip {
	matches := func(globs []string) bool {
		if len(globs) == 0 {
			return false
		}
		fromRoot := filepath.ToSlash(filepath.Join(folder, name))
		return config.Matches(globs, name) || filepath.IsLocal(folder) && config.Matches(globs, fromRoot)
	}
	if matches(f.exclude) || len(f.include) > 0 && !matches(f.include) {
		return source.Excluded
	}
	return f.rules.ByPath(name)
}

func (f *files) load(path string) ([]byte, source.Skip, error) {
	if !f.named[path] {
		return f.rules.Read(path)
	}
	return f.rules.ForNamed().Read(path)
}

// each hands visit, concurrently, the text of each file that the rules take in.
func (f *files) each(meter *progress, visit func(i int, text []byte)) {
	meter.begin("reading files", len(f.paths))
	workers.Each(len(f.paths), func(i int) {
		text, skip, err := f.load(f.paths[i])
		if skip == "" {
			visit(i, text)
		}
		meter.advance()
		f.mutex.Lock()
		defer f.mutex.Unlock()
		switch {
		case skip == "":
			f.read++
		case err != nil:
			f.problems = append(f.problems, fileio.Problem(f.paths[i], err))
		case skip == source.Binary && (f.named[f.paths[i]] || !token.ForFile(f.paths[i], nil).IsPlain()):
			f.binary = append(f.binary, f.paths[i])
		case skip == source.TooLarge && f.named[f.paths[i]]:
			problem := fmt.Errorf("%s: %w (--max-file-size)", f.paths[i], fileio.TooLarge(int64(f.limit)))
			f.problems = append(f.problems, problem)
		}
		if skip != "" {
			f.skipped[skip]++
		}
	})
	slices.SortFunc(f.problems, func(a, b error) int { return strings.Compare(a.Error(), b.Error()) })
}

// text reads a file again, to show it. One that has vanished since shows as empty.
func (f *files) text(path string) []byte {
	text, _, _ := f.load(path)
	return text
}
