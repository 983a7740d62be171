package diffcmd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
)

// diffFlags are those of "kindred diff".
type diffFlags struct {
	flags
	labels          []string
	newFile, report bool
	difftool        string
}

// Diff returns the command that compares two files or folders.
func Diff() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff [flags] OLD NEW",
		Short: "Compare two files or folders",
		Long: `Compare two files or folders. "-" is standard input, and the word "diff" can be left out.

On a terminal the result is a view with changed words and moved code marked; elsewhere it is a patch.
The exit status is 0 if nothing differs, 1 if something does, and 2 in case of trouble.`,
	}
	Attach(cmd)
	return cmd
}

// Plain compares two paths given with nothing else, which spares setting up all commands.
func Plain(args []string) (handled bool, err error) {
	isPath := func(arg string) bool { return strings.ContainsAny(arg, `./\`) && arg[0] != '-' } // No command's name is.
	if len(args) != 2 || !isPath(args[0]) || !isPath(args[1]) || os.Getenv(counterVariable) != "" {
		return false, nil
	}
	return true, new(diffFlags).run(args[0], args[1])
}

// Attach makes a command compare its two operands.
func Attach(cmd *cobra.Command) {
	f, set := new(diffFlags), cmd.Flags()
	f.add(set)
	set.StringArrayVarP(&f.labels, "label", "L", nil, "show `NAME` for the old file; given again, for the new one")
	set.BoolVarP(&f.newFile, "new-file", "N", false, "take an operand that does not exist as empty")
	set.BoolVarP(&f.report, "report-identical-files", "s", false, "say so if nothing differs")
	set.BoolP("recursive", "r", false, "no effect: folders are always compared in depth")
	set.StringVar(&f.difftool, "difftool", "", "run as git's difftool, on copies of `PATH`; empty for --dir-diff")
	cmd.Args = cobra.ArbitraryArgs
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 && !cmd.HasParent() && set.NFlag() == 0 {
			return cmd.Help()
		}
		if len(args) != 2 {
			return wrongOperands(cmd, args)
		}
		// With --extcmd, git difftool passes the real name in BASE.
		isNamed := set.Changed("difftool") || len(f.labels) > 0
		if name := os.Getenv("BASE"); name != "" && os.Getenv(counterVariable) != "" && !isNamed {
			return f.runAsDifftool(name, args[0], args[1])
		}
		if set.Changed("difftool") {
			return f.runAsDifftool(f.difftool, args[0], args[1])
		}
		return f.run(args[0], args[1])
	}
}

func wrongOperands(cmd *cobra.Command, args []string) error {
	if browse, _ := cmd.Flags().GetBool("browse"); browse && len(args) == 0 {
		return errors.New("--browse needs two files or folders; for a patch on standard input, use kindred pager --browse")
	}
	if len(args) > 0 && cmd.HasSubCommands() {
		cmd.SuggestionsMinimumDistance = 2
		if _, err := os.Lstat(args[0]); err != nil && len(cmd.SuggestionsFor(args[0])) > 0 {
			return fmt.Errorf("%q is no file and no command; did you mean %q?", args[0], cmd.SuggestionsFor(args[0])[0])
		}
	}
	return fmt.Errorf("need two files or folders, OLD and NEW, but got %d; see %s --help", len(args), cmd.CommandPath())
}

func (f *diffFlags) run(oldPath, newPath string) error {
	j, pairs, err := f.list(oldPath, newPath)
	if err != nil {
		return err
	}
	if err = j.show(pairs); err == nil && f.report && j.format != formatJSON && j.format != formatHTML {
		_, err = io.WriteString(os.Stdout, text.Visible("Files "+oldPath+" and "+newPath+" are identical")+"\n")
	}
	return err
}

func (f *diffFlags) runAsDifftool(name, oldPath, newPath string) error {
	j, pairs, err := f.list(oldPath, newPath)
	if err != nil {
		return err
	}
	if name != "" && !j.git {
		p := &pairs[0]
		p.Old = sideFromGit(name, oldPath, p.Old.Data)
		p.New = sideFromGit(name, newPath, p.New.Data)
		j.git = true
		if p.SameBytes() && p.Old.Exists() == p.New.Exists() {
			p.Note = "the contents are the same; its name or mode changed"
		}
	} else {
		change.Load(pairs, j.options.MaxFileSize)
		for i := range pairs { // The folders are git's, and gone once this ends.
			pairs[i].New.Path = pairs[i].New.Name
		}
	}
	change.UndoCheckout(pairs, j.options.MaxFileSize)
	j.headings, j.title = true, "git difftool"
	return forGit(j.show(pairs))
}

// An operand is a file or folder named on the command line.
type operand struct {
	path             string
	isFolder, absent bool
}

func (f *diffFlags) list(oldPath, newPath string) (*job, []change.Pair, error) {
	if len(f.labels) > 2 {
		return nil, nil, errors.New("--label can be given twice at most")
	}
	j, err := f.start()
	if err != nil {
		return nil, nil, err
	}
	j.title = oldPath + " → " + newPath
	a, b, err := f.operands(oldPath, newPath)
	if err != nil {
		return nil, nil, err
	}
	if a.isFolder || b.isFolder {
		j.git = true
		pairs, err := change.Folders(a.folder(), b.folder(), j.options)
		return j, pairs, err
	}
	var labels [2]string
	for i, label := range f.labels {
		labels[i], j.style.Revisions[i], _ = strings.Cut(label, "\t")
	}
	var pair change.Pair
	if pair.Old, err = j.read(a, labels[0]); err != nil {
		return nil, nil, err
	}
	if a == b { // A pipe can be read only once.
		pair.New = pair.Old
	} else if pair.New, err = j.read(b, labels[1]); err != nil {
		return nil, nil, err
	}
	return j, []change.Pair{pair}, nil
}

// operands returns two files or two folders, of which one may be absent. A file against a folder is compared with
// the file of its name in there.
func (f *diffFlags) operands(oldPath, newPath string) (a, b operand, err error) {
	both := [2]operand{{path: oldPath}, {path: newPath}}
	for i := range both {
		if err := f.stat(&both[i]); err != nil {
			return a, b, err
		}
	}
	for i := range both {
		folder, file := &both[i], &both[1-i]
		switch {
		case folder.absent && file.absent:
			return a, b, fmt.Errorf("neither %s nor %s exists", oldPath, newPath)
		case !folder.isFolder || file.isFolder || file.absent:
		case file.path == "-":
			return a, b, fmt.Errorf("cannot compare standard input with the folder %s", folder.path)
		default:
			*folder = operand{path: filepath.Join(folder.path, filepath.Base(file.path))}
			if err = f.stat(folder); err == nil && folder.isFolder {
				err = fmt.Errorf("%s is a file, but %s is a folder", file.path, folder.path)
			}
			return both[0], both[1], err
		}
	}
	return both[0], both[1], nil
}

func (f *diffFlags) stat(o *operand) error {
	o.absent = o.path == nullFile
	if o.path == "-" || o.absent {
		return nil
	}
	info, err := os.Stat(o.path)
	o.absent = f.newFile && errors.Is(err, fs.ErrNotExist)
	if o.absent {
		return nil
	}
	o.isFolder = err == nil && info.IsDir()
	return fileio.Problem(o.path, err)
}

func (o operand) folder() string {
	if o.absent {
		return ""
	}
	return o.path
}

func (j *job) read(o operand, label string) (change.Side, error) {
	if o.absent {
		return change.Side{}, nil
	}
	side := change.Side{Name: cmp.Or(label, o.path)}
	if o.path != "-" && !strings.HasPrefix(o.path, "/dev/") && !strings.HasPrefix(o.path, "/proc/") {
		side.Path = o.path
	}
	limit := j.options.MaxFileSize
	data, err := fileio.ReadOperand(o.path, int64(limit))
	side.Data = data
	return side, fileio.Problem(o.path, limit.Explain(err))
}
