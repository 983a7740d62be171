//go:build unix

package patch_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/patch"
)

// A tree maps names to files.
type tree map[string]file

type file struct {
	content          string
	executable, link bool
}

var defaults = change.OptionsFrom(config.Default().Diff)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (files tree) write(t *testing.T, dir string) string {
	for name, f := range files {
		path, mode := filepath.Join(dir, name), fs.FileMode(0o644)
		must(t, os.MkdirAll(filepath.Dir(path), 0o755))
		if f.executable {
			mode = 0o755
		}
		if f.link {
			must(t, os.Symlink(f.content, path))
		} else {
			must(t, os.WriteFile(path, []byte(f.content), mode))
		}
	}
	return dir
}

func readTree(t *testing.T, dir string) tree {
	files := tree{}
	must(t, filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
		if err != nil || info.IsDir() {
			return err
		}
		name := strings.TrimPrefix(path, dir+"/")
		if target, err := os.Readlink(path); err == nil {
			files[name] = file{content: target, link: true}
			return nil
		}
		data, err := os.ReadFile(path)
		files[name] = file{content: string(data), executable: info.Mode()&0o100 != 0}
		return err
	}))
	return files
}

func run(t *testing.T, dir string, input []byte, args ...string) {
	t.Helper()
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir, cmd.Stdin = dir, bytes.NewReader(input)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s\n%q", args, err, out, input)
	}
}

func isolateGit(t *testing.T) {
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
}

func drawContent(r *rand.Rand) string {
	lines := []string{"\n", "}\n", "dos\r\n", "lone\rcr\n", "caf\xe9\n", "\uFEFFbom\n", "-- dashes\n", "++ plus\n", "@@ -1 +1 @@\n", "\\ slash\n", "\x1b[1m\n"}
	var text strings.Builder
	for range r.IntN(4) * r.IntN(8) {
		if r.IntN(2) == 0 {
			text.WriteString(lines[r.IntN(len(lines))])
		} else {
			fmt.Fprintf(&text, "line number %d\n", r.IntN(1000))
		}
	}
	return text.String() + []string{"", "", "unterminated"}[r.IntN(3)]
}

// drawTrees makes a change of every kind. With plain, it keeps to what every patch(1) can do.
func drawTrees(r *rand.Rand, plain bool) (before, after tree) {
	names := []string{"plain", "with space", "-dash", `quo"te`, `back\slash`, "tab\there", "new\nline", "日本", "end ", "a b/c d", "esc\x1b"}
	kinds := 10
	if plain {
		names, kinds = names[:1], 3
	}
	before, after = tree{}, tree{}
	for i := range 14 {
		name := fmt.Sprint(i, names[r.IntN(len(names))])
		f := file{content: drawContent(r)}
		edited := file{content: f.content[:r.IntN(len(f.content)+1)] + drawContent(r) + f.content[r.IntN(len(f.content)+1):]}
		switch before[name] = f; r.IntN(kinds) {
		case 0, 1:
			after[name] = edited
		case 2:
			after[name] = f
		case 3:
			after[name] = file{content: f.content, executable: true}
		case 4:
			after["moved/"+name] = file{content: "one more\n" + f.content, executable: r.IntN(2) == 0}
		case 5:
			after["new"+name] = file{content: drawContent(r)}
		case 6:
			after[name+"/inside"] = edited
		case 7:
			delete(before, name)
			before[name+"/inside"], after[name] = f, file{content: "was a folder\n"}
		case 8:
			after[name] = file{content: ".", link: true}
		case 9:
			before[name], after[name] = file{content: ".", link: true}, file{content: "..", link: r.IntN(2) == 0}
		}
	}
	return before, after
}

func patchOf(t *testing.T, pairs []change.Pair, context int) []byte {
	var out bytes.Buffer
	options := defaults
	options.Context = context
	_, err := patch.Write(&out, pairs, options, patch.Style{Git: true, Headings: true})
	must(t, err)
	return out.Bytes()
}

func checkRebuilds(t *testing.T, before, after tree, patch []byte, tool ...string) {
	t.Helper()
	dir := before.write(t, t.TempDir())
	t.Setenv("GIT_CEILING_DIRECTORIES", filepath.Dir(dir))
	run(t, dir, patch, tool...)
	if got := readTree(t, dir); !maps.Equal(got, after) {
		t.Fatalf("%v gave\n%#v, want\n%#v from\n%s", tool, got, after, patch)
	}
}

func TestFolderPatchRebuildsTheTree(t *testing.T) {
	isolateGit(t)
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 40 {
		plain := round%4 == 0
		before, after := drawTrees(r, plain)
		pairs, err := change.Folders(before.write(t, t.TempDir()), after.write(t, t.TempDir()), defaults)
		must(t, err)
		patch := patchOf(t, pairs, round%3)
		checkRebuilds(t, before, after, patch, "git", "apply", "--unidiff-zero", "--whitespace=nowarn")
		if plain {
			checkRebuilds(t, before, after, patch, "patch", "-p1", "--binary", "--force")
		}
	}
}

func TestGitPatchRebuildsTheTree(t *testing.T) {
	isolateGit(t)
	r := rand.New(rand.NewPCG(3, 4))
	for round := range 12 {
		before, after := drawTrees(r, false)
		store := t.TempDir()
		run(t, store, nil, "git", "init", "-q")
		oldDir, newDir := before.write(t, t.TempDir()), after.write(t, t.TempDir())
		run(t, oldDir, nil, "git", "--git-dir", store+"/.git", "add", "-A")
		run(t, store, nil, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "before")
		must(t, os.Rename(store+"/.git", newDir+"/.git"))
		run(t, newDir, nil, "git", "add", []string{"-A", "-AN"}[round%2]) // With -N, files are read from the work tree.
		repo, err := git.Open(t.Context(), newDir)
		must(t, err)
		pairs, err := change.FromGit(repo, []string{"HEAD"}, defaults)
		must(t, err)
		checkRebuilds(t, before, after, patchOf(t, pairs, 3), "git", "apply", "--whitespace=nowarn")
	}
}

func TestEntriesInTroubleAreReported(t *testing.T) {
	oldDir := tree{"edited": {content: "1\n"}, "locked": {}, "shut/file": {content: "x"}, "vanishes": {}}.write(t, t.TempDir())
	newDir := tree{"edited": {content: "2\n"}, "locked": {}, "shut/file": {content: "x"}, "vanishes": {}}.write(t, t.TempDir())
	want := []string{"edited modified", "vanishes unreadable"}
	if os.Geteuid() != 0 { // Root reads anything.
		must(t, errors.Join(os.Chmod(newDir+"/locked", 0), os.Chmod(newDir+"/shut", 0)))
		defer func() { must(t, os.Chmod(newDir+"/shut", 0o755)) }()
		want = slices.Insert(want, 1, "locked unreadable", "shut unreadable")
	}
	pairs, err := change.Folders(oldDir, newDir, defaults)
	must(t, errors.Join(err, os.Remove(newDir+"/vanishes")))
	var got []string
	for _, f := range change.Compare(pairs, defaults).Files {
		if got = append(got, f.Name()+" "+string(f.Status)); (f.Err != nil) != (f.Status == change.Unreadable) {
			t.Errorf("%s has the error %v", f.Name(), f.Err)
		}
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
}
