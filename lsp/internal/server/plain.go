package server

// What a client without a plugin cannot show or ask for, it gets as a file: the list of the change, and a note to write.

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/internal/text"
)

// showChange opens a list of path:line, which editors can jump from.
func (m *moment) showChange(ctx context.Context) error {
	w, err := m.freshWhole(ctx)
	if err != nil {
		return err
	}
	all := m.changeJSON(w)
	var list strings.Builder
	title := text.Plural(len(all.Files), "file") + " changed since " + text.Visible(all.Base)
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
	if !m.s.client.showsDocuments {
		m.s.say(protocol.MessageTypeInfo, title)
		return nil
	}
	path, err := m.s.scratch.write("change-%d.txt", list.String(), readOnly)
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
	at     *moment // Its lines count in the text as it was then.
	params noteParams
	id     string // Once it has been saved.
}

func (m *moment) openDraft(ctx context.Context, params *noteParams) (any, error) {
	if !m.s.client.showsDocuments {
		return nil, failed(errors.New("this editor cannot be asked to open a file; use kindred review --note"))
	}
	path, err := m.s.scratch.write("note-%d.md", "", writable)
	if err != nil {
		return nil, err
	}
	m.s.mu.Lock()
	m.s.drafts[path] = &draft{at: m, params: *params}
	m.s.mu.Unlock()
	m.s.say(protocol.MessageTypeInfo, "Write the note, and save it.")
	return nil, m.showDocument(ctx, protocol.Location{URI: uri.File(path)})
}

// saveDraft makes a note of a draft's text, in the place of that of an earlier save.
func (s *server) saveDraft(d *draft, content string) {
	s.draftsMu.Lock()
	defer s.draftsMu.Unlock()
	if content == d.params.Text {
		return
	}
	params := d.params
	params.Text = content
	id, err := d.at.addNote(s.ctx, &params)
	if err == nil && d.id != "" {
		_, err = d.at.resolveRequest(s.ctx, &resolveParams{ID: d.id})
	}
	if err != nil {
		s.say(protocol.MessageTypeError, "Kindred: "+text.VisibleLines(err.Error()))
		return
	}
	d.id, d.params = id, params
	s.say(protocol.MessageTypeInfo, "Noted at "+d.at.labelAt(protocol.Location{URI: params.URI, Range: params.Range}))
}
