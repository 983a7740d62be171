package diffcmd

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"os"
	"slices"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/kindred-diff/kindred/difftool/internal/heap"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/parallel"
	"github.com/kindred-diff/kindred/internal/patch"
)

const (
	// The files of one commit are drawn together, for the moves between them, unless their patch is larger than this.
	maxBatch = 16 << 20
	// Commits with a patch up to this size are drawn in the background, several at a time.
	mostDrawnAhead = 256 << 10
)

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
	f.addIgnoreMatching(cmd.Flags())
	f.addHide(cmd.Flags())
	filter := cmd.Flags().Bool("filter", false, "print one line for each line read, as git add --patch needs")
	cmd.RunE = func(*cobra.Command, []string) error {
		if term.IsTerminal(int(os.Stdin.Fd())) {
			return errors.New("pager reads a patch from standard input; try: git log -p | kindred pager")
		}
		if *filter && f.browse {
			return errors.New("--browse does not go with --filter")
		}
		if *filter && len(f.ignoreMatching) > 0 {
			return errors.New("-I leaves out lines, which --filter must not")
		}
		if *filter && f.fold != nil && *f.fold {
			return errors.New("--fold leaves out lines, which --filter must not")
		}
		if *filter && f.hidden() != 0 {
			return f.refuseHide("leaves out lines, which --filter must not")
		}
		f.console.NoPager = f.console.NoPager || *filter
		j, err := f.start()
		if err != nil {
			return err
		}
		j.oldFiles = new(oldFiles)
		defer j.oldFiles.close()
		if f.browse {
			return j.browsePatch()
		}
		return j.runPager(*filter)
	}
	return cmd
}

// A redrawer gathers the files of a commit, and draws them when other text follows.
type redrawer struct {
	*job
	in        *patch.Reader
	stream    *parallel.Stream
	out       *bufio.Writer // Leads to the stream.
	beside    graphWriter   // Out, for diffs.
	index     conflictIndex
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
		heap.Spare(16 << 20)
		r.stream = parallel.NewStream(pager)
		r.out = bufio.NewWriterSize(r.stream, 64<<10)
		r.beside.out = r.out
		if !filter {
			r.beside.out = j.screen.Inert(r.out)
		}
		r.in = patch.NewReader(flushingReader{os.Stdin, r.out}, int(j.options.MaxFileSize))
		err = pager.Await(func() error { return cmp.Or(r.run(filter), r.stream.Close()) })
	}
	_ = os.Stdin.Close() // Git can stop while the user still reads.
	if errors.Is(err, syscall.EPIPE) {
		err = nil // It would hide that the pager could not be run.
	}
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
	if filter {
		return r.filter(item)
	}
	if sides := r.sidesOf(item); sides != nil {
		if err := r.begin(nil); err != nil {
			return err
		}
		if err := r.drawSides(r.out, sides, r.look); err != nil {
			return err
		}
		r.afterDiff = false
	}
	switch {
	case f == nil:
		err := r.drawPairs()
		r.afterDiff = false
		if err == nil {
			err = r.pass(item.Raw)
		}
		return err
	case f.Parents > 1:
		err := r.begin(f.Graph)
		if err == nil {
			_, err = r.beside.Write(terminal.AppendMerge(nil, f, r.lookBesideGraph()))
		}
		return err
	}
	return r.gather(f, len(item.Raw))
}

// pass writes text as it came, in pieces, since the stream copies what it is given.
func (r *redrawer) pass(text []byte) error {
	for piece := range slices.Chunk(text, r.out.Size()) {
		if _, err := r.out.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

// filter writes as many lines as it is given.
func (r *redrawer) filter(item patch.Item) error {
	if item.File == nil {
		return r.pass(item.Raw)
	}
	out := terminal.AppendVerbatim(nil, item.File, r.look)
	if item.Raw[len(item.Raw)-1] != '\n' {
		out = out[:len(out)-1]
	}
	r.beside.graph = item.File.Graph
	_, err := r.beside.Write(out)
	return err
}

func (j *job) pairOf(f *patch.File) change.Pair {
	if len(j.ignoreMatching) > 0 {
		f.DropHunks(j.options.Ignores)
	}
	return f.Pair()
}

func (r *redrawer) gather(f *patch.File, size int) error {
	r.beside.graph = f.Graph // It is the same for all files of a commit.
	r.pairs = append(r.pairs, r.pairOf(f))
	r.size += size
	if r.size < maxBatch {
		return nil
	}
	return r.drawPairs()
}

// begin draws what has been gathered, and sets off a diff that is to follow beside a graph.
func (r *redrawer) begin(graph []byte) error {
	if err := r.drawPairs(); err != nil {
		return err
	}
	r.beside.graph = graph
	return r.separate()
}

func (r *redrawer) separate() (err error) {
	if r.afterDiff {
		_, err = r.beside.Write([]byte{'\n'})
	}
	r.afterDiff = true
	return err
}

func (r *redrawer) lookBesideGraph() terminal.Options {
	const leastWidth = 20
	look := r.look
	if look.Width > 0 {
		look.Width = max(look.Width-patch.GraphWidth(r.beside.graph), leastWidth)
	}
	return look
}

func (r *redrawer) drawPairs() error {
	if len(r.pairs) == 0 {
		return nil
	}
	if err := cmp.Or(r.separate(), r.out.Flush()); err != nil {
		return err
	}
	pairs, size, graph := r.pairs, r.size, r.beside.graph
	r.pairs, r.size = nil, 0
	format, look := r.chosenFormat(), r.lookBesideGraph()
	render := func(w io.Writer) error {
		return draw(&graphWriter{out: r.screen.Inert(w), graph: graph}, r.view(r.complete(pairs)), format, look)
	}
	if size > mostDrawnAhead {
		return r.stream.InTurn(render)
	}
	return r.stream.Ahead(render)
}
