package change

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
)

// FromGit pairs and reads the files that "git diff args" covers, each as the repository would store it.
// Some may be unchanged.
func FromGit(repo *git.Repo, args []string, options Options) ([]Pair, error) {
	if options.NoRenames {
		args = append([]string{"--no-renames"}, args...)
	}
	changes, err := repo.Changes(args...)
	if err != nil {
		return nil, err
	}
	var pairs []Pair
	for _, c := range changes {
		if !config.Selects(options.Include, options.Exclude, c.New.Path) {
			continue
		}
		pair := Pair{Old: sideOf(repo, c.Old), New: sideOf(repo, c.New)}
		switch last := len(pairs) - 1; {
		case c.Status == 'U':
			pair = Pair{Old: Side{Name: c.Old.Path}, New: Side{Name: c.New.Path}, Status: Unmerged}
		case last >= 0 && pairs[last].Status == Unmerged && pairs[last].Name() == pair.Name():
			pair.Status, pairs = Unmerged, pairs[:last] // Git goes on to compare our side with the work tree.
		case c.Status == 'R':
			pair.Status = Renamed
		case c.Status == 'C':
			pair.Status = Copied
		}
		pairs = append(pairs, pair)
	}
	if err := readFromGit(repo, pairs, options.MaxFileSize); err != nil {
		return nil, err
	}
	noteReplacements(pairs)
	return pairs, nil
}

func sideOf(repo *git.Repo, e git.Entry) Side {
	if e.Mode == "" {
		return Side{}
	}
	side := Side{Name: e.Path, Mode: e.Mode, ID: e.ID}
	if repo.Root != "" {
		side.Path = filepath.Join(repo.Root, filepath.FromSlash(e.Path))
	}
	return side
}

// A slot is one side of a pair.
type slot struct {
	pair *Pair
	*Side
}

func slotsOf(pairs []Pair, wanted func(*Side) bool) []slot {
	var slots []slot
	for i := range pairs {
		for _, side := range [...]*Side{&pairs[i].Old, &pairs[i].New} {
			if side.Exists() && pairs[i].Status != Unreadable && wanted(side) {
				slots = append(slots, slot{&pairs[i], side})
			}
		}
	}
	return slots
}

func namesOf(slots []slot) []string {
	names := make([]string, len(slots))
	for i, s := range slots {
		names[i] = s.Name
	}
	return names
}

// receiver returns the function that git hands the slots' contents to.
func receiver(slots []slot, limit config.Size) func(int, []byte, error) {
	return func(i int, data []byte, err error) {
		if s := slots[i]; err != nil {
			s.pair.fail(fileio.Problem(s.Name, limit.Explain(err)))
		} else if s.pair.Status != Unreadable {
			s.Data = data
		}
	}
}

func readFromGit(repo *git.Repo, pairs []Pair, limit config.Size) error {
	var blobs []slot
	var ids []string
	for _, s := range slotsOf(pairs, func(s *Side) bool { return s.Mode != "" }) {
		switch {
		case s.Mode == modeSubmodule:
			s.Data = []byte(submodulePrefix + submoduleState(repo, s) + "\n")
		case s.ID != "":
			blobs, ids = append(blobs, s), append(ids, s.ID)
		case s.Mode == modeLink:
			// Where git cannot make links, it writes the target into a file.
			target, err := os.Readlink(s.Path)
			s.Data, s.unread = []byte(filepath.ToSlash(target)), err != nil
		default:
			s.unread = true
		}
	}
	if err := repo.ReadBlobs(ids, int64(limit), receiver(blobs, limit)); err != nil {
		return err
	}
	Load(pairs, limit)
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
	return repo.ReadCleaned(namesOf(filtered), int64(limit), receiver(filtered, limit))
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

func submoduleState(repo *git.Repo, s slot) string {
	id := s.ID
	if id == "" {
		head, _ := repo.Output("-C", s.Path, "rev-parse", "HEAD")
		id = strings.TrimSpace(string(head))
	}
	if s.Side == &s.pair.New && id == s.pair.Old.ID && s.pair.Status == "" { // Git lists it, so its files have changed.
		id += "-dirty"
	}
	return id
}

// UndoCheckout takes out the CRLF that git puts into the files it hands to a diff tool, and in the work tree.
// It starts git only if there is any.
func UndoCheckout(pairs []Pair, limit config.Size) {
	slots := slotsOf(pairs, func(s *Side) bool { return s.IsFile() && bytes.Contains(s.Data, crlf) })
	if len(slots) == 0 {
		return
	}
	repo, err := git.Open(".")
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
		} else if blob, err := repo.ReadBlob(s.ID, int64(limit)); err == nil && bytes.Equal(withoutCRLF(blob), withoutCRLF(s.Data)) {
			s.Data = blob
		}
	}
	for _, s := range slices.DeleteFunc(converted, func(s slot) bool { return s.pair.storesCRLF() }) {
		s.Data = withoutCRLF(s.Data)
	}
}
