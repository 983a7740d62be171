package server

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/repeat"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/workspace"
)

func failed(err error) error {
	if err == nil {
		return nil
	}
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), text.VisibleLines(err.Error()))
}

type baseParams struct {
	Base string `json:"base"`
}

// baseRequest answers once the base counts, so that the next request is about it.
func (m *moment) baseRequest(ctx context.Context, params *baseParams) (any, error) {
	m.Snapshot = m.Await(ctx)
	if err := m.checkBase(params.Base); err != nil {
		return nil, failed(err)
	}
	s := m.s
	s.mu.Lock()
	defer s.mu.Unlock()
	s.settings.base = params.Base
	s.configure(s.settings.latest)
	return nil, nil
}

// checkBase fails unless one of the repositories has a base.
func (m *moment) checkBase(name string) error {
	if name == "" || name == base.Head || name == base.Index {
		return nil
	}
	err := fmt.Errorf("there is no revision %q: the workspace is %w", name, git.ErrNoRepository)
	for _, root := range m.Roots() {
		if root.Repo != nil && err != nil {
			_, err = base.TreeOf(root.Repo, name)
		}
	}
	return err
}

// partParams name a file, some of its hunks, or a repeat.
type partParams struct {
	URI    uri.URI         `json:"uri,omitzero"`
	Range  *protocol.Range `json:"range,omitzero"`
	Repeat string          `json:"repeat,omitzero"`
	Undo   bool            `json:"undo,omitzero"`
}

func (m *moment) markRequest(ctx context.Context, params *partParams) (any, error) {
	p, selection, err := m.selected(ctx, params, true)
	if err != nil {
		return nil, failed(err)
	}
	r, err := m.openReview(p)
	switch {
	case err != nil:
	case params.Undo:
		_, err = r.Unmark(selection)
	default:
		_, err = r.Mark(selection)
	}
	m.s.noteReviewed()
	return nil, failed(err)
}

// noteReviewed has the review read again after a write, without waiting to hear of that from the disk.
func (s *server) noteReviewed() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.state.reviewWrites++
	again(s.pauseLoops)
}

func (m *moment) stageRequest(ctx context.Context, params *partParams) (any, error) {
	p, selection, err := m.selected(ctx, params, false)
	switch {
	case err != nil:
	case p.Repo == nil:
		err = fmt.Errorf("nothing can be staged: %s is %w", p.Dir, git.ErrNoRepository)
	case params.Undo:
		_, err = review.Unstage(p.Repo, selection, m.changeOptions(p))
	default:
		_, err = review.Stage(p.Repo, selection, m.changeOptions(p))
	}
	return nil, failed(err)
}

// selected finds a part of the change as it is now.
func (m *moment) selected(
	ctx context.Context, params *partParams, isMark bool,
) (*part, *review.Selection, error) {
	w, err := m.freshWhole(ctx)
	if err != nil {
		return nil, nil, err
	}
	selection := new(review.Selection)
	if params.Repeat != "" {
		for _, p := range w.parts {
			for _, r := range p.view.Repeats() {
				if repeatID(p, r.Repeat) == params.Repeat {
					selection.AddRepeat(r)
					return p, selection, nil
				}
			}
		}
		return nil, nil, fmt.Errorf("no repeat has the id %q; the code may have changed since", params.Repeat)
	}
	path, name := m.pathOf(params.URI), nameOf(params.URI)
	unfollowed := filepath.Join(workspace.Real(filepath.Dir(name)), filepath.Base(name))
	if _, isListed := w.files[unfollowed]; isListed && params.Range == nil { // A changed link is not its target.
		path = unfollowed
	}
	f, isChanged := w.files[path]
	switch {
	case !isChanged:
		return nil, nil, fmt.Errorf("%s is not part of the change", m.shortName(path))
	case f.part.unsaved[path] && !isMark:
		return nil, nil, fmt.Errorf("save %s first", m.shortName(path))
	case params.Range == nil:
		selection.AddFiles(f.File)
		return f.part, selection, nil
	}
	lines := linesIn(*params.Range)
	shown, edits := f.File, editsAt(f.Diff.Edits, lines)
	if isMark && !params.Undo {
		shown, edits = f.part.toMark(f.File, lines)
	}
	for _, e := range edits {
		selection.AddEdit(shown, e)
	}
	if selection.IsEmpty() {
		return nil, nil, errors.New("nothing changed at " + m.label(path, int(params.Range.Start.Line)))
	}
	return f.part, selection, nil
}

// linesIn returns the lines that a range touches. One that ends at the start of a line leaves that line out.
func linesIn(r protocol.Range) diff.Range {
	first, last := int(min(r.Start.Line, r.End.Line)), int(max(r.Start.Line, r.End.Line))
	if last > first && r.End.Character == 0 {
		last--
	}
	return diff.Range{Line: first, Count: last - first + 1}
}

// editsAt returns those that touch some new lines, or else a deletion right below them: editors draw its sign on the
// line above it, or on the one below.
func editsAt(edits []diff.Edit, lines diff.Range) []*diff.Edit {
	var touched, below []*diff.Edit
	for i := range edits {
		switch e := &edits[i]; {
		case touches(e.New.Line, e.New.Count, lines.Line, lines.Count):
			touched = append(touched, e)
		case e.New.Count == 0 && e.New.Line == lines.Line+lines.Count:
			below = append(below, e)
		}
	}
	if len(touched) > 0 {
		return touched
	}
	return below
}

type noteParams struct {
	URI   uri.URI        `json:"uri"`
	Range protocol.Range `json:"range"`
	Text  string         `json:"text"`
}

func (m *moment) noteRequest(ctx context.Context, params *noteParams) (any, error) {
	id, err := m.addNote(ctx, params, m.shownText(params.URI))
	return resolveParams{ID: id}, failed(err)
}

// shownText is nil for a file that is not open.
func (m *moment) shownText(u uri.URI) []byte {
	if d := m.docs[m.pathOf(u)]; d != nil {
		return d.Text()
	}
	return nil
}

func (m *moment) addNote(ctx context.Context, params *noteParams, shown []byte) (id string, err error) {
	w, err := m.freshWhole(ctx)
	if err != nil {
		return "", err
	}
	path := m.pathOf(params.URI)
	p := w.partOf(path)
	if p == nil {
		return "", errNoReview
	}
	r, err := m.openReview(p)
	if err != nil {
		return "", err
	}
	lines := linesIn(params.Range)
	note := review.Note{Path: workspace.Relative(p.Dir, path), Text: params.Text}
	note.Start, note.End = lines.Line+1, lines.Line+lines.Count
	defer m.s.noteReviewed()
	return r.AddNote(note, shown)
}

type resolveParams struct {
	ID   string `json:"id"`
	Undo bool   `json:"undo,omitzero"`
}

func (m *moment) resolveRequest(ctx context.Context, params *resolveParams) (any, error) {
	w, err := m.freshWhole(ctx)
	if err != nil {
		return nil, err
	}
	for _, p := range w.parts {
		if !slices.ContainsFunc(p.notes, func(n review.Note) bool { return n.ID == params.ID }) {
			continue
		}
		r, err := m.openReview(p)
		if err == nil {
			err = r.Resolve(!params.Undo, params.ID)
		}
		m.s.noteReviewed()
		return nil, failed(err)
	}
	return nil, failed(fmt.Errorf("there is no note %q", params.ID))
}

// showNext opens the first place after another that is still to read, and goes round at the end.
func (m *moment) showNext(ctx context.Context, from *protocol.Location) (any, error) {
	w, err := m.freshWhole(ctx)
	if err != nil {
		return nil, err
	}
	var before, after []protocol.Location
	hasPassed, unread := false, 0
	for _, p := range w.parts {
		for _, f := range p.view.Changed {
			isHere := p.Path(f.Name()) == m.pathOf(from.URI)
			if !p.isRead(f) {
				unread++
			}
			for _, e := range f.Diff.Edits {
				at := m.location(p, f.Name(), e.New.Line, e.New.Count)
				switch {
				case !f.New.Exists() || !f.New.IsFile() || p.areRead(f, e.New):
				case hasPassed || isHere && e.New.Line > int(from.Range.Start.Line):
					after = append(after, at)
				default:
					before = append(before, at)
				}
			}
			hasPassed = hasPassed || isHere
		}
	}
	if places := slices.Concat(after, before); len(places) > 0 {
		m.s.mu.Lock()
		m.s.visited = places[0]
		m.s.mu.Unlock()
		return nil, m.showDocument(ctx, places[0])
	}
	message := "All of the change is read."
	if unread > 0 {
		message = "Only kindred review can show what is still unread: " + text.Plural(unread, "file")
	}
	m.s.say(protocol.MessageTypeInfo, message)
	return nil, nil
}

func (m *moment) reviewActions(d *doc, at protocol.Range) (actions []protocol.CodeAction) {
	offer := func(title, command string, argument any) {
		actions = append(actions, protocol.CodeAction{Title: title, Command: newCommand(title, command, argument)})
	}
	f, isChanged := m.last.files[d.path]
	if !isChanged || f.part.Repo == nil {
		return nil
	}
	edits, canMark := editsAt(f.Diff.Edits, linesIn(at)), f.part.Base != base.Index
	if len(edits) > 0 {
		isRead := !slices.ContainsFunc(edits, func(e *diff.Edit) bool { return !f.part.areRead(f.File, e.New) })
		if canMark {
			offer("Mark this hunk as "+markWord(isRead), markCommand, partParams{URI: d.uri, Range: &at, Undo: isRead})
		}
		for _, r := range f.View().Repeats() {
			isHere := func(p repeat.Place) bool { return r.FileOf(p) == f.File && meet(p.New, linesIn(at)) }
			if canMark && slices.ContainsFunc(r.Places, isHere) {
				isRead := f.part.isRepeatRead(r)
				title := "Mark this repeat as " + markWord(isRead) + ": " + text.Visible(r.Summary())
				offer(title, markCommand, partParams{Repeat: repeatID(f.part, r.Repeat), Undo: isRead})
			}
		}
		offer("Stage this hunk", stageCommand, partParams{URI: d.uri, Range: &at})
	}
	if len(edits) > 0 && canMark {
		isRead := f.part.isRead(f.File)
		offer("Mark this file as "+markWord(isRead), markCommand, partParams{URI: d.uri, Undo: isRead})
		if m.s.client.showsDocuments {
			offer("Write a note here", draftCommand, noteParams{URI: d.uri, Range: at})
			offer("Go to the next unread change", nextCommand, &protocol.Location{URI: d.uri, Range: at})
		}
	}
	return actions
}

func markWord(isRead bool) string {
	if isRead {
		return "unread"
	}
	return "read"
}
