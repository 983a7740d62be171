// Package baseline stores the copies that a team has accepted, so that only new ones are reported.
//
// The bounds of a copy shift: with an edit nearby, and from one release to the next. So each entry is first located in
// today's files, and a place is then judged by the lines that it shares with what was located.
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
	"reflect"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
)

const (
	formatVersion = 2
	maxSize       = config.Size(256 << 20)
)

// An entry is one member of a family. It has no line numbers, so that code can move.
type entry struct {
	Path        string `json:"path"`
	Name        string `json:"name"`
	Fingerprint string `json:"fingerprint"`
	Lines       []byte `json:"lines,omitempty"` // Two bytes of hash for each. Version 1 has none.
}

// A Baseline is a list of accepted copies. Its paths are relative to its own folder.
type Baseline struct {
	version int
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
		b.version, b.entries, err = parse(data)
	}
	if err != nil {
		return nil, fileio.Problem(path, err)
	}
	return b, nil
}

func parse(data []byte) (version int, entries []entry, err error) {
	var file struct {
		Version int             `json:"version"`
		Copies  json.RawMessage `json:"copies"`
	}
	err = json.Unmarshal(text.Decode(data).Text, &file)
	switch {
	case err == nil && file.Version > formatVersion:
		const tooNew = "this baseline has version %d; this Kindred reads up to version %d"
		return 0, nil, fmt.Errorf(tooNew, file.Version, formatVersion)
	case err == nil && (file.Version < 1 || file.Copies == nil):
		err = errors.New(`it needs the keys "version" and "copies"`)
	case err == nil:
		err = json.Unmarshal(file.Copies, &entries)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s, not a JSON %s", shapeAt(wrong), wrong.Value)
	}
	if err != nil {
		return 0, nil, fmt.Errorf("not a baseline: %w", err)
	}
	return file.Version, entries, nil
}

// shapeAt says what belongs where a value has the wrong type. The decoder would tell it in the words of Go.
func shapeAt(wrong *json.UnmarshalTypeError) string {
	key := wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:]
	switch {
	case wrong.Type == reflect.TypeFor[[]entry]():
		return `"copies" must be a list`
	case wrong.Type == reflect.TypeFor[entry]():
		return `each of the "copies" must be an object`
	case key == "":
		return `it must be an object with the keys "version" and "copies"`
	case key == "version":
		return `"version" must be a whole number`
	}
	return fmt.Sprintf("a copy's %q must be a string", key)
}

// Of returns a baseline that accepts the families, with paths relative to a folder.
func Of(dir string, families []similar.Family, read Reader) *Baseline {
	b := &Baseline{version: formatVersion, dir: dir}
	all := places(families)
	files := readFiles(all, read)
	for _, p := range all {
		e := b.entryOf(p)
		e.Lines = encodeHashes(files[p.Path].linesOf(p))
		b.entries = append(b.entries, e)
	}
	return b
}

// entryOf returns an entry without its lines.
func (b *Baseline) entryOf(p similar.Place) entry {
	fingerprint := fmt.Sprintf("%016x", p.Fingerprint)
	return entry{Path: b.relative(p.Path), Name: strings.ToValidUTF8(p.Name, "?"), Fingerprint: fingerprint}
}

func (b *Baseline) relative(path string) string {
	dir, _ := filepath.Abs(b.dir)
	if absolute, err := filepath.Abs(path); err == nil {
		if relative, err := filepath.Rel(dir, absolute); err == nil {
			path = relative
		}
	}
	return strings.ToValidUTF8(filepath.ToSlash(path), "?")
}

// partsOf returns what a family was merged from. A baseline keeps to those, which an edit nearby leaves as they are.
func partsOf(family similar.Family) []similar.Family {
	if len(family.Parts) == 0 {
		return []similar.Family{family}
	}
	return family.Parts
}

// places returns each place once, though it may be in several families.
func places(families []similar.Family) []similar.Place {
	var all []similar.Place
	seen := map[similar.Place]bool{}
	for _, family := range families {
		for _, part := range partsOf(family) {
			for _, p := range part.Members {
				if !seen[p] {
					seen[p] = true
					all = append(all, p)
				}
			}
		}
	}
	return all
}

// Write replaces a baseline, all at once, by one that accepts the families. It will not replace any other file.
func Write(path string, families []similar.Family, read Reader) (copies int, err error) {
	if info, err := os.Stat(path); err == nil && (info.Size() > 0 || !info.Mode().IsRegular()) {
		if _, err := Read(path); err != nil {
			return 0, fmt.Errorf("%w; delete it to write a new one", err)
		}
	}
	b := Of(filepath.Dir(path), families, read)
	if err := fileio.Rewrite(path, fileio.EndedLike(path, format(b.entries))); err != nil {
		return 0, fileio.Problem(path, err)
	}
	return len(b.entries), nil
}

// format puts the entries in order, one a line, so that the file diffs and merges well.
func format(entries []entry) []byte {
	slices.SortFunc(entries, func(a, b entry) int {
		byPlace := cmp.Or(strings.Compare(a.Path, b.Path), strings.Compare(a.Name, b.Name))
		return cmp.Or(byPlace, strings.Compare(a.Fingerprint, b.Fingerprint), bytes.Compare(a.Lines, b.Lines))
	})
	out := fmt.Appendf(nil, "{\"version\": %d, \"copies\": [", formatVersion)
	for _, e := range entries {
		line, _ := json.Marshal(e) // Strings and bytes always can be.
		out = fmt.Appendf(out, "\n  %s,", line)
	}
	return append(bytes.TrimSuffix(out, []byte(",")), "\n]}\n"...)
}
