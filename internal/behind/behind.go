// Package behind finds what a change left behind in a tree. Each finding is a fact that grep can check.
//
//	change ─┬─ definitions that went ─┐                  ┌─► stale names
//	        ├─ its repeats ───────────┼─► one pass over ─┼─► places left
//	        └─ code that is new ──────┘    the tree      └─► pasted code
//
// A change that has none of the three costs no look at the tree. Any other reads just the files that may matter, by
// what the cache knows of their words and their code.
package behind

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/twins"
	"github.com/kindred-diff/kindred/internal/view"
)

// Facts are what a change left behind. All paths are names in the tree.
type Facts struct {
	Left     []Left
	Stale    []Stale
	Pasted   []Paste
	Problems []error // Files that could not be read; the rest was searched.
}

// A Tree is the files after a change, and how they are searched.
type Tree struct {
	tree.Tree
	Scope     twins.Scope
	Settings  config.Settings
	Languages *token.Mapping
	Project   string    // Its name in the cache.
	Repo      *git.Repo // If set, the files that it marks as generated are left out.
	Folder    string    // With a slash, if the names of the change count from a folder of the tree.
}

// TreeOf prepares a search of a repository's tree. The settings are those of config.Root(repo.Dir).
func TreeOf(repo *git.Repo, settings config.Settings, files tree.Tree) Tree {
	return Tree{
		Tree: files, Scope: twins.ScopeOf(repo, settings), Settings: settings,
		Languages: settings.LanguagesFrom(repo.Root), Project: twins.ProjectOf(repo), Repo: repo,
	}
}

// Find returns what the change of a view left behind. It fails if the tree cannot be listed, or once ctx is done.
func Find(ctx context.Context, v *view.View, t Tree) (Facts, error) {
	changed := changedFiles(v, &t)
	names := newNameSearch(changed.removed(), changed.wrote)
	rules := newRuleSearch(v.Repeats(), changed)
	pastes := newPasteSearch(changed, &t)
	problems, err := t.search(ctx, names, rules, pastes)
	if err != nil {
		return Facts{}, err
	}
	pasted, unread := pastes.withTexts(ctx, pastes.pasted())
	return t.withoutGenerated(Facts{rules.left(), names.stale(), pasted, append(problems, unread...)}), ctx.Err()
}

// FindStale returns those of some past definitions whose names stand in a tree. Of two with one name, the first counts.
// wrote reports whether a line was written when a name went, or since.
func FindStale(ctx context.Context, removed []Definition, wrote Wrote, t Tree) (Facts, error) {
	names := newNameSearch(removed, wrote)
	problems, err := t.search(ctx, names, new(ruleSearch), new(pasteSearch))
	if err != nil {
		return Facts{}, err
	}
	return t.withoutGenerated(Facts{Stale: names.stale(), Problems: problems}), nil
}

// A visit is what the searches want with one file. Either may be nil.
type visit struct {
	words  func(text []byte) hits
	copies func(data, text []byte)
}

// search shows each file to those of the searches that want it.
func (t *Tree) search(ctx context.Context, names *nameSearch, rules *ruleSearch, pastes *pasteSearch) ([]error, error) {
	var words wordSearch
	names.addWords(&words)
	rules.addWords(&words)
	if words.isEmpty() && pastes.isIdle() {
		return nil, nil
	}
	files, err := t.Files()
	if err != nil {
		return nil, err
	}
	isWhole := make(chan bool, 1)
	go func() { isWhole <- !t.Settings.Cache.Enabled || tree.AreAllStored(files) }()
	defer words.open(t)()
	defer pastes.open()()
	visits := t.visitsOf(files, &words, pastes)
	if !<-isWhole {
		words.pack = nil
		pastes.forgetCache()
		visits = t.visitsOf(files, &words, pastes)
	}
	wanted := 0
	for i, v := range visits {
		if v.words != nil || v.copies != nil {
			files[wanted], visits[wanted] = files[i], v
			wanted++
		}
	}
	problems := t.read(ctx, files[:wanted], func(i int, data, text []byte) {
		if visits[i].copies != nil {
			visits[i].copies(data, text)
		}
		if visits[i].words == nil {
			return
		}
		if found := visits[i].words(text); len(found) > 0 {
			f := newFile(files[i].Name, text, t.Languages)
			names.visit(f, found)
			rules.visit(f, found)
		}
	})
	return problems, ctx.Err()
}

func (t *Tree) visitsOf(files []tree.File, words *wordSearch, pastes *pasteSearch) []visit {
	visits := make([]visit, len(files))
	workers.Each(len(files), func(i int) {
		if t.Scope.TakesFile(&files[i]) {
			visits[i] = visit{words.visitOf(&files[i]), pastes.visitOf(files[i])}
		}
	})
	return visits
}

// read hands over, concurrently, the bytes of each file and its text, which is nil if the search does not cover it.
func (t *Tree) read(ctx context.Context, files []tree.File, take func(i int, data, text []byte)) []error {
	problems := make([]error, len(files))
	tree.Read(files, int64(t.Scope.Limit), runtime.GOMAXPROCS(0), func(i int, data []byte, err error) {
		if err != nil {
			problems[i] = t.Scope.Problem(&files[i], err)
		} else if ctx.Err() == nil {
			text, _ := t.Scope.Decode(data)
			take(i, data, text)
		}
	})
	problems = slices.DeleteFunc(problems, func(problem error) bool { return problem == nil })
	return slices.CompactFunc(problems, func(a, b error) bool { return a.Error() == b.Error() })
}

func sortSites(sites []Site) []Site {
	slices.SortFunc(sites, func(a, b Site) int {
		return cmp.Or(strings.Compare(a.Path, b.Path), a.Line-b.Line, a.Span.Start-b.Span.Start)
	})
	return sites
}
