// Package cache keeps, in the user's cache folder, what took time to work out.
//
// A cache changes nothing but the time. So nothing here returns an error: what cannot be read is missing, and what
// cannot be written is lost. A Pack is one file that is replaced whole, by a rename, so readers need no lock, and
// of two writers the later one wins.
package cache

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/version"
)

const (
	// A pack keeps as many entries that this run did not use as it used, and this many more.
	extraEntries = 16
	// It is not written again for fewer new entries than one in this many.
	worthSaving = 64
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

	mutex     sync.Mutex
	entries   []entry // The latest in use first, and then those that this run added.
	byKey     map[Key]int
	added     int
	addedSize int64
}

type entry struct {
	key    Key
	value  []byte
	isUsed bool
}

// Open reads a pack. It returns nil if there is to be no cache.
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
	data, _ := fileio.Read(path, limit)
	p := &Pack{path: path, limit: limit, folderLimit: limit, entries: decode(data)}
	p.byKey = make(map[Key]int, len(p.entries))
	for i, e := range p.entries {
		p.byKey[e.key] = i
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

// Get returns a value, which must not be changed.
func (p *Pack) Get(key Key) (value []byte, ok bool) {
	if p == nil {
		return nil, false
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	i, ok := p.byKey[key]
	if !ok {
		return nil, false
	}
	p.entries[i].isUsed = true
	return p.entries[i].value, true
}

// Put adds a value, and keeps it.
func (p *Pack) Put(key Key, value []byte) {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if _, isKnown := p.byKey[key]; isKnown || p.addedSize+int64(len(value)) > p.limit {
		return
	}
	p.byKey[key] = len(p.entries)
	p.entries = append(p.entries, entry{key, value, true})
	p.added++
	p.addedSize += int64(len(value))
}

// Save writes the pack if enough is new in it, and then keeps the folder within its limit.
func (p *Pack) Save() {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.added == 0 || p.added*worthSaving < len(p.entries) {
		markUsed(p.path)
		return
	}
	if replace(p.path, p.worthKeeping()) == nil {
		trim(filepath.Dir(p.path), p.folderLimit)
	}
	p.added = 0
}

// worthKeeping returns the entries that were used and then the latest others, as far as they fit.
func (p *Pack) worthKeeping() []entry {
	var used, unused []entry
	for _, e := range p.entries {
		if e.isUsed {
			used = append(used, e)
		} else {
			unused = append(unused, e)
		}
	}
	unused = unused[:min(len(unused), len(used)+extraEntries)]
	var kept []entry
	room := p.limit - frameSize
	for _, e := range append(used, unused...) {
		if e.size() <= room {
			kept = append(kept, e)
			room -= e.size()
		}
	}
	return kept
}
