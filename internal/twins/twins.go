// Package twins is what both programs need around the engine's drift: the Scope of a search, the cache of Summaries,
// and fixes combined into patches. Find does a whole search in a repository, without a checkout.
package twins

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

// Result is what a search found.
type Result struct {
	Drifts     []drift.Finding // The warnings, and then the hints.
	Dismissed  []drift.Finding // Those that the team's list has.
	Languages  *token.Mapping
	Problems   []error     // Files that could not be read; the rest was searched.
	TooLarge   []string    // Files of code over the size limit, which were not searched.
	Limit      config.Size // That size.
	Binary     []string    // Likewise those with a NUL byte.
	BadList    error       // Why the list of dismissed findings could not be read. None is dismissed then.
	Stats      drift.Stats
	Dismissals []drift.Dismissal // What the engine's rules removed.
	Files      map[string][]byte // Those that hold a twin.
	Faults     []drift.Fault     // Of the markers that declare twins.
	Waiver     string            // The line of a commit's message for which declared twins are left out.
}

// File returns the bytes, after the change, of a file that holds a twin.
func (r Result) File(path string) []byte {
	return r.Files[path]
}

type search struct {
	Scope
	repo     *git.Repo
	options  drift.Options
	cache    config.Cache
	project  string // Its name in the cache.
	settings string // Those that the search depends on, for the cache's keys.
	turn     <-chan struct{}

	isOnlyDeclared bool
	endsAtWorkTree bool
	largest        config.Size // Of a file that has or is named by markers.

	mutex    sync.Mutex
	problems []error
	tooLarge []string
	binary   []string
}

// Find returns the drift of the change that "git diff args" covers. The settings are those of config.Root(repo.Dir).
func Find(repo *git.Repo, args []string, settings config.Settings) (Result, error) {
	return FindAfter(nil, repo, args, settings)
}

// FindAfter is Find for a caller that needs the processors first. Until turn is closed, it only reads.
func FindAfter(turn <-chan struct{}, repo *git.Repo, args []string, settings config.Settings) (Result, error) {
	s := newSearch(repo, settings)
	s.turn = turn
	return s.find(args)
}

// FindDeclared is Find without the guesses. It reads only the changed files, and those that their markers name.
func FindDeclared(repo *git.Repo, args []string, settings config.Settings) (Result, error) {
	s := newSearch(repo, settings)
	s.isOnlyDeclared = true
	return s.find(args)
}

func newSearch(repo *git.Repo, settings config.Settings) *search {
	s := &search{
		Scope: ScopeOf(repo, settings), repo: repo, options: settings.Drift.Options(), cache: settings.Cache,
		project: ProjectOf(repo), settings: settings.Fingerprint(), largest: settings.Diff.MaxFileSize,
	}
	s.options.Languages = settings.LanguagesFrom(repo.Root)
	return s
}

func (s *search) find(args []string) (Result, error) {
	repo := s.repo
	var files []tree.File
	var listErr error
	var listing sync.WaitGroup
	after := sync.OnceValues(func() (tree.Tree, error) { return tree.AfterDiff(repo, args) })
	listing.Go(func() {
		var t tree.Tree
		if t, listErr = after(); listErr == nil {
			files, listErr = t.Files()
		}
	})
	listed, err := change.ListGit(repo, args)
	if t, _ := after(); t == (tree.Work{Repo: repo}) {
		s.endsAtWorkTree = true
		base.CheckOut(repo, change.PointersTo(listed))
	}
	pairs := s.readPairs(listed)
	listing.Wait()
	if err := cmp.Or(err, listErr); err != nil {
		return Result{}, err
	}
	pairs = s.followUntracked(pairs, files)
	dismissed, err := LoadDismissed(repo, files)
	var found outcome
	if s.isOnlyDeclared {
		s.tooLarge = nil // That limit is for guesses.
	} else {
		covered := slices.DeleteFunc(slices.Clone(files), func(f tree.File) bool { return !s.TakesFile(&f) })
		found = s.outcomeOf(Input(pairs), covered)
	}
	declared, faults := s.checkDeclared(args, listed, pairs, files)
	found.Findings = WithDeclared(declared, found.Findings)
	searched := s.Limit
	s.Limit = max(s.Limit, s.largest)
	result := s.resultOf(found, files)
	result.Limit = searched
	if !s.isOnlyDeclared {
		result.DropGenerated(s.repo)
	}
	if result.Faults = faults; len(declared)+len(faults) > 0 {
		s.waive(&result, args)
	}
	result.Drifts, result.Dismissed = dismissed.Sift(result.Drifts)
	result.BadList = err
	WarningsFirst(result.Drifts)
	return result, nil
}

// ProjectOf returns the name of a repository in the cache.
func ProjectOf(repo *git.Repo) string {
	folder, _ := filepath.Abs(cmp.Or(repo.Root, repo.Dir)) // Projects that share a name only share a pack.
	return folder
}

// WarningsFirst puts the hints last, and otherwise keeps the order.
func WarningsFirst(findings []drift.Finding) {
	slices.SortStableFunc(findings, func(a, b drift.Finding) int { return cmp.Compare(b.Level, a.Level) })
}

// LoadDismissed reads the list in the work tree or, where there is none, among the files after the change.
func LoadDismissed(repo *git.Repo, files []tree.File) (list dismissal.List, problem error) {
	if repo.Root != "" {
		return dismissal.Load(repo.Root)
	}
	i := slices.IndexFunc(files, func(f tree.File) bool { return f.Name == dismissal.FileName })
	if i < 0 {
		return list, nil
	}
	tree.Read(files[i:i+1], dismissal.MaxSize, 1, func(_ int, data []byte, err error) {
		if err == nil {
			list, err = dismissal.Parse(data)
		}
		problem = fileio.Problem(dismissal.FileName, err)
	})
	return list, problem
}

func (s *search) readPairs(pairs []change.Pair) []change.Pair {
	read, problems := s.Read(pairs)
	s.problems = append(s.problems, problems...)
	var leftOut []tree.File
	for i := range read {
		isLeftOut := read[i].Name() == "" && read[i].Err == nil && s.Takes(&pairs[i])
		if isLeftOut && pairs[i].New.Exists() && isCode(pairs[i].Name(), s.options.Languages) {
			leftOut = append(leftOut, pairs[i].New)
		}
		if IsLargeCode(pairs[i].Name(), read[i].Err, s.options.Languages) {
			s.tooLarge = append(s.tooLarge, pairs[i].Name())
		}
	}
	s.readFiles(leftOut, 1, func(i int, data []byte) { s.noteIfBinary(leftOut[i].Name, data) })
	return slices.DeleteFunc(read, func(p change.Pair) bool { return p.Name() == "" })
}

// followUntracked joins deleted files to the untracked ones that they became. Git has judged the tracked ones.
func (s *search) followUntracked(pairs []change.Pair, files []tree.File) []change.Pair {
	var deleted, others, untracked []change.Pair
	for _, p := range pairs {
		if p.Is(change.Deleted) {
			deleted = append(deleted, p)
		} else {
			others = append(others, p)
		}
	}
	for _, file := range files {
		if file.Untracked && len(deleted) > 0 {
			untracked = append(untracked, change.Pair{New: file})
		}
	}
	if len(untracked) == 0 {
		return pairs
	}
	candidates := slices.Concat(deleted, s.readPairs(untracked))
	return append(others, change.FindRenames(candidates, s.Limit)...)
}

// resultOf adds the files that hold a twin, and the problems.
func (s *search) resultOf(found outcome, files []tree.File) Result {
	result := Result{
		Drifts: found.Findings, Stats: found.Stats, Dismissals: found.Dismissals,
		Languages: s.options.Languages, Files: map[string][]byte{},
		TooLarge: slices.Concat(s.tooLarge, found.TooLarge), Binary: slices.Concat(s.binary, found.Binary),
	}
	holdsTwin := map[string]bool{}
	for _, d := range result.Drifts {
		holdsTwin[d.Twin.Path] = true
	}
	files = slices.DeleteFunc(files, func(f tree.File) bool { return !holdsTwin[f.Name] })
	s.readFiles(files, 1, func(i int, data []byte) { result.Files[files[i].Name] = data })

	slices.SortFunc(s.problems, func(a, b error) int { return strings.Compare(a.Error(), b.Error()) })
	result.Problems = slices.CompactFunc(s.problems, func(a, b error) bool { return a.Error() == b.Error() })
	return result
}

// readFiles hands visit the bytes of the files that can be read, and notes the others.
func (s *search) readFiles(files []tree.File, goroutines int, visit func(i int, data []byte)) {
	tree.Read(files, int64(s.Limit), goroutines, func(i int, data []byte, err error) {
		if err == nil {
			visit(i, data)
			return
		}
		s.mutex.Lock()
		defer s.mutex.Unlock()
		if problem := s.Problem(&files[i], err); problem != nil {
			s.problems = append(s.problems, problem)
		} else if IsLargeCode(files[i].Name, err, s.options.Languages) {
			s.tooLarge = append(s.tooLarge, files[i].Name)
		}
	})
}
