package diffcmd

import (
	"fmt"
	"io"
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// tellScreenings writes a line for each file that has two versions to compare, on how the pre-filter judged them.
func tellScreenings(w io.Writer, v *view.View, isPatch bool) {
	var out strings.Builder
	for _, f := range v.Changed {
		s := f.Diff.Screening
		if s.Stage == "" {
			continue
		}
		verdict := "aligned"
		if s.Rewritten {
			verdict = "rewritten"
		}
		fmt.Fprintf(&out, "%s: %s; decided by: %s", text.Visible(f.Name()), verdict, s.Stage)
		if s.Lines > 0 {
			fmt.Fprintf(&out, "; of %d lines, projection dropped %d and the sketch %d", s.Lines, s.Projected, s.Sketched)
		}
		if s.Rewritten && isPatch {
			out.WriteString("; a patch aligns it all the same")
		}
		out.WriteByte('\n')
	}
	if out.Len() == 0 {
		out.WriteString("no file went through the pre-filter\n")
	}
	_, _ = io.WriteString(w, out.String())
}
