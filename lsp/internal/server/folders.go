package server

import (
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/client"
)

// A folder is a workspace folder as the client knows it, and as the disk does.
type folder struct {
	given, real string
}

func (s *server) didChangeFolders(params *protocol.DidChangeWorkspaceFoldersParams) error {
	isRemoved := func(f folder) bool {
		isIt := func(one protocol.WorkspaceFolder) bool { return nameOf(one.URI) == f.given }
		return slices.ContainsFunc(params.Event.Removed, isIt)
	}
	s.state.folders = slices.DeleteFunc(slices.Clone(s.state.folders), isRemoved)
	s.state.homes = slices.DeleteFunc(slices.Clone(s.state.homes), isRemoved)
	s.addFolders(params.Event.Added)
	s.workspace.SetFolders(realPaths(s.state.folders))
	return nil
}

func (s *server) addFolders(added []protocol.WorkspaceFolder) {
	for _, one := range added {
		name := nameOf(one.URI)
		if !filepath.IsAbs(name) {
			continue
		}
		f := folder{name, workspace.Real(name)}
		if client.HoldsHome(f.real) {
			s.state.homes = append(s.state.homes, f)
		} else {
			s.state.folders = append(s.state.folders, f)
		}
	}
}

func realPaths(folders []folder) []string {
	paths := make([]string, len(folders))
	for i, f := range folders {
		paths[i] = f.real
	}
	return paths
}
