package git

import (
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
	attributes, err := r.attributes(paths, "text", "eol", "filter", "ident", "working-tree-encoding")
	if err != nil {
		return nil, err
	}
	setting, _ := r.Output("config", "--type=bool-or-str", "core.autocrlf")
	autocrlf := slices.Contains([]string{"true", "input"}, strings.TrimSpace(string(setting)))
	var conversions []Conversion
	for _, values := range attributes {
		has := func(k int) bool { return values[k] != "unspecified" && values[k] != "unset" }
		conversions = append(conversions, Conversion{
			LineEnds: values[0] != "unset" && (has(0) || has(1) || autocrlf),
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
