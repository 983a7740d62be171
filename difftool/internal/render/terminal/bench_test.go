package terminal_test

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/view"
)

// BenchmarkFolders compares the example folders, or the folders a and b in $KINDRED_PAIRS.
func BenchmarkFolders(b *testing.B) {
	oldDir, newDir := "../../../../examples/before", "../../../../examples/after"
	if dir := os.Getenv("KINDRED_PAIRS"); dir != "" {
		oldDir, newDir = filepath.Join(dir, "a"), filepath.Join(dir, "b")
	}
	options := change.OptionsFrom(config.Default().Diff)
	run := func(name string, write func([]change.Pair) error) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				pairs, err := change.Folders(oldDir, newDir, options)
				if err == nil {
					err = write(pairs)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("patch", func(pairs []change.Pair) error {
		_, err := patch.Write(io.Discard, pairs, options, patch.Style{Git: true})
		return err
	})
	run("inline", func(pairs []change.Pair) error {
		return terminal.Inline(io.Discard, view.Build(pairs, options, view.Policy{Fold: true}), terminal.Options{Palette: style.New(false, false, nil), TabWidth: 4})
	})
}
