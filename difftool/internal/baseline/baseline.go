// Package baseline stores the copies that a team has accepted, so that only new ones are reported.
package baseline

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
)

const (
	formatVersion = 1
	maxSize       = config.Size(256 << 20)
)

// An entry is one member of a family. It has no line numbers, so that code can move.
type entry struct {
	Path        string `json:"path"`
	Name        string `json:"name"`
	Fingerprint string `json:"fingerprint"`
}

// A Baseline is a list of accepted copies. Its paths are relative to its own folder.
type Baseline struct {
	dir     string
	entries []entry
}

// Read opens a baseline file.
func Read(path string) (*Baseline, error) {
	data, err := fileio.Read(path, int64(maxSize))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no baseline %s; --write-baseline makes one", path)
	}
	b := &Baseline{dir: filepath.Dir(path)}
	if err == nil {
		b.entries, err = parse(data)
	}
	if err != nil {
		return nil, fileio.Problem(path, err)
	}
	return b, nil
}

func parse(data []byte) ([]entry, error) {
	var file struct {
		Version int             `json:"version"`
		Copies  json.RawMessage `json:"copies"`
	}
	var entries []entry
	err := json.Unmarshal(text.Decode(data).Text, &file)
	switch {
	case err == nil && file.Version > formatVersion:
		return nil, fmt.Errorf("this baseline has version %d; this Kindred reads up to version %d", file.Version, formatVersion)
	case err == nil && (file.Version < 1 || file.Copies == nil):
		err = errors.New(`it needs the keys "version" and "copies"`)
	case err == nil:
		err = json.Unmarshal(file.Copies, &entries)
	}
	if err != nil {
		return nil, fmt.Errorf("not a baseline: %w", err)
	}
	return entries, nil
}

func (b *Baseline) entryOf(p similar.Place) entry {
	path := p.Path
	dir, _ := filepath.Abs(b.dir)
	if absolute, err := filepath.Abs(path); err == nil {
		if relative, err := filepath.Rel(dir, absolute); err == nil {
			path = relative
		}
	}
	return entry{strings.ToValidUTF8(filepath.ToSlash(path), "?"), strings.ToValidUTF8(p.Name, "?"), fmt.Sprintf("%016x", p.Fingerprint)}
}

// places returns each place once, though it may be in several families.
func places(families []similar.Family) []similar.Place {
	var all []similar.Place
	seen := map[similar.Place]bool{}
	for _, family := range families {
		for _, p := range family.Members {
			if !seen[p] {
				seen[p] = true
				all = append(all, p)
			}
		}
	}
	return all
}

// New returns the families that have a member which the baseline lacks.
//
// Each entry vouches for one place. It looks first for the same code in the same file, then for the same code
// anywhere, as after a move, and last for the same function in the same file, as after an edit.
func (b *Baseline) New(families []similar.Family) []similar.Family {
	unknown, unused := places(families), b.entries
	for _, keyOf := range []func(entry) entry{
		func(e entry) entry { return e },
		func(e entry) entry { return entry{Name: e.Name, Fingerprint: e.Fingerprint} },
		func(e entry) entry { return entry{Fingerprint: e.Fingerprint} },
		func(e entry) entry { return entry{Path: e.Path, Name: e.Name} },
	} {
		byKey := map[entry][]entry{}
		for _, e := range unused {
			byKey[keyOf(e)] = append(byKey[keyOf(e)], e)
		}
		used := map[entry]int{}
		unknown = slices.DeleteFunc(unknown, func(p similar.Place) bool {
			key := keyOf(b.entryOf(p))
			left := byKey[key]
			if len(left) > 0 {
				used[left[0]]++
				byKey[key] = left[1:]
			}
			return len(left) > 0
		})
		unused = slices.DeleteFunc(slices.Clone(unused), func(e entry) bool {
			used[e]--
			return used[e] >= 0
		})
	}
	isNew := map[similar.Place]bool{}
	for _, p := range unknown {
		isNew[p] = true
	}
	return slices.DeleteFunc(slices.Clone(families), func(family similar.Family) bool {
		return !slices.ContainsFunc(family.Members, func(p similar.Place) bool { return isNew[p] })
	})
}

// Write replaces a baseline, all at once, by one that accepts the families. It will not replace any other file.
func Write(path string, families []similar.Family) (copies int, err error) {
	if info, err := os.Stat(path); err == nil && (info.Size() > 0 || !info.Mode().IsRegular()) {
		if _, err := Read(path); err != nil {
			return 0, fmt.Errorf("%w; delete it to write a new one", err)
		}
	}
	b := Baseline{dir: filepath.Dir(path)}
	for _, p := range places(families) {
		b.entries = append(b.entries, b.entryOf(p))
	}
	if err := replaceFile(path, format(b.entries)); err != nil {
		return 0, fileio.Problem(path, err)
	}
	return len(b.entries), nil
}

// format puts the entries in order, one a line, so that the file diffs and merges well.
func format(entries []entry) []byte {
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(strings.Compare(a.Path, b.Path), strings.Compare(a.Name, b.Name), strings.Compare(a.Fingerprint, b.Fingerprint))
	})
	out := fmt.Appendf(nil, "{\"version\": %d, \"copies\": [", formatVersion)
	for _, e := range entries {
		line, _ := json.Marshal(e) // Strings always can be.
		out = fmt.Appendf(out, "\n  %s,", line)
	}
	return append(bytes.TrimSuffix(out, []byte(",")), "\n]}\n"...)
}

func replaceFile(path string, data []byte) error {
	mode := fs.FileMode(0o644)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, err := os.Stat(path); err == nil {
		mode = info.Mode().Perm()
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".baseline-*")
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Sync(), file.Close(), os.Chmod(file.Name(), mode)); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}
