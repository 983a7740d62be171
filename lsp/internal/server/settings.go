package server

import (
	"cmp"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/client"
)

// editorSettings are decoded JSON, as the client sent it.
type editorSettings struct {
	initial, latest any
	base            string // What kindred/base has asked for.
	changes         int    // Counts the notifications, so that the answer to an old one is dropped.
	wrong           error  // What the workspace does not check itself.
}

// readSettings sets the base, and returns the rest.
func (s *server) readSettings() workspace.Overrides {
	read := client.ReadSettings(s.settings.initial, s.settings.latest)
	s.state.base, s.settings.wrong = cmp.Or(s.settings.base, read.Base), read.Wrong
	return read.Overrides
}

type didChangeConfigurationParams struct {
	Settings any `json:"settings"`
}

func (s *server) didChangeConfiguration(params *didChangeConfigurationParams) error {
	s.settings.changes++
	if params.Settings == nil && s.client.HasSettings {
		go s.askForSettings(s.settings.changes)
	} else {
		s.configure(params.Settings)
	}
	return nil
}

func (s *server) configure(settings any) {
	s.settings.latest = settings
	s.workspace.Configure(s.readSettings())
	s.workspace.CountFrom(s.state.base)
}

func (s *server) askForSettings(change int) {
	var sections []any
	params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new("kindred")}}}
	if err := s.conn.Call(s.ctx, protocol.MethodWorkspaceConfiguration, params, &sections); err != nil {
		s.log.Printf("%s: %v", protocol.MethodWorkspaceConfiguration, err)
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if change == s.settings.changes && len(sections) > 0 {
		s.configure(sections[0])
	}
}
