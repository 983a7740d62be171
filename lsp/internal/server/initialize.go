package server

import (
	"errors"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/version"
	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/document"
)

// A client is what the editor has said that it can do.
type client struct {
	encoding        document.Encoding
	pulls           bool // It asks for diagnostics,
	refreshes       bool // and can be told to ask again.
	refreshesLenses bool
	markdown        bool
	onlyCommands    bool // It takes no code action that is an edit.
	versionedEdits  bool
	showsDocuments  bool
	showsProgress   bool
	hasSettings     bool
	takesPushes     bool // Even if it pulls, it takes diagnostics for files that it does not ask about.
	takesRelated    bool
	wantsDiffs      bool
	wantsChange     bool
}

// lookUp follows keys through decoded JSON. Capabilities are read this way because the library's types refuse the []
// that Lua clients send for {}.
func lookUp(value any, keys string) any {
	for key := range strings.SplitSeq(keys, ".") {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	return value
}

func newClient(capabilities any) client {
	has := func(keys string) bool { return lookUp(capabilities, keys) != nil }
	is := func(keys string) bool { return lookUp(capabilities, keys) == true }
	firstOf := func(keys string, known ...string) string {
		offered, _ := lookUp(capabilities, keys).([]any)
		for _, item := range offered {
			if name, _ := item.(string); slices.Contains(known, name) {
				return name
			}
		}
		return ""
	}
	const edit, related = "workspace.workspaceEdit.", ".relatedInformation"
	c := client{
		refreshes:       is("workspace.diagnostics.refreshSupport"),
		refreshesLenses: is("workspace.codeLens.refreshSupport"),
		markdown:        firstOf("textDocument.hover.contentFormat", "markdown", "plaintext") == "markdown",
		onlyCommands:    has("textDocument.codeAction") && !has("textDocument.codeAction.codeActionLiteralSupport"),
		versionedEdits:  is(edit+"documentChanges") || has(edit+"resourceOperations"),
		showsDocuments:  is("window.showDocument.support"),
		showsProgress:   is("window.workDoneProgress"),
		hasSettings:     is("workspace.configuration"),
		wantsDiffs:      is("experimental.kindredDiff"),
		wantsChange:     is("experimental.kindredChange"),
		takesRelated:    is("textDocument.publishDiagnostics"+related) || is("textDocument.diagnostic"+related),
	}
	// A client that cannot be told to ask again would miss what an edit does to other files, so it is better off
	// pushed.
	c.pulls = has("textDocument.diagnostic") && (c.refreshes || !has("textDocument.publishDiagnostics"))
	c.takesPushes = !c.pulls || has("textDocument.publishDiagnostics")
	if firstOf("general.positionEncodings", "utf-8", "utf-16") == "utf-8" {
		c.encoding = document.UTF8
	}
	return c
}

// showsDocumentsUndeclared knows Helix, which answers window/showDocument but does not list it. Its versions begin
// with the year.
func showsDocumentsUndeclared(clientInfo any) bool {
	release, _ := lookUp(clientInfo, "version").(string)
	return lookUp(clientInfo, "name") == "helix" && release >= "25"
}

type initializeParams struct {
	ProcessID        int                        `json:"processId"`
	RootPath         string                     `json:"rootPath"`
	RootURI          protocol.LSPAny            `json:"rootUri"` // Null and absent differ.
	WorkspaceFolders []protocol.WorkspaceFolder `json:"workspaceFolders"`
	Capabilities     any                        `json:"capabilities"`
	ClientInfo       any                        `json:"clientInfo"`
	Options          any                        `json:"initializationOptions"`
}

func (s *server) initialize(raw []byte) (any, error) {
	params, err := decode[initializeParams](raw)
	if err != nil {
		return nil, err
	}
	s.client = newClient(params.Capabilities)
	s.client.showsDocuments = s.client.showsDocuments || showsDocumentsUndeclared(params.ClientInfo)
	s.addFolders(params.folders())
	s.settings.initial = params.Options
	overrides := s.readSettings()

	if s.client.showsProgress {
		s.progress = make(chan [2]int, 1)
		s.options.Progress = s.noteProgress
	}
	s.options.Base, s.options.Attentive = s.state.base, s.client.wantsChange
	s.workspace = workspace.New(realPaths(s.state.folders), overrides, s.options)
	s.makeLoops()
	s.start = sync.OnceFunc(func() { // Not yet: the server must not speak before it has answered.
		for _, l := range s.loops {
			go s.follow(l)
		}
		go s.showProgress()
	})
	s.exitWith(params.ProcessID)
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
	if s.client.encoding == document.UTF8 {
		c.PositionEncoding = protocol.PositionEncodingKindUTF8
	}
	if s.client.pulls {
		c.DiagnosticProvider = &protocol.DiagnosticOptions{Identifier: new(source), InterFileDependencies: true}
	}
	return c
}

// exitWith ends the server when the editor's process ends, in case something else keeps the input open.
func (s *server) exitWith(pid int) {
	if pid <= 0 {
		return
	}
	editor, err := os.FindProcess(pid)
	if err != nil {
		return
	}
	hasEnded := func() bool { return errors.Is(editor.Signal(syscall.Signal(0)), os.ErrProcessDone) }
	if hasEnded() { // The editor runs on another machine, or outside this container.
		return
	}
	go func() {
		if runtime.GOOS == "windows" { // It has no such signal, but lets any process wait for another.
			if _, err := editor.Wait(); err == nil {
				s.exit()
			}
			return
		}
		for !hasEnded() && s.ctx.Err() == nil {
			time.Sleep(time.Second)
		}
		s.exit()
	}()
}
