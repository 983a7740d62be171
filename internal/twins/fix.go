package twins

import (
	"bytes"
	"errors"
	"fmt"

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

// fixed returns the file's text after all the fixes, which are in order.
func (f *File) fixed(fixes []drift.Fix) ([]byte, error) {
	var fixed []byte
	done := 0
	for _, fix := range fixes {
		if fix.Line < done {
			return nil, errors.New("two of the edits are on the same lines")
		}
		fixed = append(fixed, f.Slice(done, fix.Line)...)
		fixed = append(fixed, fix.Text...)
		done = fix.Line + fix.Count
	}
	return append(fixed, f.From(done)...), nil
}

// Apply returns the file's bytes after all the fixes, which are in order, in its own encoding and line ends.
func (f *File) Apply(fixes []drift.Fix) ([]byte, error) {
	fixed, err := f.fixed(fixes)
	if err != nil {
		return nil, err
	}
	if f.onlyCR {
		fixed = bytes.ReplaceAll(fixed, []byte("\n"), []byte("\r"))
	}
	encoded, err := f.encoding.Encode(fixed)
	if err != nil {
		return nil, fmt.Errorf("the edit has a character that the twin's encoding, %s, lacks", f.encoding)
	}
	return encoded, nil
}

// Patch returns the patch that mends a twin in this file. The error says in plain words why there is none.
func (f *File) Patch(finding drift.Finding) ([]byte, error) {
	if len(finding.Fixes) == 0 {
		return nil, errors.New(finding.WhyNoFix)
	}
	return f.patch(finding.Fixes)
}

func (f *File) patch(fixes []drift.Fix) ([]byte, error) {
	fixed, err := f.Apply(fixes)
	if err != nil {
		return nil, err
	}
	if bytes.IndexByte(fixed, 0) >= 0 {
		return nil, fmt.Errorf("the twin's file is in %s, which git takes for binary", f.encoding)
	}
	pair := change.Pair{Old: change.Side{Name: f.path, Data: f.raw}, New: change.Side{Name: f.path, Data: fixed}}
	options := change.Options{Context: patchContext, MaxFileSize: config.MaxSize}
	var out bytes.Buffer
	_, err = patch.Write(&out, []change.Pair{pair}, options, patch.Style{Git: true})
	return out.Bytes(), err
}

// Raw returns the file's bytes.
func (f *File) Raw() []byte {
	return f.raw
}
