package findcmd

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/twins"
)

// Link returns the command that declares twins.
func Link() *cobra.Command {
	return &cobra.Command{
		Use:   "link PATH:FROM-TO PATH:FROM-TO...",
		Short: "Declare that some places must change together",
		Long: `Write LINT.IfChange and LINT.ThenChange around each place, with the others as its targets.
kindred drift then warns if one changes alone. A place that is a region already gets the new targets.
No file is changed unless every marker is sure to be a comment.`,
		Example: "  kindred link api/limits.go:12-18 web/limits.ts:3-9",
		Args:    cobra.MinimumNArgs(2),
		RunE:    func(_ *cobra.Command, args []string) error { return link(args) },
	}
}

// A linker reads and writes the files below the top of a repository or, without one, the root of the settings.
type linker struct {
	top   string
	limit config.Size
	files map[string]*twins.File
}

func link(operands []string) error {
	settings, err := config.Load(config.Root("."))
	if err != nil {
		return err
	}
	l := &linker{limit: settings.Diff.MaxFileSize, files: map[string]*twins.File{}}
	places := make([]drift.Place, len(operands))
	for i, operand := range operands {
		if places[i], err = l.place(operand); err != nil {
			return err
		}
	}
	read := func(name string) (before, after []byte) {
		if file, err := l.file(name); err == nil {
			after = file.From(0)
		}
		return after, after
	}
	fixes, err := drift.Declarations{Read: read, Languages: settings.LanguagesFrom(l.top)}.Link(places)
	if err != nil {
		return err
	}
	return l.write(fixes)
}

var placeOperand = text.Pattern(`^(.+):(\d{1,9})(?:-(\d{1,9}))?$`)

func (l *linker) place(operand string) (drift.Place, error) {
	parts := placeOperand().FindStringSubmatch(operand)
	if parts == nil {
		return drift.Place{}, fmt.Errorf("%s names no lines; write it as PATH:FROM-TO", operand)
	}
	path, err := fileio.RealPath(parts[1])
	if err != nil {
		return drift.Place{}, fileio.Problem(parts[1], err)
	}
	top, _ := fileio.RealPath(config.Root("."))
	if repo, err := git.Open(context.Background(), filepath.Dir(path)); err == nil && repo.Root != "" {
		top = repo.Root
	}
	l.top = cmp.Or(l.top, top)
	name, isBelow := fileio.Below(top, path)
	if !isBelow || top != l.top {
		return drift.Place{}, fmt.Errorf("%s is not in the project at %s", parts[1], l.top)
	}
	first, _ := strconv.Atoi(parts[2]) // They are a few digits.
	last, _ := strconv.Atoi(cmp.Or(parts[3], parts[2]))
	_, err = l.file(name)
	return drift.Place{Path: name, Line: first - 1, Count: last - first + 1}, err
}

func (l *linker) file(name string) (*twins.File, error) {
	if l.files[name] == nil {
		data, err := fileio.Read(filepath.Join(l.top, name), int64(l.limit))
		if err != nil {
			return nil, fileio.Problem(name, err)
		}
		if text.Decode(data).Encoding == text.Binary {
			return nil, fmt.Errorf("%s is no text file", name)
		}
		l.files[name] = twins.NewFile(name, data)
	}
	return l.files[name], nil
}

// write drafts all files before it replaces any.
func (l *linker) write(fixes map[string][]drift.Fix) error {
	names := slices.Sorted(maps.Keys(fixes))
	var drafts []*os.File
	defer func() {
		for _, draft := range drafts {
			_, _ = draft.Close(), os.Remove(draft.Name()) // Both fail for one that has taken its file's place.
		}
	}()
	for _, name := range names {
		draft, err := l.draft(name, fixes[name])
		if draft != nil {
			drafts = append(drafts, draft)
		}
		if err != nil {
			return fileio.Problem(name, err)
		}
	}
	for i, name := range names {
		if err := fileio.Replace(filepath.Join(l.top, name), drafts[i], nil); err != nil {
			return err
		}
		fmt.Println("Wrote markers in", text.Visible(name))
	}
	return nil
}

func (l *linker) draft(name string, fixes []drift.Fix) (*os.File, error) {
	path := filepath.Join(l.top, name)
	linked, err := l.files[name].Apply(fixes)
	if err != nil {
		return nil, err
	}
	original, err := os.OpenFile(path, os.O_WRONLY, 0) // A rename would replace a file that is read-only.
	if err != nil {
		return nil, err
	}
	info, err := original.Stat()
	if err := cmp.Or(err, original.Close()); err != nil {
		return nil, err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".kindred-*")
	if err != nil {
		return nil, err
	}
	_ = draft.Chmod(info.Mode().Perm()) // Some file systems have no modes.
	_, err = draft.Write(linked)
	return draft, err
}
