package patch

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/tree"
)

// The short ids of no file and of an empty one, by which patch(1) knows to create or delete an empty file.
const noID, emptyID = "0000000", "e69de29"

func (w *writer) gitHeader(pair *change.Pair) {
	before, after := &pair.Old, &pair.New
	oldName := quote(w.Prefixes.Old + cmp.Or(before.Name, after.Name))
	w.line(bold, "diff --git ", oldName, " ", quote(w.Prefixes.New+pair.Name()))
	switch {
	case !before.Exists():
		w.line(bold, "new file mode ", cmp.Or(after.Mode, tree.ModeFile))
	case !after.Exists():
		w.line(bold, "deleted file mode ", cmp.Or(before.Mode, tree.ModeFile))
	case pair.ModeChanged():
		w.line(bold, "old mode ", before.Mode)
		w.line(bold, "new mode ", after.Mode)
	}
	if pair.Status == change.Renamed || pair.Status == change.Copied {
		verb := "rename"
		if pair.Status == change.Copied {
			verb = "copy"
		}
		w.line(bold, verb, " from ", quote(before.Name))
		w.line(bold, verb, " to ", quote(after.Name))
	}
	oldID, newID := shortID(before), shortID(after)
	special := !before.IsFile() && before.Mode == after.Mode
	switch {
	case special && !pair.SameBytes(): // Only this line tells that both sides are links, or submodules.
		w.line(bold, "index ", cmp.Or(oldID, "1111111"), "..", cmp.Or(newID, "1111111"), " ", after.Mode)
	case oldID != "" && newID != "" && oldID != newID:
		w.line(bold, "index ", oldID, "..", newID)
	}
}

func shortID(s *change.Side) string {
	const length = 12 // Enough for git apply --3way to find the blob.
	switch {
	case !s.Exists():
		return noID
	case s.ID == "" && s.Mode == tree.ModeSubmodule:
		commit := change.SubmoduleCommit(s.Data)
		return commit[:min(len(commit), length)]
	case s.ID == "" && len(s.Data) == 0:
		return emptyID
	}
	return s.ID[:min(len(s.ID), length)]
}

func (w *writer) label(prefix string, s *change.Side) string {
	switch {
	case !s.Exists():
		return noFile
	case w.Git:
		return quote(prefix + s.Name)
	}
	return quote(s.Name)
}

// nameLine returns what follows "---" or "+++".
func nameLine(name, suffix string) string {
	if suffix != "" && name != noFile {
		return name + "\t" + text.Visible(suffix)
	}
	return name + nameEnd(name)
}

// nameEnd returns the tab that tells patch(1) where a name with spaces ends.
func nameEnd(name string) string {
	if strings.Contains(name, " ") {
		return "\t"
	}
	return ""
}

// quote writes an odd name as git does, like a string of C. Printable characters of any script stay as they are.
// A file or folder whose name ends in a space is quoted too, or git apply would misread it.
func quote(name string) string {
	if !strings.ContainsAny(name, `"\`) && text.Visible(name) == name && !strings.Contains(name+"/", " /") {
		return name
	}
	out := []byte{'"'}
	for _, c := range []byte(name) {
		if k := strings.IndexByte("\t\n\r\"\\", c); k >= 0 {
			out = append(out, '\\', `tnr"\`[k])
		} else if c < ' ' || c >= utf8.RuneSelf-1 || c == '[' && strings.Contains(name, "##") {
			out = fmt.Appendf(out, `\%03o`, c)
		} else {
			out = append(out, c)
		}
	}
	return string(append(out, '"'))
}
