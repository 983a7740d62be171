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
	"github.com/kindred-diff/kindred/lsp/internal/runs"
	"github.com/kindred-diff/kindred/lsp/internal/whole"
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
	r, err := p.OpenReview()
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
		_, err = review.Unstage(p.Repo, selection, p.Options)
	default:
		_, err = review.Stage(p.Repo, selection, p.Options)
	}
	return nil, failed(err)
}

// selected finds a part of the change as it is now.
func (m *moment) selected(
	ctx context.Context, params *partParams, isMark bool,
) (*whole.Part, *review.Selection, error) {
	w, err := m.freshWhole(ctx)
	if err != nil {
		return nil, nil, err
	}
	selection := new(review.Selection)
	if params.Repeat != "" {
		p, r, err := w.FindRepeat(params.Repeat)
		if err == nil {
			selection.AddRepeat(r)
		}
		return p, selection, err
	}
	path, name := m.pathOf(params.URI), nameOf(params.URI)
	unfollowed := filepath.Join(workspace.Real(filepath.Dir(name)), filepath.Base(name))
	if _, isListed := w.Files[unfollowed]; isListed && params.Range == nil { // A changed link is not its target.
		path = unfollowed
	}
	f, isChanged := w.Files[path]
	switch {
	case !isChanged:
		return nil, nil, fmt.Errorf("%s is not part of the change", m.shortName(path))
	case f.Part.Unsaved[path] && !isMark:
		return nil, nil, fmt.Errorf("save %s first", m.shortName(path))
	case params.Range == nil:
		selection.AddFiles(f.File)
		return f.Part, selection, nil
	}
	asked := runs.In(*params.Range)
	shown, edits := f.File, runs.EditsAt(f.Diff.Edits, asked)
	if isMark && !params.Undo {
		shown, edits = f.Part.ToMark(f.File, asked)
	}
	for _, e := range edits {
		selection.AddEdit(shown, e)
	}
	if selection.IsEmpty() {
		return nil, nil, errors.New("nothing changed at " + m.label(path, int(params.Range.Start.Line)))
	}
	return f.Part, selection, nil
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
	p := w.PartOf(path)
	if p == nil {
		return "", whole.ErrNoReview
	}
	r, err := p.OpenReview()
	if err != nil {
		return "", err
	}
	asked := runs.In(params.Range)
	note := review.Note{Path: workspace.Relative(p.Dir, path), Text: params.Text}
	note.Start, note.End = asked.Line+1, asked.Line+asked.Count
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
	for _, p := range w.Parts {
		if !slices.ContainsFunc(p.Notes, func(n review.Note) bool { return n.ID == params.ID }) {
			continue
		}
		r, err := p.OpenReview()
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
	if next, ok := w.NextUnread(m.pathOf(from.URI), int(from.Range.Start.Line)); ok {
		at := protocol.Location{URI: m.uriOf(next.Path), Range: runs.Range(next.Line, next.Count)}
		m.s.mu.Lock()
		m.s.visited = at
		m.s.mu.Unlock()
		if !m.s.client.ShowsDocuments {
			m.s.say(protocol.MessageTypeInfo, "The next unread change is at "+m.labelAt(at))
		}
		return nil, m.showDocument(ctx, at)
	}
	message := "All of the change is read."
	if unread := w.UnreadFiles(); unread > 0 {
		message = "Only kindred review can show what is still unread: " + text.Plural(unread, "file")
	}
	m.s.say(protocol.MessageTypeInfo, message)
	return nil, nil
}

func (m *moment) reviewActions(d *doc, at protocol.Range) (actions []protocol.CodeAction) {
	offer := func(title, command string, argument any) {
		actions = append(actions, protocol.CodeAction{Title: title, Command: newCommand(title, command, argument)})
	}
	f, isChanged := m.last.Files[d.path]
	if !isChanged || f.Part.Repo == nil {
		return nil
	}
	edits, canMark := runs.EditsAt(f.Diff.Edits, runs.In(at)), f.Part.Base != base.Index
	if len(edits) > 0 {
		isRead := !slices.ContainsFunc(edits, func(e *diff.Edit) bool { return !f.Part.AreRead(f.File, e.New) })
		if canMark {
			offer("Mark this hunk as "+markWord(isRead), markCommand, partParams{URI: d.uri, Range: &at, Undo: isRead})
		}
		for _, r := range f.View().Repeats() {
			isHere := func(p repeat.Place) bool { return r.FileOf(p) == f.File && runs.Meet(p.New, runs.In(at)) }
			if canMark && slices.ContainsFunc(r.Places, isHere) {
				isRead := f.Part.IsRepeatRead(r)
				title := "Mark this repeat as " + markWord(isRead) + ": " + text.Visible(r.Summary())
				offer(title, markCommand, partParams{Repeat: f.Part.RepeatID(r), Undo: isRead})
			}
		}
		offer("Stage this hunk", stageCommand, partParams{URI: d.uri, Range: &at})
	}
	if len(edits) > 0 && canMark {
		isRead := f.Part.IsRead(f.File)
		offer("Mark this file as "+markWord(isRead), markCommand, partParams{URI: d.uri, Undo: isRead})
		if m.s.client.ShowsDocuments {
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
