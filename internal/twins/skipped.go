package twins

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
)

// More files than this are counted, not named.
const maxSkippedNamed = 5

// IsLargeCode reports whether a file was not read for its size, and could have had a warning by its name.
func IsLargeCode(name string, err error, languages *token.Mapping) bool {
	return errors.Is(err, fileio.ErrTooLarge) && isCode(name, languages)
}

// IsBinaryCode is like IsLargeCode, for a file that has a NUL byte.
func IsBinaryCode(name string, data []byte, languages *token.Mapping) bool {
	return isCode(name, languages) && text.Decode(data).Encoding == text.Binary
}

func isCode(name string, languages *token.Mapping) bool {
	language := languages.ForFile(name, nil)
	return language.Content() == token.Code && !language.IsWords()
}

// noteIfBinary takes a file that the search does not cover, and reports whether it will be named for a NUL byte.
func (s *search) noteIfBinary(name string, data []byte) bool {
	if !IsBinaryCode(name, data, s.options.Languages) {
		return false
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.binary = append(s.binary, name)
	return true
}

func notSearched(why string, names []string) []error {
	if len(names) == 0 {
		return nil
	}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	list := strings.Join(names[:min(len(names), maxSkippedNamed)], ", ")
	if len(names) > maxSkippedNamed {
		list += fmt.Sprintf(" and %d more", len(names)-maxSkippedNamed)
	}
	return []error{fmt.Errorf("not searched for twins, as %s: %s", why, list)}
}

// Skipped says what the search passed over because of a limit. That is no trouble, and changes no exit status.
func (r Result) Skipped() []error {
	remarks := notSearched(fmt.Sprintf("over similar.max-file-size (%s)", r.Limit), r.TooLarge)
	remarks = append(remarks, notSearched("binary for a NUL byte", r.Binary)...)
	return append(remarks, CutShort(r.Dismissals)...)
}

// CutShort says for how many edits a search gave up, if it did.
func CutShort(dismissals []drift.Dismissal) (remarks []error) {
	for _, d := range dismissals {
		if d.Rule == "cut-short" {
			const remark = "the search for twins was cut short for %s in very repetitive code"
			remarks = append(remarks, fmt.Errorf(remark, text.Count(d.Count, "edit", "edits")))
		}
	}
	return remarks
}
