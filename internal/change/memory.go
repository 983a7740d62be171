package change

import (
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
)

// A Memory keeps the pairs that were last read from a repository, for one who follows its work tree. The zero Memory
// is ready, and safe for concurrent use.
type Memory struct {
	mu    sync.Mutex
	pairs map[listedPair]Pair // Replaced, and never changed.

	driversMu      sync.Mutex
	drivers        map[string]git.Driver // By name.
	driversVersion int
}

// A listedPair is all that decides what reading a pair gives.
type listedPair struct {
	old, new listedSide
	status   Status
	limit    config.Size
	version  any
}

type listedSide struct {
	name, mode, id string
	isUntracked    bool
}

// Read makes of a listing what [FromGit] would. It reads a pair again only if that is listed otherwise, or its file has
// another version on disk. Versions must be comparable.
func (m *Memory) Read(repo *git.Repo, listed []Pair, options Options, versionOf func(path string) any) ([]Pair, error) {
	m.mu.Lock()
	known := m.pairs
	m.mu.Unlock()

	pairs := selected(listed, &options)
	keys := make([]listedPair, len(pairs))
	var unread []*Pair
	for i := range pairs {
		p := &pairs[i]
		keys[i] = listedPair{asListed(&p.Old), asListed(&p.New), p.Status, options.MaxFileSize, versionOf(p.New.Path)}
		if read, isKnown := known[keys[i]]; isKnown {
			*p = read
		} else {
			unread = append(unread, p)
		}
	}
	if err := readAsStored(repo, unread, options.MaxFileSize); err != nil {
		return nil, err
	}

	known = make(map[listedPair]Pair, len(pairs))
	for i, p := range pairs {
		if p.Err == nil {
			known[keys[i]] = p
		}
	}
	m.mu.Lock()
	m.pairs = known
	m.mu.Unlock()
	return withUntrackedRenames(pairs, &options), nil
}

// ApplyAttributes is as the function [ApplyAttributes], without textconv. It asks git about a name once for each
// version of the attributes.
func (m *Memory) ApplyAttributes(repo *git.Repo, pairs []Pair, version int) error {
	m.driversMu.Lock()
	defer m.driversMu.Unlock()
	if m.drivers == nil || version != m.driversVersion {
		m.drivers, m.driversVersion = map[string]git.Driver{}, version
	}
	isKnown := func(name string) bool {
		_, ok := m.drivers[name]
		return ok
	}
	driversOf := func(names []string) ([]git.Driver, error) {
		unknown := slices.DeleteFunc(slices.Clone(names), isKnown)
		found, err := repo.Drivers(unknown)
		for i, driver := range found {
			m.drivers[unknown[i]] = driver
		}
		drivers := make([]git.Driver, len(names))
		for i, name := range names {
			drivers[i] = m.drivers[name]
		}
		return drivers, err
	}
	_, err := applyDrivers(repo, driversOf, pairs, Options{}, false)
	return err
}

func asListed(s *Side) listedSide {
	return listedSide{s.Name, s.Mode, s.ID, s.Untracked}
}
