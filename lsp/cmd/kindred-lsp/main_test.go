package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// TestMain is the server itself in a process that a test has started.
func TestMain(m *testing.M) {
	if os.Getenv("SERVER") == os.Args[0] {
		main()
	}
	os.Exit(m.Run())
}

// command runs a program, or the server if that is empty, in a new folder and without the user's settings.
func command(t *testing.T, program string, args ...string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	if program == "" {
		program = self
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	cmd, home := exec.CommandContext(ctx, program, args...), t.TempDir()
	cmd.Dir = t.TempDir()
	cmd.Env = append(os.Environ(), "SERVER="+self, "HOME="+home, "XDG_CONFIG_HOME="+home, "XDG_CACHE_HOME="+home, "XDG_STATE_HOME="+home)
	return cmd
}

func messages(bodies ...string) (framed string) {
	for _, body := range bodies {
		body = `{"jsonrpc":"2.0",` + body + "}"
		framed += fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	return framed
}

func TestArgumentsAndLifeCycle(t *testing.T) {
	const (
		initialize = `"id":1,"method":"initialize","params":{"capabilities":[]}`
		hover      = `"id":2,"method":"textDocument/hover","params":{"position":"here"}`
		shutdown   = `"id":3,"method":"shutdown"`
		exit       = `"method":"exit"`
		open       = `"method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:1","version":1,"text":"a"}}`
		farChange  = `"method":"textDocument/didChange","params":{"textDocument":{"uri":"untitled:1","version":2},"contentChanges":[
			{"range":{"start":{"line":9,"character":-1},"end":{"line":1e12,"character":0}},"text":"b"}]}`
	)
	for _, c := range []struct {
		arg, input string
		status     int
		output     string
	}{
		{"--version", "", 0, "kindred-lsp version "},
		{"--port=1", "", 2, `unknown argument "--port=1"`},
		{"--stdio", messages(initialize, shutdown, exit), 0, `"id":3,"result":null`},
		{"--stdio", messages(initialize, exit), 1, `"serverInfo"`},
		{"--stdio", messages(initialize) + "Content-Length: 99\r\n\r\n{", 0, `"serverInfo"`},
		{"--stdio", messages(open, hover), 0, `"id":2,"error":{"code":-32002`},
		{"--stdio", messages(initialize, initialize), 0, `-32600`},
		{"--stdio", messages(initialize, shutdown, hover), 0, `"id":2,"error":{"code":-32600`},
		{"--stdio", messages(initialize, hover), 0, `"id":2,"error":{"code":-32602`},
		{"--stdio", messages(initialize, `"method":"what"`, `"id":2,"method":"$/what"`), 0, `"id":2,"error":{"code":-32601`},
		{"--stdio", messages(initialize, farChange, open, farChange, shutdown), 0, `"id":3,"result":null`},
	} {
		cmd := command(t, "", c.arg)
		cmd.Stdin = strings.NewReader(c.input)
		out, _ := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() != c.status || !strings.Contains(string(out), c.output) || strings.Contains(string(out), "panic") {
			t.Errorf("%s with %s\nended with %v after:\n%s", c.arg, c.input, cmd.ProcessState, out)
		}
	}
}

func TestEndsWithTheEditor(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	editor, server := command(t, ""), command(t, "") // Any process that waits will do for the editor.
	editorIn, err := editor.StdinPipe()
	must(err)
	in, err := server.StdinPipe()
	must(err)
	out, err := server.StdoutPipe()
	must(err)
	must(editor.Start())
	must(server.Start())
	_, err = io.WriteString(in, messages(fmt.Sprintf(`"id":1,"method":"initialize","params":{"processId":%d}`, editor.Process.Pid)))
	must(err)
	_, err = bufio.NewReader(out).ReadString('}')
	must(err)
	must(editorIn.Close())
	must(editor.Wait())
	must(server.Wait())
}

func TestBareNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil && os.Getenv("CI") == "" {
		t.Skip("Neovim is not installed")
	}
	script, err := filepath.Abs("../../testdata/bare.lua")
	if err != nil {
		t.Fatal(err)
	}
	code, err := os.ReadFile("../../testdata/orders.go.txt")
	cmd := command(t, "nvim", "--headless", "-u", "NONE", "-i", "NONE", "-n", "a.go", "-c", "lua dofile(vim.env.SCRIPT)")
	cmd.Env = append(cmd.Env, "SCRIPT="+script)
	for _, name := range []string{"a.go", "b.go"} {
		if err == nil {
			err = os.WriteFile(filepath.Join(cmd.Dir, name), code, 0o644)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), "passed") {
		t.Errorf("%v\n%s", err, out)
	}
}
