package diffcmd

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/kindred-diff/kindred/difftool/internal/heap"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/patch"
	"github.com/kindred-diff/kindred/internal/text"
)

const (
	// The viewer holds all that it has read, and a whole history has no other bound.
	mostBrowsed = 64 << 20
	// A compared line takes some 300 bytes, and a file as much as linesPerFile. Past mostCompared, diffs are held as
	// they came, and drawn when they come into sight.
	mostCompared, linesPerFile = 750_000, 20
	// Such diffs, and other text, are cut into parts of about this size, as a part is drawn whole.
	partBytes = 64 << 10
	// While a patch is coming in, the viewer hears of it this often.
	patchNewsInterval = 250 * time.Millisecond
)

// A collector turns a patch into the parts of the viewer.
type collector struct {
	redrawer
	content       viewer.Content
	prose         strings.Builder
	hasCommit     bool // The prose has the start of one.
	input         *io.LimitedReader
	compared      int    // Lines so far.
	deferred      []byte // The diffs of the next part, once no more are compared.
	deferredNames []string
	names         map[string]bool // Of all files.
}

// browsePatch shows standard input as it comes, unless it is empty.
func (j *job) browsePatch() error {
	in := bufio.NewReader(os.Stdin)
	if _, err := in.Peek(1); errors.Is(err, io.EOF) {
		return nil
	}
	heap.Spare(mostBrowsed)
	c := j.newCollector(in)
	if repo, err := git.Open(context.Background(), "."); err == nil && repo.Root != "" {
		c.content.Root = repo.Root
	}
	j.title = "Standard input"
	return viewer.Run(j.viewerOptions(), c.soFar(), c.feed)
}

func (j *job) newCollector(in io.Reader) *collector {
	c := &collector{input: &io.LimitedReader{R: in, N: mostBrowsed}, names: map[string]bool{}}
	c.job, c.in = j, patch.NewReader(c.input, min(int(j.options.MaxFileSize), mostBrowsed))
	c.content = viewer.Content{Root: ".", TabWidth: j.settings.Diff.TabWidth, Pending: "reading"}
	return c
}

func (c *collector) soFar() *viewer.Content {
	content := c.content
	content.Parts = slices.Clip(content.Parts)
	if c.compared > mostCompared { // The viewer counts only what was compared.
		content.Progress = text.Count(len(c.names), "file differs", "files differ")
	}
	return &content
}

func (c *collector) feed(ctx context.Context, send func(*viewer.Content)) error {
	news := viewer.NewPacer(send, patchNewsInterval)
	defer news.Close()
	for parts := 0; ctx.Err() == nil; {
		item, err := c.in.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		c.collect(item)
		if len(c.content.Parts) > parts {
			news.Offer(c.soFar())
			parts = len(c.content.Parts)
		}
	}
	c.endPart()
	if c.input.N == 0 {
		if n, _ := io.ReadFull(c.input.R, make([]byte, 1)); n > 0 {
			// The title stays in sight, wherever the reader is.
			c.content.Title = "The first " + fileio.Bytes(mostBrowsed) + " of standard input"
			c.content.Problems = []string{"Only the first " + fileio.Bytes(mostBrowsed) + " of the input are shown."}
		}
	}
	c.content.Pending = ""
	news.Offer(c.soFar())
	return nil
}

func (c *collector) collect(item patch.Item) {
	if sides := c.sidesOf(item); sides != nil {
		c.endPart()
		c.content.Parts = c.appendSides(c.content.Parts, sides)
	}
	f := item.File
	switch {
	case f == nil:
		for line := range bytes.Lines(item.Raw) {
			for piece := range slices.Chunk(line, partBytes) {
				c.addProse(patch.WithoutColors(piece))
			}
		}
	case f.Parents > 1:
		c.endPart()
		pair := f.Pair()
		c.content.Parts = append(c.content.Parts, viewer.Part{Title: pair.Name(), Draw: func(look terminal.Options) []byte {
			look.Languages = c.options.Languages
			return append(terminal.AppendMerge(nil, f, look), '\n')
		}})
	default:
		if c.prose.Len() > 0 {
			c.endPart()
		}
		c.compared += linesPerFile + bytes.Count(item.Raw, []byte{'\n'})
		pair := c.pairOf(f)
		c.names[pair.Name()] = true
		if c.compared <= mostCompared {
			c.pairs = append(c.pairs, pair)
		} else {
			c.putOff(item, pair.Name())
		}
	}
}

func (c *collector) addProse(line []byte) {
	isStart := patch.StartsCommit(line)
	followsDiff := len(c.pairs) > 0 || len(c.deferred) > 0
	if followsDiff || c.hasCommit && isStart || c.prose.Len() >= partBytes { // A merge has no diff to end it.
		c.endPart()
	}
	c.hasCommit = c.hasCommit || isStart
	c.prose.Write(line)
}

// putOff keeps a diff for later, without the graph beside it.
func (c *collector) putOff(item patch.Item, name string) {
	for line := range bytes.Lines(item.Raw) {
		c.deferred = append(c.deferred, bytes.TrimPrefix(line, item.File.Graph)...)
	}
	c.deferredNames = append(c.deferredNames, name)
	if len(c.deferred) >= partBytes {
		c.endPart()
	}
}

// deferredPart returns a part that draws diffs as the pager does.
func (j *job) deferredPart(diffs []byte, names []string) viewer.Part {
	title := names[0]
	if len(names) > 1 {
		title += fmt.Sprintf(" and %d more", len(names)-1)
	}
	return viewer.Part{Title: title, Draw: func(look terminal.Options) []byte {
		var pairs []change.Pair
		in := patch.NewReader(bytes.NewReader(diffs), len(diffs))
		for item, err := in.Next(); err == nil; item, err = in.Next() {
			if item.File != nil {
				pairs = append(pairs, j.pairOf(item.File))
			}
		}
		var out bytes.Buffer
		_ = draw(&out, j.view(j.complete(pairs)), j.chosenFormat(), look) // A buffer takes all.
		return append(out.Bytes(), '\n')
	}}
}

// endPart adds the text or the files that have been gathered.
func (c *collector) endPart() {
	if c.prose.Len() > 0 {
		prose := c.prose.String()
		if len(c.content.Parts) > 0 { // A file ends in an empty line of its own.
			prose = strings.TrimPrefix(prose, "\n")
		}
		part := viewer.Prose(prose)
		part.Title = patch.CommitTitle(prose)
		c.content.Parts = append(c.content.Parts, part)
		c.prose.Reset()
		c.hasCommit = false
	}
	if len(c.pairs) > 0 {
		c.content.Parts = append(c.content.Parts, viewer.Part{View: c.view(c.complete(c.pairs))})
		c.pairs = nil
	}
	if len(c.deferred) > 0 {
		c.content.Parts = append(c.content.Parts, c.deferredPart(bytes.Clone(c.deferred), c.deferredNames))
		c.deferred, c.deferredNames = c.deferred[:0], nil
	}
}
