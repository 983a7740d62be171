package git

import (
	"strings"
	"testing"
)

func TestATreeIsWrittenAsGitWouldAndAMissingBlobIsNamed(t *testing.T) {
	repo := open(t, inScratch(t, "git init -q ."))
	ids, err := repo.WriteBlobs([][]byte{[]byte("one\n"), []byte("two\n")})
	if err != nil {
		t.Fatal(err)
	}
	blobs, listing := map[string]string{"review.json": ids[0], ids[1]: ids[1], ids[0]: ids[0]}, ""
	for name, id := range blobs {
		listing += "100644 blob " + id + "\t" + name + "\n"
	}
	want, _ := repo.run(call{args: []string{"mktree"}, stdin: listing})
	if got, err := repo.WriteTree(blobs); got+"\n" != string(want.stdout) {
		t.Errorf("got %s, %v; want %s", got, err, want.stdout)
	}
	missing := BlobID([]byte("three\n"))
	if err := repo.CheckBlobs(ids); err != nil {
		t.Error(err)
	}
	if err := repo.CheckBlobs(append(ids, missing)); err == nil || !strings.Contains(err.Error(), missing) {
		t.Errorf("got %v for a blob that is missing", err)
	}
}
