package cache

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/internal/fileio"
)

const (
	// A pack keeps as many entries that this run did not use as it used, and this many more.
	extraEntries = 16
	// It is written anew once that would drop one entry in this many,
	wasteOneIn = 3
	// or when it has this many batches, each of which takes two reads to open.
	mostBatches = 200
)

// Save writes what is new, keeps the folder within its limit, and ends the use of the pack.
func (p *Pack) Save() {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	defer func() { _ = p.file.Close() }()
	added := p.entries[p.stored:]
	if len(added) == 0 && !p.isDamaged {
		markUsed(p.path)
		return
	}
	kept := p.worthKeeping()
	isWasteful := wasteOneIn*(len(p.entries)-len(kept)) > len(p.entries) || p.batches >= mostBatches
	var err error
	if p.file == nil || p.isDamaged || isWasteful || p.fileSize+sizeOf(added) > p.limit {
		err = p.replace(kept)
	} else {
		err = p.extend(added)
	}
	if err == nil {
		trim(filepath.Dir(p.path), p.folderLimit)
	}
}

// worthKeeping returns the entries that were used and the latest others, as far as they fit. The used come last.
func (p *Pack) worthKeeping() []entry {
	var used, unused []entry
	for i, e := range slices.Backward(p.entries) {
		switch at, ok := p.byKey[e.key]; {
		case !ok || at != i: // It is damaged, or two runs added it.
		case e.isUsed:
			used = append(used, e)
		default:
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
	slices.Reverse(kept)
	return kept
}

// replace writes a draft and renames it. It does not wait for the disk, as the checksums show what a crash has torn.
func (p *Pack) replace(entries []entry) error {
	folder := filepath.Dir(p.path)
	if err := makeFolder(folder); err != nil {
		return err
	}
	draft, err := os.CreateTemp(folder, "*"+draftSuffix)
	if err != nil {
		return err
	}
	err = p.writeBatch(draft, entries)
	_ = p.file.Close() // Windows replaces no file that is open.
	return fileio.Replace(p.path, draft, err)
}

func (p *Pack) extend(entries []entry) error {
	file, err := os.OpenFile(p.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return cmp.Or(p.writeBatch(file, entries), file.Close())
}

func (p *Pack) writeBatch(w io.Writer, entries []entry) (err error) {
	const mostAtOnce = 1 << 20 // A batch that goes out in one write cannot be mixed with another run's.
	out := bufio.NewWriterSize(w, int(min(sizeOf(entries), mostAtOnce)))
	_, _ = out.Write(encodeIndex(entries)) // Flush reports any error.
	var value []byte
	for i := range entries {
		if value, err = p.read(value, &entries[i]); err != nil {
			return err
		}
		_, _ = out.Write(value)
	}
	return out.Flush()
}
