package diffcmd

import (
	"io"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/kindred-diff/kindred/difftool/internal/viewer"
)

const oneFile = "diff --git a/f b/f\n--- a/f\n+++ b/f\n@@ -1 +1 @@\n-before\n+after\n"

// listed returns the titles of the parts, and the names of their files.
func listed(content *viewer.Content) (names []string) {
	for _, part := range content.Parts {
		if part.View != nil {
			names = append(names, part.View.Files[0].Name())
		} else if part.Title != "" {
			names = append(names, part.Title)
		}
	}
	return names
}

func collectorOf(in io.Reader) *collector {
	j := &job{flags: new(flags)}
	j.options.MaxFileSize = 1 << 20
	return j.newCollector(in)
}

func TestTheViewerListsEachFileUnderItsOwnCommit(t *testing.T) {
	for name, log := range map[string]string{
		"medium": "\x1b[33mcommit 1111111aaa\x1b[m (HEAD)\nMerge: 3333333 2222222\nAuthor: A\n\n    Merge it\n\n    * commit 4444444\n\n" +
			"commit 2222222bbb\nAuthor: A\n\n    Fix it\n\n    5555555 was wrong.\n\n" + oneFile,
		"graph": "*   commit 1111111aaa\n|\\  Merge: 3333333 2222222\n| | Author: A\n| | \n| |     Merge it\n| | \n" +
			"| * commit 2222222bbb\n|/  Author: A\n|   \n|       Fix it\n|   \n|   " + strings.Replace(oneFile, "\n", "\n|   ", 5),
		"oneline": "1111111 Merge it\n2222222 Fix it\n" + oneFile,
	} {
		var last *viewer.Content
		err := collectorOf(strings.NewReader(log)).feed(t.Context(), func(content *viewer.Content) { last = content })
		if err != nil {
			t.Fatal(err)
		}
		want := []string{"1111111 Merge it", "2222222 Fix it", "f"}
		if !slices.Equal(listed(last), want) {
			t.Errorf("%s: got %q, want %q", name, listed(last), want)
		}
	}
}

func TestTheViewerGetsWhatCameBeforeTheInputStalled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		in, git := io.Pipe()
		sent := make(chan *viewer.Content, 100)
		go func() { _ = collectorOf(in).feed(t.Context(), func(content *viewer.Content) { sent <- content }) }()
		defer func() { _ = git.Close() }()
		_, _ = io.WriteString(git, "1111111 One\n"+oneFile+"2222222 Two\n"+oneFile+"3333333 Three\n")
		time.Sleep(time.Minute)
		last := <-sent
		for len(sent) > 0 {
			last = <-sent
		}
		want := []string{"1111111 One", "f", "2222222 Two", "f"}
		if !slices.Equal(listed(last), want) {
			t.Errorf("got %q, want %q", listed(last), want)
		}
	})
}
