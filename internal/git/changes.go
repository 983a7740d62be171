package git

import (
	"fmt"
	"slices"
	"strings"
)

// An Entry is a file in a tree, the index or the work tree.
type Entry struct {
	Path string // From the root, with slashes.
	Mode string // In octal; empty if there is no such file.
	ID   string // Of its blob; empty if it is to be read from the work tree.
}

// A Change is one record of git diff --raw.
type Change struct {
	Status   byte // A, C, D, M, R, T or U.
	Old, New Entry
}

// Changes returns what "git diff args" covers, with renames. A file that was only touched may be among them.
// Paths count from the root even with --relative=FOLDER/.
func (r *Repo) Changes(args ...string) ([]Change, error) {
	args, folder := cutRelative(args)
	changes, err := r.rawDiff(append([]string{"--find-renames"}, args...))
	if err != nil { // Finding renames reads blobs, and stops at one that is missing.
		changes, err = r.rawDiff(append([]string{"--no-renames"}, args...))
		return within(folder, changes), err
	}
	if slices.ContainsFunc(changes, func(c Change) bool { return c.Status != 'M' && c.Old.ID+c.New.ID != "" }) {
		r.forgetUnstoredIDs(changes, args)
	}
	return within(folder, changes), nil
}

func (r *Repo) rawDiff(args []string) ([]Change, error) {
	// The index is the user's: without this setting, git diff rewrites it.
	out, err := r.output(append([]string{"-c", "diff.autoRefreshIndex=false", "diff", "--raw", "-z", "--no-abbrev",
		"--no-color", "--no-ext-diff", "--no-relative"}, args...)...)
	if err != nil {
		return nil, err
	}
	return parseChanges(records(out))
}

// cutRelative takes --relative=FOLDER out of the arguments. Git 2.39 crashes on it if a file elsewhere is unmerged.
func cutRelative(args []string) (rest []string, folder string) {
	for i, arg := range args {
		if arg == "--" {
			return append(rest, args[i:]...), folder
		}
		if value, ok := strings.CutPrefix(arg, "--relative="); ok {
			folder = value
		} else {
			rest = append(rest, arg)
		}
	}
	return rest, folder
}

// within returns the changes in a folder. A file that came from outside is added, and one that left is deleted.
func within(folder string, changes []Change) (kept []Change) {
	for _, c := range changes {
		wasIn, isIn := strings.HasPrefix(c.Old.Path, folder), strings.HasPrefix(c.New.Path, folder)
		switch {
		case wasIn && isIn:
			kept = append(kept, c)
		case isIn:
			kept = append(kept, Change{'A', Entry{Path: c.New.Path}, c.New})
		case wasIn && c.Status == 'R':
			kept = append(kept, Change{'D', c.Old, Entry{Path: c.Old.Path}})
		}
	}
	return kept
}

// FindsRenames reports whether an option of git diff asks for renames or copies.
func FindsRenames(option string) bool {
	return slices.ContainsFunc([]string{"-M", "-C", "--find-renames", "--find-copies"},
		func(flag string) bool { return strings.HasPrefix(option, flag) })
}

// forgetUnstoredIDs clears the ids that git gave to files of the work tree as it looked for renames: no blob has them.
func (r *Repo) forgetUnstoredIDs(changes []Change, args []string) {
	args = slices.DeleteFunc(slices.Clone(args), func(arg string) bool {
		return FindsRenames(arg) || strings.HasPrefix(arg, "--diff-filter=")
	})
	plain, _ := r.rawDiff(append([]string{"--no-renames"}, args...))
	oldOnDisk, newOnDisk := map[string]bool{}, map[string]bool{}
	for _, c := range plain {
		oldOnDisk[c.Old.Path] = c.Old.Mode != "" && c.Old.ID == ""
		newOnDisk[c.New.Path] = c.New.Mode != "" && c.New.ID == ""
	}
	for i := range changes {
		if c := &changes[i]; oldOnDisk[c.Old.Path] {
			c.Old.ID = ""
		}
		if c := &changes[i]; newOnDisk[c.New.Path] {
			c.New.ID = ""
		}
	}
}

func parseChanges(fields []string) ([]Change, error) {
	var changes []Change
	for len(fields) > 0 {
		meta := strings.Fields(strings.TrimLeft(fields[0], ":"))
		if !strings.HasPrefix(fields[0], ":") || len(meta) < 5 || len(fields) < 2 {
			return nil, fmt.Errorf("git diff printed %.60q, which is no list of changes", fields[0])
		}
		// A merge has a mode and an id for each parent; the first parent stands for them.
		sides := len(meta) / 2
		c := Change{
			Status: meta[2*sides][0],
			Old:    entry(fields[1], meta[0], meta[sides]),
			New:    entry(fields[1], meta[sides-1], meta[2*sides-1]),
		}
		fields = fields[2:]
		if sides == 2 && (c.Status == 'R' || c.Status == 'C') && len(fields) > 0 {
			c.New.Path, fields = fields[0], fields[1:]
		}
		changes = append(changes, c)
	}
	return changes, nil
}

func entry(path, mode, id string) Entry {
	unlessZero := func(digits string) string {
		if strings.Trim(digits, "0") == "" {
			return ""
		}
		return digits
	}
	return Entry{path, unlessZero(mode), unlessZero(id)}
}
