package git

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/kindred-diff/kindred/internal/fileio"
)

// Textconv returns the text that a driver makes of a blob or, without an id, of a file of the work tree. It stops a
// driver that prints more than limit bytes.
func (r *Repo) Textconv(driver Driver, path, id string, limit int64) ([]byte, error) {
	file := "./" + path
	if id != "" { // Not by cat-file --textconv, which takes in all that a driver prints.
		folder, err := os.MkdirTemp("", "kindred")
		if err != nil {
			return nil, err
		}
		defer func() { _ = os.RemoveAll(folder) }()
		file = filepath.Join(folder, filepath.Base(path)) // A driver may go by the name.
		if err := r.checkOut(path, id, file); err != nil {
			return nil, err
		}
	}
	// An alias runs as textconv does: at the root, in git's shell, which Windows has on no PATH.
	cmd := r.AtRoot().Command("-c", "alias.kindred-textconv=!"+driver.Textconv, "kindred-textconv", file)
	out, complaints := &cappedBuffer{limit: limit}, &cappedBuffer{limit: mostComplaints}
	cmd.Stdout, cmd.Stderr = out, complaints
	err := cmd.Run()
	if exited, ok := errors.AsType[*exec.ExitError](err); ok {
		exited.Stderr = complaints.data
	}
	switch {
	case out.overflowed:
		return nil, fileio.ErrTooLarge
	case complaints.overflowed:
		err = errors.New("it floods its standard error")
	case err == nil:
		return out.data, nil
	}
	return nil, fmt.Errorf("diff.%s.textconv failed, which --no-textconv leaves out: %w", driver.Name, explain(err))
}

// mostComplaints is room for a driver that warns of each page of a long document.
const mostComplaints = 16 << 20

// checkOut writes a blob to a file, as it would be at a path of the work tree.
func (r *Repo) checkOut(path, id, file string) error {
	data, err := r.AtRoot().Output("cat-file", "--filters", "--path="+path, id)
	if err != nil {
		return err
	}
	return os.WriteFile(file, data, 0o600)
}

// A cappedBuffer fails past its limit. That closes the pipe of the program that writes to it, and so ends the program.
type cappedBuffer struct {
	data       []byte
	limit      int64
	overflowed bool
}

func (b *cappedBuffer) Write(more []byte) (int, error) {
	if int64(len(b.data)+len(more)) > b.limit {
		b.overflowed = true
		return 0, fileio.ErrTooLarge
	}
	b.data = append(b.data, more...)
	return len(more), nil
}
