package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"net/url"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// sessionLimit ends a server that never sends what is awaited.
const sessionLimit = 4 * time.Minute

type object = map[string]any

// A message has the fields of a server's messages that matter here.
type message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Error  *struct{ Message string }
}

// A client is as much of an editor as it takes to time a language server.
type client struct {
	cmd      *exec.Cmd
	in       io.Writer
	out      *textproto.Reader
	watchdog *time.Timer
	err      error // The first failure. After it, nothing is sent or awaited.
}

func startClient(cmd *exec.Cmd) (*client, error) {
	in, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	watchdog := time.AfterFunc(sessionLimit, func() { _ = cmd.Process.Kill() })
	return &client{cmd: cmd, in: in, out: textproto.NewReader(bufio.NewReader(out)), watchdog: watchdog}, nil
}

func (c *client) stop() {
	c.watchdog.Stop()
	_ = c.cmd.Process.Kill()
	_ = c.cmd.Wait() // It only tells of the kill.
}

func (c *client) send(m object) {
	if c.err != nil {
		return
	}
	m["jsonrpc"] = "2.0"
	var body []byte
	body, c.err = json.Marshal(m)
	if c.err == nil {
		_, c.err = fmt.Fprintf(c.in, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
}

func (c *client) notify(method string, params object) {
	c.send(object{"method": method, "params": params})
}

func (c *client) call(method string, params object) {
	c.send(object{"id": method, "method": method, "params": params})
	c.await(func(m message) bool { return m.Method == "" })
}

// await reads up to the wanted message, and answers the server's requests with null.
func (c *client) await(wanted func(message) bool) {
	for c.err == nil {
		m, err := c.read()
		switch {
		case err != nil:
			c.err = fmt.Errorf("%s ended, or took over %v: %w", c.cmd.Path, sessionLimit, err)
		case m.Error != nil:
			c.err = fmt.Errorf("%s: %s: %s", c.cmd.Path, m.ID, m.Error.Message)
		case m.ID != nil && m.Method != "":
			c.send(object{"id": m.ID, "result": nil})
		case wanted(m):
			return
		}
	}
}

func (c *client) read() (m message, err error) {
	header, err := c.out.ReadMIMEHeader()
	if err != nil {
		return m, err
	}
	size, err := strconv.ParseUint(header.Get("Content-Length"), 10, 31)
	if err != nil {
		return m, err
	}
	body := make([]byte, size)
	if _, err := io.ReadFull(c.out.R, body); err != nil {
		return m, err
	}
	return m, json.Unmarshal(body, &m)
}

func fileURI(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}
