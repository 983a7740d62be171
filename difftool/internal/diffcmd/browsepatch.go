package diffcmd

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/patch"
)

const (
	// The viewer holds all that it has read, at some ten times its size, and a whole history has no other bound.
	mostBrowsed = 64 << 20
	// While a patch is coming in, the viewer hears of it this often.
	patchNewsInterval = 250 * time.Millisecond
)

// A collector turns a patch into the parts of the viewer.
type collector struct {
	redrawer
	content   viewer.Content
	prose     strings.Builder
	hasCommit bool // The prose has the start of one.
}

// browsePatch shows standard input as it comes, unless it is empty.
func (j *job) browsePatch() error {
	in := bufio.NewReader(os.Stdin)
	if _, err := in.Peek(1); errors.Is(err, io.EOF) {
		return nil
	}
	c := j.newCollector(in)
	if repo, err := git.Open(context.Background(), "."); err == nil && repo.Root != "" {
		c.content.Root = repo.Root
	}
	j.title = "Standard input"
	return viewer.Run(j.viewerOptions(), c.soFar(), c.feed)
}

func (j *job) newCollector(in io.Reader) *collector {
	c := &collector{redrawer: redrawer{job: j, in: patch.NewReader(in, int(j.options.MaxFileSize))}}
	c.content = viewer.Content{Root: ".", TabWidth: j.settings.Diff.TabWidth, Pending: "reading"}
	return c
}

func (c *collector) soFar() *viewer.Content {
	content := c.content
	content.Parts = slices.Clip(content.Parts)
	return &content
}

func (c *collector) feed(ctx context.Context, send func(*viewer.Content)) error {
	news := newPacer(send, patchNewsInterval)
	defer news.close()
	for size, parts := 0, 0; ctx.Err() == nil; {
		item, err := c.in.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		if size > mostBrowsed {
			c.content.Problems = []string{fmt.Sprintf("Only the first %d MiB of the input are shown.", mostBrowsed>>20)}
			break
		}
		size += len(item.Raw)
		c.collect(item)
		if len(c.content.Parts) > parts {
			news.offer(c.soFar())
			parts = len(c.content.Parts)
		}
	}
	c.endPart()
	c.content.Pending = ""
	news.offer(c.soFar())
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
		prose := patch.WithoutColors(item.Raw)
		isStart := startsCommit(prose)
		if len(c.pairs) > 0 || c.hasCommit && isStart { // A merge, for one, has no diff to end it.
			c.endPart()
		}
		c.hasCommit = c.hasCommit || isStart
		c.prose.Write(prose)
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
		if len(c.ignoreMatching) > 0 {
			f.DropHunks(c.options.Ignores)
		}
		c.pairs = append(c.pairs, f.Pair())
	}
}

// endPart adds the text or the files that have been gathered.
func (c *collector) endPart() {
	if c.prose.Len() > 0 {
		prose := c.prose.String()
		if len(c.content.Parts) > 0 { // A file ends in an empty line of its own.
			prose = strings.TrimPrefix(prose, "\n")
		}
		part := viewer.Prose(prose)
		part.Title = commitTitle(prose)
		c.content.Parts = append(c.content.Parts, part)
		c.prose.Reset()
		c.hasCommit = false
	}
	if len(c.pairs) > 0 {
		c.content.Parts = append(c.content.Parts, viewer.Part{View: c.view(c.complete(c.pairs))})
		c.pairs = nil
	}
}
