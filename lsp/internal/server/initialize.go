package server

import (
	"sync"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/version"
	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/client"
	"github.com/kindred-diff/kindred/lsp/internal/document"
)

func (s *server) initialize(raw []byte) (any, error) {
	params, err := decode[client.Introduction](raw)
	if err != nil {
		return nil, err
	}
	s.client = params.Capabilities()
	s.addFolders(params.Folders())
	s.settings.initial = params.Options
	overrides := s.readSettings()

	if s.client.ShowsProgress {
		s.progress = make(chan [2]int, 1)
		s.options.Progress = s.noteProgress
	}
	s.options.Base, s.options.Attentive = s.state.base, s.client.WantsChange
	s.workspace = workspace.New(realPaths(s.state.folders), overrides, s.options)
	s.makeLoops()
	s.start = sync.OnceFunc(func() { // Not yet: the server must not speak before it has answered.
		for _, l := range s.loops {
			go s.follow(l)
		}
		go s.showProgress()
	})
	params.AfterExit(s.ctx, s.exit)
	s.phase = serving
	return &protocol.InitializeResult{
		Capabilities: s.capabilities(),
		ServerInfo:   protocol.ServerInfo{Name: "kindred", Version: protocol.NewOptional(version.String())},
	}, nil
}

func (s *server) capabilities() protocol.ServerCapabilities {
	c := protocol.ServerCapabilities{
		PositionEncoding: protocol.PositionEncodingKindUTF16,
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: protocol.Boolean(true),
		},
		HoverProvider:      protocol.Boolean(true),
		ReferencesProvider: protocol.Boolean(true),
		DefinitionProvider: protocol.Boolean(true),
		CodeActionProvider: protocol.Boolean(true),
		CodeLensProvider:   &protocol.CodeLensOptions{ResolveProvider: new(false)},
		ExecuteCommandProvider: protocol.ExecuteCommandOptions{
			Commands: []string{
				compareCommand, copiesCommand, findCommand, dismissCommand, showCommand,
				baseCommand, markCommand, stageCommand, noteCommand, resolveCommand, nextCommand,
				draftCommand, changeCommand,
			},
		},
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{
				Supported: new(true), ChangeNotifications: protocol.Boolean(true),
			},
		},
	}
	if s.client.Encoding == document.UTF8 {
		c.PositionEncoding = protocol.PositionEncodingKindUTF8
	}
	if s.client.Pulls {
		c.DiagnosticProvider = &protocol.DiagnosticOptions{Identifier: new(source), InterFileDependencies: true}
	}
	return c
}
