// Package client reads what an editor says of itself: what it can do, its folders and its settings.
package client

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/lsp/internal/document"
)

// An Introduction is what a client says of itself: the parameters of initialize.
type Introduction struct {
	ProcessID        int                        `json:"processId"`
	RootPath         string                     `json:"rootPath"`
	RootURI          protocol.LSPAny            `json:"rootUri"` // Null and absent differ.
	WorkspaceFolders []protocol.WorkspaceFolder `json:"workspaceFolders"`
	Declared         any                        `json:"capabilities"`
	ClientInfo       any                        `json:"clientInfo"`
	Options          any                        `json:"initializationOptions"`
}

// Capabilities are what the editor has said that it can do.
type Capabilities struct {
	Encoding        document.Encoding
	Pulls           bool // It asks for diagnostics,
	Refreshes       bool // and can be told to ask again.
	RefreshesLenses bool
	Markdown        bool
	OnlyCommands    bool // It takes no code action that is an edit.
	VersionedEdits  bool
	ShowsDocuments  bool
	ShowsProgress   bool
	HasSettings     bool
	TakesPushes     bool // Even if it pulls, it takes diagnostics for files that it does not ask about.
	TakesRelated    bool
	WantsDiffs      bool
	WantsChange     bool
}

// LookUp follows keys through decoded JSON. Capabilities are read this way because the library's types refuse the []
// that Lua clients send for {}.
func LookUp(value any, keys string) any {
	for key := range strings.SplitSeq(keys, ".") {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	return value
}

// Capabilities reads those of a client.
func (p *Introduction) Capabilities() Capabilities {
	has := func(keys string) bool { return LookUp(p.Declared, keys) != nil }
	is := func(keys string) bool { return LookUp(p.Declared, keys) == true }
	firstOf := func(keys string, known ...string) string {
		offered, _ := LookUp(p.Declared, keys).([]any)
		for _, item := range offered {
			if name, _ := item.(string); slices.Contains(known, name) {
				return name
			}
		}
		return ""
	}
	const edit, related = "workspace.workspaceEdit.", ".relatedInformation"
	c := Capabilities{
		Refreshes:       is("workspace.diagnostics.refreshSupport"),
		RefreshesLenses: is("workspace.codeLens.refreshSupport"),
		Markdown:        firstOf("textDocument.hover.contentFormat", "markdown", "plaintext") == "markdown",
		OnlyCommands:    has("textDocument.codeAction") && !has("textDocument.codeAction.codeActionLiteralSupport"),
		VersionedEdits:  is(edit+"documentChanges") || has(edit+"resourceOperations"),
		ShowsDocuments:  is("window.showDocument.support") || showsDocumentsUndeclared(p.ClientInfo),
		ShowsProgress:   is("window.workDoneProgress"),
		HasSettings:     is("workspace.configuration"),
		WantsDiffs:      is("experimental.kindredDiff"),
		WantsChange:     is("experimental.kindredChange"),
		TakesRelated:    is("textDocument.publishDiagnostics"+related) || is("textDocument.diagnostic"+related),
	}
	// A client that cannot be told to ask again would miss what an edit does to other files, so it is better off
	// pushed.
	c.Pulls = has("textDocument.diagnostic") && (c.Refreshes || !has("textDocument.publishDiagnostics"))
	c.TakesPushes = !c.Pulls || has("textDocument.publishDiagnostics")
	if firstOf("general.positionEncodings", "utf-8", "utf-16") == "utf-8" {
		c.Encoding = document.UTF8
	}
	return c
}

// showsDocumentsUndeclared knows Helix, which answers window/showDocument but does not list it. Its versions begin
// with the year.
func showsDocumentsUndeclared(clientInfo any) bool {
	release, _ := LookUp(clientInfo, "version").(string)
	return LookUp(clientInfo, "name") == "helix" && release >= "25"
}
