package diffcmd

import (
	"bufio"
	"io"
	"os"
	"strings"
	"testing"
	"time"
)

func TestPagerStreams(t *testing.T) {
	stdin, feed, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	result, stdout, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	realIn, realOut := os.Stdin, os.Stdout
	defer func() { os.Stdin, os.Stdout = realIn, realOut }()
	os.Stdin, os.Stdout = stdin, stdout
	cmd, done := Pager(), make(chan error)
	cmd.SetArgs([]string{"--no-color"})
	go func() { done <- cmd.Execute() }()
	defer time.AfterFunc(time.Minute, func() { _ = stdout.Close() }).Stop() // Fails the test if it would hang.

	lines := bufio.NewScanner(result)
	for _, step := range [][2]string{
		{"commit one\n", "commit one"},
		{"--- f\n+++ f\n@@ -1 +1 @@\n-before\n+after\ncommit two\n", "1 + after"},
		{"", "commit two"},
	} {
		if _, err := io.WriteString(feed, step[0]); err != nil {
			t.Fatal(err)
		}
		for !strings.Contains(lines.Text(), step[1]) {
			if !lines.Scan() {
				t.Fatalf("%q did not come while the input was open", step[1])
			}
		}
	}
	_ = feed.Close()
	if err := <-done; err != nil {
		t.Fatal(err)
	}
}
