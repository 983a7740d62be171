package review_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/review"
)

func numbered(word string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "%s_%d = %d\n", word, i, i*i)
	}
	return text.String()
}

// A history edits files of real code at random. Each line that it writes is like no other, so a test can tell which
// are the branch's, and which of those were marked.
type history struct {
	*project
	random *rand.Rand
	names  []string
	count  int
}

func (h *history) edit(kind string) {
	name := h.names[h.random.IntN(len(h.names))]
	if _, err := os.Stat(filepath.Join(h.Root, name)); err != nil {
		return // It has another name here.
	}
	lines := strings.SplitAfter(h.text(name), "\n")
	at := h.random.IntN(len(lines) - 3)
	var fresh []string
	for range h.random.IntN(3) {
		h.count++
		fresh = append(fresh, fmt.Sprintf("%s%d(%d)\n", kind, h.count, h.random.Int()))
	}
	h.write(map[string]string{name: strings.Join(slices.Replace(lines, at, at+h.random.IntN(3), fresh...), "")})
}

// markOne marks an entry, and records its lines.
func (h *history) markOne(r *review.Review, marked map[string]bool) {
	files := viewOf(r.Left).Files
	if len(files) == 0 {
		return
	}
	f := files[h.random.IntN(len(files))]
	if len(f.Entries) == 0 {
		return
	}
	k := h.random.IntN(len(f.Entries))
	must(r.Mark(entry(f, k)))
	for before, after := range f.Lines(k) {
		if after == nil {
			marked["-"+string(before.Text)] = true
		} else if before == nil {
			marked["+"+string(after.Text)] = true
		}
	}
}

// checkLeft holds what is left against the lines that git says the branch changes. It counts those that are read.
func (h *history) checkLeft(seed uint64, marked map[string]bool) (read int) {
	left := h.left()
	for line := range strings.Lines(h.git("diff", "-U0", "--minimal", "-M", "main")) {
		line = strings.TrimSuffix(line, "\n")
		isHeader := strings.HasPrefix(line, "--- ") || strings.HasPrefix(line, "+++ ")
		if strings.ContainsAny(line[:1], "+-") && !isHeader && !slices.Contains(left, line) {
			if read++; !marked[line] {
				h.Fatalf("seed %d: %q was never marked, and is not among %q", seed, line, left)
			}
		}
	}
	for _, line := range left {
		if strings.HasPrefix(line, "+theirs") && !marked["-"+line[1:]] {
			h.Fatalf("seed %d: %q came with a rebase, and is shown", seed, line)
		}
	}
	return read
}

func TestNoLineIsTakenForReadUnlessItWasMarked(t *testing.T) {
	files := map[string]string{}
	for _, name := range []string{"store.go", "marks.go", "notes.go"} {
		for i, line := range strings.Split(string(must(os.ReadFile(name))), "\n") {
			files[name] += fmt.Sprintf("%s // %s:%d\n", line, name, i)
		}
	}
	rebases, carried := 0, 0
	for seed := range uint64(4) {
		h := &history{project: newProject(t, files), random: rand.New(rand.NewPCG(seed, 3)), names: slices.Sorted(maps.Keys(files))}
		marked := map[string]bool{}
		for range 25 {
			switch r := h.open(); h.random.IntN(6) {
			case 0, 1:
				h.edit("ours")
				h.edit("ours")
			case 2, 3:
				h.markOne(r, marked)
			case 4:
				h.commit(nil)
				h.git("checkout", "-q", "main")
				h.edit("theirs")
				h.commit(nil)
				h.git("checkout", "-q", "topic")
				h.git("rebase", "-q", "-X", []string{"ours", "theirs"}[h.random.IntN(2)], "main")
				rebases++
			case 5:
				if name := h.names[0]; !strings.HasPrefix(name, "new") {
					h.git("mv", name, "new"+name)
					h.names[0] = "new" + name
				}
			}
			carried += h.checkLeft(seed, marked)
		}
	}
	if rebases < 8 || carried < 100 {
		t.Errorf("only %d rebases, and %d lines that stayed read", rebases, carried)
	}
}

func TestMarkingOneChangeAfterAnotherEndsAReview(t *testing.T) {
	function := "def postage(parcel, tariff):\n    weight = max(parcel.weight, parcel.volume)\n    steps = ceil(weight / tariff.step)\n" +
		"    price = tariff.base + steps * tariff.each\n    return round(price, 2)\n"
	var calls, renamed string
	for i := range 6 {
		calls += fmt.Sprintf("a%d = fetch(Cart.of%[1]d)\n%sb%[1]d = fetch(%[1]d)\n%[3]sc%[1]d = Cart\n%[4]s",
			i, numbered(fmt.Sprint("x", i), 8), numbered(fmt.Sprint("y", i), 8), numbered(fmt.Sprint("z", i), 8))
	}
	renamed = strings.NewReplacer("fetch", "load", "Cart", "Basket").Replace(calls)
	p := newProject(t, map[string]string{"a.py": numbered("a", 20) + function, "b.py": numbered("b", 20), "c.py": calls, "d.txt": "one\r\ntwo"})
	p.write(map[string]string{"a.py": numbered("a", 20), "b.py": function + numbered("b", 20) + "end = 1\n", "c.py": renamed, "d.txt": "one\r\ntwo\r\nthree"})

	r := p.open()
	v := viewOf(r.Left)
	if !entry(v.Files[0], 0).IsEmpty() {
		t.Error("a move can be marked where it left, and so without being read")
	}
	var s review.Selection
	s.AddRepeat(v.Repeats()[0])
	must(r.Mark(&s))
	v = viewOf(p.open().Left)
	if other := v.Repeats(); len(other) != 1 || len(other[0].Places) != 12 {
		t.Fatalf("the other rule of the shared lines is not left whole: %q", p.left())
	}
	s = review.Selection{}
	s.AddRepeat(v.Repeats()[0])
	must(r.Mark(&s))
	must(r.Mark(entry(v.Files[1], 0)))
	p.wantLeft("+end = 1", "+three")
	for range 2 {
		r = p.open()
		must(r.Mark(entry(viewOf(r.Left).Files[0], 0)))
	}
	if r = p.open(); len(r.Left) > 0 || len(r.Read()) != 4 {
		t.Errorf("%d files are left, and %v are read", len(r.Left), r.Read())
	}
}

func TestAHunkCanBeUnmarkedAndThatUndone(t *testing.T) {
	text := numbered("a", 30)
	p := newProject(t, map[string]string{"a.py": text})
	p.commit(map[string]string{"a.py": "first\n" + text + "last\n"})
	r := p.open()
	var all review.Selection
	all.AddFiles(viewOf(r.Left).Changed...)
	undoMark := must(r.Mark(&all))
	undoUnmark := must(r.Unmark(entry(viewOf(r.Whole).Files[0], 1)))
	p.wantLeft("+last")
	if err := undoMark(); !errors.Is(err, review.ErrChangedSince) {
		t.Errorf("an undo over a later write gave %v", err)
	}
	must(0, undoUnmark())
	p.wantLeft()
	must(0, undoMark())
	p.wantLeft("+first", "+last")
}

func TestACommitIsMarkedOnlyOnWhatWasRead(t *testing.T) {
	text := numbered("a", 30)
	p := newProject(t, map[string]string{"a.py": text})
	for _, next := range []string{"one\n" + text, "two\n" + text, "two\n" + text + "three\n"} {
		p.commit(map[string]string{"a.py": next})
	}
	mark := func(commit string) error {
		var s review.Selection
		s.AddFiles(viewOf(must(change.FromGit(p.Repo, []string{commit + "^", commit}, options))).Changed...)
		_, err := p.open().Mark(&s)
		return err
	}
	if mark("HEAD^") == nil {
		t.Error("an edit of an unread line was marked")
	}
	must(0, mark("HEAD"))
	p.wantLeft("+two")
	must(0, errors.Join(mark("HEAD~2"), mark("HEAD^")))
	p.wantLeft()
}

func TestWritersAtOnceLoseNothing(t *testing.T) {
	const writers = 8
	var before, after string
	for i := range writers {
		before += numbered(fmt.Sprint("kept", i), 10)
		after += numbered(fmt.Sprint("kept", i), 10) + strings.Repeat(string(rune('a'+i)), 9) + "\n"
	}
	p := newProject(t, map[string]string{"a.py": before})
	p.write(map[string]string{"a.py": after})
	var running sync.WaitGroup
	start := make(chan struct{})
	for i := range writers {
		r := must(review.Open(must(git.Open(t.Context(), p.Root)), review.Target{}, options))
		running.Go(func() {
			<-start
			_, markErr := r.Mark(entry(viewOf(r.Left).Files[0], i))
			_, noteErr := r.AddNote(review.Note{Path: "a.py", Start: i + 1, End: i + 1, Text: "why?"}, nil)
			if err := errors.Join(markErr, noteErr); err != nil {
				t.Error(err)
			}
		})
	}
	close(start)
	running.Wait()
	p.wantLeft()
	if notes := must(p.open().Notes(false)); len(notes) != writers {
		t.Errorf("%d notes of %d are left", len(notes), writers)
	}
}
