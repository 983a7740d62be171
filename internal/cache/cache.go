// Package cache keeps, in the user's cache folder, what took time to work out.
//
// A cache changes nothing but the time. So nothing here returns an error: what cannot be read is missing, and what
// cannot be written is lost. A Pack is one file that only grows at its end, or is replaced whole by a rename. So
// readers need no lock, and the checksums show where two writers met.
package cache

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/version"
)

// A Key is the hash of all that a value depends on.
type Key [16]byte

// KeyOf hashes some parts. Where they are cut matters.
func KeyOf[Part string | []byte](parts ...Part) Key {
	hash := sha256.New()
	var buffer [sha256.Size]byte
	for _, part := range parts {
		hash.Write(binary.AppendUvarint(buffer[:0], uint64(len(part))))
		hash.Write([]byte(part))
	}
	return Key(hash.Sum(buffer[:0]))
}

func (k Key) String() string {
	return hex.EncodeToString(k[:])
}

// A Pack holds the values of one kind for one project. It is safe for concurrent use. A nil Pack holds nothing.
type Pack struct {
	path               string
	limit, folderLimit int64
	file               *os.File // Nil if there is none yet.
	fileSize           int64
	batches            int

	mutex     sync.Mutex
	entries   []entry // The latest last.
	stored    int     // So many of them are in the file.
	byKey     map[Key]int
	addedSize int64
	isDamaged bool
}

// Open reads the index of a pack, which lasts until Save.
// It returns nil if there is to be no cache.
func Open(settings config.Cache, kind, project string) *Pack {
	folder := Folder()
	if !settings.Enabled || folder == "" || build() == "" {
		return nil
	}
	name := kind + "-" + KeyOf(build(), project).String() + packSuffix
	p := open(filepath.Join(folder, name), int64(min(settings.MaxSize, settings.SharedSize)))
	p.folderLimit = int64(settings.SharedSize)
	return p
}

func open(path string, limit int64) *Pack {
	p := &Pack{path: path, limit: limit}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() { // A FIFO would block.
		p.file, _ = os.Open(path)
	}
	if info, err := p.file.Stat(); err == nil {
		p.fileSize = info.Size()
	}
	var batches [][]entry
	for at := int64(0); at < p.fileSize; {
		entries, end, ok := decodeIndex(p.file, at, min(p.fileSize, limit))
		if p.isDamaged = !ok; p.isDamaged {
			break
		}
		batches, at = append(batches, entries), end
	}
	p.entries, p.batches = slices.Concat(batches...), len(batches)
	p.stored, p.byKey = len(p.entries), make(map[Key]int, len(p.entries))
	for i := range p.entries {
		p.byKey[p.entries[i].key] = i
	}
	return p
}

// build tells this program from any other, which may read code in another way. It is empty if that cannot be told.
var build = sync.OnceValue(func() string {
	path, err := os.Executable()
	if err != nil {
		return ""
	}
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	return fmt.Sprintln(version.String(), path, info.Size(), info.ModTime().UnixNano())
})

// use returns the entry of a key, and keeps it in the pack.
func (p *Pack) use(key Key) (e entry, ok bool) {
	if p == nil {
		return e, false
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	i, ok := p.byKey[key]
	if !ok {
		return e, false
	}
	p.entries[i].isUsed = true
	return p.entries[i], true
}

// Keep counts a value as used, without reading it, and reports whether there is one.
func (p *Pack) Keep(key Key) bool {
	_, ok := p.use(key)
	return ok
}

// Get returns a value.
func (p *Pack) Get(key Key) (value []byte, ok bool) {
	return p.GetInto(nil, key)
}

// GetInto is Get into the memory of buffer, if that is large enough.
func (p *Pack) GetInto(buffer []byte, key Key) (value []byte, ok bool) {
	e, ok := p.use(key)
	if !ok {
		return nil, false
	}
	value, err := p.read(buffer, &e)
	if err != nil || crc32.ChecksumIEEE(value) != e.checksum {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		delete(p.byKey, key)
		p.isDamaged = true
		return nil, false
	}
	return value, true
}

func (p *Pack) read(buffer []byte, e *entry) ([]byte, error) {
	if e.offset == 0 {
		return append(buffer[:0], e.value...), nil
	}
	value := slices.Grow(buffer[:0], int(e.length))[:e.length]
	_, err := p.file.ReadAt(value, e.offset)
	return value, err
}

// Put adds a value, and keeps it.
func (p *Pack) Put(key Key, value []byte) {
	if p == nil || len(value) > math.MaxInt32 {
		return
	}
	e := entry{key: key, length: uint32(len(value)), checksum: crc32.ChecksumIEEE(value), value: value, isUsed: true}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if _, isKnown := p.byKey[key]; isKnown || p.addedSize+e.size() > p.limit {
		return
	}
	p.byKey[key] = len(p.entries)
	p.entries = append(p.entries, e)
	p.addedSize += e.size()
}
