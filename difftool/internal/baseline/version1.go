package baseline

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
)

// Version 1 has no lines, and the release that wrote it cut files otherwise: it read many languages as plain text, and
// the code outside functions by paragraphs. An entry that fits no place of today is found again by its fingerprint,
// computed in the old way, or else by its name.

// MayBeOverlooked counts the new families that the release which wrote the baseline may not have seen, as opposed to
// further copies of what it accepted. That is none, unless the baseline has version 1.
func (m *Match) MayBeOverlooked(fresh []similar.Family) int {
	if m.baseline.version > 1 {
		return 0
	}
	known := map[uint64]bool{}
	for p, isAccepted := range m.accepted {
		known[p.Fingerprint] = known[p.Fingerprint] || isAccepted
	}
	count := 0
	for _, family := range fresh {
		isUnknown := func(p similar.Place) bool { return !known[p.Fingerprint] }
		if slices.ContainsFunc(places([]similar.Family{family}), isUnknown) {
			count++
		}
	}
	return count
}

// An oldFile is a file as far as the entries of version 1 can be found in it.
type oldFile struct {
	*file
	unknown   []similar.Place
	blocks    []oldBlock
	functions []similar.Place
	words     map[uint32]bool
}

func (m *Match) locateVersion1(read Reader) {
	same := map[uint64]bool{}
	for p := range m.accepted {
		same[p.Fingerprint] = true
	}
	files := m.readOldFiles(read)
	m.locateOldBlocks(files)
	m.dropCovered()
	m.pair(func(e entry) key { return key{path: e.Path, name: e.Name} }, m.acceptEdited)
	m.locateFunctions(files)
	m.dropCovered()

	// What is left has another name now, or none. That cannot be so for a further copy of code that has kept its entry,
	// nor for an entry whose name is gone from its file.
	m.unknown = slices.DeleteFunc(m.unknown, func(c candidate) bool { return same[c.Fingerprint] })
	m.unused = slices.DeleteFunc(m.unused, func(e entry) bool {
		return files[e.Path] == nil || e.Name != "" && !files[e.Path].words[token.Hash(e.Name)]
	})
	m.pair(func(e entry) key { return key{path: e.Path} }, m.acceptEdited)
}

// dropCovered keeps the places that are accepted anyway from using up entries.
func (m *Match) dropCovered() {
	m.unknown = slices.DeleteFunc(m.unknown, func(c candidate) bool {
		f := m.files[c.Path]
		return f.covers(c.Place, f.accepted)
	})
}

// readOldFiles reads the files with unknown places in which unused entries may be, by the path that entries have.
func (m *Match) readOldFiles(read Reader) map[string]*oldFile {
	byPath := map[string][]entry{}
	var moved []entry
	for _, e := range m.unused {
		byPath[e.Path] = append(byPath[e.Path], e)
		if m.hasMoved(e) {
			moved = append(moved, e)
		}
	}
	files := map[string]*oldFile{}
	for _, c := range m.unknown {
		path := c.entry.Path
		if files[path] == nil {
			files[path] = &oldFile{file: m.files[c.Path], words: map[uint32]bool{}}
		}
		files[path].unknown = append(files[path].unknown, c.Place)
	}
	paths := slices.Collect(maps.Keys(files))
	workers.Each(len(paths), func(i int) {
		f, wanted := files[paths[i]], byPath[paths[i]]
		if wanted == nil {
			isOtherKind := func(e entry) bool { return filepath.Ext(e.Path) != filepath.Ext(f.path) }
			wanted = slices.DeleteFunc(slices.Clone(moved), isOtherKind)
		}
		if len(wanted) == 0 {
			return
		}
		src, _ := read(f.path)
		language := token.ForFile(f.path, src)
		f.blocks = findOldBlocks(language, src, f.unknown, wanted)
		if !language.IsNotebook() {
			f.readNames(language.Read(src))
		}
	})
	return files
}

// hasMoved reports whether an entry's file is gone.
func (m *Match) hasMoved(e entry) bool {
	if m.byEntry[e.Path] != nil {
		return false
	}
	_, err := os.Lstat(filepath.Join(m.baseline.dir, e.Path))
	return err != nil
}

func (f *oldFile) readNames(d token.Document) {
	for _, section := range d.Sections {
		tokens := section.Tokens(nil, d.Src)
		for _, t := range tokens {
			f.words[t.Hash] = true
		}
		for _, u := range section.Language.Units(tokens, d.Src) {
			if u.Name >= 0 {
				first, last := int(tokens[u.First].Line), int(tokens[u.End-1].Line)
				name := d.Src[tokens[u.Name].Start:tokens[u.Name].End]
				function := similar.Place{Line: first, Count: last - first + 1, Name: string(name)}
				f.functions = append(f.functions, function)
			}
		}
	}
}

// locateOldBlocks gives each entry a block with its fingerprint: in its own file, or in any if that is gone.
func (m *Match) locateOldBlocks(files map[string]*oldFile) {
	byFingerprint := map[string][]similar.Place{}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		for _, block := range files[path].blocks {
			block.Path = path
			fingerprint := fmt.Sprintf("%016x", block.fingerprint)
			byFingerprint[fingerprint] = append(byFingerprint[fingerprint], block.Place)
		}
	}
	// Those with no choice go first, and the others take a block that is not accepted yet.
	rarestFirst := func(a, b entry) int { return len(byFingerprint[a.Fingerprint]) - len(byFingerprint[b.Fingerprint]) }
	slices.SortStableFunc(m.unused, rarestFirst)
	isAccepted := func(p similar.Place) bool { return files[p.Path].covers(p, files[p.Path].accepted) }
	for _, goesAnywhere := range []func(entry) bool{func(entry) bool { return false }, m.hasMoved} {
		m.unused = slices.DeleteFunc(m.unused, func(e entry) bool {
			left, anywhere := byFingerprint[e.Fingerprint], goesAnywhere(e)
			fits := func(p similar.Place) bool { return anywhere || p.Path == e.Path }
			at := slices.IndexFunc(left, func(p similar.Place) bool { return fits(p) && !isAccepted(p) })
			if at < 0 {
				at = slices.IndexFunc(left, fits)
			}
			if at >= 0 {
				files[left[at].Path].locate(e, left[at])
				byFingerprint[e.Fingerprint] = slices.Delete(left, at, at+1)
			}
			return at >= 0
		})
	}
}

// locateFunctions finds those that are no place of their own any more. Of several with one name it takes the first
// that is not accepted yet.
func (m *Match) locateFunctions(files map[string]*oldFile) {
	m.unused = slices.DeleteFunc(m.unused, func(e entry) bool {
		f := files[e.Path]
		if f == nil {
			return false
		}
		named := slices.DeleteFunc(slices.Clone(f.functions), func(p similar.Place) bool { return p.Name != e.Name })
		if len(named) > 0 {
			at := slices.IndexFunc(named, func(p similar.Place) bool { return !f.covers(p, f.accepted) })
			f.locate(e, named[max(at, 0)])
		}
		return len(named) > 0
	})
}
