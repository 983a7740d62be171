package transport

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"
)

func frame(body string) string {
	return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body)
}

func call(id int, method string) string {
	return frame(fmt.Sprintf(`{"jsonrpc":"2.0","id":%d,"method":%q}`, id, method))
}

func notify(method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc":"2.0","method":%q,"params":%s}`, method, params))
}

// serve returns a function that sends bytes, and one that reads the body of the next answer.
func serve(t *testing.T) (send func(string), next func() string) {
	in, toServer := io.Pipe()
	fromServer, out := io.Pipe()
	var notes []string
	done := make(chan struct{})
	go func() {
		defer close(done)
		New(in, out, log.New(io.Discard, "", 0)).Serve(context.Background(), func(method string, params []byte, _ bool) (any, error) {
			switch method {
			case "note":
				notes = append(notes, string(params))
			case "notes":
				return strings.Join(notes, ""), nil
			case "fail":
				return nil, errors.New("it failed")
			case "panic":
				panic("now")
			case "panicLater":
				return Later(func(context.Context) (any, error) { panic("later") }), nil
			case "wait":
				return Later(func(ctx context.Context) (any, error) {
					<-ctx.Done()
					return nil, ctx.Err()
				}), nil
			}
			return "fine", nil
		})
	}()
	t.Cleanup(func() {
		_ = toServer.Close()
		<-done
	})
	answers := bufio.NewReader(fromServer)
	send = func(data string) {
		if _, err := io.WriteString(toServer, data); err != nil {
			t.Fatal(err)
		}
	}
	return send, func() string {
		var length int
		if _, err := fmt.Fscanf(answers, "Content-Length: %d\n\n", &length); err != nil {
			t.Fatal(err)
		}
		body := make([]byte, length)
		if _, err := io.ReadFull(answers, body); err != nil {
			t.Fatal(err)
		}
		return string(body)
	}
}

func TestLivesThroughAnything(t *testing.T) {
	send, next := serve(t)
	for _, c := range []struct{ input, answer string }{
		{frame(`{"jsonrpc":`), `-32700`},
		{frame(""), `-32700`},
		{frame(`[]`), `-32600`},
		{frame(`{"jsonrpc":"2.0","id":{},"method":"x"}`), `-32600`},
		{frame(`{"jsonrpc":"2.0","id":1,"method":7}`), `-32600`},
		{"Content-Length: many\r\n\r\n{\"no\": \"length\"}", `Content-Length`},
		{"Content-Length: 2\r\n\r\n{\"too\": \"long\"}", `-32700`},
		{frame(strings.Repeat(" ", MaxMessage+1)), `limit of 64 MiB`},
		{"content-type: application/vscode-jsonrpc; charset=utf-8\r\n" + call(1, "x"), `"fine"`},
		{call(1, "fail"), `"code":-32803,"message":"it failed"`},
		{call(1, "panic"), `"code":-32603,"message":"internal error: now"`},
		{call(1, "panicLater"), `"code":-32603,"message":"internal error: later"`},
		{call(1, "wait") + notify("$/cancelRequest", `{"id":1}`), `-32800`},
		{notify("$/cancelRequest", `{"id":null}`) + notify("$/cancelRequest", `7`), ""},
		{notify("fail", "{}") + notify("panic", "{}") + frame(`{"jsonrpc":"2.0","id":99,"result":null}`), ""},
	} {
		if send(c.input); c.answer != "" {
			if got := next(); !strings.Contains(got, c.answer) {
				t.Errorf("%.60q is answered with %s", c.input, got)
			}
		}
		if send(call(2, "x")); !strings.Contains(next(), `"id":2,"result":"fine"`) {
			t.Fatalf("out of step after %.60q", c.input)
		}
	}
}

// Nothing is read until all has been written, which would deadlock a server that waited for its own writes.
func TestNotificationsKeepTheirOrder(t *testing.T) {
	send, next := serve(t)
	var want []string
	send(call(1, "wait"))
	for i := range 2000 {
		want = append(want, fmt.Sprintf("[%d]", i))
		send(notify("note", want[i]) + call(2, "x"))
	}
	send(call(3, "notes"))
	for range want {
		next()
	}
	if got := next(); !strings.Contains(got, strings.Join(want, "")) {
		t.Errorf("got %.200s", got)
	}
}
