package server

import (
	"os"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/internal/workspace"
)

// A folder is a workspace folder as the client knows it, and as the disk does.
type folder struct {
	given, real string
}

// folders heeds rootPath only from a client that knows nothing newer. A null rootUri says that no folder is open, and
// Helix then sends its working directory as rootPath.
func (p *initializeParams) folders() []protocol.WorkspaceFolder {
	var root string
	_ = protocol.Unmarshal(p.RootURI, &root) // Anything but a text names no folder.
	switch {
	case len(p.WorkspaceFolders) > 0:
		return p.WorkspaceFolders
	case root != "":
		return []protocol.WorkspaceFolder{{URI: uri.URI(root)}}
	case len(p.RootURI) == 0 && p.WorkspaceFolders == nil && p.RootPath != "":
		return []protocol.WorkspaceFolder{{URI: uri.File(p.RootPath)}}
	}
	return nil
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
		if holdsHome(f.real) {
			s.state.homes = append(s.state.homes, f)
		} else {
			s.state.folders = append(s.state.folders, f)
		}
	}
}

// holdsHome reports whether a folder is the user's home, or above it. It asks the disk, which may ignore case.
func holdsHome(dir string) bool {
	if filepath.Dir(dir) == dir && filepath.VolumeName(dir) == "" { // Whether or not a home is known.
		return true
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return false
	}
	asked, err := os.Stat(dir)
	if err != nil {
		return false
	}
	for above := workspace.Real(home); ; above = filepath.Dir(above) {
		if info, err := os.Stat(above); err == nil && os.SameFile(info, asked) {
			return true
		}
		if filepath.Dir(above) == above {
			return false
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
