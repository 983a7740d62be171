package server

import (
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
)

// keepsItsBase checks an open file that git calls clean: it has no hunks, an edit drifts, and reverting undoes just that.
func (e *editor) keepsItsBase(name string) {
	e.t.Helper()
	clean := e.texts[name]
	e.settle()
	wantParts(e.t, e.raw("kindred/diff", e.about(name, nil)), `"hunks":[]`)
	e.replace(name, before, after)
	e.eventually(func() string { return e.shown(name) }, func(got string) bool { return strings.Contains(got, "drift") })
	e.replace(name, "package", "// Note.\npackage")
	for range 2 {
		e.apply(e.action(name, lines(0, 99), "Revert this hunk"))
	}
	if e.texts[name] != clean || e.last("window/showMessage") != "" {
		e.t.Errorf("reverted to\n%s\nand was told %s", e.texts[name], e.last("window/showMessage"))
	}
}

func TestTheBaseIsWhatACheckoutGives(t *testing.T) {
	const rot13 = "tr a-zA-Z n-za-mN-ZA-M"
	for name, c := range map[string]struct{ attributes, clean, smudge, head string }{
		"filter":       {"filter=f", rot13, rot13, ""},
		"lossy filter": {"filter=f", "grep -v Secret", "cat", "// Secret\n"},
		"ident":        {"ident", "cat", "cat", "// $Id: stale $\n"},
	} {
		t.Run(name, func(t *testing.T) {
			p := twinProject(t)
			p.write(".gitattributes", "*.go "+c.attributes+"\n")
			p.write("a.go", c.head+orders())
			p.git("init", "-q")
			p.git("config", "filter.f.clean", c.clean)
			p.git("config", "filter.f.smudge", c.smudge)
			e := p.commit().edit(nil)
			e.open("a.go")
			e.keepsItsBase("a.go")
			e.close("a.go")
			p.write("a.go", c.head+strings.Replace(orders(), before, after, 1))
			e.open("sub/b.go")
			e.sees("sub/b.go", "similar 3", "drift 12")
			wantParts(t, e.raw("kindred/diff", e.about("a.go", nil)), `func loadOrders`, `"spans":[[`)
		})
	}
}

func TestABaseIsDecodedAsTheEditorDid(t *testing.T) {
	for words, code := range map[string]encoding.Encoding{
		"注文の表示": japanese.ShiftJIS, "订单": simplifiedchinese.GBK, "заказы": charmap.Windows1251, "café": charmap.Windows1252,
	} {
		t.Run(words, func(t *testing.T) {
			p := twinProject(t)
			content := strings.Replace(orders(), before+`, ",")`, before+`, ",") // `+words, 1) + "// " + words + ".\n"
			stored, err := code.NewEncoder().String(content)
			p.must(err)
			p.write("a.go", stored)
			e := p.commit().edit(nil)
			e.openWith("a.go", content)
			e.keepsItsBase("a.go")
		})
	}
}

func TestGitMvKeepsTheBase(t *testing.T) {
	p := twinProject(t).commit()
	p.git("mv", "a.go", "sub/moved.go")
	e := p.edit(nil)
	e.open("sub/moved.go")
	e.keepsItsBase("sub/moved.go")
}

func TestUndoingGitMvTakesTheBaseAway(t *testing.T) {
	p := twinProject(t).commit()
	p.git("mv", "a.go", "moved.go")
	e := p.edit(nil)
	e.open("moved.go")
	diff := func() string { return e.raw("kindred/diff", e.about("moved.go", nil)) }
	e.settle()
	wantParts(t, diff(), `"baseText":"package shop`)
	p.git("reset", "-q", "--hard")
	e.eventually(diff, func(got string) bool { return strings.Contains(got, `"baseText":""`) })
}

func TestABufferLeftBehindByAMoveIsNoCopy(t *testing.T) {
	for name, move := range map[string]func(project){
		"git mv": func(p project) { p.git("mv", "a.go", "moved.go") },
		"mv":     func(p project) { p.must(os.Rename(p.path("a.go"), p.path("moved.go"))) },
	} {
		t.Run(name, func(t *testing.T) {
			p := twinProject(t).commit()
			e := p.edit(nil)
			e.open("a.go")
			e.sees("a.go", "similar 3")
			move(p)
			e.sees("a.go")
			e.open("moved.go")
			e.replace("moved.go", before, after)
			e.sees("moved.go", "similar 3", "drift 12: This edit may have missed its twin: loadRefunds")
			if shown := e.shown("moved.go"); strings.Contains(shown, "a.go") {
				t.Errorf("got %s", shown)
			}
			e.replace("moved.go", after, before)
			p.write("a.go", orders())
			e.sees("a.go", "similar 3")
		})
	}
}

func TestAFileThatGitIsToldIsCleanHasNoHunks(t *testing.T) {
	p := twinProject(t).commit()
	p.git("update-index", "--assume-unchanged", "a.go")
	p.write("a.go", orders()+"// Local.\n")
	e := p.edit(nil)
	e.open("a.go")
	e.keepsItsBase("a.go")
}

func (p project) lose(object string) {
	id, err := exec.Command("git", "-C", p.dir, "rev-parse", object).Output()
	p.must(err)
	p.must(os.Remove(p.path(".git/objects/" + string(id[:2]) + "/" + strings.TrimSpace(string(id[2:])))))
}

func TestWithoutABaseTheUserIsToldOnceAndShownNoDiff(t *testing.T) {
	for name, spoil := range map[string]func(project){
		"blobs":    func(p project) { p.lose("HEAD:sub/a.txt"); p.lose("HEAD:sub/b.txt") },
		"subtree":  func(p project) { p.lose("HEAD:sub") },
		"commit":   func(p project) { p.lose("HEAD") },
		"branch":   func(p project) { p.write(".git/refs/heads/main", "nonsense\n") },
		"head":     func(p project) { p.write(".git/HEAD", "nonsense\n") },
		"refusal":  func(p project) { p.git("config", "core.repositoryformatversion", "99") },
		"encoding": func(p project) { p.write("sub/a.txt", "one\n"); p.write("sub/b.txt", "two\n") },
		"filter": func(p project) {
			p.write(".git/info/attributes", "*.txt filter=f\n")
			p.git("config", "filter.f.smudge", "false")
			p.git("config", "filter.f.clean", "sort -r")
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := newProject(t, "sub/a.txt", "one\n\xe7\xe0\n", "sub/b.txt", "two\n\xea\xe0\n")
			for _, file := range []string{"sub/a.txt", "sub/b.txt"} { // Or git lists them as perhaps changed.
				p.must(os.Chtimes(p.path(file), time.Time{}, time.Now().Add(-time.Hour)))
			}
			spoil(p.commit())
			e := p.edit(object{"capabilities": object{"experimental": object{"kindredDiff": true}}})
			for _, file := range []string{"sub/a.txt", "sub/b.txt", "sub/a.txt"} {
				e.openWith(file, "edited\n")
				e.settle()
				if err := e.try("kindred/diff", e.about(file, nil), nil); err == nil {
					t.Errorf("%s has a diff", file)
				}
				e.close(file)
			}
			e.settle()
			e.mu.Lock()
			defer e.mu.Unlock()
			if len(e.heard) != 1 || e.heard[0].method != "window/showMessage" {
				t.Errorf("heard %v", e.heard)
			}
		})
	}
}

func TestNoFixCarriesTextThatWasOnlyGuessedAt(t *testing.T) {
	p := twinProject(t)
	p.write("sub/b.go", strings.Replace(refunds(), `input.Text(), ",")`, "input.Text(), \",\") // \xe7\xe0\xea\xe0\xe7", 1))
	e := p.commit().edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	e.sees("a.go", "similar 3", "drift 12")
	if got := e.raw("textDocument/codeAction", e.about("a.go", object{"range": lines(11, 11)})); strings.Contains(got, "çà") {
		t.Errorf("the actions are %s", got)
	}
}
