package diffcmd

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/twins"
	"github.com/kindred-diff/kindred/internal/view"
)

// A subject is what a viewer of a repository shows: a diff, or a review.
type subject interface {
	// load reads it anew, and returns the content without findings.
	load() (viewer.Content, *view.View, error)
	// stamp changes when load would give something else. Its first part changes with the code.
	// Any goroutine may call it.
	stamp() [2]string
	// do takes the actions that the host does not know.
	do(viewer.Action) (string, review.Undo, error)
	leave(viewer.Bookmark)
}

// A host keeps a viewer up to date with a repository, and makes its writes.
type host struct {
	*gitJob
	subject subject

	diff    viewer.Content  // Without findings.
	content *viewer.Content // Nil if it is to be put together anew.
	asked   chan search

	mu       sync.Mutex
	loaded   [2]string // The stamp of the diff.
	isStale  bool
	findings findings
	isNews   bool // The content lacks the findings.
}

// A search is a request to look for what else should have changed.
type search struct {
	stamp string
	job   gitJob // A copy, since it runs beside the viewer.
	view  *view.View
}

type findings struct {
	twins    twins.Result
	behind   *report.Behind
	problems []error
	pending  string
}

// browseLive opens the viewer on a subject, unless there is nothing to show.
func (g *gitJob) browseLive(s subject, start viewer.Bookmark) (shown *view.View, err error) {
	g.root = g.repo.Root
	h := &host{gitJob: g, subject: s, asked: make(chan search, 1)}
	shown, err = h.load()
	if err != nil || len(shown.Changed)+len(g.conflicts) == 0 && shown.Hidden.IsEmpty() {
		return shown, err
	}
	options := g.viewerOptions()
	options.Host, options.Start = h, start
	return shown, viewer.Run(options, h.Content(), h.feed)
}

// load reads the subject, and asks for a search if the code has changed.
func (h *host) load() (*view.View, error) {
	stamp := h.subject.stamp() // First, so that a write during the load is not missed.
	content, v, err := h.subject.load()
	h.mu.Lock()
	defer h.mu.Unlock()
	isNewCode := stamp[0] != h.loaded[0]
	h.loaded, h.isStale, h.content = stamp, false, nil
	if err != nil {
		h.diff.Problems = []string{"This may be out of date: " + err.Error()}
		return nil, err
	}
	h.diff = content
	if isNewCode && h.searches() {
		h.findings = findings{pending: "looking for missed twins"}
		select {
		case <-h.asked:
		default:
		}
		job, flags := *h.job, *h.flags
		job.flags = &flags
		request := search{stamp[0], *h.gitJob, v}
		request.job.job = &job
		h.asked <- request
	}
	return v, nil
}

// Content implements viewer.Host.
func (h *host) Content() *viewer.Content {
	h.mu.Lock()
	isStale := h.isStale
	h.mu.Unlock()
	if isStale {
		_, _ = h.load() // The content tells of a failure.
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.content == nil || h.isNews {
		content := h.diff
		if !content.IsPast { // The findings are of the whole change, and need not hold at one commit.
			content.Drifts = report.DriftsOf(h.findings.twins, h.hints)
			content.Behind, content.Pending = h.findings.behind, h.findings.pending
		}
		for _, problem := range h.findings.problems {
			content.Problems = append(content.Problems, problem.Error())
		}
		h.content, h.isNews = &content, false
	}
	return h.content
}

// Leave implements viewer.Host.
func (h *host) Leave(b viewer.Bookmark) {
	h.subject.leave(b)
}

// Do implements viewer.Host.
func (h *host) Do(a viewer.Action) (said string, undo review.Undo, err error) {
	switch a.Verb {
	case viewer.Refresh:
	case viewer.SwitchHints:
		h.hints, h.content = !h.hints, nil
		if h.hints {
			return "Hints are listed", nil, nil
		}
		return "Hints are only counted", nil, nil
	case viewer.Stage, viewer.Unstage:
		said, undo, err = h.restage(a)
	case viewer.Apply:
		said, undo, err = h.apply(a.Twin)
	case viewer.Dismiss:
		said, undo, err = h.dismiss(a.Twin)
	default:
		said, undo, err = h.subject.do(a)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.isStale = true
	return said, undo, err
}

const (
	// The repository is looked at this often, unless that would take more than a share of the time.
	pollInterval = 700 * time.Millisecond
	pollShare    = 20
)

// feed runs the searches and looks for changes. It sends nil, at which the viewer asks for the content.
func (h *host) feed(ctx context.Context, send func(*viewer.Content)) error {
	go h.poll(ctx, func() { send(nil) })
	for {
		select {
		case <-ctx.Done():
			return nil
		case request := <-h.asked:
			h.search(request, func() { send(nil) })
		}
	}
}

func (h *host) poll(ctx context.Context, tell func()) {
	for pause := pollInterval; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		began := time.Now()
		stamp := h.subject.stamp()
		pause = max(pollInterval, pollShare*time.Since(began))
		h.mu.Lock()
		isStale := stamp != h.loaded
		h.isStale = h.isStale || isStale
		h.mu.Unlock()
		if isStale {
			tell()
		}
	}
}

// search tells of the twins, and then of what else the change left behind, unless the code has changed meanwhile.
func (h *host) search(request search, tell func()) {
	publish := func(found findings) {
		h.mu.Lock()
		if request.stamp == h.loaded[0] {
			h.findings, h.isNews = found, true
		}
		h.mu.Unlock()
		tell()
	}
	g, now := &request.job, make(chan struct{})
	close(now)
	found := findings{pending: "looking for what was left behind"}
	found.twins, found.problems = g.findTwins(now, g.repo, g.args.ForGit())
	publish(found)
	behind, problems := g.findBehind(request.view)
	publish(findings{found.twins, behind, slices.Concat(found.problems, problems), ""})
}

// stampOf sums up what git diff lists for some arguments, with the sizes and times of the files on disk among that.
func stampOf(repo *git.Repo, args []string, untracked bool) string {
	changes, err := repo.Changes(append([]string{"--no-renames"}, args...)...)
	var stamp strings.Builder
	fmt.Fprint(&stamp, changes, err)
	onDisk := []string{dismissal.FileName}
	if untracked {
		names, _ := repo.UntrackedIn(change.Pathspecs(args))
		onDisk = append(onDisk, names...)
	}
	for _, c := range changes {
		if c.New.ID == "" {
			onDisk = append(onDisk, c.New.Path)
		}
	}
	for _, name := range onDisk {
		if info, err := os.Lstat(filepath.Join(repo.Root, name)); err == nil {
			fmt.Fprint(&stamp, name, info.Size(), info.ModTime().UnixNano())
		}
	}
	return stamp.String()
}

// A diffSubject is what git diff covers.
type diffSubject struct {
	*gitJob
	arguments []string
	pairs     []change.Pair
	isFresh   bool // The pairs have just been read.
}

func (s *diffSubject) load() (_ viewer.Content, _ *view.View, err error) {
	if !s.isFresh {
		if s.pairs, _, err = s.read(); err != nil {
			return viewer.Content{}, nil, err
		}
	}
	s.isFresh = false
	v := s.view(s.pairs)
	return s.contentOf(v), v, nil
}

func (s *diffSubject) stamp() [2]string {
	return [2]string{stampOf(s.repo, s.arguments, s.options.Untracked)}
}

func (s *diffSubject) do(viewer.Action) (string, review.Undo, error) {
	return "", nil, errors.New("marks, notes and commits take kindred review")
}

func (s *diffSubject) leave(viewer.Bookmark) {}
