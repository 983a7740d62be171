package diffcmd

import (
	"context"
	"sync"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
)

// repoHere is the repository that the pager runs in, or nil: a patch can come from anywhere.
var repoHere = sync.OnceValue(func() *git.Repo {
	repo, err := git.Open(context.Background(), ".")
	if err != nil {
		return nil
	}
	return repo
})

// complete tells the pairs of a patch what their hunks lack, where git has the files that it was made from.
func (j *job) complete(pairs []change.Pair) []change.Pair {
	var wanting []*change.Pair
	var ids []string
	for i := range pairs {
		switch p := &pairs[i]; {
		case !p.WantsOldFile(&j.options):
		case !p.Old.Exists():
			p.Complete(nil, &j.options)
		case p.OldBlob != "":
			wanting, ids = append(wanting, p), append(ids, p.OldBlob)
		}
	}
	if len(ids) > 0 && repoHere() != nil {
		repoHere().ReadBlobs(ids, int64(j.options.MaxFileSize), func(i int, data []byte, err error) {
			if err == nil {
				wanting[i].Complete(data, &j.options)
			}
		})
	}
	return pairs
}
