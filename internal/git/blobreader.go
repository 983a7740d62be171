package git

import (
	"bufio"
	"errors"
	"io"
	"os/exec"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/internal/fileio"
)

// A BlobReader keeps one git running, for a caller that learns of its blobs a few at a time. To start git for each few
// takes longer than to read them. It may be used by several goroutines.
type BlobReader struct {
	repo *Repo

	mutex   sync.Mutex
	cmd     *exec.Cmd // Nil while no git runs.
	names   io.WriteCloser
	answers *bufio.Reader
	pipe    io.Closer // Of the answers.
}

// NewBlobReader returns a reader that starts git when it is first asked, and must be closed.
func (r *Repo) NewBlobReader() *BlobReader {
	return &BlobReader{repo: r}
}

// Read returns the blob with an id, which may be shortened. Its errors are those of [Repo.ReadBlobs], but that it does
// not ask why a blob is missing.
func (b *BlobReader) Read(id string, limit int64) ([]byte, error) {
	if strings.ContainsAny(id, "\r\n") {
		return nil, ErrMissing
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.cmd != nil { // It may have been ended meanwhile, as by a Ctrl-C that was meant for the pager.
		if data, err := b.ask(id, limit); b.cmd != nil || errors.Is(err, fileio.ErrTooLarge) {
			return data, err
		}
	}
	if err := b.start(); err != nil {
		return nil, b.repo.explain(err, "")
	}
	return b.ask(id, limit)
}

func (b *BlobReader) start() error {
	cmd := b.repo.command(call{args: []string{"cat-file", "--batch"}})
	names, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	pipe, err := cmd.StdoutPipe()
	if err != nil {
		return errors.Join(err, names.Close())
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	b.cmd, b.names, b.pipe, b.answers = cmd, names, pipe, bufio.NewReaderSize(pipe, 64<<10)
	return nil
}

// ask stops git if it does not answer. Git ends at an object that is corrupt, or that it may not fetch.
func (b *BlobReader) ask(id string, limit int64) (data []byte, err error) {
	if _, err = io.WriteString(b.names, id+"\n"); err == nil {
		data, err = readObject(b.answers, limit)
	}
	if isAnswer(err) {
		return data, err
	}
	b.stop()
	if errors.Is(err, errLeftUnread) {
		return nil, fileio.TooLarge(limit)
	}
	return nil, ErrMissing
}

// isAnswer reports whether git can go on after readObject has returned that.
func isAnswer(err error) bool {
	return err == nil || errors.Is(err, ErrMissing) || errors.Is(err, fileio.ErrTooLarge)
}

func (b *BlobReader) stop() {
	_, _ = b.names.Close(), b.pipe.Close()
	_ = b.cmd.Wait() // Its failure has shown as an answer that ended early.
	b.cmd = nil
}

// Close ends git.
func (b *BlobReader) Close() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.cmd != nil {
		b.stop()
	}
}
