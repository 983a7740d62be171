package client

import (
	"os"
	"path/filepath"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/internal/workspace"
)

// Folders heeds rootPath only from a client that knows nothing newer. A null rootUri says that no folder is open, and
// Helix then sends its working directory as rootPath.
func (p *Introduction) Folders() []protocol.WorkspaceFolder {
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

// HoldsHome reports whether a folder is the user's home, or above it. It asks the disk, which may ignore case.
func HoldsHome(dir string) bool {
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
