package git

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/kindred-diff/kindred/internal/fileio"
)

func TestWhatWasAskedOnceNeedsNoRepository(t *testing.T) {
	dir := inScratch(t, `git init -q . && printf 'small\n' >a && git add a &&
		printf 'other\n' | git hash-object -w --stdin`)
	repo := open(t, dir).AskingOnce()
	for range 2 {
		files, err := repo.IndexFiles()
		if err != nil || len(files) != 1 {
			t.Fatalf("the index has %v, %v", files, err)
		}
		data, err := repo.ReadBlob(files[0].ID, 10)
		if err != nil || string(data) != "small\n" {
			t.Fatalf("the blob is %q, %v", data, err)
		}
		clear(data) // It is the caller's.
		if _, err := repo.ReadBlob(files[0].ID, 3); !errors.Is(err, fileio.ErrTooLarge) {
			t.Fatalf("past the limit: %v", err)
		}
		if err := os.RemoveAll(filepath.Join(dir, ".git", "index")); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.RemoveAll(filepath.Join(dir, ".git")); err != nil {
		t.Fatal(err)
	}
	if _, err := repo.ReadBlob(BlobID([]byte("small\n")), 10); err != nil {
		t.Errorf("the blob that was read: %v", err)
	}
	if _, err := repo.ReadBlob(BlobID([]byte("other\n")), 10); err == nil {
		t.Error("a blob that was never read is still there")
	}
}
