package twins

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/tree"
)

const waiverKey = "NO_IFTTT="

var waiverLine = text.Pattern(`(?m)^[ \t]*` + waiverKey + `[ \t]*\S.*`)

// Waive drops the declared twins and the faults of their markers, if a commit's message has a line that says so.
func (r *Result) Waive(message string) {
	line := waiverLine().FindString(message)
	isDeclared := func(f drift.Finding) bool { return f.Declared }
	if line != "" && (len(r.Faults) > 0 || slices.ContainsFunc(r.Drifts, isDeclared)) {
		r.Drifts, r.Faults, r.Waiver = slices.DeleteFunc(r.Drifts, isDeclared), nil, strings.TrimSpace(line)
	}
}

// Remarks say what the check of declared twins has passed over.
func (r *Result) Remarks() (remarks []error) {
	if r.Waiver != "" {
		remarks = append(remarks, errors.New("the declared twins are waived by "+r.Waiver))
	}
	for _, fault := range r.Faults {
		if !fault.IsBroken {
			remarks = append(remarks, errors.New(DescribeFault(fault)))
		}
	}
	return remarks
}

// DescribeFault puts a fault's place before its message.
func DescribeFault(f drift.Fault) string {
	return text.Visible(fmt.Sprintf("%s:%d: %s", f.Path, f.Line+1, f.Message))
}

// WithDeclared puts declared findings before the guesses, and in the place of those that say the same.
func WithDeclared(declared, guesses []drift.Finding) []drift.Finding {
	byPaths := map[[2]string][]drift.Finding{}
	for _, d := range declared {
		paths := [2]string{d.Changed.Path, d.Twin.Path}
		byPaths[paths] = append(byPaths[paths], d)
	}
	all := slices.Clone(declared)
	for _, guess := range guesses {
		saysIt := func(d drift.Finding) bool {
			isWholeFile := d.Twin.Count == 1 // A region has two markers.
			return (isWholeFile || Touch(d.Twin, guess.Twin)) && ShareEdit(d, guess)
		}
		if !slices.ContainsFunc(byPaths[[2]string{guess.Changed.Path, guess.Twin.Path}], saysIt) {
			all = append(all, guess)
		}
	}
	return all
}

// Touch reports whether two places share a line.
func Touch(a, b drift.Place) bool {
	return a.Path == b.Path && a.Line < b.Line+max(b.Count, 1) && b.Line < a.Line+max(a.Count, 1)
}

// ShareEdit reports whether two findings come of an edit to the same line.
func ShareEdit(a, b drift.Finding) bool {
	return slices.ContainsFunc(a.Edits, func(own drift.Edit) bool {
		return slices.ContainsFunc(b.Edits, func(other drift.Edit) bool { return Touch(own.Changed, other.Changed) })
	})
}

// Declaring returns the paths that a check of declared twins starts from, among pairs with their texts.
func Declaring(pairs []change.Pair) (paths []string) {
	for _, p := range pairs {
		if !drift.MayDeclare(p.Old.Data) && !drift.MayDeclare(p.New.Data) {
			continue
		}
		for _, side := range p.Sides() {
			if side.Exists() {
				paths = append(paths, side.Name)
			}
		}
	}
	return paths
}

// declarations reads the files that markers name. Those can be any, also such as a search for copies leaves out.
type declarations struct {
	*search
	args  []string
	files []tree.File // All after the change, in order.
	texts map[string][2][]byte
	whole func() map[string]change.Pair
}

// checkDeclared is given the pairs that git has listed, and those of them that the scope has read.
func (s *search) checkDeclared(
	args []string, listed, read []change.Pair, files []tree.File,
) ([]drift.Finding, []drift.Fault) {
	d := &declarations{search: s, args: args, files: files, texts: map[string][2][]byte{}}
	isRead := map[string]bool{}
	for _, p := range read {
		isRead[p.Old.Name], isRead[p.New.Name] = true, true
	}
	others := slices.DeleteFunc(slices.Clone(listed), func(p change.Pair) bool { return isRead[p.Name()] })
	for _, p := range others {
		if p.Is(change.Renamed) { // Even if its text is the same, markers may still have its old name.
			others = append(others, change.Pair{Old: p.Old})
		}
	}
	wide := Scope{Covers: s.MayDeclare, Limit: s.largest, Decode: func(data []byte) ([]byte, bool) {
		return decoded(data), true
	}}
	others, problems := wide.Read(others)
	paths := Declaring(slices.Concat(read, others))
	if s.isOnlyDeclared || len(paths) > 0 {
		s.problems = append(s.problems, problems...)
	}
	if len(paths) == 0 {
		return nil, nil
	}
	known := byNames(slices.Concat(read, others))
	d.whole = sync.OnceValue(func() map[string]change.Pair { return d.listWhole(listed) })
	readFile := func(path string) (before, after []byte) {
		if p, ok := known[path]; ok && p.Old.Exists() && p.New.Name == path {
			return p.Old.Data, p.New.Data
		} else if ok && p.Old.Name == path && p.New.Exists() { // It was renamed.
			return p.Old.Data, nil
		}
		if _, ok := d.texts[path]; !ok {
			d.texts[path] = d.read(path)
		}
		return d.texts[path][0], d.texts[path][1]
	}
	findings, faults := drift.Declarations{Read: readFile, Languages: s.options.Languages}.Check(paths)
	isWritten := false
	for i, fault := range faults { // A generator may copy comments, and not all of them.
		if i == 0 || fault.Path != faults[i-1].Path {
			_, after := readFile(fault.Path)
			_, isWritten = s.Decode(after[:min(len(after), int(s.Limit))])
		}
		faults[i].IsBroken = fault.IsBroken && isWritten
	}
	return findings, faults
}

// decoded never returns nil. A binary file stays as it is, as it can be a target too.
func decoded(data []byte) []byte {
	if content := text.Decode(data); content.Encoding != text.Binary {
		data = text.WithLineFeeds(content.Text)
	}
	if data == nil {
		return []byte{}
	}
	return data
}

// byNames has a renamed file under both its names, unless another has taken the old one.
func byNames(pairs []change.Pair) map[string]change.Pair {
	byName := map[string]change.Pair{}
	for _, p := range pairs {
		if _, isTaken := byName[p.Old.Name]; !isTaken && p.Status != change.Copied {
			byName[p.Old.Name] = p
		}
		byName[p.New.Name] = p
	}
	return byName
}

// listWhole lists the change without the paths and options that narrow it, since a target may have changed elsewhere.
func (d *declarations) listWhole(listed []change.Pair) map[string]change.Pair {
	args := append(d.endsOf(d.args), "--")
	if slices.Equal(args, d.args) {
		return byNames(listed)
	}
	pairs, err := change.ListGit(d.repo, args)
	if err != nil {
		d.problems = append(d.problems, err)
	}
	if d.endsAtWorkTree {
		base.CheckOut(d.repo, change.PointersTo(pairs))
	}
	return byNames(pairs)
}

// endsOf keeps, of the arguments of git diff, those that say where the change starts and ends.
func (s *search) endsOf(args []string) (ends []string) {
	for _, arg := range args {
		switch arg {
		case "--":
			return ends
		case "--staged", "--cached", "--merge-base":
			ends = append(ends, arg)
		default:
			if revisions, _ := s.repo.Revisions(arg); len(revisions) > 0 && !strings.HasPrefix(arg, "-") {
				ends = append(ends, arg)
			}
		}
	}
	return ends
}

func (d *declarations) read(path string) (texts [2][]byte) {
	p, isChanged := d.whole()[path]
	byName := func(f tree.File, name string) int { return strings.Compare(f.Name, name) }
	if i, ok := slices.BinarySearchFunc(d.files, path, byName); ok && (p.New.Name != path || p.Is(change.Unmerged)) {
		p.New, isChanged = d.files[i], isChanged && !p.Is(change.Unmerged)
	}
	for i, side := range p.Sides() {
		if !side.IsFile() || i == 1 && side.Name != path {
			continue
		}
		if err := side.Load(nil, int64(d.largest)); err == nil {
			texts[i] = decoded(side.Data)
		} else if !errors.Is(err, fs.ErrNotExist) {
			d.problems = append(d.problems, cmp.Or(d.Problem(side, err), fileio.Problem(path, err)))
		}
	}
	if !isChanged && !p.New.Untracked {
		texts[0] = texts[1]
	}
	return texts
}

// waive goes through the messages of the change's commits.
func (s *search) waive(result *Result, args []string) {
	revisions, _ := s.repo.Revisions(s.endsOf(args)...)
	if len(revisions) == 0 {
		return
	}
	from, to := revisions[0], append(revisions, "HEAD")[1]
	if excluded, isRange := strings.CutPrefix(revisions[len(revisions)-1], "^"); isRange {
		from, to = excluded, revisions[0]
	}
	messages, _ := s.repo.MessagesWith(waiverKey, from, to) // Two trees have no commits between them.
	for _, message := range messages {
		result.Waive(message)
	}
}
