// Package transport carries the protocol's messages. Notifications are handled in order, requests run beside them and
// can be cancelled, and no message or panic ends the connection.
package transport

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"runtime/debug"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// A Handler is called for each message in turn, and must not wait for the peer. It answers a request with its result,
// or with a Later.
type Handler func(method string, params []byte, isRequest bool) (any, error)

// A Later is the part of a request's work that runs while further messages are handled.
type Later func(ctx context.Context) (any, error)

// A Conn is one end of a connection.
type Conn struct {
	rpc    jsonrpc2.Conn
	stream *stream
	log    *log.Logger

	mu      sync.Mutex
	running map[jsonrpc2.ID]context.CancelFunc
}

type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// New returns a connection that does not read yet.
func New(in io.Reader, out io.Writer, logger *log.Logger) *Conn {
	s := newStream(in, out, logger)
	return &Conn{
		rpc: jsonrpc2.NewConn(s, jsonrpc2.WithCodec(codec{})), stream: s, log: logger,
		running: map[jsonrpc2.ID]context.CancelFunc{},
	}
}

// flushPatience is how long the last messages may wait for a peer that has stopped reading.
const flushPatience = time.Second

// Serve handles messages until the input ends, the output breaks or ctx is done.
func (c *Conn) Serve(ctx context.Context, handle Handler) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	c.rpc.Go(ctx, func(call context.Context, request *jsonrpc2.Request) (any, error) {
		if request.IsCall() {
			return c.answer(ctx, call, request, handle)
		}
		_, err := c.Guard(func() (any, error) {
			if request.Method() == protocol.MethodCancelRequest {
				return nil, c.cancel(request.Params())
			}
			return handle(request.Method(), request.Params(), false)
		})
		if err != nil {
			c.log.Printf("%q: %v", request.Method(), err)
		}
		return nil, nil
	})
	select {
	case <-ctx.Done():
	case <-c.stream.drained:
	case <-c.stream.flushed:
	}
	c.stream.fail(io.ErrClosedPipe)
	select {
	case <-c.stream.flushed:
	case <-time.After(flushPatience):
	}
}

func (c *Conn) answer(ctx, call context.Context, request *jsonrpc2.Request, handle Handler) (any, error) {
	result, err := c.Guard(func() (any, error) { return handle(request.Method(), request.Params(), true) })
	if later, ok := result.(Later); ok && err == nil {
		id := request.ID()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		c.mu.Lock()
		c.running[id] = cancel
		c.mu.Unlock()
		jsonrpc2.Async(call)
		result, err = c.Guard(func() (any, error) { return later(ctx) })
		c.mu.Lock()
		delete(c.running, id)
		c.mu.Unlock()
	}
	var coded *jsonrpc2.Error
	switch {
	case err == nil:
		return result, nil
	case errors.Is(err, context.Canceled):
		return nil, protocol.ErrRequestCancelled
	case errors.As(err, &coded):
		return nil, coded
	}
	return nil, jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
}

func (c *Conn) cancel(params []byte) error {
	var target struct {
		ID any `json:"id"`
	}
	if err := protocol.Unmarshal(params, &target); err != nil {
		return err
	}
	var id jsonrpc2.ID
	switch value := target.ID.(type) {
	case float64:
		id = jsonrpc2.NewNumberID(int64(value))
	case string:
		id = jsonrpc2.NewStringID(value)
	default:
		return fmt.Errorf("%v is no request's id", value)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if cancel := c.running[id]; cancel != nil {
		cancel()
	}
	return nil
}

// Guard calls work, and turns a panic into a logged error.
func (c *Conn) Guard(work func() (any, error)) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			c.log.Printf("panic: %v\n%s", cause, debug.Stack())
			result, err = nil, jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error: %v", cause)
		}
	}()
	return work()
}

// Notify queues a notification. Once the peer has gone, it does nothing.
func (c *Conn) Notify(method string, params any) {
	err := c.rpc.Notify(context.Background(), method, params)
	if err != nil && !errors.Is(err, io.ErrClosedPipe) && !errors.Is(err, jsonrpc2.ErrClientClosing) {
		c.log.Printf("%s: %v", method, err)
	}
}

// Call sends a request and waits for its answer, so a Handler may use it only in a Later.
func (c *Conn) Call(ctx context.Context, method string, params, result any) error {
	_, err := c.rpc.Call(ctx, method, params, result)
	return err
}
