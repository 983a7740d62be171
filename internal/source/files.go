package source

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Listing is the regular files under a folder. Symbolic links are not followed: they would show up as copies.
type Listing struct {
	Files    []string // Relative to the folder, with slashes, in order.
	Folders  []string // Likewise, "." among them.
	Ignored  int      // Files, and whole folders, that git ignores.
	Problems []error  // Folders that could not be read.
	Remarks  []error  // What hides no file, such as a .gitignore that could not be read.
	LeftOut  []string // What git ignores, the folders of version control, and those that Walk was told to pass over.

	enter func(relative string) bool
}

var versionControl = []string{".git", ".hg", ".jj", ".svn"}

// List walks a folder, past what git ignores unless the rules take that in.
func (r Rules) List(dir string) Listing {
	return r.Walk(context.Background(), dir, func(string) bool { return true })
}

// Walk is List, and asks enter before it reads each folder.
func (r Rules) Walk(ctx context.Context, dir string, enter func(relative string) bool) Listing {
	var ignores *Ignores
	if !r.settings.Ignored {
		ignores = LoadIgnores(ctx, dir)
	}
	list := Listing{enter: enter}
	list.walk(ctx, dir, ".", ignores)
	slices.Sort(list.Files)
	return list
}

func (l *Listing) walk(ctx context.Context, dir, relative string, ignores *Ignores) {
	if !l.enter(relative) {
		l.LeftOut = append(l.LeftOut, relative)
		return
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		l.Problems = append(l.Problems, err)
	}
	l.Folders = append(l.Folders, relative)
	if ignores, err = ignores.within(ctx, dir, relative, entries); err != nil {
		l.Remarks = append(l.Remarks, err)
	}
	for _, entry := range entries {
		name := strings.TrimPrefix(relative+"/"+entry.Name(), "./")
		switch {
		case slices.Contains(versionControl, entry.Name()):
			l.LeftOut = append(l.LeftOut, name)
		case ignores.has(name, entry.IsDir()):
			l.Ignored++
			l.LeftOut = append(l.LeftOut, name)
		case entry.IsDir():
			l.walk(ctx, filepath.Join(dir, entry.Name()), name, ignores)
		case entry.Type().IsRegular():
			l.Files = append(l.Files, name)
		}
	}
}

// Read returns a file's text as UTF-8, or why it is left out. The error is set for an unreadable one.
func (r Rules) Read(path string) ([]byte, Skip, error) {
	data, err := fileio.Read(path, int64(r.Limit(path)))
	switch {
	case errors.Is(err, fileio.ErrTooLarge):
		return nil, TooLarge, nil
	case err != nil:
		return nil, Unreadable, err
	}
	content, skip := r.DecodeFile(path, data)
	return content, skip, nil
}

// DecodeFile returns a file's bytes as UTF-8, or why [Rules.ByFile] leaves it out.
func (r Rules) DecodeFile(path string, data []byte) ([]byte, Skip) {
	return decode(data, func(content []byte) Skip { return r.ByFile(path, content) })
}

// Decode returns a file's bytes as UTF-8, or why [Rules.ByContent] leaves it out.
func (r Rules) Decode(data []byte) ([]byte, Skip) {
	return decode(data, r.ByContent)
}

func decode(data []byte, judge func(content []byte) Skip) ([]byte, Skip) {
	decoded := text.Decode(data)
	if decoded.Encoding == text.Binary {
		return nil, Binary
	}
	content := text.WithLineFeeds(decoded.Text)
	if skip := judge(content); skip != "" {
		return nil, skip
	}
	return content, ""
}

// ForNamed returns the rules for a file that the user has named, which is read though it is generated or minified.
func (r Rules) ForNamed() Rules {
	r.settings.Generated, r.settings.Minified = true, true
	return r
}
