package git

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/fileio"
)

// ErrNoRepository says that there is no repository to open.
var ErrNoRepository = errors.New("not in a git repository")

// A Repo is a repository as seen from one folder.
type Repo struct {
	Dir       string // Where git runs, and so what pathspecs are relative to.
	Root      string // The top of the work tree; empty in a bare repository, and if Dir lies outside.
	GitDir    string // Holds this work tree's HEAD and index.
	CommonDir string // Holds the refs.

	usesDaemon bool // Git's own monitor of files is set, and has run here.

	ctx      context.Context // Files are read long after they were listed, by code that knows nothing of git.
	workTree string          // Root, wherever Dir lies.
	answers  *answers        // If it asks each thing once.
	env      []string        // The local variables that hold for it.
}

// localVariables describe one repository, that of the working directory. Git sets some for hooks, aliases and tools.
// They are what git rev-parse --local-env-vars lists, but for the two that carry git -c.
var localVariables = map[string]struct{ isPath bool }{
	"GIT_DIR": {}, "GIT_WORK_TREE": {}, "GIT_IMPLICIT_WORK_TREE": {}, "GIT_PREFIX": {}, "GIT_INTERNAL_SUPER_PREFIX": {},
	"GIT_ALTERNATE_OBJECT_DIRECTORIES": {}, "GIT_NO_REPLACE_OBJECTS": {}, "GIT_REPLACE_REF_BASE": {},
	"GIT_INDEX_FILE": {true}, "GIT_OBJECT_DIRECTORY": {true}, "GIT_COMMON_DIR": {true}, "GIT_CONFIG": {true},
	"GIT_GRAFT_FILE": {true}, "GIT_SHALLOW_FILE": {true},
}

func isLocal(variable string) bool {
	name, _, _ := strings.Cut(variable, "=")
	_, is := localVariables[name]
	return is
}

func inherited() []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool { return !isLocal(variable) })
}

// Open finds the repository that dir is in. Once ctx is done, its calls fail, and those under way are stopped.
func Open(ctx context.Context, dir string) (*Repo, error) {
	dir, err := fileio.RealPath(dir)
	if err != nil {
		return nil, err
	}
	if env := inherited(); len(env) > 0 {
		here, _ := fileio.RealPath(".") // If it is gone, git says so.
		own, err := discover(ctx, here, env)
		if dir == here {
			return own, err
		}
		if err == nil && own.holds(dir) {
			own.Dir, own.Root = dir, own.workTree
			return own, nil
		}
	}
	return discover(ctx, dir, nil)
}

// At is Open for one call that needs no paths of the repository, or no repository. It mostly starts no git.
// It passes over a bare repository that GIT_DIR does not name: an export of a clone may hold one, with a core.pager.
func At(ctx context.Context, dir string) *Repo {
	if resolved, err := fileio.RealPath(dir); err == nil && len(inherited()) == 0 && bareFolderAbove(resolved) == "" {
		return &Repo{Dir: dir, ctx: ctx}
	}
	if r, err := Open(ctx, dir); err == nil && (r.Root != "" || r.isNamed()) {
		return r
	}
	return &Repo{Dir: dir, ctx: ctx, env: []string{"GIT_DIR=" + os.DevNull}} // Git is not to look for one again.
}

// discover passes over a folder that came with a clone and looks like a bare repository. Git would take it for one,
// and run the commands in its config. Its own safe.bareRepository refuses the user's bare repositories too.
func discover(ctx context.Context, dir string, env []string) (*Repo, error) {
	r := &Repo{Dir: dir, ctx: ctx, env: env}
	bare := bareFolderAbove(dir)
	if r.isNamed() || bare == "" {
		return r, r.locate()
	}
	outer, err := discover(ctx, filepath.Dir(bare), env)
	if err == nil && outer.Root != "" {
		var tracked []byte
		if tracked, err = outer.output("--literal-pathspecs", "ls-files", "--", bare); len(tracked) > 0 {
			outer.Dir = dir
			return outer, nil
		}
	}
	if err == nil || errors.Is(err, ErrNoRepository) {
		err = r.locate()
	}
	const separator = string(filepath.Separator)
	if r.workTree != "" && strings.HasPrefix(dir+separator, r.GitDir+separator) { // A bare one has no work tree.
		err = ErrNoRepository
	}
	return r, err
}

func (r *Repo) isNamed() bool {
	return slices.ContainsFunc(r.env, func(variable string) bool { return strings.HasPrefix(variable, "GIT_DIR=") })
}

// bareFolderAbove returns the folder at or above dir that git may take for a repository before it meets a .git, or "".
func bareFolderAbove(dir string) string {
	for ; !exists(dir, ".git") && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if exists(dir, "HEAD") && (exists(dir, "refs") || exists(dir, "commondir")) {
			return dir
		}
	}
	return ""
}

// locate asks git for the repository's folders.
func (r *Repo) locate() error {
	out, err := r.output("rev-parse", "--is-inside-work-tree", "--absolute-git-dir", "--git-common-dir", "--show-cdup")
	fields := strings.Split(string(out), "\n")
	if err != nil || len(fields) < 4 {
		return cmp.Or(err, fmt.Errorf("cannot locate the repository of %s", r.Dir))
	}
	r.GitDir, r.CommonDir = absolute(r.Dir, fields[1]), absolute(r.Dir, fields[2])
	if fields[0] == "true" {
		r.Root = absolute(r.Dir, fields[3])
	}
	if r.Root != "" || fields[3] != "" {
		r.workTree = absolute(r.Dir, fields[3])
	}
	for i, variable := range r.env {
		if name, value, _ := strings.Cut(variable, "="); localVariables[name].isPath && value != "" {
			r.env[i] = name + "=" + absolute(cmp.Or(r.Root, r.Dir), value) // Git reads it once it has moved to the top.
		}
	}
	if exists(r.GitDir, "fsmonitor--daemon") { // The daemon makes this folder. To look for it spares others a process.
		r.usesDaemon = true // Or git would answer with Kindred's own value.
		config, _ := r.Config(`^core\.fsmonitor$`)
		r.usesDaemon = config.IsOn("core.fsmonitor")
	}
	return nil
}

// environment names the repository, so that git does not search again: a checkout may since have made Dir look bare.
// At the top, .git comes first anyway.
func (r *Repo) environment() []string {
	if r.workTree == "" || r.Dir == r.Root && len(r.env) == 0 {
		return r.env
	}
	return slices.Concat(r.env, []string{"GIT_DIR=" + r.GitDir, "GIT_WORK_TREE=" + r.workTree})
}

// holds reports whether a folder is in the work tree, and in no repository within it, such as a submodule.
func (r *Repo) holds(dir string) bool {
	for dir != r.workTree && !exists(dir, ".git") && dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
	}
	return dir == r.workTree
}

// AtRoot returns the repository as seen from the top of its work tree.
func (r *Repo) AtRoot() *Repo {
	top := *r
	top.Dir = cmp.Or(r.Root, r.Dir)
	return &top
}

func absolute(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

func exists(dir, name string) bool {
	_, err := os.Lstat(filepath.Join(dir, name))
	return err == nil
}
