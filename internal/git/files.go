package git

import (
	"slices"
	"strings"
)

// TreeFiles lists the files of a tree.
func (r *Repo) TreeFiles(tree string) ([]Entry, error) {
	out, err := r.output("ls-tree", "-r", "-z", "--full-tree", tree)
	return parseEntries(out, 2), err
}

// IndexFiles lists the files of the index, an unmerged one once.
func (r *Repo) IndexFiles() ([]Entry, error) {
	out, err := r.AtRoot().output("ls-files", "-z", "--stage")
	return slices.CompactFunc(parseEntries(out, 1), func(a, b Entry) bool { return a.Path == b.Path }), err
}

func parseEntries(out []byte, idField int) []Entry {
	all := records(out)
	entries := slices.Grow([]Entry(nil), len(all))
	var fields []string
	for _, record := range all {
		meta, path, _ := strings.Cut(record, "\t")
		if fields = slices.AppendSeq(fields[:0], strings.SplitSeq(meta, " ")); len(fields) == 3 {
			entries = append(entries, Entry{path, fields[0], fields[idField]})
		}
	}
	return entries
}

// WorkFiles are the files of a work tree that are tracked or not ignored. Some may have been deleted.
type WorkFiles struct {
	Tracked, Untracked []string
	Sparse             map[string]bool // The tracked ones that a sparse checkout leaves out.
}

// WorkFiles lists them by their paths from the root.
func (r *Repo) WorkFiles() (WorkFiles, error) {
	out, err := r.AtRoot().output("ls-files", "-z", "-t", "--cached", "--others", "--exclude-standard")
	files := WorkFiles{Sparse: map[string]bool{}}
	for _, record := range records(out) {
		tag, path, _ := strings.Cut(record, " ")
		if tag == "?" {
			files.Untracked = append(files.Untracked, path)
			continue
		}
		files.Tracked = append(files.Tracked, path)
		if tag == "S" && !exists(r.Root, path) {
			files.Sparse[path] = true
		}
	}
	files.Tracked = slices.Compact(files.Tracked) // An unmerged file comes once for each stage.
	return files, err
}

// IsSparse reports whether the work tree is a sparse checkout.
func (r *Repo) IsSparse() bool {
	if !exists(r.GitDir, "info/sparse-checkout") { // This spares a process.
		return false
	}
	config, _ := r.Config(`^core\.sparsecheckout$`)
	return config.IsOn("core.sparsecheckout")
}

// OutsideSparse lists the files below r.Dir that a sparse checkout leaves out, relative to it.
func (r *Repo) OutsideSparse() (paths []string) {
	if config, _ := r.Config(`^core\.sparsecheckout$`); !config.IsOn("core.sparsecheckout") {
		return nil
	}
	out, _ := r.output("ls-files", "-z", "-t")
	for _, record := range records(out) {
		if path, isSkipped := strings.CutPrefix(record, "S "); isSkipped && !exists(r.Dir, path) {
			paths = append(paths, path)
		}
	}
	return paths
}

// Ignores reports whether git ignores a path.
func (r *Repo) Ignores(path string) bool {
	_, err := r.output("check-ignore", "--quiet", "--", path)
	return err == nil
}

// Ignored lists what git ignores below r.Dir, relative to it. A folder that is ignored whole ends in a slash.
func (r *Repo) Ignored() ([]string, error) {
	out, err := r.output("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
	return records(out), err
}

// Untracked lists the files below r.Dir that are neither tracked nor ignored, relative to it.
func (r *Repo) Untracked() ([]string, error) {
	out, err := r.output("ls-files", "-z", "--others", "--exclude-standard")
	return records(out), err
}
