package twins

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/text"
)

// patchContext is what git apply expects unless it is told otherwise.
const patchContext = 3

// A File holds twins. Its lines are those that the search saw.
type File struct {
	text.Lines
	path     string
	raw      []byte
	encoding text.Encoding
	onlyCR   bool
}

// NewFile decodes the bytes of a file.
func NewFile(path string, raw []byte) *File {
	decoded := text.Decode(raw)
	return &File{
		Lines: text.IndexLines(text.WithLineFeeds(decoded.Text)),
		path:  path, raw: raw, encoding: decoded.Encoding, onlyCR: text.HasOnlyCR(decoded.Text),
	}
}

// apply returns the file's bytes after the fixes, which are in order, in its own encoding and line ends. It passes
// over a fix that overlaps the one before.
func (f *File) apply(fixes []drift.Fix) ([]byte, error) {
	var fixed []byte
	done := 0
	for _, fix := range fixes {
		if fix.Line >= done {
			fixed = append(fixed, f.Slice(done, fix.Line)...)
			fixed = append(fixed, fix.Text...)
			done = fix.Line + fix.Count
		}
	}
	fixed = append(fixed, f.From(done)...)
	if f.onlyCR {
		fixed = bytes.ReplaceAll(fixed, []byte("\n"), []byte("\r"))
	}
	encoded, err := f.encoding.Encode(fixed)
	if err != nil {
		return nil, fmt.Errorf("%s: the edit has a character that %s lacks", f.path, f.encoding)
	}
	return encoded, nil
}

// WritePatch writes the patch that makes fixes, which are in order, in the file.
func (f *File) WritePatch(w io.Writer, fixes ...drift.Fix) error {
	fixed, err := f.apply(fixes)
	if err != nil {
		return err
	}
	pair := change.Pair{Old: change.Side{Name: f.path, Data: f.raw}, New: change.Side{Name: f.path, Data: fixed}}
	options := change.Options{Context: patchContext, MaxFileSize: config.MaxSize}
	_, err = patch.Write(w, []change.Pair{pair}, options, patch.Style{Git: true})
	return err
}

// WritePatch writes one patch that makes every edit in its twin.
func (r Result) WritePatch(w io.Writer) error {
	byPath := map[string][]drift.Fix{}
	for _, d := range r.Drifts {
		byPath[d.Twin.Path] = append(byPath[d.Twin.Path], d.Fixes...)
	}
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		fixes := byPath[path]
		slices.SortStableFunc(fixes, func(a, b drift.Fix) int { return cmp.Or(a.Line-b.Line, a.Count-b.Count) })
		if err := NewFile(path, r.File(path)).WritePatch(w, fixes...); err != nil {
			return err
		}
	}
	return nil
}
