package workspace

import (
	"path/filepath"

	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/twins"
)

// Tree returns the files and buffers that drift covers in a folder, named from there as by [Snapshot.Change].
func (s *Snapshot) Tree(dir string) behind.LiveTree {
	settings := s.SettingsOf(dir)
	t := behind.Tree{Settings: settings, Languages: settings.LanguagesFrom(dir), Project: dir}
	t.Scope = twins.NewScope(settings, dir, dir)
	if f := s.disk.folderOf(dir); f != nil {
		t.Scope = twins.NewScope(settings, dir, f.top)
	}
	for _, root := range s.Roots() {
		if root.Dir == dir {
			t.Repo = root.Repo
		}
	}
	t.Tree = tree.Later(func() (tree.Tree, error) {
		var files tree.List
		buffers := map[string][]byte{}
		for path, f := range s.disk.files {
			if Contains(dir, path) && f.summary != nil {
				file := tree.Lazy(Relative(dir, path), func(int64) ([]byte, error) { return s.Read(path) })
				file.Path = path
				files = append(files, file)
			}
		}
		for path, b := range s.buffers {
			if Contains(dir, path) {
				buffers[Relative(dir, path)] = b.text
			}
		}
		return tree.Overlay{Under: files, Buffers: buffers}, nil
	})
	versionOf := func(name string) any {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if b := s.buffers[path]; b != nil {
			return b
		}
		return s.disk.files[path]
	}
	return behind.LiveTree{Tree: t, VersionOf: versionOf}
}
