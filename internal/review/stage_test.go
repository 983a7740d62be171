package review_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/view"
)

func (p *project) uncommitted() *view.File {
	all := options
	all.Untracked = true
	return viewOf(must(change.FromGit(p.Repo, []string{"HEAD", "--"}, all))).Files[0]
}

func TestStagingGivesTheIndexOfGitAddPatch(t *testing.T) {
	text := numbered("a", 40)
	edited := strings.NewReplacer("a_2 = 4\n", "", "a_20 = 400\n", "a_20 = -1\nadded\n").Replace(text) + "no line end"
	crlf := strings.NewReplacer("\n", "\r\n").Replace
	for name, c := range map[string]struct{ attributes, before, after string }{
		"plain":          {"", text, edited},
		"stored as CRLF": {"", crlf(text), crlf(edited)},
		"CRLF on disk":   {"*.py text eol=crlf\n", crlf(text), crlf(edited)},
		"filtered":       {"*.py filter=shout\n", text, edited},
	} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t, map[string]string{".gitattributes": c.attributes})
			p.git("config", "filter.shout.clean", "tr a-z A-Z")
			p.commit(map[string]string{"a.py": c.before})
			p.write(map[string]string{"a.py": c.after})
			for k, answers := range []string{"y\nn\nn\n", "n\ny\nn\n", "n\nn\ny\n"} {
				must(p.try(answers, "add", "--patch"))
				want := p.git("ls-files", "--stage")
				p.git("reset", "-q")
				untouched := p.git("ls-files", "--stage")
				undo := must(review.Stage(p.Repo, entry(p.uncommitted(), k), options))
				if got := p.git("ls-files", "--stage"); got != want || want == untouched {
					t.Fatalf("hunk %d gives\n%swant\n%s", k, got, want)
				}
				if must(0, undo()); p.git("ls-files", "--stage") != untouched {
					t.Fatalf("hunk %d is not undone", k)
				}

				p.git("add", "a.py")
				must(p.try(answers, "reset", "--patch"))
				want = p.git("ls-files", "--stage")
				p.git("add", "a.py")
				must(review.Unstage(p.Repo, entry(p.uncommitted(), k), options))
				if got := p.git("ls-files", "--stage"); got != want {
					t.Fatalf("unstaging hunk %d gives\n%swant\n%s", k, got, want)
				}
				p.git("reset", "-q")
			}
			if p.text("a.py") != c.after {
				t.Error("the work tree was changed")
			}
		})
	}
}

func TestANewFileIsStagedAndUnstaged(t *testing.T) {
	p := newProject(t, map[string]string{"a.py": "a\n"})
	p.write(map[string]string{"[new].py": "fresh\n"})
	must(review.Stage(p.Repo, entry(p.uncommitted(), 0), options))
	if got := p.git("status", "--porcelain"); got != "A  [new].py\n" {
		t.Errorf("staged: %q", got)
	}
	must(review.Unstage(p.Repo, entry(p.uncommitted(), 0), options))
	if got := p.git("status", "--porcelain"); got != "?? [new].py\n" {
		t.Errorf("unstaged: %q", got)
	}
}

func TestAHunkOfARenamedFileIsStagedWithItsName(t *testing.T) {
	before := numbered("a", 30)
	p := newProject(t, map[string]string{"old.py": before})
	if err := os.Remove(filepath.Join(p.Root, "old.py")); err != nil {
		t.Fatal(err)
	}
	p.write(map[string]string{"new.py": "first\n" + before + "last\n"})
	p.git("add", "-N", "new.py")
	wantIndex := func(text string) {
		t.Helper()
		if names, got := p.git("ls-files"), p.git("show", ":new.py"); names != "new.py\n" || got != text {
			t.Errorf("the index has %q, with\n%s", names, got)
		}
	}
	must(review.Stage(p.Repo, entry(p.uncommitted(), 0), options))
	wantIndex("first\n" + before)
	must(review.Stage(p.Repo, entry(p.uncommitted(), 1), options))
	must(review.Unstage(p.Repo, entry(p.uncommitted(), 0), options))
	wantIndex(before + "last\n")
}

func TestUndoingAStagingKeepsAnIntentToAdd(t *testing.T) {
	p := newProject(t, map[string]string{"a.py": "a\n"})
	p.write(map[string]string{"n.py": "fresh\n"})
	p.git("add", "-N", "n.py")
	undo := must(review.Stage(p.Repo, entry(p.uncommitted(), 0), options))
	if err := undo(); err != nil || p.git("status", "--porcelain") != " A n.py\n" {
		t.Errorf("got %v, and %q", err, p.git("status", "--porcelain"))
	}
}

func TestNothingIsStagedThatWasNotShown(t *testing.T) {
	p := newProject(t, map[string]string{"a.py": "a\n"})
	p.write(map[string]string{"a.py": "shown\n"})
	shown := entry(p.uncommitted(), 0)
	p.write(map[string]string{"a.py": "slipped in\n"})
	if _, err := review.Stage(p.Repo, shown, options); err == nil || p.git("diff", "--cached") != "" {
		t.Errorf("staging gave %v, and\n%s", err, p.git("diff", "--cached"))
	}
}

func TestARepeatIsStagedWithoutTheEditBesideIt(t *testing.T) {
	version := func(function, beside string) map[string]string {
		files := map[string]string{}
		for _, name := range []string{"a", "b", "c"} {
			files[name+".py"] = numbered(name, 9) + name + " = queue." + function + "(job)\n"
		}
		files["a.py"] += beside
		return files
	}
	p := newProject(t, version("push_task", "keep(disk)\n"))
	p.write(version("enqueue", "keep(disk, False)\n"))
	var s review.Selection
	s.AddRepeat(p.uncommitted().View().Repeats()[0])
	must(review.Stage(p.Repo, &s, options))
	for name, want := range version("enqueue", "keep(disk)\n") {
		if got := p.git("show", ":"+name); got != want {
			t.Errorf("the index has\n%swant\n%s", got, want)
		}
	}
	p.git("add", ".")
	if _, err := review.Unstage(p.Repo, &s, options); err == nil || p.git("diff") != "" {
		t.Errorf("unstaging gave %v, and\n%s", err, p.git("diff"))
	}
}
