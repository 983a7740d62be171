package main

import (
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestMain(m *testing.M) {
	launchIfAsked()
	os.Exit(m.Run())
}

// TestEveryPartRuns looks at what is measured, never at the figures.
func TestEveryPartRuns(t *testing.T) {
	tree := t.TempDir()
	for _, name := range []string{"udpsock.go", "tcpsock.go", "iprawsock.go", "unixsock.go"} {
		text, err := os.ReadFile(filepath.Join(build.Default.GOROOT, "src", "net", name))
		if err == nil {
			err = writeFile(filepath.Join(tree, "net", name), string(text))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	repo := &bench{ctx: t.Context(), tree: tree, scratch: t.TempDir()}
	if err := repo.commitTreeAndFix(repo.scratch, repo.path("a.go"), 1); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	args := []string{"-only", usualParts + ",scale", "-runs", "1", "-factors", "1,2", "-tree", tree, "-repo", repo.scratch}
	if err := run(t.Context(), args, &out); err != nil {
		t.Fatal(err)
	}
	works := []string{
		"patch, seeded", "inline, seeded", "lines in process, seeded", "one small pair", "scan", "kernel, 300000 symbols",
		"kindred git HEAD~1, cold", "kindred git HEAD~1, again", "kindred git HEAD~1, files known", "kindred git COMMIT^!, tree known",
		"pager", "server, net, second start", "a save in watch, 1,900 changed files",
		"drift, 1 commits", "audit", "audit, CPU", "keystroke p95, whole tree", "scan, 2000 near-copies", "scan, 100000 literals", "inline, a line of 5 MB",
	}
	for _, work := range scaledWorks {
		works = append(works, work+" at 2×")
	}
	for _, work := range works {
		if !regexp.MustCompile(`(?m)^\| ` + regexp.QuoteMeta(work) + ` +\| [1-9][\d.]* [µm]?s `).MatchString(out.String()) {
			t.Errorf("no time for %q", work)
		}
	}
	if _, err := exec.LookPath("jscpd"); (err != nil) != strings.Contains(out.String(), "scan: jscpd is not installed") {
		t.Errorf("the note on jscpd is wrong: looking for it gave %v", err)
	}
	t.Log(out.String())
}

func TestTroubleIsNotTimed(t *testing.T) {
	b := &bench{ctx: t.Context(), scratch: t.TempDir()}
	if _, err := b.contest(1, b.process("", "git", "--no-such-flag")); err == nil || !strings.Contains(err.Error(), "unknown option") {
		t.Errorf("got %v, want git's complaint", err)
	}
}

func TestVerdicts(t *testing.T) {
	var got table
	got.time("fast", time.Second, "peer", 3*time.Second, 3)
	got.memory("fat", 20e6, "peer", 30e6, 2)
	got.growth("square", cost{wall: 4 * time.Second, peak: 2e6}, "half", cost{wall: time.Second, peak: 1e6}, 2)
	for i, want := range []string{
		"fast|1 s|peer|3 s|3.00|3 met",
		"fat, memory|20 MB|peer|30 MB|1.50|2 MISSED",
		"square|4 s|2 × half|2 s|0.50|0.833 MISSED",
		"square, memory|2 MB|2 × half|2 MB|1.00|0.833 met",
	} {
		if row := strings.Join(got.rows[i], "|"); row != want {
			t.Errorf("got %s, want %s", row, want)
		}
	}
}

func TestReplicasAreSeededDistinctGo(t *testing.T) {
	seen := map[string]bool{function: true}
	for seed := range 50 {
		text := replica(seed, "a.go", function)
		if seen[text] || text != replica(seed, "a.go", function) {
			t.Fatalf("seed %d repeats another, or gives two texts", seed)
		}
		seen[text] = true
		if _, err := parser.ParseFile(token.NewFileSet(), "", text, 0); err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
	}
}
