package server

import (
	"cmp"
	"errors"
	"fmt"
	"maps"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/workspace"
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
	var overrides workspace.Overrides
	s.state.base, s.settings.wrong = workspace.Head, nil
	refuse := func(key, wanted string, value any) {
		wrong := fmt.Errorf("the editor's settings: %s must be %s, not %s", key, wanted, config.Describe(value))
		s.settings.wrong = errors.Join(s.settings.wrong, wrong)
	}
	for _, settings := range [...]any{s.settings.initial, s.settings.latest} {
		if wrapped := lookUp(settings, "kindred"); wrapped != nil {
			settings = wrapped
		}
		tables := map[string]map[string]any{}
		for _, name := range [...]string{"diff", "similar", "drift", "languages"} {
			value := lookUp(settings, name)
			if table, ok := value.(map[string]any); ok {
				tables[name] = maps.Clone(table)
			} else if list, ok := value.([]any); value != nil && (!ok || len(list) > 0) {
				refuse(name, "a table", value)
			}
		}
		if base, ok := tables["diff"]["base"].(string); ok && base != "" {
			s.state.base = base
		} else if value := tables["diff"]["base"]; !ok && value != nil {
			refuse("diff.base", "text in quotes", value)
		}
		delete(tables["diff"], "base")
		overrides = append(overrides, tables)
	}
	s.state.base = cmp.Or(s.settings.base, s.state.base)
	return overrides
}

type didChangeConfigurationParams struct {
	Settings any `json:"settings"`
}

func (s *server) didChangeConfiguration(params *didChangeConfigurationParams) error {
	s.settings.changes++
	if params.Settings == nil && s.client.hasSettings {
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
