package git

import (
	"errors"
	"fmt"
	"os"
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
		got, err := r.smudge(path, id, 0)
		if err == nil {
			err = os.WriteFile(file, got.stdout, 0o600)
		}
		if err != nil {
			return nil, err
		}
	}
	// An alias runs as textconv does: at the root, in git's shell, which Windows has on no PATH.
	args := []string{"-c", "alias.kindred-textconv=!" + driver.Textconv, "kindred-textconv", file}
	got, err := r.AtRoot().run(call{args: args, limit: limit})
	if err != nil && !errors.Is(err, fileio.ErrTooLarge) {
		err = fmt.Errorf("diff.%s.textconv failed, which --no-textconv leaves out: %w", driver.Name, err)
	}
	if err != nil {
		return nil, err
	}
	return got.stdout, nil
}
