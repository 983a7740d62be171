package git

import (
	"bytes"
	"slices"
	"strings"
	"sync"
)

// mostKept is how many bytes of blobs are kept, of those that were read first. They are the files of the change.
const mostKept = 4 << 20

// answers are what a repository has been told.
type answers struct {
	mutex   sync.Mutex
	results map[string]func() (result, error)
	blobs   map[string][]byte
	kept    int
}

// AskingOnce returns the repository for a short task that changes nothing in it, and whose parts ask the same things.
// A call that has been made, or is under way, starts no second process.
func (r *Repo) AskingOnce() *Repo {
	once := *r
	once.answers = &answers{results: map[string]func() (result, error){}, blobs: map[string][]byte{}}
	return &once
}

// run makes a call. The result may be shared, and must not be changed.
func (r *Repo) run(c call) (result, error) {
	a := r.answers
	if a == nil || c.stdin != "" || c.env != nil || c.limit > 0 {
		return r.runAnew(c)
	}
	question := r.Dir + "\x00" + strings.Join(c.args, "\x00")
	a.mutex.Lock()
	if a.results[question] == nil {
		a.results[question] = sync.OnceValues(func() (result, error) { return r.runAnew(c) })
	}
	answer := a.results[question]
	a.mutex.Unlock()
	return answer()
}

func (a *answers) keep(name string, blob []byte) {
	if a == nil {
		return
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.blobs[name] == nil && a.kept+len(blob) <= mostKept {
		a.blobs[name], a.kept = bytes.Clone(blob), a.kept+len(blob)
	}
}

// recall returns copies of the blobs, or nil unless all are kept and within the limit.
func (a *answers) recall(names []string, limit int64) (blobs [][]byte) {
	if a == nil {
		return nil
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	isLacking := func(name string) bool { return a.blobs[name] == nil || int64(len(a.blobs[name])) > limit }
	if slices.ContainsFunc(names, isLacking) {
		return nil
	}
	for _, name := range names {
		blobs = append(blobs, bytes.Clone(a.blobs[name]))
	}
	return blobs
}
