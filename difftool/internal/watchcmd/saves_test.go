package watchcmd

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// module is the text of one of some files that call each other's functions, and are copies by threes.
func module(i int) string {
	return fmt.Sprintf(`def load_part_%d(rows, limit):
    kept = []
    for row in sorted(rows, key=by_date_%d):
        if row.amount > limit:
            continue
        price = round(row.amount * row.rate, 2)
        kept.append((row.number, row.date.isoformat(), price))
    queue.push_task(kept, %d)
    return sum(price for _, _, price in kept), kept


def report_%d():
    print(load_part_%d([], 0))
`, i, i/3, i, i, (i+1)%modules)
}

const modules = 12

func editAtRandom(r *rand.Rand, i int, text string) string {
	switch r.IntN(8) {
	case 0:
		return module(i)
	case 1:
		return strings.Replace(text, "def load_part_", "def read_part_", 1)
	case 2:
		return strings.Replace(text, "> limit:", "> limit or row.void:", 1)
	case 3:
		return text + "\n\n" + strings.Replace(module(r.IntN(modules)), "load_part_", "pasted_part_", 1)
	case 4:
		return "# A first line.\n" + text
	case 5:
		return strings.Replace(text, "print(load_part_", "print(read_part_", 1)
	}
	return strings.ReplaceAll(text, "queue.push_task(", "queue.enqueue(")
}

func git(t *testing.T, dir string, args ...string) {
	t.Helper()
	cmd := exec.Command("git", append([]string{"-C", dir, "-c", "user.name=t", "-c", "user.email=t"}, args...)...)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
}

func lineOf(t *testing.T, f *frame) string {
	var line bytes.Buffer
	if err := jsonLine(&line, f); err != nil {
		t.Fatal(err)
	}
	return line.String()
}

// freshLine also holds the names and places against the search that remembers nothing.
func freshLine(t *testing.T, dir string) string {
	w := workspace.New([]string{dir}, nil, workspace.Options{Whole: true, Poll: time.Hour})
	defer w.Close()
	snapshot := w.Snapshot().Await(t.Context())
	got := (&flags{context: -1}).frameOf(t.Context(), snapshot, dir)
	want, err := behind.Find(t.Context(), got.view, snapshot.Tree(dir).Tree)
	if err != nil || !reflect.DeepEqual(got.behind.Stale, want.Stale) || !reflect.DeepEqual(got.behind.Left, want.Left) {
		t.Fatalf("got %+v\nwant %+v, %v", got.behind.Facts, want, err)
	}
	return lineOf(t, got)
}

func TestAFrameAfterManySavesIsThatOfAFreshStart(t *testing.T) {
	dir := workspace.Real(t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	name := func(i int) string { return fmt.Sprintf("part%d.py", i) }
	for i := range modules {
		write(t, dir, name(i), module(i))
	}
	git(t, dir, "init", "-q")
	git(t, dir, "add", ".")
	git(t, dir, "commit", "-qm", "Start")
	w := workspace.New([]string{dir}, nil, workspace.Options{Whole: true})
	defer w.Close()

	r, follower, seen := rand.New(rand.NewPCG(1, 2)), &flags{context: -1}, map[string]bool{}
	for step := range 80 {
		i := r.IntN(modules)
		path := filepath.Join(dir, name(i))
		text, err := os.ReadFile(path)
		switch choice := r.IntN(30); {
		case err != nil:
			write(t, dir, name(i), module(i))
		case choice == 0:
			git(t, dir, "commit", "--allow-empty", "-qam", "More")
		case choice == 1:
			_ = os.Remove(path)
		case choice == 2:
			_ = os.Rename(path, filepath.Join(dir, "moved_"+name(i)))
		case choice == 3:
			git(t, dir, "add", "--all")
		default:
			write(t, dir, name(i), editAtRandom(r, i, string(text)))
		}
		want := freshLine(t, dir)
		for deadline := time.Now().Add(time.Minute); ; time.Sleep(5 * time.Millisecond) {
			got := lineOf(t, follower.frameOf(t.Context(), w.Snapshot().Await(t.Context()), dir))
			if got == want {
				break
			} else if time.Now().After(deadline) {
				t.Fatalf("step %d: got\n%s\nwant\n%s", step, got, want)
			}
		}
		for _, key := range []string{"stale", "pasted", "drifts", "families", "repeats", "left"} {
			seen[key] = seen[key] || strings.Contains(want, `"`+key+`":[{`)
		}
	}
	for key, isSeen := range seen {
		if !isSeen {
			t.Errorf("no frame had any %s", key)
		}
	}
}
