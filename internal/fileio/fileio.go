// Package fileio reads files up to a size limit, and words what goes wrong with one.
package fileio

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
)

// ErrNotRegular is the error for a folder, a pipe or a device where a file must be.
var ErrNotRegular = errors.New("not a regular file")

// Read returns the bytes of a regular file. It never waits on a FIFO.
func Read(path string, limit int64) ([]byte, error) {
	data, _, err := ReadInto(nil, path, limit)
	return data, err
}

// ReadInto is Read into the memory of buffer, if that is large enough.
func ReadInto(buffer []byte, path string, limit int64) (data []byte, executable bool, err error) {
	data, executable, err = readRegular(buffer, path, limit)
	if err != nil {
		return nil, false, &fs.PathError{Op: "open", Path: path, Err: cause(err)}
	}
	return data, executable, nil
}

// ReadOperand reads what a command line names: a file, a pipe or, for "-", standard input.
func ReadOperand(name string, limit int64) ([]byte, error) {
	file := os.Stdin
	if name != "-" {
		opened, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer func() { _ = opened.Close() }()
		file = opened
	}
	var size int64
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	data, err := fill(nil, file, size, limit)
	return Shrink(data), err
}

// ReadAll reads a stream to its end.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	data, err := fill(nil, r, 0, limit)
	return Shrink(data), err
}

// fill reads into buffer, or a larger one. The size is what the file claims, which is 0 for a pipe.
func fill(buffer []byte, r io.Reader, size, limit int64) ([]byte, error) {
	if size > limit {
		return nil, TooLarge(limit)
	}
	if int64(cap(buffer)) <= size { // The spare byte shows a file that has grown.
		buffer = make([]byte, 0, size+1)
	}
	buffer = buffer[:0]
	for {
		if len(buffer) == cap(buffer) {
			buffer = Grow(buffer, 4096, int(min(limit, math.MaxInt-1))+1)
		}
		n, err := r.Read(buffer[len(buffer):cap(buffer)])
		buffer = buffer[:len(buffer)+n]
		switch {
		case int64(len(buffer)) > limit:
			return nil, TooLarge(limit)
		case errors.Is(err, io.EOF):
			return buffer, nil
		case err != nil:
			return nil, err
		case n == 0 || int64(len(buffer)) == size:
			return buffer, nil
		}
	}
}

// Problem puts the name of a file before an error, in place of the system call and path that it may hold.
func Problem(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", name, cause(err))
}

func cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
