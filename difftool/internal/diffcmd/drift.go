package diffcmd

import (
	"io"
	"os"
	"sync"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/difftool/internal/twins"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
)

// showWithDrift ends a view with the twins that the change missed. Beside a patch or a page, which must stay what they
// are, it writes them to standard error.
func (j *job) showWithDrift(repo *git.Repo, args []string, pairs []change.Pair) error {
	j.root = repo.Root
	j.drifts = sync.OnceValue(func() *report.Drifts {
		// The diff reports what is wrong with its own files. Trouble with others costs only warnings, not the diff.
		result, _ := twins.Find(repo, args, j.settings)
		return report.NewDrifts(result.Drifts, result.File)
	})
	go j.drifts()
	status := j.show(pairs)
	if format := j.chosenFormat(); format == formatHTML || format == formatPatch && !j.stat {
		_ = j.warn(os.Stderr, style.Palette{})
	}
	return status
}

func (j *job) warn(w io.Writer, palette style.Palette) error {
	if j.drifts == nil || j.drifts().Len() == 0 {
		return nil
	}
	if _, err := io.WriteString(w, "\n"); err != nil {
		return err
	}
	look := report.Look{Palette: palette, Width: j.screen.Width, TabWidth: j.settings.Diff.TabWidth, Root: j.root}
	return report.Write(w, j.drifts(), report.Text, look)
}
