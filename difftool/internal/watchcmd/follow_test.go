package watchcmd

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/kindred-diff/kindred/internal/workspace"
)

const saveConfig = `package store

func saveConfig(dir string, config *Config) error {
	path := filepath.Join(dir, "config.json")
	file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY, 0644)
	if err != nil {
		return fmt.Errorf("open %s: %w", path, err)
	}
	defer file.Close()
	encoder := json.NewEncoder(file)
	encoder.SetIndent("", "  ")
	return encoder.Encode(config)
}
`

var twin = strings.Replace(saveConfig, "saveConfig", "saveHosts", 1)

func write(t *testing.T, dir, name, content string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

// watchTwins returns a workspace of two copies, which hears of no later write.
func watchTwins(t *testing.T) (w *workspace.Workspace, dir string) {
	dir = workspace.Real(t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	t.Setenv("GIT_CEILING_DIRECTORIES", filepath.Dir(dir))
	write(t, dir, "a.go", saveConfig)
	write(t, dir, "b.go", twin)
	w = workspace.New([]string{dir}, nil, workspace.Options{Whole: true, Poll: time.Hour})
	t.Cleanup(w.Close)
	w.Snapshot().Await(t.Context())
	return w, dir
}

func TestNoFixForATwinThatChangedOnDisk(t *testing.T) {
	w, dir := watchTwins(t)
	w.SetBuffer(filepath.Join(dir, "a.go"), []byte(strings.Replace(saveConfig, "0644", "0600", 1)))
	snapshot := w.Snapshot()

	f := &flags{context: -1}
	if got := f.frameOf(t.Context(), snapshot, dir).drifts.Keys().Drifts; len(got) != 1 || !strings.Contains(got[0].Patch, "0600") {
		t.Fatalf("got %+v, want one fix", got)
	}
	for _, changed := range []string{strings.Replace(twin, "0644", "0640", 1), "\n" + twin} {
		write(t, dir, "b.go", changed)
		if got := f.frameOf(t.Context(), snapshot, dir).drifts.Keys().Drifts; len(got) != 0 {
			t.Errorf("got %+v for a text that is no longer there", got)
		}
	}
}

func TestARenamedFunctionIsNoNewCopy(t *testing.T) {
	w, dir := watchTwins(t)
	f := &flags{context: -1}
	renamed := strings.Replace(saveConfig, "saveConfig", "storeConfig", 1)
	w.SetBuffer(filepath.Join(dir, "a.go"), []byte(renamed))
	if got := f.frameOf(t.Context(), w.Snapshot(), dir).families; got.Len() != 0 {
		t.Errorf("got %+v", got.JSON())
	}
	w.SetBuffer(filepath.Join(dir, "c.go"), nil) // Outside a repository, a new buffer's base is its first text.
	w.SetBuffer(filepath.Join(dir, "c.go"), []byte(saveConfig))
	if got := f.frameOf(t.Context(), w.Snapshot(), dir).families; got.Len() != 1 {
		t.Errorf("a third copy gave %+v", got.JSON())
	}
}
