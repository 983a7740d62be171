// Package server answers the Language Server Protocol from a live workspace; docs/protocol.md describes what it says.
//
// Notifications change the state, in order. A request takes the moment at which it arrives, and works on that
// while further messages are handled. What the server says unasked comes from loops that follow the newest moment
// at their own pace, so that none holds another back.
package server

import (
	"context"
	"io"
	"log"
	"strings"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/client"
	"github.com/kindred-diff/kindred/lsp/internal/scratch"
	"github.com/kindred-diff/kindred/lsp/internal/transport"
	"github.com/kindred-diff/kindred/lsp/internal/whole"
)

type phase int

const (
	starting phase = iota
	serving
	shutDown
)

type server struct {
	conn    *transport.Conn
	log     *log.Logger
	options workspace.Options
	ctx     context.Context
	exit    context.CancelFunc
	// afterPause is the clock: it calls a function, from another goroutine, once a pause in typing would be over.
	afterPause func(func())

	// These are set once, by the request to initialize.
	client    client.Capabilities
	workspace *workspace.Workspace
	loops     []*loop
	progress  chan [2]int
	start     func()

	// These are among the loops.
	diagnosticsLoop *loop
	pauseLoops      []*loop // They begin nothing while someone types.
	driftLoops      []*loop // They show what a round of drift has found,
	wholeLoops      []*loop // and these what the whole change has.

	scratch       scratch.Folder
	drafts        sync.Map // A *draft for each path.
	followsDrafts sync.Once

	mu          sync.Mutex
	phase       phase
	status      int
	state       state
	settings    editorSettings
	shown       map[string]shown  // By path: the diagnostics that the client has.
	shownClosed map[string]shown  // The same, for files that are not open.
	visited     protocol.Location // Where kindred.next last led.
	whole       *keptChange       // The last.
	keystrokes  int               // Counts the changes to documents.
	round       *round            // The last of drift.
}

// Run serves one client until it says exit or goes away, or ctx is done. It returns the exit status.
func Run(ctx context.Context, in io.Reader, out io.Writer, logger *log.Logger, options workspace.Options) int {
	return newServer(in, out, logger, options).run(ctx)
}

func newServer(in io.Reader, out io.Writer, logger *log.Logger, options workspace.Options) *server {
	return &server{
		conn: transport.New(in, out, logger), log: logger, options: options, afterPause: afterTypingPause,
		shown: map[string]shown{}, shownClosed: map[string]shown{}, whole: &keptChange{Change: new(whole.Change)},
		round: &round{next: make(chan struct{})},
	}
}

func (s *server) run(ctx context.Context) int {
	s.ctx, s.exit = context.WithCancel(ctx)
	s.conn.Serve(s.ctx, s.handle)
	s.exit()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.phase = shutDown
	if s.workspace != nil {
		s.workspace.Close()
	}
	if err := s.scratch.Remove(); err != nil {
		s.log.Print(err)
	}
	return s.status
}

func (s *server) handle(method string, params []byte, isRequest bool) (any, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case method == protocol.MethodExit:
		if s.phase != shutDown {
			s.status = 1
		}
		s.exit()
		return nil, nil
	case s.phase == starting && method == protocol.MethodInitialize && isRequest:
		return s.initialize(params)
	case s.phase == starting:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the server has not been initialized")
	case s.phase == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	}
	s.start()
	if isRequest {
		return s.request(method, params)
	}
	return nil, s.notification(method, params)
}

func (s *server) notification(method string, params []byte) error {
	switch method {
	case protocol.MethodTextDocumentDidOpen:
		return apply(params, s.didOpen)
	case protocol.MethodTextDocumentDidChange:
		return apply(params, s.didChange)
	case protocol.MethodTextDocumentDidSave:
		return apply(params, s.didSave)
	case protocol.MethodTextDocumentDidClose:
		return apply(params, s.didClose)
	case protocol.MethodWorkspaceDidChangeConfiguration:
		return apply(params, s.didChangeConfiguration)
	case protocol.MethodWorkspaceDidChangeWorkspaceFolders:
		return apply(params, s.didChangeFolders)
	case protocol.MethodInitialized, protocol.MethodWorkspaceDidChangeWatchedFiles:
		return nil
	}
	if strings.HasPrefix(method, "$/") { // The protocol lets these be passed over.
		return nil
	}
	return jsonrpc2.ErrMethodNotFound
}

func (s *server) request(method string, params []byte) (any, error) {
	switch method {
	case protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been initialized already")
	case protocol.MethodShutdown:
		s.phase = shutDown
		return nil, s.scratch.Remove() // Some editors kill the server once they have this answer.
	case protocol.MethodTextDocumentDiagnostic:
		return later(s, params, (*moment).pullDiagnostics)
	case protocol.MethodTextDocumentHover:
		return later(s, params, (*moment).hover)
	case protocol.MethodTextDocumentCodeAction:
		return later(s, params, (*moment).codeActions)
	case protocol.MethodTextDocumentCodeLens:
		return later(s, params, (*moment).codeLenses)
	case protocol.MethodTextDocumentReferences:
		return later(s, params, (*moment).references)
	case protocol.MethodTextDocumentDefinition:
		return later(s, params, (*moment).definition)
	case protocol.MethodWorkspaceExecuteCommand:
		return later(s, params, (*moment).execute)
	case "kindred/diff":
		return later(s, params, (*moment).diffRequest)
	case "kindred/change":
		return later(s, params, (*moment).changeRequest)
	case "kindred/base":
		return later(s, params, (*moment).baseRequest)
	case "kindred/mark":
		return later(s, params, (*moment).markRequest)
	case "kindred/stage":
		return later(s, params, (*moment).stageRequest)
	case "kindred/note":
		return later(s, params, (*moment).noteRequest)
	case "kindred/resolve":
		return later(s, params, (*moment).resolveRequest)
	case "kindred/compare":
		return later(s, params, (*moment).compareRequest)
	case "kindred/copies":
		return later(s, params, (*moment).copiesRequest)
	case "kindred/families":
		return later(s, params, (*moment).familiesRequest)
	case "kindred/find":
		return later(s, params, (*moment).findRequest)
	case "kindred/stats":
		return later(s, params, (*moment).statsRequest)
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "there is no method %q", method)
}

func decode[P any](params []byte) (*P, error) {
	decoded := new(P)
	if text := string(params); text == "" || text == "[]" { // Lua cannot tell an empty object from a list.
		return decoded, nil
	}
	if err := protocol.Unmarshal(params, decoded); err != nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid parameters: %v", err)
	}
	return decoded, nil
}

func apply[P any](params []byte, change func(*P) error) error {
	decoded, err := decode[P](params)
	if err != nil {
		return err
	}
	return change(decoded)
}

// later takes the moment now, and leaves the answer for when further messages are free to be handled.
func later[P any](s *server, params []byte, answer func(*moment, context.Context, *P) (any, error)) (any, error) {
	decoded, err := decode[P](params)
	if err != nil {
		return nil, err
	}
	m := s.moment()
	return transport.Later(func(ctx context.Context) (any, error) {
		result, err := answer(m, ctx, decoded)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return result, err
	}), nil
}

func (s *server) say(kind protocol.MessageType, message string) {
	s.conn.Notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: message})
}
