package findcmd

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/source"
	"github.com/kindred-diff/kindred/internal/text"
)

// tell writes the statistics if they are wanted. What may hide a finding is told in any case.
func (f *files) tell(wanted bool, stats similar.Stats) {
	if n := f.skipped[source.TooLarge]; n > 0 {
		skipped := text.Plural(n, "file")
		fmt.Fprintf(os.Stderr, "kindred: skipped %s over the limit of %s (--max-file-size)\n", skipped, f.limit)
	}
	if n := f.skipped[source.Sparse]; n > 0 {
		fmt.Fprintf(os.Stderr, "kindred: skipped %s %s\n", text.Plural(n, "file"), source.Sparse)
	}
	for _, path := range slices.Sorted(slices.Values(f.binary)) {
		fmt.Fprintf(os.Stderr, "kindred: skipped %s as binary: it has a NUL byte\n", text.Visible(path))
	}
	if stats.Capped > 0 {
		capped := text.Plural(stats.Capped, "function")
		fmt.Fprintf(os.Stderr, "kindred: not exact: %s made of very common names met only those nearest in size\n",
			capped)
	}
	var skips []string
	for _, skip := range slices.Sorted(maps.Keys(f.skipped)) {
		if f.skipped[skip] > 0 {
			skips = append(skips, fmt.Sprintf("%d %s", f.skipped[skip], skip))
		}
	}
	if !wanted {
		if f.read == 0 && skips != nil {
			fmt.Fprintf(os.Stderr, "kindred: every file was skipped: %s\n", strings.Join(skips, ", "))
		}
		return
	}
	if skips == nil {
		skips = []string{"none"}
	}
	fmt.Fprintf(os.Stderr, "files read: %d\nfiles skipped: %s\n", f.read, strings.Join(skips, ", "))
	tellStages(stats)
}

func tellStages(s similar.Stats) {
	fmt.Fprintf(os.Stderr, `pairs from the index: %d
  length bound: dismissed %d
  histogram bound: dismissed %d
  projection: dropped %d symbols
  sketch: ran %d times, dropped %d symbols
  LCS kernel: dismissed %d, accepted %d
`, s.Pairs, s.ByLength, s.ByHistogram, s.Projected, s.Sketches, s.Sketched, s.ByKernel, s.Accepted)
}
