package change

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

// ListGit is Between for the two trees that "git diff args" names. Git does the pairing: its index spares reading a
// whole work tree, and its own options for renames hold. Nothing is read yet, and some pairs may be unchanged.
func ListGit(repo *git.Repo, args []string) ([]Pair, error) {
	changes, err := repo.Changes(args...)
	if err != nil {
		return nil, err
	}
	var pairs []Pair
	for _, c := range changes {
		pair := Pair{Old: tree.FromEntry(repo, c.Old), New: tree.FromEntry(repo, c.New)}
		switch c.Status {
		case 'U':
			pair = Pair{Old: Side{Name: c.Old.Path}, New: Side{Name: c.New.Path}, Status: Unmerged}
		case 'R':
			pair.Status = Renamed
		case 'C':
			pair.Status = Copied
		}
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

// FromGit returns the pairs of ListGit that the options select, read as the repository would store them.
func FromGit(repo *git.Repo, args []string, options Options) ([]Pair, error) {
	if options.NoRenames {
		args = append([]string{"--no-renames"}, args...)
	}
	var untracked []string
	var unlisted error
	var listing sync.WaitGroup
	if options.Untracked {
		listing.Go(func() { untracked, unlisted = repo.UntrackedIn(Pathspecs(args)) })
	}
	listed, err := ListGit(repo, args)
	listing.Wait()
	if err = cmp.Or(err, unlisted); err != nil {
		return nil, err
	}
	listed = WithUntracked(repo, listed, untracked)
	pairs := selected(listed, &options)
	if err := readAsStored(repo, PointersTo(pairs), options.MaxFileSize); err != nil {
		return nil, err
	}
	return withUntrackedRenames(pairs, &options), nil
}

// selected returns a new list, with one pair for each file of git's listing that the options take in.
func selected(listed []Pair, options *Options) []Pair {
	pairs := make([]Pair, 0, len(listed))
	for _, pair := range listed {
		last := len(pairs) - 1
		switch {
		case !options.Selects(pair.Name()):
		case last >= 0 && pairs[last].Status == Unmerged && pairs[last].Name() == pair.Name():
			pair.Status = Unmerged // Git goes on to compare our side with the work tree.
			pairs[last] = pair
		default:
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

func readAsStored(repo *git.Repo, pairs []*Pair, limit config.Size) error {
	for _, s := range slotsOf(pairs, func(s *Side) bool { return s.Mode == tree.ModeSubmodule }) {
		s.Data = SubmoduleText(submoduleState(repo, s))
	}
	load(pairs, limit)
	return convert(repo, pairs, limit)
}

// withUntrackedRenames finds those that git has not seen, and notes where a file and a folder changed places.
func withUntrackedRenames(pairs []Pair, options *Options) []Pair {
	if !options.NoRenames && slices.ContainsFunc(pairs, func(p Pair) bool { return p.New.Untracked }) {
		pairs = FindRenames(pairs, options.MaxFileSize)
	}
	noteReplacements(pairs)
	return pairs
}

func namesOf(slots []slot) []string {
	names := make([]string, len(slots))
	for i, s := range slots {
		names[i] = s.Name
	}
	return names
}

// convert does to the files from the work tree what git would do before it stores them.
func convert(repo *git.Repo, pairs []*Pair, limit config.Size) error {
	onDisk := slotsOf(pairs, func(s *Side) bool { return s.ID == "" && s.Mode != "" && s.IsFile() && len(s.Data) > 0 })
	conversions, err := repo.Conversions(namesOf(onDisk))
	if err != nil {
		return err
	}
	var filtered []slot
	for i, s := range onDisk {
		if conversions[i].Filtered {
			filtered = append(filtered, s)
		} else if conversions[i].LineEnds && !s.pair.storesCRLF() {
			s.Data = withoutCRLF(s.Data)
		}
	}
	return repo.ReadCleaned(namesOf(filtered), int64(limit), func(i int, data []byte, err error) {
		filtered[i].receive(data, err, limit)
	})
}

// storesCRLF reports whether the repository holds the file with CRLF, in which case git leaves its line ends alone.
func (p *Pair) storesCRLF() bool {
	return p.Old.ID != "" && bytes.Contains(p.Old.Data, crlf) || p.New.ID != "" && bytes.Contains(p.New.Data, crlf)
}

func withoutCRLF(data []byte) []byte {
	if !bytes.Contains(data, crlf) || bytes.IndexByte(data, 0) >= 0 {
		return data
	}
	return bytes.ReplaceAll(data, crlf, lf)
}

const submodulePrefix = "Subproject commit "

// SubmoduleText returns what stands for a submodule in a diff.
func SubmoduleText(commit string) []byte {
	return []byte(submodulePrefix + commit + "\n")
}

// SubmoduleCommit returns the id in such a text, or "".
func SubmoduleCommit(text []byte) string {
	state := bytes.TrimPrefix(bytes.TrimSpace(text), []byte(submodulePrefix))
	return string(bytes.TrimSuffix(state, []byte("-dirty")))
}

func submoduleState(repo *git.Repo, s slot) string {
	id := s.ID
	if id == "" {
		id = repo.SubmoduleHead(s.Path)
	}
	if s.Side == &s.pair.New && id == s.pair.Old.ID && s.pair.Status == "" { // Git lists it, so its files have changed.
		id += "-dirty"
	}
	return id
}

// UndoCheckout takes out the CRLF that git puts into the files it hands to a diff tool, and in the work tree.
// It starts git only if there is any.
func UndoCheckout(pairs []Pair, limit config.Size) {
	slots := slotsOf(PointersTo(pairs), func(s *Side) bool { return s.IsFile() && bytes.Contains(s.Data, crlf) })
	if len(slots) == 0 {
		return
	}
	repo, err := git.Open(context.Background(), ".")
	if err != nil {
		return // Git runs diff tools outside repositories too.
	}
	conversions, err := repo.Conversions(namesOf(slots))
	if err != nil {
		return
	}
	var converted []slot
	for i, s := range slots {
		if !conversions[i].LineEnds {
			continue
		}
		if s.ID == "" {
			converted = append(converted, s)
			continue
		}
		blob, err := repo.ReadBlob(s.ID, int64(limit))
		if err == nil && bytes.Equal(withoutCRLF(blob), withoutCRLF(s.Data)) {
			s.Data = blob
		}
	}
	for _, s := range slices.DeleteFunc(converted, func(s slot) bool { return s.pair.storesCRLF() }) {
		s.Data = withoutCRLF(s.Data)
	}
}
