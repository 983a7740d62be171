package diff

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/lcs"
)

// A value is a number, version, date, id or hash. It is one word, whatever marks are in it: nobody reads a part of one.

func isDigit(c byte) bool {
	return c >= '0' && c <= '9'
}

func isHex(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return !isDigit(c) && (c|0x20 < 'a' || c|0x20 > 'f') })
}

// valueAt returns the end of the value that begins with the word or mark Text[start:end], or end if there is no longer
// one.
func (r *row) valueAt(start, end int) int {
	text, whole := r.Text, end
	if start > 0 && len(text)-start >= shortestDigest && beforeDigest[text[start-1]] {
		whole = max(digestEnd(text, start), end)
	}
	if whole == end && end < len(text) && withinValue[text[end]] && wordByte[text[start]] {
		whole = versionEnd(text, start, end)
	}
	if whole > end || end-start >= shortestDigest && isHex(text[start:end]) {
		r.hasValue = true
	}
	return whole
}

var (
	beforeDigest = [256]bool{'-': true, ':': true, '"': true}
	withinValue  = [256]bool{'-': true, ':': true, '.': true}
)

// versionEnd is valueAt for a version, a date or an id.
func versionEnd(text []byte, start, end int) int {
	shapes := [...]string{"xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx", "0000-00-00T00:00:00", "0000-00-00", "00:00:00"}
	for _, shape := range shapes {
		if hasShape(text[start:], shape) {
			end = wordBytesEnd(text, start+len(shape))
			break
		}
	}
	isVersion := false
	for end+1 < len(text) {
		next := wordBytesEnd(text, end+1)
		part := text[end+1 : next]
		switch {
		case len(part) == 0:
			return end
		case text[end] == '.' && isDigit(part[0]) && (isVersion || isDigit(text[start]) || isDigit(text[end-1])):
			isVersion = true
		case !isVersion || !isRelease(text[end], part):
			return end
		}
		end = next
	}
	return end
}

// hasShape reports whether text begins as shape does, where 0 stands for a digit and x for a hexadecimal one.
func hasShape(text []byte, shape string) bool {
	if len(text) < len(shape) {
		return false
	}
	for i := range len(shape) {
		if text[i] != shape[i] && (shape[i] != '0' || !isDigit(text[i])) && (shape[i] != 'x' || !isHex(text[i:i+1])) {
			return false
		}
	}
	return true
}

func wordBytesEnd(text []byte, at int) int {
	for at < len(text) && wordByte[text[at]] && text[at] < 0x80 {
		at++
	}
	return at
}

// isRelease reports whether a word after a mark belongs to the version before, as in 1.0-rc1 and 0.1-20240101-8f3a1c2d.
func isRelease(mark byte, word []byte) bool {
	if mark != '-' && mark != '+' && mark != '.' {
		return false
	}
	switch string(bytes.TrimRight(word, "0123456789")) {
	case "alpha", "beta", "rc", "dev", "pre", "post", "next", "canary", "incompatible", "SNAPSHOT":
		return true
	}
	return mark != '.' && len(word) >= shortestHash && isHex(word)
}

// digestEnd returns the end of the hash in base 64 that starts at text[start], or start if there is none.
func digestEnd(text []byte, start int) int {
	end, digits := start, 0
	for end < len(text) && (wordByte[text[end]] && text[end] < 0x80 || text[end] == '+' || text[end] == '/') {
		digits += int(count(isDigit(text[end])))
		end++
	}
	if end-start < shortestDigest || digits == 0 {
		return start
	}
	padded := len(text) - len(bytes.TrimLeft(text[end:], "="))
	isNamed := bytes.HasSuffix(text[:start], []byte("sha384-")) // That one needs no padding.
	if (padded-start)%4 != 0 || padded == end && !isNamed || padded < len(text) && wordByte[text[padded]] {
		return start
	}
	return padded
}

// isValue also takes the short pieces of a hash in a path, such as "ab" in /ab/3f/.
func isValue(word []byte) bool {
	hasMarks := len(word) > 1 && bytes.ContainsAny(word, ".+/=-")
	return isDigit(word[0]) || hasMarks || isHex(word)
}

// linkRecords makes partners of lines that differ in their values alone, as the rows of a lock file do after an update,
// and returns where they are. By likeness, such a row is as close to its neighbours as to itself.
func (p *pairer) linkRecords(deleted, inserted []row) []lcs.Run {
	if min(len(deleted), len(inserted)) < leastRecords {
		return nil
	}
	x := p.recordKeys(deleted, 0)
	if x == nil {
		return nil
	}
	y := p.recordKeys(inserted, 1)
	runs, _ := lcs.AlignWeighted(x, y, func(uint32) int { return 1 }, stepsPerWord*(len(x)+len(y)))
	var links []lcs.Run
	for _, run := range runs {
		for k := range run.Len {
			a, b := &deleted[run.X+k], &inserted[run.Y+k]
			likeness := p.likeness(a, b, neighbourLikeness)
			if likeness >= neighbourLikeness {
				link(a, b, max(likeness, recordLikeness))
				links = append(links, lcs.Run{X: run.X + k, Y: run.Y + k, Len: 1})
			}
		}
	}
	return links
}

// recordKeys returns a hash of each line without its values, or none for a line that has no long value or that the
// hash does not tell from another. It returns nil if too few lines have such values.
func (p *pairer) recordKeys(list []row, none uint32) []uint32 {
	records := 0
	for i := range list {
		if list[i].isFree() {
			p.split(&list[i])
			records += int(count(list[i].hasValue))
		}
	}
	if records < leastRecords {
		return nil
	}
	keys := make([]uint32, len(list))
	counts := make(map[uint32]int, records)
	for i := range list {
		r := &list[i]
		keys[i] = none
		if !r.isFree() || !r.hasValue {
			continue
		}
		var key uint32
		for _, w := range r.words {
			if !isValue(w.of(r.Text)) {
				key = (key^w.symbol)*hashFactor + key>>15
			}
		}
		keys[i] = key | 2
		counts[keys[i]]++
	}
	for i, key := range keys {
		if counts[key] > 1 {
			keys[i] = none
		}
	}
	return keys
}
