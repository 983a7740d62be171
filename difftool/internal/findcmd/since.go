package findcmd

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/baseline"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

// A past is the revision of --since. The files are scanned as they were then, and that scan serves as a baseline.
type past struct {
	repo     *git.Repo
	tree     string
	operands map[string]string // By their path in the repository.
}

func openPast(revision string, operands []string) (*past, error) {
	if len(operands) == 0 {
		operands = []string{"."}
	}
	p := &past{operands: map[string]string{}}
	for _, operand := range operands {
		if err := p.add(operand); err != nil {
			return nil, fmt.Errorf("--since: %w", err)
		}
	}
	// What another branch has done since this one left it is no change of this one.
	if fork, err := p.repo.MergeBase(revision, "HEAD"); err == nil {
		revision = fork
	}
	var err error
	p.tree, err = p.repo.Tree(revision)
	if err != nil {
		return nil, fmt.Errorf("--since: %w", err)
	}
	return p, nil
}

// add opens the repository of the first operand, and wants the others in it too.
func (p *past) add(operand string) error {
	resolved, err := fileio.RealPath(operand)
	if err != nil {
		return fileio.Problem(operand, err)
	}
	if p.repo == nil {
		folder := resolved
		if info, err := os.Stat(folder); err == nil && !info.IsDir() {
			folder = filepath.Dir(folder)
		}
		repo, err := git.Open(context.Background(), folder)
		if err != nil {
			return err
		}
		if repo.Root == "" {
			return errors.New("there is no work tree here")
		}
		p.repo = repo.AtRoot()
	}
	name, ok := fileio.Below(p.repo.Root, resolved)
	if !ok {
		return fmt.Errorf("%s is outside the repository %s", operand, p.repo.Root)
	}
	p.operands[name] = operand
	return nil
}

// added returns a filter that keeps the families to which the change has added a member.
func (p *past) added(ctx context.Context, now *survey) (func([]similar.Family) []similar.Family, error) {
	before, err := p.textsBefore(now)
	if err != nil {
		return nil, fmt.Errorf("--since: %w", err)
	}
	parsed := maps.Clone(now.parsed)
	isChanged := map[string]bool{}
	for path, text := range before {
		parsed[path] = similar.Parse(path, text, now.options)
		isChanged[path] = now.parsed[path] != nil && !bytes.Equal(text, now.found.text(path))
	}
	families := now.families
	if len(before) > 0 {
		families, _, err = familiesOf(ctx, parsed, now.options)
		if err != nil {
			return nil, err
		}
	}
	match := baseline.Of(".", families, func(path string) ([]byte, []int) {
		if text, ok := before[path]; ok {
			return text, parsed[path].CodeLines()
		}
		return now.read(path)
	}).Match(now.families, now.read)
	return func(families []similar.Family) []similar.Family {
		// A change elsewhere can regroup old copies, which adds nothing to them.
		return slices.DeleteFunc(match.New(families), func(family similar.Family) bool {
			inChangedFile := func(member similar.Place) bool { return isChanged[member.Path] }
			return !slices.ContainsFunc(family.Members, inChangedFile)
		})
	}, nil
}

// textsBefore returns what the files that git knows to have changed held, by the path that the scan has or would have.
// A renamed file has its new path, and a new one no text.
func (p *past) textsBefore(now *survey) (map[string][]byte, error) {
	scanned := map[string]string{} // By their path in the repository.
	for path := range now.parsed {
		resolved, _ := fileio.RealPath(path) // One that has vanished is in no repository.
		if name, ok := fileio.Below(p.repo.Root, resolved); ok {
			scanned[name] = path
		}
	}
	pairs, err := p.changes(scanned, now.found)
	if err != nil {
		return nil, err
	}
	before := map[string][]byte{}
	var paths []string
	var old []tree.File
	limit := now.found.limit
	for _, pair := range pairs {
		path := scanned[pair.New.Name]
		if path == "" {
			path = p.formerPath(pair.Old.Name, now.found)
		}
		if path == "" || now.parsed[path] != nil && !pair.New.Exists() { // The file that took its place has a pair too.
			continue
		}
		before[path] = nil
		if pair.Old.IsFile() && pair.Status != change.Copied {
			paths, old = append(paths, path), append(old, pair.Old)
			limit = max(limit, now.found.rules.Limit(path))
		}
	}
	var problems []error
	tree.Read(old, int64(limit), 1, func(i int, data []byte, err error) {
		if err != nil && !errors.Is(err, fileio.ErrTooLarge) {
			problems = append(problems, fileio.Problem(old[i].Name, err))
		}
		before[paths[i]], _ = now.found.rules.ForNamed().DecodeFile(paths[i], data)
	})
	return before, errors.Join(problems...)
}

// changes adds the untracked files to what git lists. It cannot look into another repository within this one, so all
// files there are new if that is new or has changed.
func (p *past) changes(scanned map[string]string, found *files) ([]change.Pair, error) {
	pairs, err := change.ListGit(p.repo, []string{p.tree, "--"})
	if err != nil {
		return nil, err
	}
	untracked, err := p.repo.Untracked()
	if err != nil {
		return nil, err
	}
	isNew := map[string]bool{}
	for _, name := range untracked {
		isNew[strings.TrimSuffix(name, "/")] = true
	}
	for _, pair := range pairs {
		if pair.New.Mode == tree.ModeSubmodule {
			isNew[pair.New.Name] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(scanned)) {
		within := name
		for within != "." && !isNew[within] {
			within = path.Dir(within)
		}
		if within != "." {
			pairs = append(pairs, change.Pair{New: tree.FromEntry(p.repo, git.Entry{Path: name, Mode: tree.ModeFile})})
		}
	}
	return change.FindRenames(pairs, found.limit), nil
}

// formerPath returns the path by which the scan would have read a file that it now does not, or "".
func (p *past) formerPath(name string, found *files) string {
	for _, folder := range slices.Sorted(maps.Keys(p.operands)) {
		if relative, ok := fileio.Below(folder, name); ok && name != "" && found.rules.ByPath(relative) == "" {
			return filepath.ToSlash(filepath.Join(p.operands[folder], relative))
		}
	}
	return ""
}
