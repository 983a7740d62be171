package diffcmd

import (
	"bufio"
	"errors"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/patch"
)

// The files of one commit are drawn together, for the moves between them, unless their patch is larger than this.
const maxBatch = 16 << 20

// Pager returns the command that redraws a patch.
func Pager() *cobra.Command {
	f := new(flags)
	cmd := &cobra.Command{
		Use:   "pager",
		Short: "Redraw the patch on standard input, as git's pager",
		Long: `Redraw the diffs on standard input, and pass all other text through as it comes.

It is meant for core.pager and, with --filter, for interactive.diffFilter: "kindred setup git --pager" sets both.`,
		Args: cobra.NoArgs,
	}
	f.addLook(cmd.Flags(), formatAuto, formatInline, formatSide)
	filter := cmd.Flags().Bool("filter", false, "print one line for each line read, as git add --patch needs")
	cmd.RunE = func(*cobra.Command, []string) error {
		if term.IsTerminal(int(os.Stdin.Fd())) {
			return errors.New("pager reads a patch from standard input; try: git log -p | kindred pager")
		}
		f.console.NoPager = f.console.NoPager || *filter
		j, err := f.start()
		if err != nil {
			return err
		}
		return j.runPager(*filter)
	}
	return cmd
}

// A redrawer gathers the files of a commit, and draws them when other text follows.
type redrawer struct {
	*job
	in        *patch.Reader
	out       *bufio.Writer
	look      terminal.Options
	pairs     []change.Pair
	size      int
	afterDiff bool // The last thing written was a diff.
}

func (j *job) runPager(filter bool) error {
	r := &redrawer{job: j, look: j.look()}
	pager := j.screen.Page()
	err := pager.Start()
	if err == nil {
		r.out = bufio.NewWriterSize(pager, 64<<10)
		r.in = patch.NewReader(flushingReader{os.Stdin, r.out}, int(j.options.MaxFileSize))
		err = r.run(filter)
	}
	_ = os.Stdin.Close() // Git can stop while the user still reads.
	return errors.Join(err, pager.Close())
}

// A flushingReader sends on what was written before it waits for more.
type flushingReader struct {
	in  io.Reader
	out *bufio.Writer
}

func (f flushingReader) Read(p []byte) (int, error) {
	if err := f.out.Flush(); err != nil {
		return 0, err
	}
	return f.in.Read(p)
}

func (r *redrawer) run(filter bool) error {
	for {
		item, err := r.in.Next()
		if errors.Is(err, io.EOF) {
			return errors.Join(r.drawPairs(), r.out.Flush())
		}
		if err != nil {
			return err
		}
		if r.in.Colored && !r.screen.GitColors { // Git would not colour what no one is to read.
			r.screen.ForPeople, r.screen.GitColors = true, true
			if !r.look.Palette.Colored() { // Else the terminal has been asked, and is now the next pager's.
				r.look = r.job.look()
			}
		}
		if err := r.take(item, filter); err != nil {
			return err
		}
	}
}

func (r *redrawer) take(item patch.Item, filter bool) error {
	f := item.File
	if f != nil && f.Parents == 1 && !filter {
		r.pairs = append(r.pairs, f.Pair())
		r.size += len(item.Raw)
		if r.size < maxBatch {
			return nil
		}
		return r.drawPairs()
	}
	err := r.drawPairs()
	out := item.Raw
	switch {
	case f == nil:
	case filter:
		out = terminal.AppendVerbatim(nil, f, r.look)
		if item.Raw[len(item.Raw)-1] != '\n' {
			out = out[:len(out)-1]
		}
	default:
		r.separate()
		out = terminal.AppendMerge(nil, f, r.look)
	}
	r.afterDiff = f != nil
	if err == nil {
		_, err = r.out.Write(out)
	}
	return err
}

func (r *redrawer) separate() {
	if r.afterDiff {
		r.out.WriteByte('\n')
	}
}

func (r *redrawer) drawPairs() error {
	if len(r.pairs) == 0 {
		return nil
	}
	set := change.Compare(r.pairs, r.options)
	r.separate()
	r.pairs, r.size = nil, 0
	r.afterDiff = true
	return draw(r.out, set, r.chosenFormat(), r.look)
}
