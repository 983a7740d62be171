package git

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// inScratch moves to an empty folder, and there runs a script with none of the user's git config.
func inScratch(t *testing.T, script string) (dir string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the set-up is a shell script")
	}
	dir, _ = filepath.EvalSymlinks(t.TempDir())
	t.Chdir(dir)
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	t.Setenv("GIT_CEILING_DIRECTORIES", filepath.Dir(dir))
	for _, name := range []string{"AUTHOR_NAME", "AUTHOR_EMAIL", "COMMITTER_NAME", "COMMITTER_EMAIL"} {
		t.Setenv("GIT_"+name, "test")
	}
	shell(t, script)
	return dir
}

func shell(t *testing.T, script string) string {
	t.Helper()
	out, err := exec.Command("sh", "-ec", script).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}

func open(t *testing.T, dir string) *Repo {
	t.Helper()
	r, err := Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestNoOtherPackageStartsGit(t *testing.T) {
	namesGit := regexp.MustCompile(`["/]git(\.exe)?"[,)}]|= "git"`)
	var starters []string
	err := filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		// The benchmarks race git, and the release tool describes Kindred's own checkout. Users get neither.
		if err == nil && slices.Contains([]string{"bench", "release", "node_modules", ".git"}, entry.Name()) && entry.IsDir() {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		if strings.Contains(string(source), `"os/exec"`) && namesGit.Match(regexp.MustCompile(`Use: .*`).ReplaceAll(source, nil)) {
			starters = append(starters, filepath.ToSlash(path))
		}
		return err
	})
	if want := []string{"../../internal/git/run.go"}; err != nil || !slices.Equal(starters, want) {
		t.Errorf("git is started in %q (%v)", starters, err)
	}
}

func TestLocalVariablesAreThoseOfGit(t *testing.T) {
	inScratch(t, "")
	for name := range strings.FieldsSeq(shell(t, "git rev-parse --local-env-vars")) {
		if carriesSettings := name == "GIT_CONFIG_PARAMETERS" || name == "GIT_CONFIG_COUNT"; isLocal(name+"=") == carriesSettings {
			t.Errorf("%s is taken for the wrong kind", name)
		}
	}
}

// lookBare makes lib a folder that git takes for a repository.
const lookBare = `mkdir -p lib/objects lib/refs lib/deep/refs; touch lib/objects/x lib/refs/x lib/deep/refs/x lib/deep/HEAD
	echo 'ref: refs/heads/main' >lib/HEAD
	printf '[core]\nrepositoryformatversion = 0\nworktree = .\npager = theirs\n' >lib/config;`

func TestTheConfigOfATrackedFolderIsNeverRead(t *testing.T) {
	top := inScratch(t, "git init -q; mkdir lib; touch lib/early")
	early := open(t, "lib")
	shell(t, lookBare+"ln -s lib link; git add .")
	if got := shell(t, "git -C lib config core.pager"); got != "theirs\n" {
		t.Fatalf("git itself is not misled: %q", got)
	}
	repos := []*Repo{early}
	for _, dir := range []string{"lib", "lib/refs", "lib/deep", "link"} {
		repos = append(repos, open(t, dir), At(t.Context(), dir))
	}
	for _, r := range repos {
		if config, err := r.Config("core.pager"); len(config) > 0 || err != nil || r.Root != top {
			t.Errorf("in %s: %v, %v, at the top %s", r.Dir, config, err, r.Root)
		}
	}
}

func TestAnUnpackedFolderIsNoWorkTree(t *testing.T) {
	inScratch(t, lookBare)
	for _, dir := range []string{"lib", "lib/deep"} {
		_, err := Open(t.Context(), dir)
		if config, _ := At(t.Context(), dir).Config("core.pager"); !errors.Is(err, ErrNoRepository) || len(config) > 0 {
			t.Errorf("in %s: %v, %v", dir, err, config)
		}
	}
}

func TestTheUsersOwnBareRepositoriesOpen(t *testing.T) {
	top := inScratch(t, "git init -q --bare alone; git init -q r; git init -q --bare r/within")
	for dir, want := range map[string]string{"alone": "alone", "r/within/refs": "r/within", "r/.git/refs": "r/.git"} {
		if r := open(t, dir); r.GitDir != filepath.Join(top, want) || r.Root != "" {
			t.Errorf("%s opens as %+v", dir, r)
		}
	}
}

func TestVariablesHoldOnlyForTheirOwnRepository(t *testing.T) {
	top := inScratch(t, `git init -q main; cd main; mkdir src; touch src/a; git add .; git commit -qm 1
		git worktree add -q ../linked; cd ../linked; touch src/b; GIT_INDEX_FILE=$PWD/own git add src/b
		git init -q sub; touch sub/c; git -C sub add c`)
	t.Chdir("linked")
	for _, gitDir := range []string{top + "/main/.git/worktrees/linked", "../main/.git/worktrees/linked"} {
		t.Setenv("GIT_DIR", gitDir)
		t.Setenv("GIT_INDEX_FILE", "own")
		for dir, want := range map[string]string{".": "src/b", "src": "src/b", "sub": "c", "../main/src": "src/a"} {
			if files, err := open(t, dir).IndexFiles(); err != nil || len(files) != 1 || files[0].Path != want {
				t.Errorf("with GIT_DIR=%s, the index of %s has %v (%v)", gitDir, dir, files, err)
			}
		}
	}
}

func TestCancellingStopsAFilterThatHangs(t *testing.T) {
	inScratch(t, `git init -q; echo text >f; git add f; echo 'f filter=slow' >.gitattributes
		git config filter.slow.smudge 'touch began; while [ -e began ]; do sleep 0.1; done'`)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := Open(ctx, ".")
	if err != nil {
		t.Fatal(err)
	}
	go func() {
		for !exists(r.Root, "began") && ctx.Err() == nil {
			time.Sleep(time.Millisecond)
		}
		cancel()
	}()
	if _, err := r.Checkout("f", BlobID([]byte("text\n")), 100); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAnOldGitIsNamed(t *testing.T) {
	dir := inScratch(t, `git init -q; mkdir bin; cat >bin/git <<-END
		#!/bin/sh
		case "\$*" in
		version) echo 'git version 2.29.3'; exit ;;
		*--end-of-options*) exit 1 ;;
		*--no-relative*) echo 'usage: git diff' >&2; exit 129 ;;
		esac
		exec '$(command -v git)' "\$@"
		END
		chmod +x bin/git`)
	t.Setenv("PATH", dir+"/bin")
	_, treeErr := open(t, ".").Tree("HEAD")
	_, diffErr := open(t, ".").Changes()
	for _, err := range []error{treeErr, diffErr} {
		if err == nil || err.Error() != "git 2.29 is too old: Kindred needs git 2.30 or later" {
			t.Errorf("got %v", err)
		}
	}
}

// No git tracks what came with an export, or with a clone by another tool.
func TestAnUntrackedFolderGivesNoSettingsUnasked(t *testing.T) {
	inScratch(t, lookBare+"git config -f lib/config --unset core.worktree; git config -f lib/config core.bare true")
	for _, dir := range []string{"lib", "lib/deep"} {
		if config, _ := At(t.Context(), dir).Config("core.pager"); len(config) > 0 {
			t.Errorf("in %s: %v", dir, config)
		}
	}
	t.Chdir("lib")
	t.Setenv("GIT_DIR", ".")
	if config, err := At(t.Context(), ".").Config("core.pager"); len(config) == 0 {
		t.Errorf("the repository that the user named is passed over (%v)", err)
	}
}

func TestAnUnpackedFolderGetsNoWorkTreeElsewhere(t *testing.T) {
	inScratch(t, lookBare+"mkdir lib/files; git config -f lib/config core.worktree files")
	for _, dir := range []string{"lib", "lib/deep", "lib/files"} {
		if r, err := Open(t.Context(), dir); !errors.Is(err, ErrNoRepository) {
			t.Errorf("%s opens as %+v (%v)", dir, r, err)
		}
	}
}

func TestOnlyGitsOwnMonitorIsUsed(t *testing.T) {
	inScratch(t, "git init -q; git config core.fsmonitor true")
	monitor := func() string {
		config, _ := open(t, ".").Config(`^core\.fsmonitor$`)
		return config["core.fsmonitor"]
	}
	if got := monitor(); got != "" {
		t.Errorf("a daemon that never ran would be started: %q", got)
	}
	shell(t, "mkdir .git/fsmonitor--daemon")
	if got := monitor(); got != "true" {
		t.Errorf("the user's daemon is passed over: %q", got)
	}
	shell(t, "git config core.fsmonitor ./watch")
	if got := monitor(); got != "" {
		t.Errorf("a program would run: %q", got)
	}
}
