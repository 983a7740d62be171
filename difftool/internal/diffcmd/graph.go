package diffcmd

import (
	"bytes"
	"io"
)

// A graphWriter puts the graph of git log --graph before each line.
type graphWriter struct {
	out     io.Writer
	graph   []byte
	midLine bool
}

func (w *graphWriter) Write(data []byte) (int, error) {
	if len(w.graph) == 0 {
		return w.out.Write(data)
	}
	var prefixed []byte
	for line := range bytes.Lines(data) {
		if !w.midLine {
			prefixed = append(prefixed, w.graph...)
		}
		prefixed = append(prefixed, line...)
		w.midLine = line[len(line)-1] != '\n'
	}
	if _, err := w.out.Write(prefixed); err != nil {
		return 0, err
	}
	return len(data), nil
}
