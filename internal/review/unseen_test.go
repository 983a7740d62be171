package review_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/view"
)

// notebook returns one with a cell of code for each source.
func notebook(sources ...string) string {
	var cells []string
	for _, source := range sources {
		cells = append(cells, fmt.Sprintf(`{"cell_type": "code", "metadata": {}, "outputs": [], "source": [%q]}`, source))
	}
	const metadata = `"metadata": {"kernelspec": {"language": "python"}}, "nbformat": 4`
	return "{\"cells\": [\n" + strings.Join(cells, ",\n") + "\n], " + metadata + "}\n"
}

func (p *project) wantRead(want ...string) {
	p.Helper()
	if got := p.open().Read(); !slices.Equal(got, want) {
		p.Fatalf("read: %q, want %q", got, want)
	}
}

func files(chosen ...*view.File) *review.Selection {
	var s review.Selection
	s.AddFiles(chosen...)
	return &s
}

func TestACellDoesNotPassForItsNotebook(t *testing.T) {
	p := newProject(t, map[string]string{"a.ipynb": notebook("total = price + tax", "show(total)")})
	p.write(map[string]string{"a.ipynb": notebook("total = price - tax", "show(total)", "erase(disk)")})
	r := p.open()
	cells := viewOf(r.Left).Changed[0].Sections
	if len(cells) != 2 {
		t.Fatalf("%d cells are shown", len(cells))
	}
	for _, cell := range cells {
		_, markErr := r.Mark(entry(cell, 0))
		_, stageErr := review.Stage(p.Repo, entry(cell, 0), options)
		if markErr == nil || stageErr == nil || p.git("diff", "--cached") != "" {
			t.Errorf("%s: marking gave %v, and staging %v", cell.Title(), markErr, stageErr)
		}
	}
	p.wantRead()
	must(review.Stage(p.Repo, files(cells[1]), options))
	if got := p.git("status", "--porcelain"); got != "M  a.ipynb\n" {
		t.Errorf("staged: %q", got)
	}
	must(r.Mark(files(cells[1])))
	p.wantRead("a.ipynb")
}

func TestWhatIsHiddenInACellIsNotMarked(t *testing.T) {
	p := newProject(t, map[string]string{"a.ipynb": notebook("total = price + tax", "show(total) # now")})
	p.write(map[string]string{"a.ipynb": notebook("total = price - tax", "show(total) # later")})
	r := p.open()
	if _, err := r.Mark(files(viewOf(r.Left).With(view.Policy{Hide: view.Comments}).Changed...)); err == nil {
		t.Error("a part of a notebook was marked")
	}
	p.wantRead()
}

func TestARepeatMarksNoNewNameAndNoNotebook(t *testing.T) {
	calls := func(name, function string) string {
		return numbered(name, 20) + fmt.Sprintf("%s = queue.%s(job)\n", name, function)
	}
	version := func(function, other string) map[string]string {
		return map[string]string{
			"a.py": calls("a", function), "b.py": calls("b", function), "c.py": calls("c", function),
			"d.ipynb": notebook(calls("d", function), other),
		}
	}
	p := newProject(t, version("push_task", "keep(disk)"))
	p.write(version("enqueue", "erase(disk)"))
	p.git("mv", "c.py", "conftest.py")
	r := p.open()
	repeat := viewOf(r.Left).Repeats()[0]
	if len(repeat.Places) != 4 {
		t.Fatalf("the repeat has %d places", len(repeat.Places))
	}
	var s review.Selection
	s.AddRepeat(repeat)
	must(r.Mark(&s))
	p.wantRead("a.py", "b.py")
	if renamed := viewOf(p.open().Left).Changed[0]; renamed.Status != change.Renamed || !renamed.SameBytes() {
		t.Errorf("what is left of %s is not its new name alone", renamed.Title())
	}
}

func TestAReadEditThatARebaseDroppedIsTold(t *testing.T) {
	text := numbered("a", 30)
	with := func(line string) string { return strings.Replace(text, "a_5 = 25\n", line+"\n", 1) }
	for name, c := range map[string]struct {
		base, read, upstream, rebased string
		isTold                        bool
	}{
		"alone":                   {text, with("check(user)"), with("a_5 = 0"), with("a_5 = 0"), true},
		"beside a fixup":          {text, with("check(user)"), with("a_5 = 0"), with("a_5 = 0") + "fixup\n", true},
		"like a line elsewhere":   {text, with("a_20 = 400"), with("a_5 = 0"), with("a_5 = 0"), true},
		"binary":                  {"\x00a", "\x00b", "\x00c", "\x00c", true},
		"a deleted file":          {text, "", with("a_5 = 0"), with("a_5 = 0"), true},
		"within the base's line":  {text, with("a_5 = 1"), with("a_5 = 100"), with("a_5 = 100"), true},
		"a deletion":              {text, strings.Replace(text, "a_5 = 25\n", "", 1), with("a_5 = 0"), with("a_5 = 0"), true},
		"one line of two":         {text, with("check(user)\nmine()"), with("a_5 = 0"), with("mine()"), true},
		"deleted anew":            {text, strings.Replace(text, "a_5 = 25\n", "", 1), with("a_5 = 0"), strings.Replace(text, "a_5 = 25\n", "", 1), false},
		"deleted beside its like": {text, strings.Replace(text, "a_5 = 25\n", "", 1), strings.Replace(text, "a_6 = 36", "a_6 = 26", 1), strings.Replace(text, "a_5 = 25\na_6 = 36", "a_6 = 26", 1), false},
		"shown anew":              {text, with("check(user)"), with("a_5 = 0"), with("check(admin)"), false},
		"the base has it":         {text, with("check(user)"), with("check(user)\nmore"), with("check(user)\nmore"), false},
	} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t, map[string]string{"a.py": c.base})
			if p.commit(map[string]string{"a.py": c.read}); c.read == "" {
				p.git("rm", "-q", "a.py")
				p.commit(nil)
			}
			r := p.open()
			must(r.Mark(files(viewOf(r.Left).Changed...)))
			p.git("checkout", "-q", "main")
			p.commit(map[string]string{"a.py": c.upstream})
			p.git("checkout", "-q", "-B", "topic")
			p.commit(map[string]string{"a.py": c.rebased})
			r = p.open()
			isTold := slices.ContainsFunc(r.Left, func(p change.Pair) bool { return strings.Contains(p.Note, "no longer") })
			if isTold != c.isTold {
				t.Errorf("told: %v, want %v", isTold, c.isTold)
			}
			must(r.Mark(files(viewOf(r.Left).Changed...)))
			if left := p.open().Left; len(left) > 0 {
				t.Errorf("%s cannot be marked", left[0].Name())
			}
		})
	}
}

func TestAReadEditOfAFileThatTheBaseDeletedIsTold(t *testing.T) {
	text := numbered("a", 30)
	p := newProject(t, map[string]string{"a.py": text, "b.py": "b\n"})
	p.commit(map[string]string{"a.py": text + "check(user)\n"})
	r := p.open()
	must(r.Mark(files(viewOf(r.Left).Changed...)))
	p.git("checkout", "-q", "main")
	p.git("rm", "-q", "a.py")
	p.commit(nil)
	p.git("checkout", "-q", "-B", "topic")
	if r = p.open(); len(r.Left) != 1 || !strings.Contains(r.Left[0].Note, "the base deleted") {
		t.Fatalf("left: %+v", r.Left)
	}
	must(r.Mark(files(viewOf(r.Left).Changed...)))
	if left := p.open().Left; len(left) > 0 {
		t.Errorf("%s cannot be marked", left[0].Name())
	}
}

func TestAMarkFromALaterBaseKeepsWhatWasReadAndAddsNoMore(t *testing.T) {
	text := numbered("a", 30)
	p := newProject(t, map[string]string{"a.py": text})
	markFrom := func(base string) {
		r := must(review.Open(p.Repo, review.Target{Base: base}, options))
		must(r.Mark(files(viewOf(r.Left).Changed...)))
	}
	text = "read\n" + text
	p.commit(map[string]string{"a.py": text})
	markFrom("")
	text = strings.Replace(text, "a_15 ", "unread\na_15 ", 1)
	p.commit(map[string]string{"a.py": text})
	p.commit(map[string]string{"a.py": text + "later\n"})
	markFrom("HEAD~1")
	p.wantLeft("+unread")
	if left := must(review.Open(p.Repo, review.Target{Base: "HEAD~1"}, options)).Left; len(left) > 0 {
		t.Errorf("%s is unread from the later base", left[0].Name())
	}
}

func TestWhatWasReadOfACommitGoesOutOfTheWay(t *testing.T) {
	text := numbered("a", 30)
	p := newProject(t, map[string]string{"a.py": text})
	p.commit(map[string]string{"a.py": "first\n" + text + "last\n", "b.py": "new\n"})
	p.commit(map[string]string{"b.py": "newer\n"})
	commit := must(change.FromGit(p.Repo, []string{"HEAD~2", "HEAD~1"}, options))
	for lines := 3; ; lines-- {
		r := p.open()
		v := viewOf(must(r.Unread(commit)))
		if got := v.Total().Lines(); got != lines {
			t.Fatalf("%d lines are left of the commit, want %d", got, lines)
		} else if lines == 0 {
			break
		}
		must(r.Mark(entry(v.Files[0], 0)))
	}
	p.wantLeft("-new", "+newer")
}

func TestANoteOnDeletedLinesIsNotOutdated(t *testing.T) {
	text := numbered("a", 30)
	p := newProject(t, map[string]string{"a.py": "check(user)\n" + text})
	p.commit(map[string]string{"a.py": text})
	note := review.Note{Path: "a.py", Start: 1, End: 1, Text: "Why?", Deleted: true}
	must(p.open().AddNote(note, []byte("check(user)\n"+text)))
	if n := must(p.open().Notes(false))[0]; n.Outdated || !n.Deleted || n.Code != "check(user)" {
		t.Errorf("the note is %+v", n)
	}
	p.commit(map[string]string{"a.py": "import a\ncheck(user)\n" + text})
	if n := must(p.open().Notes(false))[0]; n.Outdated || n.Deleted || n.Start != 2 {
		t.Errorf("with its code back, the note is %+v", n)
	}
}

func TestAFileThatTheBaseAddedInTheReadOnesPlaceIsTold(t *testing.T) {
	p := newProject(t, map[string]string{"a.py": "a\n"})
	p.commit(map[string]string{"n.py": "check(user)\n"})
	r := p.open()
	must(r.Mark(files(viewOf(r.Left).Changed...)))
	p.git("checkout", "-q", "main")
	p.commit(map[string]string{"n.py": "theirs()\n"})
	p.git("checkout", "-q", "-B", "topic")
	r = p.open()
	if len(r.Left) != 1 || !strings.Contains(r.Left[0].Note, "check(user) (near line 1)") {
		t.Fatalf("left: %+v", r.Left)
	}
	must(r.Mark(files(viewOf(r.Left).Changed...)))
	if left := p.open().Left; len(left) > 0 {
		t.Errorf("%s cannot be marked", left[0].Name())
	}
}

func TestANewFileThatWasReadIsFollowedToItsNewName(t *testing.T) {
	p := newProject(t, map[string]string{"a.py": "a\n"})
	p.commit(map[string]string{"n.py": numbered("n", 20)})
	r := p.open()
	must(r.Mark(files(viewOf(r.Left).Changed...)))
	p.git("mv", "n.py", "m.py")
	r = p.open()
	if len(r.Left) != 1 || !r.Left[0].Is(change.Renamed) {
		t.Fatalf("left: %+v", r.Left)
	}
	must(r.Mark(files(viewOf(r.Left).Changed...)))
	p.wantRead("m.py")
}

func TestWhatAMergeInProgressBringsIsNotToBeRead(t *testing.T) {
	p := newProject(t, map[string]string{"a.py": "a\n"})
	p.commit(map[string]string{"a.py": "mine\n"})
	p.git("checkout", "-q", "main")
	p.commit(map[string]string{"m.py": "theirs\n"})
	p.git("checkout", "-q", "topic")
	p.git("merge", "-q", "--no-commit", "main")
	if left := p.open().Left; len(left) != 1 || left[0].Name() != "a.py" {
		t.Errorf("left: %+v", left)
	}
}

func TestANoteDoesNotGoToCodeThatWasThereAllAlong(t *testing.T) {
	const check = "check_permission(user, account)\n"
	p := newProject(t, map[string]string{"base.py": "a\n"})
	p.commit(map[string]string{"a.py": "one()\n" + check, "z.py": "two()\n" + check})
	must(p.open().AddNote(review.Note{Path: "a.py", Start: 2, End: 2, Text: "Keep it"}, nil))
	p.commit(map[string]string{"a.py": "one()\n"})
	if n := must(p.open().Notes(false))[0]; !n.Outdated || n.Path != "a.py" {
		t.Errorf("the note is %+v", n)
	}
}

func TestNotesKeepColonsThatAreNoCommand(t *testing.T) {
	got := review.Markdown([]review.Note{{Path: "a.cc", Code: "  ::testing::Init();\n::error::x", Text: "::selection too"}})
	if !strings.Contains(got, "\n  ::testing::Init();\n") || !strings.Contains(got, "\n::selection") || strings.Contains(got, "::error") {
		t.Errorf("got\n%s", got)
	}
}
