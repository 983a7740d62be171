package server

import (
	"bytes"
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/view"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// A whole is the change of all the workspace at one moment. It is not changed once it is made, so a keystroke can use
// the last one and need not wait for the next.
type whole struct {
	of    *workspace.Snapshot
	docs  map[string]*doc
	parts []*part

	reviewWrites int

	files map[string]changedFile // By path.
	signs map[string][]sign      // By path.
}

// A part is the change of one root.
type part struct {
	workspace.Root
	settings config.Settings
	saved    []change.Pair // As on disk.
	pairs    []change.Pair // With the unsaved buffers.
	unsaved  map[string]bool
	view     *view.View
	facts    behind.Facts
	memory
	reading
	review       *review.Review // Set if the reading was made for this part. Only one who asked for a fresh part may use it.
	problems     []error
	savedProblem error // The one among them that came with saved.
}

// A memory is what spares the next part the work that this one has done.
type memory struct {
	comparer change.Comparer
	behind   behind.Memory
}

type changedFile struct {
	*view.File
	part *part
}

// trackChange keeps the whole change up to date, and tells who has to know. It begins nothing while someone types.
func (s *server) trackChange() func(*moment) {
	var told []byte
	return func(m *moment) {
		if m.typing || !m.Indexed() {
			return
		}
		w, err := m.readWhole(s.ctx, false)
		if err != nil {
			return
		}
		var answer []byte
		if s.client.wantsChange {
			answer = encode(m.changeJSON(w))
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		s.whole = w
		again(s.wholeLoops)
		if !bytes.Equal(answer, told) && s.phase == serving {
			s.conn.Notify("kindred/changeChanged", struct{}{})
		}
		told = answer
	}
}

// freshWhole asks git anew, for one who is about to list or to write, and must not act on what has not been heard of
// yet.
func (m *moment) freshWhole(ctx context.Context) (*whole, error) {
	m.Snapshot = m.Await(ctx)
	return m.readWhole(ctx, true)
}

func (m *moment) readWhole(ctx context.Context, askGit bool) (*whole, error) {
	w := &whole{of: m.Snapshot, docs: m.docs, files: map[string]changedFile{}, reviewWrites: m.reviewWrites}
	isSameDisk := m.last.of != nil && m.HasSameDisk(m.last.of) && m.reviewWrites == m.last.reviewWrites
	for _, root := range m.Roots() {
		if askGit {
			root = root.Fresh()
		}
		last := new(part)
		if i := slices.IndexFunc(m.last.parts, func(p *part) bool { return p.Dir == root.Dir }); i >= 0 {
			last = m.last.parts[i]
		}
		p := m.readPart(ctx, root, last, isSameDisk && last.view != nil, askGit)
		w.parts = append(w.parts, p)
		for _, f := range p.view.Changed {
			w.files[p.Path(f.Name())] = changedFile{f, p}
		}
	}
	w.signs = signsOf(w.parts)
	return w, ctx.Err()
}

// readPart takes from the last part what cannot have changed.
func (m *moment) readPart(ctx context.Context, root workspace.Root, last *part, isSameDisk, askGit bool) *part {
	p := &part{Root: root, settings: m.SettingsOf(root.Dir), saved: last.saved, savedProblem: last.savedProblem}
	p.memory = last.memory
	options := m.changeOptions(p)
	if !isSameDisk || askGit {
		p.saved, p.savedProblem = m.Saved(root, options)
	}
	p.note(p.savedProblem)
	var err error
	p.pairs, p.unsaved, err = m.WithUnsaved(root, p.saved)
	p.note(err)
	hasSameSettings := last.view != nil && reflect.DeepEqual(p.settings, last.settings)
	isSame := hasSameSettings && slices.EqualFunc(p.pairs, last.pairs, isSamePair)
	if isSame {
		p.view, p.facts = last.view, last.facts
	} else {
		policy := view.Policy{Fold: p.settings.Diff.Fold, InReadingOrder: true}
		p.view = view.Of(p.comparer.Compare(slices.Clone(p.pairs), options), policy)
	}
	if isSame && isSameDisk && !askGit {
		p.reading, p.problems = last.reading, last.problems
		return p
	}
	if !isSame || !isSameDisk {
		p.facts, err = p.behind.Find(ctx, p.view, m.Tree(root.Dir))
		p.note(err)
	}
	if p.Repo != nil && p.Base != base.Index && review.HasAny(p.Repo) {
		var known reading
		if isSame {
			known = last.reading
		}
		p.note(m.readReview(p, known))
	}
	return p
}

func (p *part) note(problem error) {
	if problem != nil {
		p.problems = append(p.problems, problem)
	}
}

func isSamePair(a, b change.Pair) bool {
	hasSameError := fmt.Sprint(a.Err) == fmt.Sprint(b.Err)
	a.Err, b.Err = nil, nil
	return hasSameError && a.Equal(&b)
}

func (m *moment) changeOptions(p *part) change.Options {
	options := change.OptionsFrom(p.settings.Diff)
	options.ByCell = false // An editor has the text of a notebook, and counts its lines.
	// A view keeps its options. Through the moment, it would keep all earlier views.
	snapshot, root := m.Snapshot, p.Root
	options.Only = func(name string) bool { return snapshot.Holds(root, root.Path(name)) }
	return options
}

// partOf returns the part that a path belongs to, or nil.
func (w *whole) partOf(path string) *part {
	for _, p := range w.parts {
		if w.of.Holds(p.Root, path) {
			return p
		}
	}
	return nil
}

// partnersOf returns the other files that code has moved to or from, as they were at the last pause.
func (w *whole) partnersOf(path string) (partners []*view.File) {
	own, isChanged := w.files[path]
	if !isChanged {
		return nil
	}
	v := own.View()
	for _, move := range v.Moves {
		from, to := v.FileAt(move.From), v.FileAt(move.To)
		for _, ends := range [...][2]*view.File{{from, to}, {to, from}} {
			if ends[0] == own.File && ends[1] != own.File && !slices.Contains(partners, ends[1]) {
				partners = append(partners, ends[1])
			}
		}
	}
	return partners
}
