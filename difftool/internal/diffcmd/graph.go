package diffcmd

import (
	"bufio"
	"bytes"
)

// A graphWriter puts the graph of git log --graph before each line.
type graphWriter struct {
	out     *bufio.Writer
	graph   []byte
	midLine bool
}

func (w *graphWriter) Write(data []byte) (int, error) {
	if len(w.graph) == 0 {
		return w.out.Write(data)
	}
	for line := range bytes.Lines(data) {
		if !w.midLine {
			w.out.Write(w.graph) // An error stays, for the next write to return.
		}
		if _, err := w.out.Write(line); err != nil {
			return 0, err
		}
		w.midLine = line[len(line)-1] != '\n'
	}
	return len(data), nil
}
