//go:build unix

package console

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

// pageTo returns a Pager for a screen of five lines, which is a file, and a function that reads the screen.
func pageTo(t *testing.T, pager string) (p *Pager, screen func() string) {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "screen"))
	if err != nil {
		t.Fatal(err)
	}
	stdout := os.Stdout
	os.Stdout = file
	t.Cleanup(func() {
		os.Stdout = stdout
		_ = file.Close()
	})
	t.Setenv("TERM", "xterm")
	t.Setenv("KINDRED_PAGER", pager)
	c := &Console{Terminal: true, height: 5}
	return c.Page(), func() string {
		shown, _ := os.ReadFile(file.Name())
		return string(shown)
	}
}

func TestFlush(t *testing.T) {
	for _, c := range []struct{ name, before, flushed, after, want string }{
		{"what follows has a screen of its own", "a\nb\nc\n", "a\nb\nc\n", "d\ne\nf\n", "a\nb\nc\nd\ne\nf\n"},
		{"only what follows is paged", "a\n", "a\n", "b\nc\nd\ne\n", "a\n>b\n>c\n>d\n>e\n"},
		{"a pager that runs keeps it all", "a\nb\nc\nd\n", "", "e\n", ">a\n>b\n>c\n>d\n>e\n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, screen := pageTo(t, "sort | sed 's/^/>/'") // It prints nothing before the end.
			_, err := io.WriteString(p, c.before)
			if err != nil || screen() != "" {
				t.Fatalf("before Flush: %q, %v", screen(), err)
			}
			if err := p.Flush(); err != nil || screen() != c.flushed {
				t.Errorf("after Flush: %q, %v; want %q", screen(), err, c.flushed)
			}
			_, err = io.WriteString(p, c.after)
			err = errors.Join(err, p.Close())
			if err != nil || screen() != c.want {
				t.Errorf("in the end: %q, %v; want %q", screen(), err, c.want)
			}
		})
	}
}

func TestAwaitEndsWithThePager(t *testing.T) {
	p, _ := pageTo(t, "read line;")
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	if err := p.Await(func() error { return io.EOF }); !errors.Is(err, io.EOF) {
		t.Errorf("while the pager runs: got %v", err)
	}
	_, _ = io.WriteString(p, "q\n")
	err := p.Await(func() error {
		<-t.Context().Done()
		return nil
	})
	if !errors.Is(err, syscall.EPIPE) {
		t.Errorf("once it has ended: got %v", err)
	}
	if err := p.Close(); err != nil {
		t.Error(err)
	}
}
