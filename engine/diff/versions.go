package diff

import "bytes"

// holdVersions keeps the lines that state a version from being paired out of order. That two packages of a lock file
// have the same one is chance.
func holdVersions(all rows) {
	for _, side := range [...][]row{all.deleted, all.inserted} {
		for i := range side {
			r := &side[i]
			isInPlace := r.partner != nil && r.Move == nil // A partner in another file is another goroutine's.
			isBumped := r.hasValue && isInPlace && differInValues(r, r.partner)
			r.stays = r.stays || isBumped || statesVersion(trimSpace(r.Text))
		}
	}
}

// differInValues reports whether two lines have been split, and differ in their values and in nothing else.
func differInValues(a, b *row) bool {
	if a.wording == nil || b.wording == nil || len(a.words) != len(b.words) || a.key == b.key {
		return false
	}
	for k, x := range a.words {
		if y := b.words[k]; x.symbol != y.symbol && (!isValue(x.of(a.Text)) || !isValue(y.of(b.Text))) {
			return false
		}
	}
	return true
}

// statesVersion reports whether a line is the key "version" and a number, in any format, and so says not whose it is.
func statesVersion(content []byte) bool {
	const key = "version"
	content = bytes.TrimLeft(content, `"<`)
	if len(content) <= len(key) || content[0]|0x20 != key[0] || !bytes.EqualFold(content[:len(key)], []byte(key)) {
		return false
	}
	value := bytes.TrimLeft(content[len(key):], "\"'>:= \tv")
	return len(value) > 0 && isDigit(value[0])
}
