package git

import (
	"strings"
	"sync"
)

// AskingOnce returns the repository for a short task that changes nothing in it, and whose parts ask the same things.
// A call that has been made, or is under way, starts no second process. Blobs are still read each time.
func (r *Repo) AskingOnce() *Repo {
	once := *r
	once.answers = new(sync.Map)
	return &once
}

// run makes a call. The result may be shared, and must not be changed.
func (r *Repo) run(c call) (result, error) {
	if r.answers == nil || c.stdin != "" || c.env != nil || c.limit > 0 {
		return r.runAnew(c)
	}
	ask := sync.OnceValues(func() (result, error) { return r.runAnew(c) })
	first, _ := r.answers.LoadOrStore(r.Dir+"\x00"+strings.Join(c.args, "\x00"), ask)
	return first.(func() (result, error))()
}
