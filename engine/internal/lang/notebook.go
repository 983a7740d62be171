package lang

import (
	"bytes"
	"cmp"
	"encoding/json"
	"strings"
)

// A notebook is what matters of Jupyter's format.
type notebook struct {
	Cells []struct {
		Type   string          `json:"cell_type"`
		Source json.RawMessage `json:"source"`
	} `json:"cells"`
	Metadata struct {
		Kernel struct {
			Language string `json:"language"`
		} `json:"kernelspec"`
		Info struct {
			Name string `json:"name"`
		} `json:"language_info"`
	} `json:"metadata"`
}

// readNotebook returns the code cells, with a blank line after each. It fails if src is no notebook.
func readNotebook(src []byte) (Document, bool) {
	var book notebook
	if json.Unmarshal(src, &book) != nil || book.Cells == nil {
		return Document{}, false
	}
	cells := cellReader{file: src, lines: []int32{}}
	for _, cell := range book.Cells {
		if len(cell.Source) > 0 && !cells.read(cell.Source, cell.Type == "code") {
			return Document{}, false
		}
	}
	language := Named(cmp.Or(book.Metadata.Kernel.Language, book.Metadata.Info.Name, "python"))
	if language == nil || language.Holds != 0 {
		language = &plainText
	}
	d := language.Whole(cells.code)
	d.Lines = cells.lines
	return d, true
}

// A cellReader goes through a file once, from one cell's source to the next.
type cellReader struct {
	file  []byte
	at    int
	line  int32 // Of file[at].
	code  []byte
	lines []int32
}

func (r *cellReader) moveTo(at int) {
	r.line += CountLines(r.file[r.at:at])
	r.at = at
}

// read takes a source, which is a string or a list of them. It fails if the key is spelled otherwise, as "Source",
// which the decoder lets pass.
func (r *cellReader) read(source []byte, isCode bool) bool {
	start, found := r.find(source)
	if !found {
		return false
	}
	if isCode {
		decoder := json.NewDecoder(bytes.NewReader(source))
		for value, err := decoder.Token(); err == nil; value, err = decoder.Token() {
			if text, isString := value.(string); isString {
				r.moveTo(start + int(decoder.InputOffset()))
				r.write(text)
			}
		}
		if r.isMidLine() {
			r.write("\n")
		}
		r.write("\n")
	}
	r.moveTo(start + len(source))
	return true
}

// find returns where the next "source" key has this value. Within a string, the key's quotes would be escaped.
func (r *cellReader) find(source []byte) (start int, found bool) {
	key := []byte(`"source"`)
	for start = r.at; ; {
		n := bytes.Index(r.file[start:], key)
		if n < 0 {
			return 0, false
		}
		value := bytes.TrimLeft(r.file[start+n+len(key):], ": \t\r\n")
		start = len(r.file) - len(value)
		if bytes.HasPrefix(value, source) {
			return start, true
		}
	}
}

func (r *cellReader) isMidLine() bool {
	return len(r.code) > 0 && r.code[len(r.code)-1] != '\n'
}

func (r *cellReader) write(text string) {
	for line := range strings.Lines(text) {
		if !r.isMidLine() {
			r.lines = append(r.lines, r.line)
		}
		r.code = append(r.code, line...)
	}
}
