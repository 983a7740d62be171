package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/git"
)

const (
	// A fix changes at most this many lines on each side, which have at least this many tokens.
	mostLines   = 8
	leastTokens = 5
	// An edit that history has more often than this is a sweep.
	mostRepeats = 2
	// The two places share this part of the tokens of their hunks, which have at least this many.
	leastShared     = 0.72
	leastHunkTokens = 45
	// A twin is found again by its lines, and this many on each side.
	edgeLines = 2
	blobLimit = 4 << 20
)

// A lateFix is a commit, and the twin that it left behind. The only evidence is that the project changed that later.
type lateFix struct {
	commit, path string
	line         int // From 0.
}

// A hunk is one run of changed lines with its context.
type hunk struct {
	commit, path                    string
	age                             int
	above, deleted, inserted, below []byte
	isSimple                        bool
}

func (h *hunk) oldText() []byte {
	return slices.Concat(h.above, h.deleted, h.below)
}

func (h *hunk) add(line []byte) {
	isInside := len(h.deleted)+len(h.inserted) > 0
	switch sign, text := line[0], line[1:]; {
	case sign == ' ' && !isInside:
		h.above = append(h.above, text...)
	case sign == ' ':
		h.below = append(h.below, text...)
	case len(h.below) > 0:
		h.isSimple = false
	case sign == '-':
		h.deleted = append(h.deleted, text...)
	default:
		h.inserted = append(h.inserted, text...)
	}
}

// mine returns the newest late fixes, one for each commit.
func mine(repo *git.Repo, most int) ([]lateFix, error) {
	byEdit := map[uint64][]*hunk{}
	var readErr error
	paths := []string{".", ":!vendor", ":!*.po", ":!*.json", ":!*.lock", ":!*.sum", ":!*.pb.go"}
	err := repo.ReadLog(paths, func(log io.Reader) { // A clone that lacks old objects still gives its newer part.
		readErr = eachHunk(log, func(h *hunk) {
			if key := editOf(h); key != 0 && len(byEdit[key]) <= mostRepeats {
				byEdit[key] = append(byEdit[key], h)
			}
		})
	})
	if err != nil {
		return nil, err
	}
	var pairs [][2]*hunk
	for _, key := range slices.Sorted(maps.Keys(byEdit)) {
		hunks := byEdit[key]
		later, first := hunks[0], hunks[len(hunks)-1]
		if len(hunks) == mostRepeats && first.commit != later.commit && areAlike(first, later) {
			pairs = append(pairs, [2]*hunk{first, later})
		}
	}
	slices.SortStableFunc(pairs, func(a, b [2]*hunk) int { return cmp.Compare(a[0].age, b[0].age) })
	var fixes []lateFix
	for _, pair := range pairs {
		if len(fixes) == most || len(fixes) > 0 && fixes[len(fixes)-1].commit == pair[0].commit {
			continue
		}
		if fix, ok := locate(repo, pair[0], pair[1]); ok {
			fixes = append(fixes, fix)
		}
	}
	return fixes, readErr
}

// eachHunk reads the output of git log.
func eachHunk(log io.Reader, visit func(*hunk)) error {
	lines := bufio.NewReaderSize(log, 1<<20)
	var next hunk
	var open *hunk
	for {
		line, err := lines.ReadBytes('\n')
		if open != nil && len(line) > 0 && strings.IndexByte(" +-", line[0]) >= 0 {
			open.add(line)
			continue
		}
		if open != nil && open.isSimple {
			visit(open)
		}
		open = nil
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		text := strings.TrimSpace(string(line))
		if commit, ok := strings.CutPrefix(text, "commit "); ok {
			next = hunk{commit: commit, age: next.age + 1, isSimple: true}
		} else if path, ok := strings.CutPrefix(text, "+++ b/"); ok {
			next.path = path
		} else if strings.HasPrefix(text, "@@") {
			open = new(next)
		}
	}
}

// codeOf returns the hashes of a text's tokens, without comments and imports, and with all variables alike.
func codeOf(path string, text []byte) []uint32 {
	var hashes []uint32
	for _, t := range token.ForFile(path, nil).Tokens(nil, text) {
		if t.Kind == token.Local {
			hashes = append(hashes, 1)
		} else if t.Kind > token.Import {
			hashes = append(hashes, t.Hash)
		}
	}
	return hashes
}

// editOf hashes the lines that a hunk deletes and inserts. It returns 0 if that is no small change to code.
func editOf(h *hunk) uint64 {
	if token.ForFile(h.path, nil).Content() >= token.Prose || max(bytes.Count(h.deleted, []byte("\n")), bytes.Count(h.inserted, []byte("\n"))) > mostLines {
		return 0
	}
	for line := range bytes.Lines(slices.Concat(h.deleted, h.inserted)) {
		if l := token.Line(bytes.TrimSpace(line)); l.IsImport() || l.ContinuesComment() {
			return 0
		}
	}
	deleted, inserted := codeOf(h.path, h.deleted), codeOf(h.path, h.inserted)
	if slices.Equal(deleted, inserted) || max(len(deleted), len(inserted)) < leastTokens {
		return 0
	}
	hash := fnv.New64a()
	_, _ = fmt.Fprint(hash, deleted, inserted) // A hash takes everything.
	return hash.Sum64()
}

func areAlike(first, later *hunk) bool {
	a, b := codeOf(first.path, first.oldText()), codeOf(later.path, later.oldText())
	return len(a) >= leastHunkTokens && float64(2*lcs.Length(a, b)) >= leastShared*float64(len(a)+len(b))
}

// locate finds the later hunk's old text in the first commit, which must lead to the later one.
func locate(repo *git.Repo, first, later *hunk) (lateFix, bool) {
	text, _ := repo.ReadBlob(first.commit+":"+later.path, blobLimit)
	above, below := slices.Collect(bytes.Lines(later.above)), slices.Collect(bytes.Lines(later.below))
	for _, lines := range [...]int{len(above) + len(below), edgeLines} {
		before := slices.Concat(above[max(len(above)-lines, 0):]...)
		wanted := slices.Concat(before, later.deleted, slices.Concat(below[:min(lines, len(below))]...))
		if bytes.Count(text, wanted) == 1 {
			line := bytes.Count(text[:bytes.Index(text, wanted)+len(before)], []byte("\n"))
			fork, _ := repo.MergeBase(first.commit, later.commit)
			return lateFix{first.commit, later.path, line}, fork == first.commit && !first.isAt(later.path, text, line)
		}
	}
	return lateFix{}, false
}

// isAt reports whether a line lies within the hunk's own new text. The later edit is then of a neighbour, not a twin.
func (h *hunk) isAt(path string, text []byte, line int) bool {
	own := slices.Concat(h.above, h.inserted, h.below)
	at := bytes.Index(text, own)
	first := bytes.Count(text[:max(at, 0)], []byte("\n"))
	return path == h.path && at >= 0 && first <= line && line < first+bytes.Count(own, []byte("\n"))
}
