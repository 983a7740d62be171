// Package jsonout writes JSON that is safe to show on a terminal, and has the shapes of a diff in it.
package jsonout

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/internal/text"
)

// Write writes a value on one line, with an escape for every character that could steer a terminal or a CI runner.
func Write(w io.Writer, value any) error {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := text.Inert(w, text.InJSON).Write(escapeControls(buffer.Bytes()))
	return err
}

// escapeControls covers those from DEL up, which package json leaves as they are.
func escapeControls(data []byte) []byte {
	var safe []byte
	done := 0
	for at := 0; at < len(data); at++ {
		if data[at] < utf8.RuneSelf-1 {
			continue
		}
		r, size := utf8.DecodeRune(data[at:])
		if text.Spell(r, size, data[at]) != "" {
			safe = append(safe, data[done:at]...)
			safe = fmt.Appendf(safe, `\u%04x`, r)
			done = at + size
		}
		at += size - 1
	}
	if done == 0 {
		return data
	}
	return append(safe, data[done:]...)
}
