package diffcmd

import (
	"context"
	"sync"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
)

// oldFiles reads blobs from the repository that the pager runs in, if there is one: a patch can come from anywhere.
type oldFiles struct {
	opening sync.Once
	blobs   *git.BlobReader
}

func (o *oldFiles) read(id string, limit int64) ([]byte, error) {
	o.opening.Do(func() {
		if repo, err := git.Open(context.Background(), "."); err == nil {
			o.blobs = repo.NewBlobReader()
		}
	})
	if o.blobs == nil {
		return nil, git.ErrNoRepository
	}
	return o.blobs.Read(id, limit)
}

func (o *oldFiles) close() {
	o.opening.Do(func() {}) // A drawing may still be under way, after the user has quit.
	if o.blobs != nil {
		o.blobs.Close()
	}
}

// complete tells the pairs of a patch what their hunks lack, where git has the files that it was made from.
func (j *job) complete(pairs []change.Pair) []change.Pair {
	for i := range pairs {
		switch p := &pairs[i]; {
		case !p.WantsOldFile(&j.options):
		case !p.Old.Exists():
			p.Complete(nil, &j.options)
		case p.OldBlob != "":
			if data, err := j.oldFiles.read(p.OldBlob, int64(j.options.MaxFileSize)); err == nil {
				p.Complete(data, &j.options)
			}
		}
	}
	return pairs
}
