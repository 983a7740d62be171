package dismissal

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
)

const (
	versionLine = "version 1"
	preamble    = "# Missed twins that Kindred no longer reports. Delete a line to hear of it again."
)

// Parse reads a list. It takes what a merge may leave: entries in any order, and any line twice.
func Parse(data []byte) (List, error) {
	decoded := text.Decode(data)
	if decoded.Encoding == text.Binary {
		return List{}, errors.New("not a text file")
	}
	list := List{entries: map[string][]string{}}
	seen := lineSet{}
	hasVersion := false
	var comments []string
	for i, line := range strings.Split(string(text.WithLineFeeds(decoded.Text)), "\n") {
		line = strings.TrimSpace(line)
		words := strings.Fields(line)
		switch {
		case line == "":
		case line[0] == '#':
			comments = append(comments, line)
		case strings.Join(words, " ") == versionLine:
			list.head = seen.withNew("", list.head, comments)
			comments, hasVersion = nil, true
		case words[0] == "version":
			const tooNew = "line %d: this Kindred reads only %s; a newer one may have written the file"
			return List{}, fmt.Errorf(tooNew, i+1, versionLine)
		case strings.HasPrefix(line, "<<<<<<<"):
			const conflict = "line %d: a merge conflict; keep the lines of both sides, and delete the marks"
			return List{}, fmt.Errorf(conflict, i+1)
		case !hasVersion:
			return List{}, fmt.Errorf("line %d: %q must come first", i+1, versionLine)
		case !isID(words[0]):
			return List{}, fmt.Errorf("line %d: an entry must begin with an id of %d hexadecimal digits", i+1, idLength)
		default:
			list.entries[words[0]] = seen.withNew(words[0], list.entries[words[0]], append(comments, line))
			comments = nil
		}
	}
	list.tail = comments
	return list, nil
}

// A lineSet holds lines by the entry that they belong to, or by "" for the head.
type lineSet map[[2]string]bool

// withNew appends those of more lines that an entry lacks.
func (seen lineSet) withNew(id string, lines, more []string) []string {
	for _, line := range more {
		if !seen[[2]string{id, line}] || line == "#" {
			seen[[2]string{id, line}] = true
			lines = append(lines, line)
		}
	}
	return lines
}

// format sorts by id. That scatters the new entries of two branches over the file, so that they seldom conflict.
func (l List) format() []byte {
	lines := append(slices.Clone(l.head), versionLine)
	for _, id := range slices.Sorted(maps.Keys(l.entries)) {
		lines = append(lines, l.entries[id]...)
	}
	return []byte(strings.Join(append(lines, l.tail...), "\n") + "\n")
}
