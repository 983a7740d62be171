package review

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
)

const (
	formatVersion = 1
	// A ref here that names a tree survives git gc. No plain push, fetch or log looks at it.
	refPrefix = "refs/kindred/reviews/"
	stateFile = "review.json"
	// mostStateBytes is room for 200,000 marked files.
	mostStateBytes = 64 << 20
	// mostTries is how often a write starts anew because another got in before it.
	mostTries = 200
)

// A state is all that is stored of one review.
type state struct {
	Version int          `json:"version"`
	Branch  name         `json:"branch"`
	Marks   []mark       `json:"marks"`
	Notes   []storedNote `json:"notes"`

	id string // Of the tree that it was read from, if any.
}

// A mark says what was read of one file.
type mark struct {
	Path name `json:"path"`
	From name `json:"from,omitempty"` // Its path in the base; empty for a new file.
	// Commit is the base. It tells what the file is called in a later one.
	Commit string  `json:"commit"`
	Base   version `json:"base,omitzero"`
	Read   version `json:"read,omitzero"` // Zero for a deleted file.
}

type version struct {
	Mode string `json:"mode"`
	Blob string `json:"blob"`
}

// A name is a path or a branch, which need not be UTF-8. JSON has such a one in Go's quotes.
type name string

func (n name) MarshalText() ([]byte, error) {
	if utf8.ValidString(string(n)) && !strings.HasPrefix(string(n), `"`) {
		return []byte(n), nil
	}
	return []byte(strconv.Quote(string(n))), nil
}

func (n *name) UnmarshalText(text []byte) (err error) {
	plain := string(text)
	if strings.HasPrefix(plain, `"`) {
		plain, err = strconv.Unquote(plain)
	}
	*n = name(plain)
	return err
}

// refOf spells a branch so that no two collide: not x with x/y, nor X with x where the disk ignores case.
func refOf(branch string) string {
	var spelled []byte
	for _, c := range []byte(branch) {
		if c >= 'a' && c <= 'z' || c >= '0' && c <= '9' || c == '-' || c == '_' {
			spelled = append(spelled, c)
		} else {
			spelled = fmt.Appendf(spelled, "%%%02x", c)
		}
	}
	const longest = 150 // A file's name can have 255 bytes.
	if len(spelled) > longest {
		spelled = fmt.Appendf(spelled[:longest], "+%x", sha256.Sum256([]byte(branch)))
	}
	return refPrefix + string(spelled)
}

// A DamagedError says that a stored review cannot be read. Nothing is written over it.
type DamagedError struct {
	branch string
	cause  error
}

func (e *DamagedError) Error() string {
	advice := "it is left as it is, and kindred review --forget " + e.branch + " starts anew"
	return fmt.Sprintf("the review of %s in %s cannot be read: %v; %s", e.branch, refOf(e.branch), e.cause, advice)
}

// loadState returns an empty state if none is stored.
func loadState(repo *git.Repo, branch string) (*state, error) {
	ref, err := findRef(repo, branch)
	if err != nil {
		return nil, &DamagedError{branch, err}
	}
	if ref.Name == "" {
		return &state{Version: formatVersion, Branch: name(branch)}, nil
	}
	s, err := readState(repo, ref)
	if err != nil {
		return nil, &DamagedError{branch, err}
	}
	return s, nil
}

// HasAny reports whether some branch may have marks or notes.
func HasAny(repo *git.Repo) bool {
	refs, err := repo.Refs(refPrefix)
	return len(refs) > 0 || err != nil
}

func findRef(repo *git.Repo, branch string) (git.Ref, error) {
	refs, err := repo.Refs(refOf(branch))
	if i := slices.IndexFunc(refs, func(ref git.Ref) bool { return ref.Name == refOf(branch) }); i >= 0 {
		return refs[i], nil
	}
	return git.Ref{}, err
}

func readState(repo *git.Repo, ref git.Ref) (*state, error) {
	if ref.ID == "" {
		return nil, errors.New("the ref is broken")
	}
	data, err := repo.ReadBlob(ref.ID+":"+stateFile, mostStateBytes)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", stateFile, err)
	}
	return parseState(data, ref.ID)
}

func parseState(data []byte, id string) (*state, error) {
	s := &state{id: id}
	err := json.Unmarshal(data, s)
	switch {
	case s.Version > formatVersion:
		return nil, fmt.Errorf("it has version %d, and this Kindred reads version %d", s.Version, formatVersion)
	case err != nil || s.Version != formatVersion:
		return nil, fmt.Errorf("%s is not a review", stateFile)
	}
	for _, id := range s.blobs() {
		if len(id) < 40 || strings.Trim(id, "0123456789abcdef") != "" {
			return nil, fmt.Errorf("%s names the object %q", stateFile, id)
		}
	}
	for _, n := range s.Notes {
		if n.Start < 1 || n.End < n.Start || n.Blob == "" {
			return nil, fmt.Errorf("the note %q has no place", n.ID)
		}
	}
	return s, nil
}

// blobs returns those that the state names.
func (s *state) blobs() (ids []string) {
	for _, m := range s.Marks {
		ids = append(ids, m.Base.Blob, m.Read.Blob)
	}
	for _, n := range s.Notes {
		ids = append(ids, n.Blob)
	}
	return slices.DeleteFunc(ids, func(id string) bool { return id == "" })
}

// update stores what a change makes of the newest state. If another writer gets in between, the change is made again.
func (r *Review) update(change func(*state) error) error {
	if r.target.Since != "" {
		return errors.New("--since stores nothing; leave it out to mark or to make notes")
	}
	for try, s := 0, r.state.clone(); ; try++ {
		held := s.heldBlobs()
		if err := change(s); err != nil {
			return err
		}
		err := r.save(s, held)
		if err == nil {
			r.state = s
			return nil
		}
		newer, loadErr := loadState(r.repo, r.Branch)
		if loadErr != nil {
			return loadErr
		}
		if newer.id == s.id || try == mostTries {
			return fmt.Errorf("the review was not changed: %w", err)
		}
		s = newer
		time.Sleep(rand.N(time.Duration(try+1) * time.Millisecond)) // Else the same writers meet again.
	}
}

// heldBlobs returns those that a stored tree keeps from git gc.
func (s *state) heldBlobs() map[string]bool {
	held := map[string]bool{}
	if s.id != "" {
		for _, id := range s.blobs() {
			held[id] = true
		}
	}
	return held
}

func (s *state) clone() *state {
	return &state{s.Version, s.Branch, slices.Clone(s.Marks), slices.Clone(s.Notes), s.id}
}

// save writes all objects first, and the ref last. Whatever stops it, the ref names a whole state.
func (r *Review) save(s *state, held map[string]bool) error {
	slices.SortFunc(s.Marks, func(a, b mark) int { return strings.Compare(string(a.Path), string(b.Path)) })
	data, err := json.Marshal(s)
	if err != nil {
		return err
	}
	if len(data) > mostStateBytes { // It could never be read again.
		return fmt.Errorf("its marks and notes would be %w", fileio.TooLarge(mostStateBytes))
	}
	unheld := slices.DeleteFunc(s.blobs(), func(id string) bool { return held[id] })
	var missing error
	var checking sync.WaitGroup
	checking.Go(func() { missing = r.repo.CheckBlobs(unheld) })
	ids, err := r.repo.WriteBlobs([][]byte{data})
	checking.Wait()
	if err = cmp.Or(err, missing); err != nil {
		return err
	}
	blobs := map[string]string{stateFile: ids[0]}
	for _, id := range s.blobs() {
		blobs[id] = id
	}
	id, err := r.repo.WriteTree(blobs)
	if err == nil {
		err = r.repo.SwapRef(refOf(r.Branch), id, s.id)
	}
	if err == nil {
		s.id = id
	}
	return err
}
