package diffcmd

import (
	"context"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
)

const (
	// Git sets these when it runs an external diff, and so under git difftool too.
	counterVariable = "GIT_DIFF_PATH_COUNTER"
	totalVariable   = "GIT_DIFF_PATH_TOTAL"
	// Git's name for no file, on Windows too.
	nullFile = "/dev/null"
)

// External runs the diff that git asks for, if args are git's own: 1, 7 or 9 of them, after any flags that the user
// put into diff.external. It must come before all other parsing, as a path can look like a flag or a command.
func External(args []string) (handled bool, err error) {
	if os.Getenv(counterVariable) == "" {
		return false, nil
	}
	for _, count := range [...]int{9, 7, 1} {
		if len(args) < count {
			continue
		}
		ours, theirs := args[:len(args)-count], args[len(args)-count:]
		if count > 1 && (!isFileOfGit(theirs[1:4]) || !isFileOfGit(theirs[4:7])) {
			continue
		}
		f, set := new(flags), pflag.NewFlagSet("kindred", pflag.ContinueOnError)
		f.add(set)
		set.SetOutput(io.Discard)
		if err := set.Parse(ours); err != nil && count > 1 {
			return true, err
		} else if err == nil && (set.NArg() == 0 || slices.Equal(set.Args(), []string{"diff"})) {
			return true, f.runExternal(theirs)
		}
	}
	return false, nil
}

// isFileOfGit knows "FILE HEX MODE".
func isFileOfGit(args []string) bool {
	isAbsent := args[1] == "." && args[2] == "."
	isID := len(args[1]) >= 40 && strings.Trim(args[1], "0123456789abcdef") == ""
	return isAbsent || isID && isOctalMode(args[2])
}

func (f *flags) runExternal(args []string) error {
	f.console.NoPager, f.headings = true, true // Paging is up to git.
	j, err := f.start()
	if err != nil {
		return err
	}
	j.git, j.title = true, "git diff"
	pair := change.Pair{Old: change.Side{Name: args[0]}, New: change.Side{Name: args[0]}, Status: change.Unmerged}
	if len(args) > 1 {
		pair = j.externalPair(args)
	}
	pairs := []change.Pair{pair}
	change.UndoCheckout(pairs, j.options.MaxFileSize)
	// Git hands its tools the files as they are, with no textconv.
	if repo, err := git.Open(context.Background(), "."); err == nil {
		_, _ = change.ApplyAttributes(repo, pairs, j.options, false) // With --no-index, a path may lie outside.
		if err := j.gatherConflicts(repo, pairs, "", false); err != nil {
			return err
		}
	}
	return forGit(j.show(pairs))
}

// externalPair reads "path old-file old-hex old-mode new-file new-hex new-mode [new-path header]".
func (j *job) externalPair(args []string) (pair change.Pair) {
	names := [2]string{args[0], args[0]}
	if len(args) == 9 {
		names[1] = args[7]
		if strings.Contains(args[8], "rename from ") {
			pair.Status = change.Renamed
		} else if strings.Contains(args[8], "copy from ") {
			pair.Status = change.Copied
		}
	}
	for i, side := range pair.Sides() {
		path := args[1+3*i]
		id := args[2+3*i]
		mode := args[3+3*i]
		if mode == "." {
			continue
		}
		if path == "-" {
			path = "./-"
		}
		file, err := j.read(operand{path: path}, "")
		*side = sideFromGit(names[i], path, file.Data)
		if err != nil {
			pair.Status, pair.Err = change.Unreadable, fileio.Problem(names[i], err)
		}
		side.Mode = mode
		if strings.Trim(id, "0") != "" {
			side.ID = id
		}
	}
	return pair
}

// sideFromGit gives a temporary file its real name. Git runs its tools at the top of the work tree.
func sideFromGit(name, temporary string, data []byte) change.Side {
	if temporary == nullFile {
		return change.Side{}
	}
	return change.Side{Name: name, Path: name, Data: data}
}

func isOctalMode(s string) bool {
	return len(s) == len("100644") && strings.Trim(s, "01234567") == ""
}
