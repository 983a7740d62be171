package git

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// A Conversion is what git does to a file of the work tree before it stores or compares it.
type Conversion struct {
	LineEnds bool // CRLF becomes LF.
	Filtered bool // It passes through a filter, an encoding or $Id$, which takes ReadCleaned.
}

// Conversions returns the conversion of each path from the root.
func (r *Repo) Conversions(paths []string) ([]Conversion, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	attributes := []string{"text", "eol", "filter", "ident", "working-tree-encoding"}
	cmd := r.AtRoot().Command(append([]string{"check-attr", "-z", "--stdin"}, attributes...)...)
	cmd.Stdin = strings.NewReader(strings.Join(paths, "\x00") + "\x00")
	out, err := cmd.Output()
	if err != nil {
		return nil, explain(err)
	}
	const fieldsPerAnswer = 3 // Path, attribute, value.
	fields := records(out)
	if len(fields) != fieldsPerAnswer*len(attributes)*len(paths) {
		return nil, fmt.Errorf("git check-attr printed %d fields for %d files", len(fields), len(paths))
	}
	setting, _ := r.Output("config", "--type=bool-or-str", "core.autocrlf")
	autocrlf := slices.Contains([]string{"true", "input"}, strings.TrimSpace(string(setting)))
	var conversions []Conversion
	for answers := range slices.Chunk(fields, fieldsPerAnswer*len(attributes)) {
		value := func(k int) string { return answers[fieldsPerAnswer*k+2] }
		has := func(k int) bool { return value(k) != "unspecified" && value(k) != "unset" }
		conversions = append(conversions, Conversion{
			LineEnds: value(0) != "unset" && (has(0) || has(1) || autocrlf),
			Filtered: has(2) || has(3) || has(4),
		})
	}
	return conversions, nil
}

// ReadCleaned is ReadBlobs for files of the work tree, by their paths from the root, as git would store them.
// The objects go into a temporary folder, so the repository gains none.
func (r *Repo) ReadCleaned(paths []string, limit int64, visit func(i int, data []byte, err error)) error {
	if len(paths) == 0 {
		return nil
	}
	objects, err := os.MkdirTemp("", "kindred")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(objects) }()
	scratch := r.AtRoot()
	scratch.env = []string{"GIT_OBJECT_DIRECTORY=" + objects}
	const pathsPerCall = 100 // Keeps within the length of a command line on Windows.
	var ids []string
	for some := range slices.Chunk(paths, pathsPerCall) {
		out, err := scratch.Output(append([]string{"-c", "core.safecrlf=false", "hash-object", "-w", "--"}, some...)...)
		if err != nil {
			return err
		}
		ids = append(ids, strings.Fields(string(out))...)
	}
	scratch.ReadBlobs(ids, limit, visit)
	return nil
}
