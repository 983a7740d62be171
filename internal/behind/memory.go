package behind

import (
	"bytes"
	"context"
	"hash/maphash"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/view"
)

// A LiveTree is a tree that is being followed.
type LiveTree struct {
	Tree
	// VersionOf returns a comparable value that is another whenever the text of a file is.
	VersionOf func(name string) any
	// Copies gives those in a changed file. Without it, no paste is looked for.
	Copies func(name string) []similar.Copies
}

// A Memory finds what one state of a change after another left behind. It looks for a name or a rule again only if a
// file that may have its words was written. The zero Memory is ready. Its value may be copied, and each copy go on by
// itself.
type Memory struct {
	settings string
	// These maps are replaced, and never changed.
	removals map[string]removal
	files    map[string]knownFile
	names    map[nameKey]trace
	rules    map[ruleKey]rule
}

// A removal is the definitions that went between two texts.
type removal struct {
	oldPath     string
	old, new    []byte
	definitions []Definition
}

type knownFile struct {
	version any
	edits   uint64 // What the change did to it, on which it depends whether a line counts.
	words   vocabulary
}

// A nameKey and a ruleKey are all, besides the tree, that the search for a name or a rule goes by.
type (
	nameKey struct {
		name, path string
		language   *token.Language
		isFunction bool
	}
	ruleKey struct {
		old, new         string
		isForTests       bool
		done, mostListed int
	}
)

func (t *trace) key() nameKey { return nameKey{t.Name, t.Removed.Path, t.language, t.isFunction} }
func (r *rule) key() ruleKey  { return ruleKey{r.Old, r.New, r.isForTests, r.Done, r.mostListed} }

// Find is as the function [Find], but its pastes lack their texts.
func (m *Memory) Find(ctx context.Context, v *view.View, t LiveTree) (Facts, error) {
	next := *m
	if settings := t.Settings.Fingerprint(); settings != m.settings {
		next = Memory{settings: settings}
	}
	changed := changedFiles(v, &t.Tree)
	names := newNameSearch(next.removed(changed), changed.wrote)
	rules := newRuleSearch(v.Repeats(), changed)
	problems, err := next.search(ctx, &t, changed, names, rules)
	if err != nil {
		return Facts{}, err
	}
	next.names, next.rules = map[nameKey]trace{}, map[ruleKey]rule{}
	facts := Facts{rules.left(), names.stale(), t.pasted(changed), problems}
	if len(problems) == 0 { // Else a file has been missed, and the next search must be whole.
		for _, one := range names.list {
			next.names[one.key()] = *one
		}
		for _, one := range rules.rules {
			next.rules[one.key()] = rule{Left: one.Left, seen: one.seen}
		}
	}
	*m = next
	return t.withoutGenerated(facts), nil
}

func (m *Memory) removed(c *changed) []Definition {
	known := m.removals
	byFile := c.removedFromEach(func(f *changedFile) []Definition {
		last, isKnown := known[f.path]
		if isKnown && last.oldPath == f.oldPath && bytes.Equal(last.old, f.Diff.Old) && bytes.Equal(last.new, f.Diff.New) {
			return last.definitions
		}
		return f.removed(c.languages)
	})
	m.removals = make(map[string]removal, len(c.list))
	for i, f := range c.list {
		m.removals[f.path] = removal{f.oldPath, f.Diff.Old, f.Diff.New, byFile[i]}
	}
	return c.withRenamedUses(byFile)
}

// search gives the names and the rules what is known of them, and looks for the others in the files that may have them.
func (m *Memory) search(
	ctx context.Context, t *LiveTree, c *changed, names *nameSearch, rules *ruleSearch,
) ([]error, error) {
	if len(names.list)+len(rules.rules) == 0 {
		return nil, nil
	}
	files, err := t.Files()
	if err != nil {
		return nil, err
	}
	files = slices.DeleteFunc(files, func(f tree.File) bool { return !t.Scope.TakesFile(&f) })
	written, problems := m.learn(ctx, t, c, files)
	isWritten := func(words ...string) bool {
		hashes := hashesOf(words)
		return slices.ContainsFunc(written, func(v vocabulary) bool { return v.mayHaveAll(hashes) })
	}

	openNames := &nameSearch{wrote: names.wrote, named: map[string]*trace{}}
	for _, one := range names.list {
		if last, isKnown := m.names[one.key()]; isKnown && !isWritten(one.Name) {
			one.Left, one.isAlive, one.looseUses = slices.Clone(last.Left), last.isAlive, last.looseUses
		} else {
			openNames.named[one.Name] = one
		}
	}
	openRules := &ruleSearch{changed: c}
	for _, one := range rules.rules {
		if last, isKnown := m.rules[one.key()]; isKnown && !isWritten(one.names...) {
			one.Sites, one.seen = slices.Clone(last.Sites), last.seen
		} else {
			openRules.rules = append(openRules.rules, one)
		}
	}

	var wanted wordSearch
	openNames.addWords(&wanted)
	openRules.addWords(&wanted)
	likely := t.Tree
	likely.Settings.Cache.Enabled = false
	likely.Tree = tree.List(slices.DeleteFunc(files, func(f tree.File) bool {
		return !slices.ContainsFunc(wanted.groups, m.files[f.Name].words.mayHaveAll)
	}))
	unread, err := likely.search(ctx, openNames, openRules, new(pasteSearch))
	return append(problems, unread...), err
}

// learn brings what is known of the files up to date. It returns the words, before and after, of those that changed.
func (m *Memory) learn(
	ctx context.Context, t *LiveTree, c *changed, files []tree.File,
) (written []vocabulary, problems []error) {
	known := m.files
	m.files = make(map[string]knownFile, len(files))
	var unread []tree.File
	for _, f := range files {
		last, isKnown := known[f.Name]
		now := knownFile{t.VersionOf(f.Name), c.byPath[f.Name].editsHash(), last.words}
		if !isKnown || now.version != last.version || now.edits != last.edits {
			unread = append(unread, f)
		}
		m.files[f.Name] = now
	}
	for name, last := range known {
		if _, stays := m.files[name]; !stays {
			written = append(written, last.words)
		}
	}
	words, wasRead := make([]vocabulary, len(unread)), make([]bool, len(unread))
	problems = t.read(ctx, unread, func(i int, _, text []byte) { words[i], wasRead[i] = vocabularyOf(text), true })
	for i, f := range unread {
		now := m.files[f.Name]
		written = append(written, now.words, words[i])
		if now.words = words[i]; !wasRead[i] {
			now.version = nil
		}
		m.files[f.Name] = now
	}
	return written, problems
}

var editsSeed = maphash.MakeSeed()

// editsHash covers all that [changed.wrote] and [changed.editAt] look at. It is 0 for a file that has not changed.
func (f *changedFile) editsHash() uint64 {
	if f == nil {
		return 0
	}
	var hash maphash.Hash
	hash.SetSeed(editsSeed)
	for _, e := range f.Diff.Edits {
		maphash.WriteComparable(&hash, e.New)
		_, _ = hash.Write(f.Diff.Old[e.Old.Start:e.Old.End]) // It cannot fail.
		for i := range e.Inserted {
			maphash.WriteComparable(&hash, e.Inserted[i].Change == diff.Same)
		}
	}
	return hash.Sum64()
}

// pasted asks the index that follows the tree.
func (t *LiveTree) pasted(c *changed) (pasted []Paste) {
	if t.Copies == nil {
		return nil
	}
	isUnlike := func(m similar.Match) bool { return m.Similarity < leastAlike }
	for _, f := range c.list {
		for _, unit := range t.Copies(f.path) {
			unit.Matches = slices.DeleteFunc(slices.Clone(unit.Matches), isUnlike)
			if paste, isPasted := c.pasteOf(unit); isPasted {
				pasted = append(pasted, paste)
			}
		}
	}
	return pasted
}
