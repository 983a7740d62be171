package seqfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"
)

const (
	sketchFormat  = "kindred-sketch"
	sketchVersion = 1
)

// A Sketch is a saved sketch, as its JSON holds it.
type Sketch struct {
	Format      string `json:"format"`
	Version     int    `json:"version"`
	By          Unit   `json:"by"`
	Keep        int    `json:"keep"`
	InputLength int    `json:"input_length"`
	Length      int    `json:"length"`
	Sequence    any    `json:"sequence"`
}

// NewSketch describes the symbols that a sketch for subsequences of up to keep symbols has kept.
func NewSketch(alphabet *Alphabet, kept []uint32, keep, inputLength int) Sketch {
	return Sketch{sketchFormat, sketchVersion, alphabet.By, keep, inputLength, len(kept), alphabet.Spell(kept)}
}

func isSketch(head []byte) bool {
	head = bytes.TrimSpace(head)
	return bytes.HasPrefix(head, []byte("format: "+sketchFormat)) ||
		bytes.HasPrefix(head, []byte("{")) && bytes.Contains(head, []byte(`"`+sketchFormat+`"`))
}

// asJSON converts the text form of a sketch, which has a "key: value" line for each key of the JSON.
func asJSON(data []byte) []byte {
	data = bytes.TrimSpace(data)
	if bytes.HasPrefix(data, []byte("{")) {
		return data
	}
	var members [][]byte
	for line := range bytes.Lines(data) {
		key, value, _ := bytes.Cut(line, []byte(":"))
		if string(key) == "format" || string(key) == "by" {
			value = fmt.Appendf(nil, "%q", bytes.TrimSpace(value))
		}
		members = append(members, fmt.Appendf(nil, "%q:%s", key, value))
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(",")))
}

func scanSketch(r io.Reader, alphabet *Alphabet, limit int, sink Sink) error {
	data, err := ReadAll(r, limit)
	if err != nil {
		return err
	}
	saved := Sketch{Keep: -1}
	// Another version may have other types, so its number is looked at before any error about those.
	err = json.Unmarshal(asJSON(data), &saved)
	mistyped, isMistyped := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case saved.Version > sketchVersion:
		return fmt.Errorf("the sketch has version %d, and this kindred reads version %d", saved.Version, sketchVersion)
	case isMistyped:
		return fmt.Errorf("the saved sketch is damaged: its %q cannot be a %s", mistyped.Field, mistyped.Value)
	case err != nil:
		return fmt.Errorf("the saved sketch is damaged: %w", err)
	case saved.Format != sketchFormat || saved.Version != sketchVersion || saved.Keep < 0 ||
		saved.By != Char && saved.By != Word && saved.By != Line:
		return errors.New(`the saved sketch is damaged: it needs a valid "format", "version", "by" and "keep"`)
	case saved.By != alphabet.By:
		return fmt.Errorf("the sketch was made with --by %s, so use that here too", saved.By)
	}
	symbols, ok := saved.symbols(alphabet)
	if !ok || len(symbols) != saved.Length {
		return fmt.Errorf("the saved sketch is damaged: its sequence is not %d %ss", saved.Length, saved.By)
	}
	err = sink.Begin(Record{IsSketch: true, Keep: saved.Keep})
	for i := 0; i < len(symbols) && err == nil; i++ {
		err = sink.Add(symbols[i])
	}
	return err
}

func (s Sketch) symbols(alphabet *Alphabet) (symbols []uint32, ok bool) {
	if s.By == Char {
		text, ok := s.Sequence.(string)
		symbols = make([]uint32, 0, utf8.RuneCountInString(text))
		for _, r := range text {
			symbols = append(symbols, uint32(r))
		}
		return symbols, ok
	}
	list, ok := s.Sequence.([]any)
	for _, item := range list {
		name, isText := item.(string)
		if !isText {
			return nil, false
		}
		symbols = append(symbols, alphabet.intern([]byte(name)))
	}
	return symbols, ok
}
