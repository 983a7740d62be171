package watchcmd

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/twins"
	"github.com/kindred-diff/kindred/internal/view"
	"github.com/kindred-diff/kindred/internal/watch"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// A frame is all that there is to show at one time.
type frame struct {
	view     *view.View
	families *report.Families
	drifts   *report.Drifts
	behind   *report.Behind // Nil for two folders.
	problems []string
	root     string // What the findings' paths start from.
	tabWidth int
}

// A follower sends a frame after each change, until its context is done.
type follower func(ctx context.Context, send func(*frame))

func (f *flags) newFrame(
	ctx context.Context, pairs []change.Pair, options change.Options, settings config.Settings, problems ...error,
) *frame {
	next := &frame{
		view:     view.Of(f.comparer.Compare(pairs, options), view.Policy{Fold: settings.Diff.Fold && !f.noFold}),
		families: report.NewFamilies(ctx, nil, nil, nil),
		drifts:   report.NewDrifts(nil, report.DriftOptions{}),
		problems: []string{}, tabWidth: settings.Diff.TabWidth,
	}
	for _, p := range pairs {
		problems = append(problems, p.Err)
	}
	for _, problem := range problems {
		if problem != nil && !slices.Contains(next.problems, problem.Error()) {
			next.problems = append(next.problems, problem.Error())
		}
	}
	return next
}

// longestSilence is how long frames may be dropped for being out of date when they are done.
const longestSilence = time.Second

func (f *flags) followOne(ctx context.Context, w *workspace.Workspace, dir string, send func(*frame)) {
	var shown time.Time
	for {
		snapshot := w.Snapshot().Await(ctx)
		if ctx.Err() != nil {
			return
		}
		next := f.frameOf(ctx, snapshot, dir)
		if w.Snapshot() == snapshot || time.Since(shown) > longestSilence {
			send(next)
			shown = time.Now()
		}
		select {
		case <-snapshot.Superseded():
		case <-ctx.Done():
		}
	}
}

func (f *flags) frameOf(ctx context.Context, snapshot *workspace.Snapshot, dir string) *frame {
	settings := snapshot.Settings()
	options := f.options(settings, dir)
	var families []similar.Family
	var drifts *report.Drifts
	var searches sync.WaitGroup
	searches.Go(func() { families = f.copies.Find(snapshot) })
	searches.Go(func() { drifts = f.driftsOf(ctx, snapshot, dir) })
	pairs, err := snapshot.Change(dir, options)
	problems := append([]error{snapshot.BadSettings(), err}, snapshot.Problems()...)
	next := f.newFrame(ctx, pairs, options, settings, problems...)
	searches.Wait()

	for _, remark := range snapshot.Remarks(ctx) {
		next.problems = append(next.problems, remark.Error())
	}
	for _, family := range families {
		for i := range family.Members {
			family.Members[i].Path = workspace.Relative(dir, family.Members[i].Path)
		}
	}
	next.root, next.drifts = dir, drifts
	if settings.Drift.Enabled {
		next.behind = f.behindOf(ctx, next.view, snapshot, dir)
	}
	// A file that has just vanished reads as empty, in a frame that is about to be replaced.
	next.families = report.NewFamilies(ctx, families, func(path string) []byte {
		content, _ := snapshot.Text(filepath.Join(dir, path))
		return content
	}, settings.LanguagesFrom(dir))
	return next
}

// behindOf leaves problems unsaid: the workspace has met the same files, and a failure means that the command ends.
func (f *flags) behindOf(ctx context.Context, v *view.View, snapshot *workspace.Snapshot, dir string) *report.Behind {
	t := snapshot.Tree(dir)
	t.Copies = func(name string) []similar.Copies {
		units := slices.Clone(f.copies.CopiesIn(filepath.Join(dir, filepath.FromSlash(name))))
		for i := range units {
			units[i].Path, units[i].Matches = name, slices.Clone(units[i].Matches)
			for k := range units[i].Matches {
				units[i].Matches[k].Path = workspace.Relative(dir, units[i].Matches[k].Path)
			}
		}
		return units
	}
	facts, _ := f.behind.Find(ctx, v, t)
	return &report.Behind{Facts: facts, Languages: t.Languages}
}

// shownBehind leaves out the pastes, which are among the frame's new copies.
func (f *frame) shownBehind() *report.Behind {
	if f.behind == nil {
		return nil
	}
	shown := *f.behind
	shown.Pasted = nil
	return &shown
}

func (f *flags) driftsOf(ctx context.Context, snapshot *workspace.Snapshot, dir string) *report.Drifts {
	all, _ := snapshot.Drifts(ctx) // These fail only when the command is ending.
	dismissed, _ := snapshot.Dismissed(ctx)
	all = slices.Clone(all)
	twins.WarningsFirst(all)
	relative := func(e drift.Edit) drift.Edit {
		e.Changed.Path, e.Twin.Path = workspace.Relative(dir, e.Changed.Path), workspace.Relative(dir, e.Twin.Path)
		return e
	}
	var list []report.Drift
	files := map[string][]byte{}
	for _, found := range all {
		data, err := snapshot.Searched(found.Twin.Path)
		if err != nil && found.Declared { // A target may be a file that is not searched.
			data, err = snapshot.Read(found.Twin.Path)
		}
		if err != nil { // The file has changed since, so the fix may not fit. The next frame is on its way.
			continue
		}
		one := report.Drift{Finding: found, ID: snapshot.DriftID(found)}
		one.Edit, one.Edits = relative(found.Edit), nil
		for _, e := range found.Edits {
			one.Edits = append(one.Edits, relative(e))
		}
		files[one.Twin.Path] = data
		list = append(list, one)
	}
	faults := slices.Clone(snapshot.Faults(ctx))
	for i := range faults {
		faults[i].Path = workspace.Relative(dir, faults[i].Path)
	}
	settings := snapshot.Settings()
	return report.NewDrifts(list, report.DriftOptions{
		Read: func(path string) []byte { return files[path] }, Languages: settings.LanguagesFrom(dir),
		Hints: f.hints, Dismissed: len(dismissed), Faults: faults,
	})
}

func (f *flags) followTwo(ctx context.Context, oldDir, newDir string, send func(*frame)) {
	watcher := watch.New(f.poll)
	defer watcher.Close()
	for batch := (watch.Batch{Rescan: true}); ; batch = watcher.Take() {
		began := time.Now()
		if batch.Rescan || slices.ContainsFunc(batch.Paths, isFolder) {
			watcher.Follow(func(follow func(string)) {
				watch.Tree(oldDir, follow)
				watch.Tree(newDir, follow)
			})
		}
		settings, badSettings := config.Load(config.Root(newDir))
		options := f.options(settings, newDir)
		pairs, err := change.Folders(oldDir, newDir, options)
		send(f.newFrame(ctx, pairs, options, settings, badSettings, err))
		ended := time.Now()
		select {
		case <-watcher.Ready():
			watch.Settle(began, ended)
		case <-ctx.Done():
			return
		}
	}
}

func isFolder(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.IsDir()
}
