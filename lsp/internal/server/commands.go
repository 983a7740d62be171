package server

import (
	"context"
	"errors"
	"slices"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/client"
)

const (
	compareCommand = "kindred.compare"
	copiesCommand  = "kindred.copies"
	findCommand    = "kindred.find"
	dismissCommand = "kindred.dismiss"
	showCommand    = "kindred.show"
	baseCommand    = "kindred.base"
	markCommand    = "kindred.mark"
	stageCommand   = "kindred.stage"
	noteCommand    = "kindred.note"
	resolveCommand = "kindred.resolve"
	nextCommand    = "kindred.next"
	draftCommand   = "kindred.draft"
	changeCommand  = "kindred.change"
	// maxNamed is how many places fit in a message.
	maxNamed = 5
)

func newCommand(title, name string, arguments ...any) protocol.Command {
	command := protocol.Command{Title: title, Command: name}
	for _, argument := range arguments {
		command.Arguments = append(command.Arguments, encode(argument))
	}
	return command
}

func readArguments(params *protocol.ExecuteCommandParams, into ...any) error {
	if len(params.Arguments) != len(into) {
		wanted := text.Count(len(into), "argument", "arguments")
		return jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%s takes %s", params.Command, wanted)
	}
	for i, argument := range params.Arguments {
		if err := protocol.Unmarshal(argument, into[i]); err != nil {
			return jsonrpc2.Errorf(jsonrpc2.InvalidParams, "argument %d of %s: %v", i+1, params.Command, err)
		}
	}
	return nil
}

// withArgument runs a command that is a request by another name.
func withArgument[P any](
	ctx context.Context, params *protocol.ExecuteCommandParams, answer func(context.Context, *P) (any, error),
) (any, error) {
	argument := new(P)
	if err := readArguments(params, argument); err != nil {
		return nil, err
	}
	return answer(ctx, argument)
}

// execute does what a client without a plugin can show: a message, and a jump.
func (m *moment) execute(ctx context.Context, params *protocol.ExecuteCommandParams) (any, error) {
	var own protocol.Location
	switch params.Command {
	case compareCommand:
		var other protocol.Location
		if err := readArguments(params, &own, &other); err != nil {
			return nil, err
		}
		return nil, m.showComparison(ctx, own, other)
	case copiesCommand:
		var copies []place
		if err := readArguments(params, &own, &copies); err != nil {
			return nil, err
		}
		return nil, m.show(ctx, text.Count(len(copies), "copy", "copies"), copies)
	case findCommand:
		if err := readArguments(params, &own); err != nil {
			return nil, err
		}
		matches, err := m.find(ctx, own)
		if err != nil {
			return nil, err
		}
		return nil, m.show(ctx, text.Count(len(matches), "similar place", "similar places"), m.places(matches))
	case showCommand:
		if err := readArguments(params, &own); err != nil {
			return nil, err
		}
		return nil, m.showDocument(ctx, own)
	case dismissCommand:
		var id, changed string
		if err := readArguments(params, &id, &changed); err != nil {
			return nil, err
		}
		return nil, m.dismiss(ctx, id, uri.URI(changed))
	case changeCommand:
		return nil, m.showChange(ctx)
	case draftCommand:
		return withArgument(ctx, params, m.openDraft)
	case baseCommand:
		if len(params.Arguments) == 0 { // As from an editor's list of commands.
			return m.baseRequest(ctx, &baseParams{base.Fork})
		}
		return withArgument(ctx, params, m.baseRequest)
	case markCommand:
		return withArgument(ctx, params, m.markRequest)
	case stageCommand:
		return withArgument(ctx, params, m.stageRequest)
	case noteCommand:
		return withArgument(ctx, params, m.noteRequest)
	case resolveCommand:
		return withArgument(ctx, params, m.resolveRequest)
	case nextCommand:
		if len(params.Arguments) == 0 { // So it gets past a file in which the editor has no actions of ours.
			m.s.mu.Lock()
			own = m.s.visited
			m.s.mu.Unlock()
			return m.showNext(ctx, &own)
		}
		return withArgument(ctx, params, m.showNext)
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "there is no command %q", params.Command)
}

// dismiss is told the changed file too, since two clones in one workspace have the same ids.
func (m *moment) dismiss(ctx context.Context, id string, changed uri.URI) error {
	m.Snapshot = m.Await(ctx)
	kept, err := m.Drifts(ctx)
	if err != nil {
		return err
	}
	dismissed, err := m.Dismissed(ctx)
	if err != nil {
		return err
	}
	for _, x := range slices.Concat(kept, dismissed) {
		if m.DriftID(x) != id || x.Changed.Path != m.pathOf(changed) {
			continue
		}
		if err := m.Dismiss(x); err != nil {
			return failed(err)
		}
		m.s.say(protocol.MessageTypeInfo, "Dismissed in "+dismissal.FileName+": "+m.describe(similar.Place(x.Twin)))
		return nil
	}
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, "no finding has the id %q; the code may have changed since", id)
}

func (m *moment) pathOf(u uri.URI) string {
	if d := m.open(u); d != nil {
		return d.path
	}
	return workspace.Real(nameOf(u))
}

func (m *moment) labelAt(at protocol.Location) string {
	return m.label(m.pathOf(at.URI), int(at.Range.Start.Line))
}

// show names places, and opens the first.
func (m *moment) show(ctx context.Context, message string, places []place) error {
	var names []string
	for _, p := range places[:min(len(places), maxNamed)] {
		names = append(names, m.labelAt(protocol.Location{URI: p.URI, Range: p.Range}))
	}
	if len(places) > maxNamed {
		names = append(names, "…")
	}
	if len(names) > 0 {
		message += ": " + strings.Join(names, ", ")
	}
	m.s.say(protocol.MessageTypeInfo, message)
	if len(places) == 0 {
		return nil
	}
	return m.showDocument(ctx, protocol.Location{URI: places[0].URI, Range: places[0].Range})
}

func (m *moment) showDocument(ctx context.Context, at protocol.Location) error {
	if !m.s.client.ShowsDocuments {
		return nil
	}
	params := &protocol.ShowDocumentParams{URI: at.URI, TakeFocus: new(true), Selection: &at.Range}
	var result any
	if err := m.s.conn.Call(ctx, protocol.MethodWindowShowDocument, params, &result); err != nil {
		return err
	}
	if client.LookUp(result, "success") == false {
		return errors.New("the editor did not open " + m.labelAt(at))
	}
	return nil
}
