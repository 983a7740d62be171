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

func TestNoFixForATwinThatChangedOnDisk(t *testing.T) {
	dir := workspace.Real(t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	t.Setenv("GIT_CEILING_DIRECTORIES", filepath.Dir(dir))
	write := func(name, content string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	twin := strings.ReplaceAll(saveConfig, "saveConfig", "saveHosts")
	write("a.go", saveConfig)
	write("b.go", twin)
	w := workspace.New([]string{dir}, nil, workspace.Options{Whole: true, Poll: time.Hour}) // It hears of no write.
	defer w.Close()
	w.Snapshot().Await(t.Context())
	w.SetBuffer(filepath.Join(dir, "a.go"), []byte(strings.Replace(saveConfig, "0644", "0600", 1)))
	snapshot := w.Snapshot()

	f := &flags{context: -1}
	if got := f.frameOf(t.Context(), snapshot, dir).drifts.List(); len(got) != 1 || !strings.Contains(got[0].Patch, "0600") {
		t.Fatalf("got %+v, want one fix", got)
	}
	for _, changed := range []string{strings.Replace(twin, "0644", "0640", 1), "\n" + twin} {
		write("b.go", changed)
		if got := f.frameOf(t.Context(), snapshot, dir).drifts.List(); len(got) != 0 {
			t.Errorf("got %+v for a text that is no longer there", got)
		}
	}
}
