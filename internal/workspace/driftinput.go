package workspace

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/twins"
)

// The texts of changed files are kept, and every round of drift goes over them, so there are limits.
const (
	maxChangedFiles = 2000
	// New files matter only as the place that code moved to, and a fresh repository has nothing else.
	maxAddedBytes = 4 << 20
)

var errTooManyChanges = fmt.Errorf(
	"more than %d files have changed, and the twins of the rest are not looked for", maxChangedFiles)

// A pairKey tells whether a pair that has been read is still the same.
type pairKey struct {
	oldName, oldID string
	newName        string
	newSum         uint64
	untracked      bool
}

func (d *disk) keyOf(p *change.Pair) pairKey {
	key := pairKey{oldName: p.Old.Name, oldID: p.Old.ID, newName: p.New.Name, untracked: p.New.Untracked}
	if p.New.Exists() {
		key.newSum = d.files[p.New.Name].sum
	}
	return key
}

func (d *disk) driftScope() twins.Scope {
	scope := twins.NewScope(d.settings, "", "")
	decodeFile := scope.Decode
	scope.Covers = func(path string) bool {
		if f := d.files[path]; f != nil {
			return f.summary != nil
		}
		in := d.folderOf(path)
		return in != nil && in.useByPath(path).drift
	}
	scope.Decode = func(data []byte) ([]byte, bool) {
		content, isText := decode(data) // It is judged with its line ends as the loader has them.
		_, covered := decodeFile(content)
		return content, isText && covered
	}
	return scope
}

// findChanges sets the changes on disk. It reads only those that are not as they were the last time.
func (l *loader) findChanges() []error {
	scope := l.driftScope()
	l.movedFrom = map[string]bool{}
	pairs, problems := l.listChanges(scope)
	known := l.readPairs
	l.readPairs = make(map[pairKey]change.Pair, len(known))
	changed := make([]change.Pair, 0, len(l.changes))
	// Git also lists files that were only touched, so how many differ is known only as they are read.
	for some := range slices.Chunk(pairs, chunkSize) {
		problems = append(problems, l.readChanges(scope, some, known)...)
		for i := range some {
			if p := l.readPairs[l.keyOf(&some[i])]; p.Name() != "" {
				changed = append(changed, p)
			}
		}
		if len(changed) > maxChangedFiles {
			changed = changed[:maxChangedFiles]
			problems = append(problems, errTooManyChanges)
			break
		}
	}
	l.changes = make(map[string]change.Pair, len(changed))
	for _, p := range change.FindRenames(changed, scope.Limit) { // Git knows only of staged renames.
		l.changes[p.Name()] = p
		l.noteMove(&p)
	}
	return slices.DeleteFunc(problems, func(err error) bool { return errors.Is(err, base.ErrNotRead) })
}

// listChanges returns the pairs that drift takes, with their new sides as the loader has read them.
func (l *loader) listChanges(scope twins.Scope) (taken []change.Pair, problems []error) {
	pairs, problems := l.pairs(&l.w.originals)
	var addedBytes int64
	for _, p := range pairs {
		untracked := p.New.Untracked
		p.New = l.loaded(p.Name())
		p.New.Untracked = untracked
		l.noteMove(&p) // Drift does not take one without edits.
		if p.Name() == "" || !scope.Takes(&p) {
			continue
		}
		if !p.Old.Exists() {
			addedBytes += l.files[p.Name()].size
		}
		if p.Old.Exists() || addedBytes <= maxAddedBytes {
			taken = append(taken, p)
		}
	}
	return taken, problems
}

func (l *loader) noteMove(p *change.Pair) {
	if p.Old.Exists() && p.New.Exists() && l.files[p.Old.Name] == nil {
		l.movedFrom[p.Old.Name] = true
	}
}

// readChanges puts the pairs into readPairs, from known if they are there.
func (l *loader) readChanges(scope twins.Scope, pairs []change.Pair, known map[pairKey]change.Pair) []error {
	var unread []change.Pair
	for i := range pairs {
		key := l.keyOf(&pairs[i])
		if p, ok := known[key]; ok {
			l.readPairs[key] = p
		} else {
			unread = append(unread, pairs[i])
		}
	}
	read, problems := scope.Read(l.checkedOut(unread))
	for i, p := range read {
		if p.Err == nil {
			l.readPairs[l.keyOf(&unread[i])] = p
		}
	}
	return problems
}

// checkedOut returns the pairs with old sides that have passed through the filters of their repositories.
func (d *disk) checkedOut(pairs []change.Pair) []change.Pair {
	pairs = slices.Clone(pairs)
	for _, r := range d.repos {
		var own []*change.Pair
		for i := range pairs {
			if d.repoIn(pairs[i].Name()) == r {
				own = append(own, &pairs[i])
			}
		}
		base.CheckOut(r.Repo.Repo, own)
	}
	return pairs
}

// loaded returns a file that reads as it did when it was loaded, or else not at all.
func (d *disk) loaded(path string) tree.File {
	f := d.files[path]
	if f == nil {
		return tree.File{}
	}
	file := tree.Lazy(path, func(int64) ([]byte, error) { return f.bytes(path) })
	file.Path = path
	return file
}

// Changes returns, in order and with their texts, the files and buffers that drift covers and that differ from their
// base.
func (s *Snapshot) Changes() []change.Pair {
	return s.changes()
}

func (s *Snapshot) gatherChanges() []change.Pair {
	pairs := make([]change.Pair, 0, len(s.disk.changes))
	for path, p := range s.disk.changes {
		if s.buffers[path] == nil {
			pairs = append(pairs, p)
		}
	}
	for path, b := range s.buffers {
		if !b.useIn(s.disk, path).drift {
			continue
		}
		old := s.changedFrom(path) // Problems has the error.
		if (old.Err == nil || old.StandIn) && !old.Ignored && !bytes.Equal(old.Text, b.text) {
			pairs = append(pairs, change.Pair{
				Old: tree.File{Name: path, Data: old.Text},
				New: tree.File{Name: path, Data: b.text, Untracked: s.disk.isUntracked(path)},
			})
		}
	}
	change.SortByName(pairs)
	return pairs
}
