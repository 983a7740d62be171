package twins

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
)

// More files than this are counted, not named.
const maxSkippedNamed = 5

// IsLargeCode reports whether a file was not read for its size, and could have had a warning by its name.
func IsLargeCode(name string, err error, languages *token.Mapping) bool {
	if !errors.Is(err, fileio.ErrTooLarge) {
		return false
	}
	language := languages.ForFile(name, nil)
	return language.Content() == token.Code && !language.IsWords()
}

// Skipped says what the search passed over because of a limit. That is no trouble, and changes no exit status.
func (r Result) Skipped() (remarks []error) {
	if names := slices.Compact(slices.Sorted(slices.Values(r.TooLarge))); len(names) > 0 {
		list := strings.Join(names[:min(len(names), maxSkippedNamed)], ", ")
		if len(names) > maxSkippedNamed {
			list += fmt.Sprintf(" and %d more", len(names)-maxSkippedNamed)
		}
		remarks = append(remarks, fmt.Errorf("not searched for twins, as over similar.max-file-size: %s", list))
	}
	for _, d := range r.Dismissals {
		if d.Rule == "cut-short" {
			const remark = "the search for twins was cut short for %s in very repetitive code"
			remarks = append(remarks, fmt.Errorf(remark, text.Count(d.Count, "edit", "edits")))
		}
	}
	return remarks
}
