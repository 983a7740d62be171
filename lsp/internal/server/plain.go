package server

// What a client without a plugin cannot show or ask for, it gets as a file: the list of the change, and a note to write.

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/watch"
	"github.com/kindred-diff/kindred/lsp/internal/scratch"
)

// showChange opens a list of path:line, which editors can jump from.
func (m *moment) showChange(ctx context.Context) error {
	w, err := m.freshWhole(ctx)
	if err != nil {
		return err
	}
	all := m.changeJSON(w)
	var list strings.Builder
	since := text.Visible(all.Base)
	if all.Base == base.Fork {
		since = "the fork point"
	}
	title := text.Plural(len(all.Files), "file") + " changed since " + since
	fmt.Fprintln(&list, title)
	for _, f := range all.Files {
		line := 0
		if len(f.Hunks) > 0 {
			line = f.Hunks[0].New.Line
		}
		fmt.Fprintf(&list, "%s %s:%d %s\n", checkBox(f.Read), f.Path, line+1, f.Status)
	}
	for _, r := range all.Repeats {
		fmt.Fprintf(&list, "%s %s %s\n", checkBox(r.Read), m.labelAt(r.Places[0]), text.Visible(r.Title))
	}
	for _, problem := range all.Problems {
		fmt.Fprintln(&list, text.Visible(problem))
	}
	if !m.s.client.ShowsDocuments {
		m.s.say(protocol.MessageTypeInfo, title)
		return nil
	}
	path, err := m.s.scratch.Write("change-%d.txt", list.String(), scratch.ReadOnly)
	if err != nil {
		return err
	}
	return m.showDocument(ctx, protocol.Location{URI: uri.File(path)})
}

func checkBox(isTicked bool) string {
	if isTicked {
		return "[x]"
	}
	return "[ ]"
}

// A draft is a note that is being written in a file of its own.
type draft struct {
	params noteParams
	shown  []byte // The text that its lines count in, if that was open.
	id     string // Once it has been saved.
}

func (m *moment) openDraft(ctx context.Context, params *noteParams) (any, error) {
	s := m.s
	if !s.client.ShowsDocuments {
		return nil, failed(errors.New("this editor cannot be asked to open a file; use kindred review --note"))
	}
	path, err := s.scratch.Write("note-%d.md", "", scratch.Writable)
	if err != nil {
		return nil, err
	}
	s.followsDrafts.Do(func() {
		watcher := watch.New(s.options.Poll)
		watcher.Follow(func(follow func(string)) { follow(filepath.Dir(path)) })
		go s.followDrafts(watcher)
	})
	s.drafts.Store(path, &draft{params: *params, shown: m.shownText(params.URI)})
	s.say(protocol.MessageTypeInfo, "Write the note, and save it.")
	return nil, m.showDocument(ctx, protocol.Location{URI: uri.File(path)})
}

// followDrafts goes by the disk, since an editor tells a server only of the languages that it was set up for.
func (s *server) followDrafts(watcher *watch.Watcher) {
	defer watcher.Close()
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-watcher.Ready():
		}
		watch.Settle(time.Time{}, time.Time{})
		watcher.Take()
		s.drafts.Range(func(path, d any) bool {
			if content, err := os.ReadFile(path.(string)); err == nil && len(content) > 0 { // Else a save is under way.
				s.saveDraft(d.(*draft), string(content))
			}
			return true
		})
	}
}

// saveDraft makes a note of a draft's text, in the place of that of an earlier save.
func (s *server) saveDraft(d *draft, content string) {
	if content == d.params.Text {
		return
	}
	d.params.Text = content
	s.mu.Lock()
	m := s.moment()
	s.mu.Unlock()
	id, err := m.addNote(s.ctx, &d.params, d.shown)
	if err == nil && d.id != "" {
		_, err = m.resolveRequest(s.ctx, &resolveParams{ID: d.id})
	}
	if err != nil {
		s.say(protocol.MessageTypeError, "Kindred: "+text.VisibleLines(err.Error()))
		return
	}
	d.id = id
	s.say(protocol.MessageTypeInfo, "Noted at "+m.labelAt(protocol.Location{URI: d.params.URI, Range: d.params.Range}))
}
