package server

import (
	"context"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/newcopies"
	"github.com/kindred-diff/kindred/internal/view"
	"github.com/kindred-diff/kindred/internal/workspace"
)

var soakSeed = flag.Uint64("seed", 1, "of the soak test")

const (
	soakRounds = 6
	soakSteps  = 500 // In each round.
	// soakGrowth is how much the live heap may grow after the first round. Keeping each version's text alone is more.
	soakGrowth = 1 << 20
)

// A soak is a user who edits, saves, moves folders and switches branches at random, without waiting for anything.
type soak struct {
	*editor
	random *rand.Rand
	watch  *workspace.Workspace // As kindred watch has it.
	copies newcopies.Finder
}

func (s *soak) statement() string {
	word := func() string { return fmt.Sprint("é", s.random.IntN(400)) }
	shapes := []string{"\tx := %s(a, b.%s)\n", "\tif %s(x) { return nil, %s(err) }\n", "\tdefer a.%s(%s(\"😀\"))\n", "\tb.%s += %s(x) * 2\n"}
	return fmt.Sprintf(shapes[s.random.IntN(len(shapes))], word(), word())
}

// populate writes files whose functions come in small families.
func (s *soak) populate() {
	var functions []string
	for i := range 24 {
		function := fmt.Sprintf("\nfunc f%d(a, b T) (T, error) {\n", i)
		for range 10 {
			function += s.statement()
		}
		functions = append(functions, function+"}\n")
	}
	for i := range 24 {
		s.write(fmt.Sprintf("d%d/e%d/f%d.go", i%4, i%3, i), "package p\n"+functions[i]+functions[(i+7)%24]+functions[(i+11)%24])
	}
	s.write(".gitignore", "*.tmp\nignored*\n")
}

func (s *soak) files() (names []string) {
	s.must(filepath.WalkDir(s.dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" {
			return fs.SkipDir
		}
		if strings.HasSuffix(path, ".go") {
			names = append(names, workspace.Relative(s.dir, path))
		}
		return err
	}))
	return names
}

func (s *soak) pick(names []string) string { return names[s.random.IntN(len(names))] }

func (s *soak) saveByRename(name, text string) {
	s.write(name+".tmp", text)
	s.must(os.Rename(s.path(name+".tmp"), s.path(name)))
}

func (s *soak) keystroke(name string) {
	line := uint32(s.random.IntN(strings.Count(s.texts[name], "\n") + 1))
	switch at := (protocol.Position{Line: line, Character: uint32(s.random.IntN(30))}); s.random.IntN(6) {
	case 0:
		s.change(name, protocol.Range{Start: at, End: at}, s.pick([]string{"x", "(", "}", "\"", "😀", "\r\n"}))
	case 1, 2:
		s.change(name, lines(line, line+1), s.statement())
	default: // Undoing keeps the text from turning into noise.
		if data, err := os.ReadFile(s.path(name)); err == nil {
			s.change(name, lines(0, 1<<20), string(data))
		}
	}
}

func (s *soak) step() {
	open := slices.Sorted(maps.Keys(s.texts))
	switch n := s.random.IntN(200); {
	case n < 6 || len(open) == 0:
		if name := s.pick(s.files()); !slices.Contains(open, name) {
			s.open(name)
		}
	case n < 16 && len(open) > 4:
		s.close(s.pick(open))
	case n < 22:
		name := s.pick(open)
		s.saveByRename(name, s.texts[name])
	case n < 30:
		name := s.pick(s.files())
		text := strings.SplitAfter(s.read(name), "\n")
		text[s.random.IntN(len(text))] = s.statement()
		s.saveByRename(name, strings.Join(text, ""))
	case n < 34:
		// This fails if there is a folder of the new name, which is a step as good as any.
		from := filepath.Dir(s.pick(s.files()))
		_ = os.Rename(s.path(s.pick([]string{from, strings.Split(from, string(filepath.Separator))[0]})), s.path(fmt.Sprint("d", s.random.IntN(8))))
	case n < 35:
		s.write(s.pick([]string{"d0/new.go", "d1/ignored.go", "ignored/deep/x.go"}), s.read(s.pick(s.files())))
	case n < 36:
		s.git("add", "-A")
		s.git("commit", "-q", "--allow-empty", "-m", "step")
	case n < 38:
		s.git("checkout", "-q", "-f", "-B", s.pick([]string{"main", "topic"}), s.pick([]string{"start", "start", "topic"}))
		s.git("clean", "-qfd")
	case n < 60:
		s.call("textDocument/hover", s.about(s.pick(open), object{"position": protocol.Position{Line: 2}}), nil)
	default:
		s.keystroke(s.pick(open))
	}
}

func (e *editor) report() string {
	report := fmt.Sprintln(e.settle().Files, e.raw("kindred/families", nil))
	for _, name := range slices.Sorted(maps.Keys(e.texts)) {
		var diff diffResult
		e.call("kindred/diff", e.about(name, nil), &diff)
		report += fmt.Sprintln(name, e.shown(name), string(encode(diff.Hunks)), len(diff.BaseText))
	}
	return report
}

func (s *soak) watchReport(w *workspace.Workspace, copies *newcopies.Finder) string {
	snapshot := w.Snapshot().Await(context.Background())
	options := change.OptionsFrom(snapshot.Settings().Diff)
	pairs, err := snapshot.Change(s.dir, options)
	s.must(err)
	drifts, err := snapshot.Drifts(context.Background())
	s.must(err)
	return fmt.Sprintln(string(encode(jsonout.SetOf(view.Build(pairs, options, view.Policy{})))), drifts, copies.Find(snapshot), snapshot.Problems())
}

// check returns what a fresh start reports, once the server and the watcher that have been through it all agree.
func (s *soak) check() string {
	fresh := s.edit(nil)
	for name, text := range s.texts {
		fresh.openWith(name, text)
		s.save(name) // Until then, a function that is half written keeps the findings that it had.
	}
	freshWatch := workspace.New([]string{s.dir}, nil, workspace.Options{Whole: true})
	want := fresh.report() + s.watchReport(freshWatch, new(newcopies.Finder))
	fresh.quit()
	freshWatch.Close()
	for deadline := time.Now().Add(testPatience); ; time.Sleep(50 * time.Millisecond) {
		got := s.report() + s.watchReport(s.watch, &s.copies)
		if got == want {
			return want
		}
		if time.Now().After(deadline) {
			at := 0
			for at < min(len(got), len(want)) && got[at] == want[at] {
				at++
			}
			at = max(at-300, 0)
			s.t.Fatalf("got:\n%.900s\n\na fresh start gives:\n%.900s", got[at:], want[at:])
		}
	}
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // Pools are emptied only by the second.
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestSoak(t *testing.T) {
	p := newProject(t)
	s := &soak{editor: &editor{project: p}, random: rand.New(rand.NewPCG(*soakSeed, 0))}
	s.populate()
	p.commit().git("branch", "topic")
	p.git("tag", "start")
	s.editor, s.watch = p.edit(nil), workspace.New([]string{p.dir}, nil, workspace.Options{Whole: true})
	defer s.watch.Close()

	var heap int64
	var sawCopies, sawDrift bool
	for round := range soakRounds {
		for range soakSteps {
			s.step()
		}
		report := s.check()
		sawCopies, sawDrift = sawCopies || strings.Contains(report, "% like"), sawDrift || strings.Contains(report, "its twin")
		if round == 0 {
			heap = liveHeap()
		}
	}
	if !sawCopies || !sawDrift {
		t.Errorf("the reports were too empty to prove much: copies %v, drift %v", sawCopies, sawDrift)
	}
	grown := liveHeap() - heap
	if t.Logf("the heap grew by %d KiB", grown>>10); grown > soakGrowth {
		t.Error("that is too much")
	}
}
