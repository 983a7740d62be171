// Package audit finds the past fixes of a repository whose twins still have the old text at HEAD.
//
//	commits ─▶ lineages ─▶ edits at HEAD ─▶ drift.Audit ─▶ findings ─▶ order
//
// Git lists the blobs that each commit changed. Each file at HEAD is followed back through those (lineage.go), with a
// map from the lines of each version to today's (lines.go). That tells which edits still stand, and which commit wrote
// each line. The engine looks for the twins of those edits, and what only history knows orders them (order.go).
package audit

import (
	"cmp"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/twins"
)

// A Request says which commits to look at.
type Request struct {
	Range string // As git log takes it.
	Most  int
	Hints bool // They are to be shown, and so need patches.
	// Progress is told that one more step of a stage with so many is done, from any goroutine.
	Progress func(stage string, steps int)
}

// Result is what an audit found. Its places are at HEAD, and the likeliest bugs come first.
type Result struct {
	twins.Result
	CommitOf   map[string]*git.Commit // The fix that a finding's twin lacks, by the finding's id.
	Commits    []git.Commit           // Those that were looked at, the newest first.
	Stale      []behind.Stale         // The names that those commits removed, and that still stand.
	RemovedBy  map[string]*git.Commit // By such a name.
	IsCutShort bool                   // By the end of a shallow clone.
}

// A finding is a twin that a commit has missed.
type finding struct {
	drift.Finding
	commit int // Its number.
	rank   float64
}

type search struct {
	twins.Scope
	repo      *git.Repo
	progress  func(stage string, steps int)
	engine    *drift.Audit
	languages *token.Mapping
	lacks     func(id string) bool

	commits  []git.Commit // By number. The first is sinceRange.
	files    []tree.File
	lineages map[string]*lineage

	dismissed dismissal.List
	badList   error

	mutex    sync.Mutex
	texts    map[string][]byte // Of the files that the engine has been given.
	removals []removal
	problems problems
	tooLarge []string
	binary   []string
}

// Run audits a repository. The settings are those of config.Root(repo.Dir).
func Run(repo *git.Repo, request Request, settings config.Settings) (Result, error) {
	options := settings.Drift.Options()
	options.Languages = settings.LanguagesFrom(repo.Root)
	s := &search{
		Scope: twins.ScopeOf(repo, settings), repo: repo, lacks: repo.Lacking(), progress: request.Progress,
		engine: drift.NewAudit(options), languages: options.Languages, texts: map[string][]byte{},
	}
	if err := s.list(request); err != nil {
		return Result{}, err
	}
	found := s.outcome(request.Hints, settings)
	result := Result{Commits: s.commits[min(len(s.commits), sinceRange+1):], CommitOf: map[string]*git.Commit{}}
	for i, f := range found.Findings {
		for result.CommitOf[dismissal.ID(f)] != nil { // Two commits made the same edit in one function.
			f.Fingerprint++
		}
		result.CommitOf[dismissal.ID(f)] = &s.commits[found.Commits[i]]
		result.Drifts = append(result.Drifts, f)
	}
	result.Stale, result.RemovedBy = found.Stale, map[string]*git.Commit{}
	for i, stale := range found.Stale {
		result.RemovedBy[stale.Name] = &s.commits[found.RemovedBy[i]]
	}
	result.Drifts, result.Dismissed = s.dismissed.Sift(result.Drifts)
	result.Files = s.readTwinFiles(result.Drifts)
	result.Languages, result.Dismissals = options.Languages, found.Dismissals
	result.Problems, result.BadList, result.TooLarge = s.problems.list(), s.badList, found.TooLarge
	result.Limit, result.Binary = s.Limit, found.Binary
	result.IsCutShort = slices.ContainsFunc(s.commits, func(c git.Commit) bool { return c.IsRoot }) && repo.IsShallow()
	return result, nil
}

// list finds the commits, the files at HEAD, and which of those each commit changed.
func (s *search) list(request Request) error {
	head, err := s.repo.Tree("HEAD")
	if err != nil {
		return err
	}
	s.files, err = tree.Commit{Repo: s.repo, Revision: head}.Files()
	if err != nil || len(s.files) == 0 && request.Range == "HEAD" { // There may be no commit yet.
		return err
	}
	s.dismissed, s.badList = twins.LoadDismissed(s.repo, s.files)
	s.files = slices.DeleteFunc(s.files, func(f tree.File) bool { return !s.TakesFile(&f) })
	commits, err := s.repo.Commits(request.Range, request.Most)
	if err != nil || len(commits) == 0 {
		return err
	}
	s.repo.ReadChanges(commits)
	s.commits = append([]git.Commit{s.changesSince(request.Range, head)}, commits...)
	for i := range s.commits {
		if c := &s.commits[i]; c.Err != nil {
			s.problems.add("commit "+c.Short(), c.Err)
		}
	}
	s.lineages = lineages(s.files, s.commits)
	return nil
}

// changesSince returns all that lies between the end of a range and HEAD, as one commit.
func (s *search) changesSince(revisions, head string) git.Commit {
	since := git.Commit{ID: "HEAD"}
	tips, err := s.repo.Revisions(revisions)
	if err == nil {
		since.Changes, err = s.repo.AtRoot().Changes(cmp.Or(tips...), head, "--")
	}
	since.Err = err
	return since
}

// traceFiles is the pass over the history. It reads the versions of one file after each other, which suits git's packs.
func (s *search) traceFiles() {
	var changed []*lineage
	for _, path := range slices.Sorted(maps.Keys(s.lineages)) {
		if l := s.lineages[path]; slices.ContainsFunc(l.steps, func(s step) bool { return s.Old.ID != "" }) {
			changed = append(changed, l)
		}
	}
	readers := min(runtime.GOMAXPROCS(0), maxReaders, len(changed))
	shares := make([][]*lineage, readers)
	for i, l := range changed {
		shares[i%readers] = append(shares[i%readers], l)
	}
	workers.Each(readers, func(i int) { s.trace(shares[i], len(changed)) })
}

// trace reads the versions of some files, of so many in all, with one git process.
func (s *search) trace(files []*lineage, all int) {
	var versions []version
	var ids []string
	for _, l := range files {
		versions = append(versions, l.versions()...)
	}
	for _, v := range versions {
		if s.lacks(v.id) {
			v.id = "" // Git answers that this is missing, and goes on.
		}
		ids = append(ids, v.id)
	}
	var t *tracer
	s.repo.ReadBlobs(ids, int64(s.Limit), func(i int, data []byte, err error) {
		v := versions[i]
		content, isText := s.decode(v, data, err)
		switch {
		case v.step == nil && isText:
			t = newTracer(v.lineage, content, s.languages.ForFile(v.file.Name, content))
		case t == nil:
		case isText:
			if d := t.take(v, content); d != nil && v.step.commit != sinceRange {
				s.noteRemovals(v.step.commit, v.step.Old.Path, d)
			}
		default:
			t.skip()
		}
		if i+1 == len(versions) || versions[i+1].step == nil {
			s.add(t)
			t = nil
			s.progress("reading history", all)
		}
	})
}

// decode returns the text of a version, or notes why it has none.
func (s *search) decode(v version, data []byte, err error) (content []byte, isText bool) {
	switch {
	case err == nil && v.step == nil:
		if content, isText = s.Decode(data); !isText && twins.IsBinaryCode(v.file.Name, data, s.languages) {
			s.mutex.Lock()
			defer s.mutex.Unlock()
			s.binary = append(s.binary, v.file.Name)
		}
		return content, isText
	case err == nil: // Today's text has settled that the file is covered.
		decoded := text.Decode(data)
		return text.WithLineFeeds(decoded.Text), decoded.Encoding != text.Binary
	}
	if s.Problem(&v.file, err) != nil {
		s.problems.add(v.label(s.commits), err)
	} else if v.step == nil && twins.IsLargeCode(v.file.Name, err, s.languages) {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.tooLarge = append(s.tooLarge, v.file.Name)
	}
	return nil, false
}

// add hands the engine a file that has been traced, if it was text.
func (s *search) add(t *tracer) {
	if t == nil {
		return
	}
	if !slices.ContainsFunc(t.edits, func(e drift.PastEdit) bool { return !e.Rewritten }) {
		return
	}
	s.engine.Add(t.file.Name, t.head, t.edits)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.texts[t.file.Name] = t.head
}

// visitFiles is the pass over the tree.
func (s *search) visitFiles() {
	var files []tree.File
	missing := sync.OnceValue(s.repo.Missing)
	for _, f := range s.files {
		content, isRead := s.texts[f.Name]
		switch {
		case isRead:
			files = append(files, tree.File{Name: f.Name, Data: content})
		case !s.engine.Wants(f.Name):
		case s.lacks(f.ID):
			s.problems.add(f.Name, missing())
		default:
			files = append(files, f)
		}
	}
	tree.Read(files, int64(s.Limit), runtime.GOMAXPROCS(0), func(i int, data []byte, err error) {
		f := files[i]
		content, isText := data, true
		if f.Unread() {
			content, isText = s.decode(version{lineage: s.lineages[f.Name]}, data, err)
		}
		if isText {
			s.engine.Visit(f.Name, content)
		}
		s.progress("searching files", len(files))
	})
}

func (s *search) findings(fixHints bool) []finding {
	var all []finding
	s.engine.Findings(fixHints, func(commit, of int, findings []drift.Finding) {
		s.progress("weighing commits", of)
		s.mutex.Lock()
		defer s.mutex.Unlock()
		for _, f := range findings {
			all = append(all, finding{Finding: f, commit: commit})
		}
	})
	slices.SortStableFunc(all, func(a, b finding) int { return cmp.Compare(a.commit, b.commit) })
	return all
}

// readTwinFiles returns their bytes as they are stored, which a patch needs.
func (s *search) readTwinFiles(findings []drift.Finding) map[string][]byte {
	stored := map[string][]byte{}
	var files []tree.File
	for _, f := range findings {
		files = append(files, s.lineages[f.Twin.Path].file)
	}
	slices.SortFunc(files, func(a, b tree.File) int { return strings.Compare(a.Name, b.Name) })
	files = slices.CompactFunc(files, func(a, b tree.File) bool { return a.Name == b.Name })
	tree.Read(files, int64(s.Limit), 1, func(i int, data []byte, err error) {
		stored[files[i].Name] = data
		if err != nil {
			s.problems.add(files[i].Name, err)
		}
	})
	return stored
}
