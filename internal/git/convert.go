package git

import (
	"os"
	"slices"
	"strings"
	"sync"
)

// A Conversion is what git does to a file of the work tree before it stores or compares it.
type Conversion struct {
	LineEnds bool // CRLF becomes LF.
	Filtered bool // It passes through a filter, an encoding or $Id$, which takes ReadCleaned.
}

var filterAttributes = []string{"filter", "ident", "working-tree-encoding"}

func isSet(attribute string) bool {
	return attribute != "unspecified" && attribute != "unset"
}

// Filtered is Conversions for a caller to whom line ends are all the same.
func (r *Repo) Filtered(paths []string) (filtered []bool, err error) {
	attributes, err := r.attributes(paths, filterAttributes...)
	for _, values := range attributes {
		filtered = append(filtered, slices.ContainsFunc(values, isSet))
	}
	return filtered, err
}

// Conversions returns the conversion of each path from the root.
func (r *Repo) Conversions(paths []string) ([]Conversion, error) {
	attributes, err := r.attributes(paths, append([]string{"text", "eol"}, filterAttributes...)...)
	if err != nil {
		return nil, err
	}
	autocrlf := sync.OnceValue(func() bool {
		setting, _ := r.line("config", "--type=bool-or-str", "core.autocrlf")
		return setting == "true" || setting == "input"
	})
	var conversions []Conversion
	for _, values := range attributes {
		text, eol, filters := values[0], values[1], values[2:]
		conversions = append(conversions, Conversion{
			LineEnds: text != "unset" && (isSet(text) || isSet(eol) || autocrlf()),
			Filtered: slices.ContainsFunc(filters, isSet),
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
	scratch.env = append(slices.Clip(r.env), "GIT_OBJECT_DIRECTORY="+objects)
	const pathsPerCall = 100 // Keeps within the length of a command line on Windows.
	store := []string{"-c", "core.safecrlf=false", "hash-object", "-w", "--"}
	var ids []string
	for some := range slices.Chunk(paths, pathsPerCall) {
		out, err := scratch.output(append(store, some...)...)
		if err != nil {
			return err
		}
		ids = append(ids, strings.Fields(string(out))...)
	}
	scratch.ReadBlobs(ids, limit, visit)
	return nil
}
