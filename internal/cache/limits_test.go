package cache

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/kindred-diff/kindred/internal/config"
)

func TestOnlyTheUserLimitsWhatOtherProjectsKeep(t *testing.T) {
	for file, isKept := range map[string]bool{config.FileName: true, "kindred/config.toml": false} {
		dir := t.TempDir()
		t.Setenv("XDG_CACHE_HOME", t.TempDir())
		t.Setenv("XDG_CONFIG_HOME", dir)
		t.Setenv("KINDRED_NO_CACHE", "")
		save := func(settings config.Cache, project string, size int) {
			pack := Open(settings, "test", project)
			pack.Put(Key{}, make([]byte, size))
			pack.Save()
		}
		save(config.Default().Cache, "other", 4000)
		_ = os.Mkdir(filepath.Join(dir, "kindred"), 0o700) // The write then fails too.
		if err := os.WriteFile(filepath.Join(dir, file), []byte("cache.max-size = 1000"), 0o600); err != nil {
			t.Fatal(err)
		}
		settings, err := config.Load(dir)
		save(settings.Cache, "small", 10)
		if _, ok := Open(config.Default().Cache, "test", "other").Get(Key{}); ok != isKept || err != nil {
			t.Errorf("with the limit in %s, the other project's pack is kept: %v (%v)", file, ok, err)
		}
	}
}
