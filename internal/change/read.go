package change

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"

	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/config"
)

var errNotRegular = errors.New("not a regular file")

// ReadAll reads a file or a pipe to its end, or refuses it as soon as it is past the limit.
func ReadAll(file *os.File, name string, limit config.Size) ([]byte, error) {
	var size int64
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	data, err := fill(nil, file, size, limit)
	return data, Problem(name, err)
}

// Problem puts the name of a file before an error, in place of the system call and path that it may hold.
func Problem(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

func tooLarge(limit config.Size) error {
	return fmt.Errorf("larger than the limit of %s, which --max-file-size sets", limit)
}

// fill reads into buffer, or a larger one. The size is what the file claims, which is 0 for a pipe.
func fill(buffer []byte, r io.Reader, size int64, limit config.Size) ([]byte, error) {
	if size > int64(limit) {
		return nil, tooLarge(limit)
	}
	if int64(cap(buffer)) <= size {
		buffer = make([]byte, 0, size+1)
	}
	for buffer = buffer[:0]; ; {
		if len(buffer) == cap(buffer) {
			buffer = append(make([]byte, 0, min(2*int64(len(buffer))+4096, int64(limit)+1)), buffer...)
		}
		n, err := r.Read(buffer[len(buffer):cap(buffer)])
		buffer = buffer[:len(buffer)+n]
		switch {
		case int64(len(buffer)) > int64(limit):
			return nil, tooLarge(limit)
		case errors.Is(err, io.EOF) || err == nil && (n == 0 || int64(len(buffer)) == size):
			return buffer, nil
		case err != nil:
			return nil, err
		}
	}
}

// buffers hold the two sides of one pair after another.
type buffers [2][]byte

var spareBuffers = sync.Pool{New: func() any { return new(buffers) }}

// read fills in the sides that are still on disk. They then share the memory of b.
func (p *Pair) read(b *buffers, limit config.Size) {
	for i, side := range [...]*Side{&p.Old, &p.New} {
		if !side.unread || p.Status == Unreadable {
			continue
		}
		data, executable, err := readRegular(b[i], side.Path, limit)
		if err != nil {
			p.fail(Problem(side.Path, err))
			return
		}
		b[i], side.Data, side.unread = data, data, false
		if side.Mode == "" {
			if side.Mode = modeFile; executable {
				side.Mode = modeExecutable
			}
		}
	}
}

// Load reads the pairs into memory. Of a pair that is unchanged it keeps no bytes.
func Load(pairs []Pair, limit config.Size) {
	workers.Each(len(pairs), func(i int) { pairs[i].load(limit) })
}

func (p *Pair) load(limit config.Size) {
	if !p.Old.unread && !p.New.unread {
		return
	}
	b := spareBuffers.Get().(*buffers)
	p.read(b, limit)
	if p.onlyContentCounts() && p.sameBytes() {
		p.Old.Data, p.New.Data = nil, nil
		spareBuffers.Put(b)
	}
}
