package git

import (
	"errors"
	"testing"

	"github.com/kindred-diff/kindred/internal/fileio"
)

func TestOneGitAnswersForAllBlobsAndIsReplacedIfItEnds(t *testing.T) {
	dir := inScratch(t, `git init -q . && printf 'small\n' | git hash-object -w --stdin &&
		printf 'far too large\n' | git hash-object -w --stdin`)
	small, large := BlobID([]byte("small\n")), BlobID([]byte("far too large\n"))
	blobs := open(t, dir).NewBlobReader()
	defer blobs.Close()
	expect := func(id, want string, wantErr error) {
		t.Helper()
		if data, err := blobs.Read(id, 10); string(data) != want || !errors.Is(err, wantErr) {
			t.Fatalf("%q gives %q and %v, want %q and %v", id, data, err, want, wantErr)
		}
	}
	expect(small[:8], "small\n", nil)
	first := blobs.cmd
	expect(large, "", fileio.ErrTooLarge)
	expect(BlobID(nil), "", ErrMissing)
	expect(small+"\n"+large, "", ErrMissing)
	expect(small, "small\n", nil)
	if blobs.cmd != first {
		t.Fatal("git was started again")
	}
	if err := first.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	expect(small, "small\n", nil)
}
