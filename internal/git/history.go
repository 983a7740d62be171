package git

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A Commit is one that is no merge.
type Commit struct {
	ID      string
	Date    string // Of its committer, as 2006-01-02.
	Subject string
	IsRoot  bool // It has no parent, or none that a shallow clone knows.

	// These are set by ReadChanges.
	Changes []Change
	Err     error // Why they could not be read.
}

// Short returns enough of its id for the largest repositories.
func (c *Commit) Short() string {
	return c.ID[:min(len(c.ID), 12)]
}

// Commits lists the newest commits of a range, so many at most, without merges.
func (r *Repo) Commits(revisions string, most int) ([]Commit, error) {
	out, err := r.output("rev-list", "--no-merges", fmt.Sprint("--max-count=", most), "--encoding=UTF-8",
		"--format=%x00%H%x00%P%x00%cs%x00%s%x00", "--end-of-options", revisions, "--")
	if err != nil {
		return nil, err
	}
	var commits []Commit
	const width = 5 // The first field is git's own line "commit ID".
	for fields := strings.Split(string(out), "\x00"); len(fields) >= width; fields = fields[width:] {
		commits = append(commits, Commit{ID: fields[1], IsRoot: fields[2] == "", Date: fields[3], Subject: fields[4]})
	}
	return commits, nil
}

// ReadLog hands read the edits of HEAD's history to some paths, as patches, as far back as git can read them.
func (r *Repo) ReadLog(paths []string, read func(io.Reader)) error {
	args := []string{"log", "--no-merges", "--no-renames", "--no-color", "--no-ext-diff", "--diff-filter=M", "-U5",
		"--format=commit %H", "--src-prefix=a/", "--dst-prefix=b/", "--"}
	return r.stream(call{args: append(args, paths...)}, read)
}

// Lacking returns a test for the objects that a partial clone has left out. To ask git for each of those is slow.
func (r *Repo) Lacking() func(id string) bool {
	if !errors.Is(r.Missing(), errPartialClone) {
		return func(string) bool { return false }
	}
	out, err := r.output("cat-file", "--batch-all-objects", "--unordered", "--batch-check=%(objectname)")
	ids := strings.Fields(string(out))
	slices.Sort(ids)
	return func(id string) bool {
		_, has := slices.BinarySearch(ids, id)
		return !has && err == nil
	}
}

// ReadChanges fills in what each commit changed, with renames. A root changes nothing.
func (r *Repo) ReadChanges(commits []Commit) {
	renames := "--find-renames"
	for len(commits) > 0 {
		read, err := r.diffCommits(commits, renames)
		commits = commits[read:]
		const exactRenames = "--find-renames=100%" // This reads no blob, and so does not stop at one that is missing.
		if err != nil && renames == exactRenames {
			commits[0].Err = err
			commits = commits[1:]
		}
		renames = exactRenames
	}
}

// diffCommits returns how many commits git answered, and an error unless that is all.
func (r *Repo) diffCommits(commits []Commit, renames string) (int, error) {
	// Git echoes a line that names no commit, and so tells that it has finished the one before.
	const end = "end\n"
	var input strings.Builder
	for i := range commits {
		input.WriteString(commits[i].ID + "\n" + end)
	}
	args := []string{"diff-tree", "--stdin", "--no-commit-id", "-r", "--raw", "-z", "--no-abbrev", "-l1000", renames}
	got, runErr := r.AtRoot().run(call{args: args, stdin: input.String()})
	rest := string(got.stdout)
	for i := range commits {
		var fields []string
		fields, rest = cutRawRecords(rest)
		changes, err := parseChanges(fields)
		if err != nil || !strings.HasPrefix(rest, end) {
			return i, cmp.Or(runErr, err, errors.New("git diff-tree stopped early"))
		}
		commits[i].Changes = changes
		rest = rest[len(end):]
	}
	return len(commits), nil
}

// cutRawRecords returns the fields of the records of git diff --raw -z that a text begins with, and the rest of it.
func cutRawRecords(text string) (fields []string, rest string) {
	for strings.HasPrefix(text, ":") {
		meta, _, _ := strings.Cut(text, "\x00")
		count := 2
		if strings.ContainsAny(meta, "RC") {
			count++
		}
		for range count {
			var field string
			field, text, _ = strings.Cut(text, "\x00")
			fields = append(fields, field)
		}
	}
	return fields, text
}
