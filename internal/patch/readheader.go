package patch

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
)

var mercurialStart = text.Pattern(`^diff -r [0-9a-f]{12}`)

func isMercurialStart(line []byte) bool {
	return has(line, "diff -r ") && mercurialStart().Match(line)
}

// A header gathers what the lines before the first hunk say.
type header struct {
	change.Pair
	fromGit              bool
	prefixed             bool // Names begin with a/ and b/, or the like.
	named                bool // The first line gave the name, after prefixes of the user's own.
	oldAbsent, newAbsent bool
}

// header reads up to the first hunk, and reports whether that was the header of a diff.
func (r *Reader) header(f *File) bool {
	var h header
	for last := ""; !strings.HasPrefix(last, "+++ "); {
		line, ok := r.peek()
		if !ok || r.taken+len(line) > mostUnchecked || !h.read(strings.TrimSuffix(string(line), "\r"), last) {
			break
		}
		r.take()
		f.Header = append(f.Header, line)
		last = string(line)
	}
	if len(f.Header) == 0 || h.Old.Name == "" || h.New.Name == "" || h.oldAbsent && h.newAbsent {
		return false
	}
	if h.oldAbsent {
		h.Old = change.Side{}
	}
	if h.newAbsent {
		h.New = change.Side{}
	}
	f.pair = h.Pair
	last := f.Header[len(f.Header)-1]
	return has(last, "+++ ") || h.fromGit && len(f.Header) > 1 && !has(last, "--- ")
}

// read reports whether the line belongs to the header.
func (h *header) read(line, last string) bool {
	var rest string
	is := func(prefix string) (found bool) {
		rest, found = strings.CutPrefix(line, prefix)
		return found
	}
	switch {
	case last == "" && is("diff --git "):
		h.fromGit = true
		h.splitNames(rest)
	case last == "" && (is("diff --cc ") || is("diff --combined ")):
		h.fromGit, h.prefixed = true, true
		h.Old.Name = unquote(rest)
		h.New.Name = h.Old.Name
	case last == "" && isMercurialStart([]byte(line)):
		h.prefixed = true
	case is("--- ") && (h.fromGit || last == "" || strings.HasPrefix(last, "diff -r ")):
		h.Old.Name, h.oldAbsent = h.name(rest, h.Old.Name)
	case is("+++ ") && strings.HasPrefix(last, "--- "):
		h.New.Name, h.newAbsent = h.name(rest, h.New.Name)
	case !h.fromGit:
		return false
	case is("old mode "):
		h.Old.Mode = rest
	case is("new mode "):
		h.New.Mode = rest
	case is("deleted file mode "):
		h.Old.Mode, h.newAbsent = rest, true
	case is("new file mode "):
		h.New.Mode, h.oldAbsent = rest, true
	case is("rename from "):
		h.Old.Name, h.Status = unquote(rest), change.Renamed
	case is("copy from "):
		h.Old.Name, h.Status = unquote(rest), change.Copied
	case is("rename to "), is("copy to "):
		h.New.Name = unquote(rest)
	case is("index "):
		if id, _, _ := strings.Cut(rest, ".."); strings.Trim(id, "0123456789abcdef") == "" {
			h.OldBlob = id
		}
		if _, mode, ok := strings.Cut(rest, " "); ok {
			h.Old.Mode, h.New.Mode = mode, mode
		}
	case is("Binary files "):
		h.addNote("binary files differ")
	case is("mode "): // Of a merge.
		h.addNote(line)
	case is("remerge "): // What --remerge-diff met as it merged again.
		h.addNote(rest)
	case is(" ") && strings.HasPrefix(last, "remerge "):
		h.Note += line
	default:
		return is("similarity index ") || is("dissimilarity index ")
	}
	return true
}

func (h *header) addNote(note string) {
	if h.Note != "" {
		h.Note += "; "
	}
	h.Note += note
}

// splitNames reads "a/NAME b/NAME". Where the names differ, later lines give them again.
func (h *header) splitNames(both string) {
	oldName, newName := both[:len(both)/2], both[min(len(both)/2+1, len(both)):]
	if len(oldName) < 2 || len(oldName) != len(newName) || oldName[2:] != newName[2:] {
		cut := cmp.Or(strings.Index(both, ` "`)+1, strings.Index(both, " b/")+1, strings.IndexByte(both, ' ')+1)
		oldName, newName = strings.TrimSpace(both[:cut]), both[cut:]
	}
	oldName, newName = unquote(oldName), unquote(newName)
	haveFolders := len(oldName) > 2 && len(newName) > 2 && oldName[1] == '/' && newName[1] == '/'
	h.prefixed = haveFolders && oldName[0] != newName[0]
	if h.prefixed {
		oldName, newName = oldName[2:], newName[2:]
	} else if name := sharedPath(both); oldName != newName && name != "" {
		oldName, newName, h.named = name, name, true
	}
	h.Old.Name, h.New.Name = oldName, newName
}

// sharedPath returns the longest path that both names end in, whatever their prefixes, and wherever the first ends.
func sharedPath(both string) (longest string) {
	const longestNames = 8 << 10
	for cut := range min(len(both), longestNames) {
		if both[cut] != ' ' {
			continue
		}
		a, b := "/"+unquote(both[:cut]), "/"+unquote(both[cut+1:])
		for n := 1; n <= min(len(a), len(b)) && a[len(a)-n] == b[len(b)-n]; n++ {
			if c := a[len(a)-n]; (c == '/' || c == ':') && n-1 > len(longest) {
				longest = a[len(a)-n+1:]
			}
		}
	}
	return longest
}

// name reads what follows "---" or "+++".
func (h *header) name(field, known string) (name string, absent bool) {
	field, revision, _ := strings.Cut(field, "\t")
	name = unquote(field)
	switch {
	case name == noFile || revision == "(nonexistent)": // The latter is Subversion's.
		return cmp.Or(known, name), true
	case h.Status != "" || h.named || name == known:
		return known, false
	case h.prefixed && len(name) > 2 && name[1] == '/':
		return name[2:], false
	}
	return name, false
}

func unquote(name string) string {
	if plain, err := strconv.Unquote(name); err == nil && name[0] == '"' {
		return plain
	}
	return name
}
