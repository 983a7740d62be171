package audit

import (
	"maps"
	"math"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/tree"
)

// Commits are numbered from the newest. Two numbers stand for what is not looked at.
const (
	sinceRange = 0
	beforeAll  = math.MaxInt32
)

// A lineage is a file at HEAD, and the commits that changed it, the newest first.
type lineage struct {
	file  tree.File
	steps []step
	// writers gives, for each line at HEAD, the number of the commit that edited it last, or beforeAll.
	writers []int32
}

// A step is what one commit, by its number, did to a file.
type step struct {
	commit int
	git.Change
}

// lineages follows the files at HEAD back through the commits and their renames.
func lineages(files []tree.File, commits []git.Commit) map[string]*lineage {
	byPath := map[string]*lineage{}
	renamed := map[string]string{} // Today's path for a former one.
	for _, f := range files {
		byPath[f.Name] = &lineage{file: f}
	}
	type pathStep struct {
		step
		path string
	}
	var unplaced []pathStep
	for i := range commits {
		formerPaths := map[string]string{}
		for _, c := range commits[i].Changes {
			path := todaysPath(c.New.Path, renamed)
			if c.Status == 'R' {
				formerPaths[c.Old.Path] = path
			}
			if c.New.ID != "" && c.New.ID != c.Old.ID && c.Status != 'T' {
				unplaced = append(unplaced, pathStep{step{i, c}, path})
			}
		}
		maps.Copy(renamed, formerPaths)
	}
	for _, s := range unplaced {
		if byPath[s.path] == nil { // It may have been renamed on another branch, by an older commit.
			s.path = renamed[s.path]
		}
		if l := byPath[s.path]; l != nil && s.New.Mode != tree.ModeSubmodule {
			l.steps = append(l.steps, s.step)
		}
	}
	return byPath
}

func todaysPath(path string, renamed map[string]string) string {
	if today, ok := renamed[path]; ok {
		return today
	}
	return path
}

// A version is a blob to read for a lineage.
type version struct {
	*lineage
	id    string
	step  *step // Nil at HEAD.
	isOld bool
}

// versions lists the blobs that a tracer needs, in order. Mostly a step's new one is the old one of the step before.
func (l *lineage) versions() []version {
	versions := []version{{lineage: l, id: l.file.ID}}
	for i := range l.steps {
		s := &l.steps[i]
		if s.New.ID != versions[len(versions)-1].id {
			versions = append(versions, version{l, s.New.ID, s, false})
		}
		if s.Old.ID != "" {
			versions = append(versions, version{l, s.Old.ID, s, true})
		}
	}
	return versions
}

// label names a version as git show takes it.
func (v version) label(commits []git.Commit) string {
	switch {
	case v.step == nil:
		return v.file.Name
	case v.isOld:
		return commits[v.step.commit].Short() + "^:" + v.step.Old.Path
	}
	return commits[v.step.commit].Short() + ":" + v.step.New.Path
}

// writerOf returns the number of the commit that wrote a line at HEAD, or beforeAll.
func (l *lineage) writerOf(line int) int {
	if line >= 0 && line < len(l.writers) && l.writers[line] != beforeAll {
		return int(l.writers[line])
	}
	if n := len(l.steps); n > 0 && l.steps[n-1].Status == 'A' {
		return l.steps[n-1].commit
	}
	return beforeAll
}

// A tracer walks back through the versions of a file, and finds the edits of each at HEAD.
type tracer struct {
	*lineage
	language  *token.Language
	head      []byte
	headLines text.Lines
	edits     []drift.PastEdit

	text  []byte  // Of the latest version,
	lines lineMap // or nil if that could not be read.
}

func newTracer(l *lineage, head []byte, language *token.Language) *tracer {
	lines := identity(countLines(head))
	t := &tracer{lineage: l, language: language, head: head, headLines: text.IndexLines(head), text: head, lines: lines}
	l.writers = make([]int32, len(t.lines))
	for i := range l.writers {
		l.writers[i] = beforeAll
	}
	return t
}

// skip passes over a version that has no text.
func (t *tracer) skip() {
	t.text, t.lines = nil, nil
}

// take goes on to the next version. If that is what a commit began with, it returns what the commit did.
func (t *tracer) take(v version, content []byte) (d *diff.File) {
	switch {
	case v.isOld && t.lines != nil:
		d = compare(content, t.text)
		older := t.lines.before(d)
		if v.step.commit != sinceRange {
			t.noteEdits(v.step.commit, d)
		}
		t.noteWriter(v.step.commit, d, older)
		t.lines = older
	case len(content) > 0: // A merge or a gap lies between this version and the last.
		t.lines = identity(len(t.writers)).before(compare(content, t.head))
	default:
		t.lines = nil
	}
	t.text = content
	return d
}

func (t *tracer) noteEdits(commit int, d *diff.File) {
	for _, e := range d.Edits {
		old, then := d.Old[e.Old.Start:e.Old.End], d.New[e.New.Start:e.New.End]
		line, stands := t.lines.locate(e.New, len(t.writers))
		if stands {
			old = reindented(old, then, t.headLines.Slice(line, line+e.New.Count))
			t.edits = append(t.edits, drift.PastEdit{Change: commit, Line: line, Count: e.New.Count, Old: old})
			continue
		}
		past, stands := t.restyled(d, e)
		if !stands {
			past = drift.PastEdit{Line: t.lines.near(e.New), Rewritten: true}
		}
		if past.Rewritten || past.Count+len(past.Old) > 0 {
			past.Change = commit
			t.edits = append(t.edits, past)
		}
	}
}

// noteWriter gives a commit the lines that it inserted, unless it only moved them.
func (t *tracer) noteWriter(commit int, d *diff.File, older lineMap) {
	moved := map[int32]bool{}
	for _, e := range d.Edits {
		for _, line := range older[e.Old.Line : e.Old.Line+e.Old.Count] {
			moved[line] = true
		}
	}
	for _, e := range d.Edits {
		for _, line := range t.lines[e.New.Line : e.New.Line+e.New.Count] {
			if line != gone && !moved[line] && t.writers[line] == beforeAll {
				t.writers[line] = int32(commit)
			}
		}
	}
}
