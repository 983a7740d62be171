package baseline

import (
	"bytes"
	"encoding/binary"
	"hash/fnv"
	"slices"
	"unicode"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Reader returns a file's text, and the numbers of its lines of code. It is called concurrently.
type Reader func(path string) (text []byte, codeLines []int)

// A file is one that holds copies, with the accepted ones that have been located in it.
type file struct {
	path     string
	lines    []line
	accepted []location
}

// A line is a line of code that has more than punctuation.
type line struct {
	number int
	hash   uint16
}

// A location is where an entry's code is now.
type location struct {
	lines       []line
	fingerprint string
}

func readFiles(places []similar.Place, read Reader) map[string]*file {
	byPath := map[string]*file{}
	var all []*file
	for _, p := range places {
		if byPath[p.Path] == nil {
			byPath[p.Path] = &file{path: p.Path}
			all = append(all, byPath[p.Path])
		}
	}
	workers.Each(len(all), func(i int) { all[i].lines = hashLines(read(all[i].path)) })
	return byPath
}

// hashLines leaves white space out. Baselines store these hashes, so they must stay as they are.
func hashLines(src []byte, numbers []int) []line {
	index := text.IndexLines(src)
	var lines []line
	for _, number := range slices.Compact(slices.Clone(numbers)) {
		content := index.Slice(number, number+1)
		if !bytes.ContainsFunc(content, unicode.IsLetter) {
			continue
		}
		hash := fnv.New32a()
		for field := range bytes.FieldsSeq(content) {
			_, _ = hash.Write(field)
		}
		lines = append(lines, line{number, uint16(hash.Sum32() ^ hash.Sum32()>>16)})
	}
	return lines
}

func encodeHashes(lines []line) []byte {
	var encoded []byte
	for _, l := range lines {
		encoded = binary.BigEndian.AppendUint16(encoded, l.hash)
	}
	return encoded
}

// within returns those of some lines that lie in a place.
func within(lines []line, p similar.Place) []line {
	byNumber := func(l line, number int) int { return l.number - number }
	from, _ := slices.BinarySearchFunc(lines, p.Line, byNumber)
	to, _ := slices.BinarySearchFunc(lines, p.Line+p.Count, byNumber)
	return lines[from:to]
}

func (f *file) linesOf(p similar.Place) []line {
	return within(f.lines, p)
}

func (f *file) locate(e entry, at similar.Place) {
	f.accepted = append(f.accepted, location{f.linesOf(at), e.Fingerprint})
}

func isMost(part, whole int) bool {
	return float64(part) > sameShare*float64(whole)
}

// covers reports whether a place is mostly made of located copies, or holds most of one.
func (f *file) covers(p similar.Place, locations []location) bool {
	covered := map[int]bool{}
	for _, at := range locations {
		shared := within(at.lines, p)
		if isMost(len(shared), len(at.lines)) {
			return true
		}
		for _, l := range shared {
			covered[l.number] = true
		}
	}
	return isMost(len(covered), len(f.linesOf(p)))
}

// withoutTwinsOf returns the lines that no other entry for the same code has been located at.
func (f *file) withoutTwinsOf(e entry) []line {
	taken := map[line]bool{}
	for _, at := range f.accepted {
		if at.fingerprint == e.Fingerprint {
			for _, l := range at.lines {
				taken[l] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(f.lines), func(l line) bool { return taken[l] })
}

// findLines returns the most of the stored lines that stand close together, or nil unless those are most of them.
func findLines(lines []line, stored []byte) []line {
	wanted, count := map[uint16]int{}, len(stored)/2
	for i := range count {
		wanted[binary.BigEndian.Uint16(stored[2*i:])]++
	}
	held := map[uint16]int{} // In the window, lines[from:to+1].
	var best []line
	from, found, most := 0, 0, 0
	for to, l := range lines {
		held[l.hash]++
		if held[l.hash] <= wanted[l.hash] {
			found++
		}
		for from <= to && (to-from >= growth*count || held[lines[from].hash] > wanted[lines[from].hash]) {
			if held[lines[from].hash] <= wanted[lines[from].hash] {
				found--
			}
			held[lines[from].hash]--
			from++
		}
		if found > most || found == most && to+1-from < len(best) {
			best, most = lines[from:to+1], found
		}
	}
	if !isMost(most, count) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(best), func(l line) bool {
		wanted[l.hash]--
		return wanted[l.hash] < 0
	})
}
