package workspace

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/kindred-diff/kindred/internal/change"
)

const function = `def total_NAME(rows, limit):
    kept = []
    for row in sorted(rows, key=by_date):
        if row.amount > limit:
            continue
        price = round(row.amount * row.rate, 2)
        kept.append((row.number, row.date.isoformat(), price))
    log.info("kept %d of %d rows", len(kept), len(rows))
    return sum(price for _, _, price in kept), kept
`

var (
	orders = strings.Replace(function, "NAME", "orders", 1)
	quotes = strings.Replace(function, "NAME", "quotes", 1)
	fixed  = strings.Replace(orders, "> limit:", "> limit or row.void:", 1)
)

// A project is a folder with two twins, which a workspace follows.
type project struct {
	*Workspace
	t   *testing.T
	dir string
}

const commitAll = "git init -q; git add .; git -c user.name=t -c user.email=t commit -qm one;"

func newProject(t *testing.T, script string) *project {
	if runtime.GOOS == "windows" {
		t.Skip("the set-up is a shell script")
	}
	p := &project{t: t, dir: Real(t.TempDir())}
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	t.Setenv("GIT_CEILING_DIRECTORIES", filepath.Dir(p.dir))
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	p.write("orders.py", orders)
	p.write("quotes.py", quotes)
	p.run(script)
	p.Workspace = New([]string{p.dir}, nil, Options{})
	t.Cleanup(p.Close)
	p.Snapshot().Await(t.Context())
	return p
}

func (p *project) path(name string) string {
	return filepath.Join(p.dir, name)
}

func (p *project) write(name, content string) {
	if err := os.WriteFile(p.path(name), []byte(content), 0o600); err != nil {
		p.t.Error(err)
	}
}

func (p *project) run(script string) {
	cmd := exec.Command("sh", "-ec", script)
	cmd.Dir = p.dir
	if out, err := cmd.CombinedOutput(); err != nil {
		p.t.Fatalf("%v: %s", err, out)
	}
}

func (p *project) await(what string, holds func() bool) {
	p.t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatal("gave up waiting for", what)
		}
	}
}

func (p *project) twinsIn(s *Snapshot) (names []string) {
	found, err := s.Drifts(p.t.Context())
	if err != nil {
		p.t.Error(err)
	}
	for _, f := range found {
		names = append(names, Relative(p.dir, f.Twin.Path))
	}
	return names
}

func (p *project) awaitTwins(want ...string) {
	p.t.Helper()
	p.await(fmt.Sprint("the twins ", want), func() bool { return slices.Equal(p.twinsIn(p.Snapshot()), want) })
}

func TestDriftFollowsBuffersFilesAndCommits(t *testing.T) {
	p := newProject(t, commitAll)
	clean := p.Snapshot()
	p.SetBuffer(p.path("orders.py"), []byte(fixed))
	p.awaitTwins("quotes.py")
	if got := p.twinsIn(clean); len(got) > 0 {
		t.Errorf("an earlier snapshot has the twins %q", got)
	}
	p.CloseBuffer(p.path("orders.py"))
	p.awaitTwins()
	p.write("orders.py", fixed)
	p.awaitTwins("quotes.py")
	p.run(commitAll)
	p.awaitTwins()
}

func TestOutsideARepositoryTheBaseIsTheFileAsFirstSeen(t *testing.T) {
	p := newProject(t, "")
	p.write("orders.py", fixed)
	p.awaitTwins("quotes.py")
	if got, err := p.Snapshot().Base(p.path("orders.py"), Head); string(got) != orders {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTheWholeChangeTakesInUnsavedBuffers(t *testing.T) {
	p := newProject(t, `for f in saved unsaved undone deleted open moved; do echo "$f 1" >$f; done
		echo ignored >.gitignore;`+commitAll+`
		for f in saved undone untracked.png; do echo "$f 2" >$f; done; rm deleted; git mv moved renamed`)
	for name, text := range map[string]string{
		"unsaved": "unsaved 3\n", "undone": "undone 1\n", "open": "open 1\n", "saved": "saved 2\n", "new": "new 3\n",
		"renamed": "moved 3\n", "ignored": "ignored 3\n", "../outside": "outside 3\n",
	} {
		p.SetBuffer(p.path(name), []byte(text))
	}
	options := change.Options{MaxFileSize: 1 << 20}
	pairs, err := p.Snapshot().Await(t.Context()).Change(p.dir, options)
	change.Load(pairs, options.MaxFileSize)
	var got []string
	for _, pair := range slices.DeleteFunc(pairs, func(pair change.Pair) bool { return pair.SameBytes() }) {
		got = append(got, fmt.Sprintf("%s>%s %q>%q", pair.Old.Name, pair.New.Name, pair.Old.Data, pair.New.Data))
	}
	want := []string{
		`deleted> "deleted 1\n">""`, `>new "">"new 3\n"`, `moved>renamed "moved 1\n">"moved 3\n"`,
		`saved>saved "saved 1\n">"saved 2\n"`, `unsaved>unsaved "unsaved 1\n">"unsaved 3\n"`,
		`>untracked.png "">"untracked.png 2\n"`,
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and\n%s", err, strings.Join(got, "\n"))
	}
}

func TestAGitThatHangsHoldsNothingElseUp(t *testing.T) {
	p := newProject(t, `echo old >slow.py; echo 'slow.py filter=slow' >.gitattributes; echo began >.gitignore;`+commitAll+`
		git tag old; echo new >slow.py;`+commitAll+`
		git config filter.slow.smudge 'touch began; while [ -e began ]; do sleep 0.1; done'`)
	p.SetBuffer(p.path("slow.py"), []byte("new\n"))
	var asking sync.WaitGroup
	asking.Go(func() {
		if _, err := p.Snapshot().Base(p.path("slow.py"), "old"); err == nil {
			t.Error("the filter was not stopped")
		}
	})
	p.await("the filter", func() bool { return exists(p.path("began")) })
	if got, err := p.Snapshot().Base(p.path("slow.py"), Head); string(got) != "new\n" {
		t.Errorf("another base of the same buffer is %q, %v", got, err)
	}
	p.SetBuffer(p.path("orders.py"), []byte(fixed))
	p.awaitTwins("quotes.py")
	p.Close()
	asking.Wait()
}

func TestASparseCheckoutIsSaid(t *testing.T) {
	p := newProject(t, commitAll+"git sparse-checkout init --cone")
	if got := fmt.Sprint(p.Snapshot().Problems()); !strings.Contains(got, "is a sparse checkout") {
		t.Errorf("the problems are %s", got)
	}
}

// This is for the race detector.
func TestManyUseItAtOnce(t *testing.T) {
	p := newProject(t, commitAll)
	path := p.path("orders.py")
	var users sync.WaitGroup
	for _, use := range []func(i int, s *Snapshot){
		func(i int, _ *Snapshot) { p.SetBuffer(path, fmt.Appendf(nil, "%s# %d\n", fixed, i)) },
		func(i int, _ *Snapshot) { p.write(fmt.Sprint("new", i%3, ".py"), fmt.Sprint("x = ", i)) },
		func(_ int, s *Snapshot) { p.twinsIn(s) },
		func(_ int, s *Snapshot) { s.Copies(path) },
		func(_ int, s *Snapshot) { s.Problems() },
		func(int, *Snapshot) { p.Stats() },
		func(_ int, s *Snapshot) {
			if got, err := s.Base(path, Head); string(got) != orders {
				t.Errorf("the base is %q, %v", got, err)
			}
		},
	} {
		for range 2 {
			users.Go(func() {
				for i := range 20 {
					use(i, p.Snapshot())
					time.Sleep(time.Millisecond)
				}
			})
		}
	}
	users.Wait()
	p.awaitTwins("quotes.py")
	if copies := p.Snapshot().Copies(path); len(copies) != 1 {
		t.Errorf("the copies are %+v", copies)
	}
}
