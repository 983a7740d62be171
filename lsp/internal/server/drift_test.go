package server

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/kindred-diff/kindred/internal/workspace"
)

func TestDriftFollowsItsSettings(t *testing.T) {
	p := twinProject(t)
	p.write("sub/b.go", strings.Replace(refunds(), "continue", "break", 1))
	e := p.commit().edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	for _, silencing := range []string{"threshold = 0.99", "enabled = false", "exclude = ['sub/b.go']", "exclude = ['a.go']"} {
		p.write(".kindred.toml", "")
		e.sees("a.go", "similar 3", "drift 12")
		p.write(".kindred.toml", "[drift]\n"+silencing)
		e.sees("a.go", "similar 3")
	}
}

func TestNoFixForATwinThatChangedOnDisk(t *testing.T) {
	p := twinProject(t).commit()
	e := p.editWith(nil, workspace.Options{Poll: time.Hour}) // It hears of no write.
	e.open("a.go")
	e.replace("a.go", before, after)
	e.sees("a.go", "similar 3", "drift 12")
	e.action("a.go", lines(11, 11), "Make the same change")
	for _, changed := range []string{strings.Replace(refunds(), "input.Text()", "other.Text()", 1), "\n" + refunds()} {
		p.write("sub/b.go", changed)
		e.action("a.go", lines(11, 11), "Compare with")
		for _, a := range e.actions("a.go", lines(11, 11), object{}) {
			if strings.HasPrefix(a.Title, "Make the same change") {
				t.Errorf("got %+v for a text that is no longer there", a)
			}
		}
	}
}

func TestALostBaseIsReported(t *testing.T) {
	for _, editedIn := range []string{"buffer", "file"} {
		t.Run(editedIn, func(t *testing.T) {
			p := twinProject(t).commit()
			p.lose("HEAD:a.go")
			edited := strings.Replace(orders(), before, after, 1)
			if editedIn == "file" {
				p.write("a.go", edited)
			} else {
				// An old time stamp keeps git from listing the file as one that may have changed.
				p.must(os.Chtimes(p.path("a.go"), time.Time{}, time.Now().Add(-time.Hour)))
				p.git("update-index", "--refresh")
			}
			e := p.edit(nil)
			if editedIn == "buffer" {
				e.openWith("a.go", edited)
			}
			e.hears("window/showMessage", "a.go: the object is missing")
		})
	}
}

func TestDriftFollowsEachWriteOfAClosedFile(t *testing.T) {
	p := twinProject(t).commit()
	e := p.edit(nil)
	e.open("sub/b.go")
	for _, call := range []string{"strings.TrimSpace", "strings.ToLower"} {
		p.write("a.go", strings.Replace(orders(), before, call+"("+before+")", 1))
		e.eventually(func() string {
			return e.raw("textDocument/codeAction", e.about("sub/b.go", object{"range": lines(11, 11), "context": object{}}))
		}, func(got string) bool { return strings.Contains(got, call+"(input.Text())") })
	}
}

func TestAnUntrackedFileCanHoldATwin(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.go", orders()).commit()
	p.write("b.go", refunds())
	p.write("a.go", strings.Replace(orders(), before, after, 1))
	e := p.edit(nil)
	e.open("a.go")
	e.sees("a.go", "similar 3", "drift 12")
	e.open("b.go")
	e.sees("b.go", "similar 3", "drift 12")
	e.close("b.go")
	p.git("add", "b.go") // A copy that the change adds is a twin as well, until it is mended.
	e.sees("a.go", "similar 3", "drift 12")
	p.write("b.go", strings.Replace(refunds(), "input.Text()", "strings.TrimSpace(input.Text())", 1))
	e.sees("a.go", "similar 3")
}

func TestDriftFollowsTheBaseOfAFileThatStaysChanged(t *testing.T) {
	p := twinProject(t).commit()
	edited := strings.Replace(orders(), before, after, 1)
	p.write("a.go", edited)
	p.commit()
	p.write("a.go", edited+"\n// The end.\n")
	e := p.edit(nil)
	e.open("sub/b.go")
	e.sees("sub/b.go", "similar 3")
	p.git("reset", "-q", "--soft", "HEAD~")
	e.sees("sub/b.go", "similar 3", "drift 12")
}
