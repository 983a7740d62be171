package git

import (
	"strconv"
	"strings"
)

// Stages are the versions of an unmerged file in the index. One that does not exist has no Mode.
type Stages struct {
	Base, Ours, Theirs Entry
}

// Unmerged returns the stages of each unmerged file, by its path from the root.
func (r *Repo) Unmerged() (map[string]*Stages, error) {
	out, err := r.AtRoot().output("ls-files", "-z", "--unmerged")
	files := map[string]*Stages{}
	for _, record := range records(out) {
		meta, path, _ := strings.Cut(record, "\t")
		fields := strings.Fields(meta) // Mode, id and stage.
		if len(fields) != 3 {
			continue
		}
		if files[path] == nil {
			files[path] = new(Stages)
		}
		entries := [...]*Entry{&files[path].Base, &files[path].Ours, &files[path].Theirs}
		if stage, _ := strconv.Atoi(fields[2]); stage >= 1 && stage <= len(entries) {
			*entries[stage-1] = Entry{path, fields[0], fields[1]}
		}
	}
	return files, err
}
