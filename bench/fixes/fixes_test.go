package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestOnlyAPatchThatCompilesPasses(t *testing.T) {
	for line, passes := range map[string]bool{"var count = 2": true, "var count int = \"two\"": false} {
		folder := t.TempDir()
		for name, text := range map[string]string{"go.mod": "module a\n", "a.go": "package a\nvar count = 1\n"} {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		patch := "--- a/a.go\n+++ b/a.go\n@@ -1,2 +1,2 @@\n package a\n-var count = 1\n+" + line + "\n"
		if err := checkout(folder).tryPatch(patch, checkOf("a.go")); (err == nil) != passes {
			t.Errorf("%s: got %v", line, err)
		}
	}
}
