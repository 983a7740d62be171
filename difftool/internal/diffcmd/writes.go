package diffcmd

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/text"
)

var errNoWorkTree = errors.New("there is no work tree to write in")

func (h *host) restage(a viewer.Action) (string, review.Undo, error) {
	switch {
	case h.repo.Root == "":
		return "", nil, errNoWorkTree
	case h.folder() != "" || h.args.Has("-R"):
		return "", nil, errors.New("nothing can be staged from a diff with --relative or -R")
	case a.Verb == viewer.Unstage:
		undo, err := review.Unstage(h.repo, a.Selection, h.options)
		return "Unstaged " + describe(a.Selection), undo, err
	}
	undo, err := review.Stage(h.repo, a.Selection, h.options)
	return "Staged " + describe(a.Selection), undo, err
}

func describe(s *review.Selection) string {
	switch {
	case s.Files() > 1 && s.IsWhole():
		return text.Plural(s.Files(), "file")
	case s.Files() > 1:
		return "a change in " + text.Plural(s.Files(), "file")
	case s.IsWhole():
		return s.Path()
	}
	return "a change in " + s.Path()
}

func (h *host) apply(twin *report.Twin) (string, review.Undo, error) {
	if h.repo.Root == "" {
		return "", nil, errNoWorkTree
	}
	if len(twin.Fixes) == 0 {
		return "", nil, errors.New("there is no fix: " + twin.WhyNoFix)
	}
	fixed, err := twin.File.Apply(twin.Fixes)
	if err != nil {
		return "", nil, err
	}
	path := filepath.Join(h.repo.Root, filepath.FromSlash(twin.Twin.Path))
	undo := func() error { return swapFile(path, fixed, twin.File.Raw()) }
	return "Made the same edit in " + twin.Twin.Path, undo, swapFile(path, twin.File.Raw(), fixed)
}

func (h *host) dismiss(twin *report.Twin) (string, review.Undo, error) {
	if h.repo.Root == "" {
		return "", nil, errNoWorkTree
	}
	path := filepath.Join(h.repo.Root, dismissal.FileName)
	before, _ := os.ReadFile(path) // There may be none yet.
	if err := dismissal.Add(h.repo.Root, twin.Finding); err != nil {
		return "", nil, err
	}
	after, err := os.ReadFile(path)
	return "Dismissed in " + dismissal.FileName, func() error { return swapFile(path, after, before) }, err
}

// swapFile gives a file new bytes, or with nil deletes it, if it still has the old ones.
func swapFile(path string, old, replacement []byte) error {
	now, err := os.ReadFile(path)
	switch {
	case err != nil:
		return err
	case !bytes.Equal(now, old):
		return fmt.Errorf("%s is not on disk as it was read, so it is left alone", filepath.Base(path))
	case replacement == nil:
		return os.Remove(path)
	}
	return fileio.Rewrite(path, replacement)
}
