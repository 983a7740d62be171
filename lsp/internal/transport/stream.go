package transport

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strconv"
	"sync"

	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/jsonrpc2"
)

// MaxMessage is the length of the longest message that is read.
const MaxMessage = 64 << 20

// maxQueued is how many bytes may wait for a client that does not read, before writers wait too.
const maxQueued = 64 << 20

// A stream frames messages. Unlike the library's, it answers a malformed one and reads on, and it queues what it
// writes, so that a client that writes before it reads cannot deadlock with the server.
type stream struct {
	in  *bufio.Reader
	out io.Writer
	log *log.Logger

	mu      sync.Mutex
	changed sync.Cond
	queue   []byte
	err     error         // Why nothing more can be written.
	drained chan struct{} // Closed at the end of the input.
	flushed chan struct{} // Closed when the last byte is written, or the output breaks.
}

func newStream(in io.Reader, out io.Writer, logger *log.Logger) *stream {
	s := &stream{in: bufio.NewReaderSize(in, 64<<10), out: out, log: logger}
	s.drained, s.flushed = make(chan struct{}), make(chan struct{})
	s.changed.L = &s.mu
	go s.flush()
	return s
}

func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		message, length, err := s.readMessage()
		var refusal *jsonrpc2.Error
		if !errors.As(err, &refusal) {
			if err != nil {
				close(s.drained)
			}
			return message, length, err
		}
		s.log.Print(refusal.Message)
		if _, err := s.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, refusal)); err != nil {
			return nil, 0, err
		}
	}
}

func (s *stream) readMessage() (jsonrpc2.Message, int64, error) {
	length, err := s.readHeader()
	if err != nil {
		return nil, 0, err
	}
	if length > MaxMessage {
		if _, err := io.CopyN(io.Discard, s.in, length); err != nil {
			return nil, 0, err
		}
		return nil, 0, jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "a message of %d bytes is over the limit of %d MiB", length, MaxMessage>>20)
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(s.in, body); err != nil {
		return nil, 0, err
	}
	if !jsontext.Value(body).IsValid(jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)) {
		return nil, 0, jsonrpc2.NewError(jsonrpc2.ParseError, "a message is not JSON")
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		return nil, 0, jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "a message is no request, notification or response: %v", err)
	}
	return message, length, nil
}

// readHeader returns the length of the next body. It looks for the field anywhere in a line, which finds the next
// message again after a body of unknown or wrong length.
func (s *stream) readHeader() (int64, error) {
	const field = "content-length:"
	length, begun := int64(-1), false
	for {
		line, err := s.in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, err
		}
		line = bytes.ToLower(bytes.TrimSpace(line))
		if at := bytes.LastIndex(line, []byte(field)); at >= 0 {
			if length, err = strconv.ParseInt(string(bytes.TrimSpace(line[at+len(field):])), 10, 64); err != nil {
				length = -1
			}
		}
		switch {
		case len(line) > 0:
			begun = true
		case length >= 0:
			return length, nil
		case begun:
			return 0, jsonrpc2.NewError(jsonrpc2.ParseError, "a message has no valid Content-Length")
		}
	}
}

func (s *stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	body := jsonrpc2.AppendMessage(nil, message)
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.queue) > maxQueued && s.err == nil {
		s.changed.Wait()
	}
	if s.err != nil {
		return 0, s.err
	}
	s.queue = append(fmt.Appendf(s.queue, "Content-Length: %d\r\n\r\n", len(body)), body...)
	s.changed.Broadcast()
	return int64(len(body)), nil
}

func (s *stream) flush() {
	defer close(s.flushed)
	for {
		s.mu.Lock()
		for len(s.queue) == 0 && s.err == nil {
			s.changed.Wait()
		}
		data := s.queue
		s.queue = nil
		s.changed.Broadcast()
		s.mu.Unlock()
		if len(data) == 0 {
			return
		}
		if _, err := s.out.Write(data); err != nil {
			s.fail(err)
			return
		}
	}
}

func (s *stream) fail(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.err = err
	s.changed.Broadcast()
}

// Close refuses further messages; those in the queue are still written.
func (s *stream) Close() error {
	s.fail(io.ErrClosedPipe)
	return nil
}
