package git

import (
	"bufio"
	"cmp"
	"crypto/sha1"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/internal/fileio"
)

// ErrMissing says that a name leads to no blob.
var ErrMissing = errors.New("the object is missing from the repository")

var errPartialClone = fmt.Errorf("%w: this is a partial clone, and Kindred never fetches", ErrMissing)

// Missing returns ErrMissing, with its cause if that is known.
func (r *Repo) Missing() error {
	if config, _ := r.Config(`^(extensions\.partialclone|remote\..*\.promisor)$`); len(config) > 0 {
		return errPartialClone
	}
	return ErrMissing
}

// ReadBlobs hands each named blob to visit, in order, or else an error: ErrMissing, fileio.ErrTooLarge, or why git did
// not start. A name is an id or "REVISION:PATH". The data is visit's to keep.
func (r *Repo) ReadBlobs(names []string, limit int64, visit func(i int, data []byte, err error)) {
	if blobs := r.answers.recall(names, limit); blobs != nil {
		for i, data := range blobs {
			visit(i, data, nil)
		}
		return
	}
	missing := sync.OnceValue(r.Missing)
	for done := 0; done < len(names); {
		read, err := r.readBatch(names[done:], limit, func(i int, data []byte, err error) {
			if errors.Is(err, ErrMissing) {
				err = missing()
			} else if err == nil {
				r.answers.keep(names[done+i], data)
			}
			visit(done+i, data, err)
		})
		done += read
		if done < len(names) && !errors.Is(err, errLeftUnread) { // Git stops at an object that is corrupt, or that it may not fetch.
			visit(done, nil, cmp.Or(err, missing()))
			done++
		}
	}
}

// ReadBlob returns one blob.
func (r *Repo) ReadBlob(name string, limit int64) (data []byte, err error) {
	r.ReadBlobs([]string{name}, limit, func(_ int, blob []byte, problem error) { data, err = blob, problem })
	return data, err
}

// readBatch returns how many names git answered.
func (r *Repo) readBatch(names []string, limit int64, visit func(i int, data []byte, err error)) (int, error) {
	var input strings.Builder
	for _, name := range names {
		if strings.ContainsAny(name, "\r\n") { // Git reads a name a line, but can be asked for this one's id.
			name = r.id(name)
		}
		input.WriteString(name + "\n")
	}
	read := 0
	var last error
	err := r.stream(call{args: []string{"cat-file", "--batch"}, stdin: input.String()}, func(pipe io.Reader) {
		for out := bufio.NewReaderSize(pipe, 64<<10); read < len(names); read++ {
			var data []byte
			if data, last = readObject(out, limit); !isAnswer(last) {
				return
			}
			visit(read, data, last)
		}
	})
	if err == nil && errors.Is(last, errLeftUnread) {
		visit(read, nil, fileio.TooLarge(limit))
		return read + 1, last
	}
	return read, err
}

// To start git anew is quicker than to have it unpack more bytes than this, only to pass over them.
const mostPassedOver = 4 << 20

var errLeftUnread = errors.New("the blob is too large to pass over")

func readObject(out *bufio.Reader, limit int64) ([]byte, error) {
	header, err := out.ReadString('\n')
	if err != nil {
		return nil, err
	}
	fields := strings.Fields(header)
	if len(fields) != 3 || fields[2] == "missing" || fields[2] == "ambiguous" {
		return nil, ErrMissing
	}
	size, err := strconv.ParseInt(fields[2], 10, 64)
	if err != nil {
		return nil, fmt.Errorf("git cat-file printed %q", header)
	}
	if size > max(limit, mostPassedOver) {
		return nil, errLeftUnread
	}
	if size > limit || fields[1] != "blob" {
		if _, err := io.CopyN(io.Discard, out, size+1); err != nil {
			return nil, err
		}
		if size > limit {
			return nil, fileio.TooLarge(limit)
		}
		return nil, ErrMissing
	}
	data := make([]byte, size+1)
	_, err = io.ReadFull(out, data)
	return data[:size:size], err
}

// BlobID returns the id that a repository of SHA-1 gives to some bytes.
func BlobID(data []byte) string {
	hash := sha1.New()
	_, _ = fmt.Fprintf(hash, "blob %d\x00", len(data)) // A hash cannot fail.
	hash.Write(data)
	return hex.EncodeToString(hash.Sum(nil))
}
