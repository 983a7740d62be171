package server

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/lsp/internal/client"
	"github.com/kindred-diff/kindred/lsp/internal/document"
	"github.com/kindred-diff/kindred/lsp/internal/wire"
)

func (e *editor) whole() (result wire.Change) {
	e.t.Helper()
	e.call("kindred/change", object{}, &result)
	return result
}

// listed returns each file of the change with its status, and an x or a dot for each hunk that is read or not.
func (e *editor) listed() string {
	var files []string
	for _, f := range e.whole().Files {
		line := fmt.Sprint(f.Path, " ", f.Status, " ")
		for _, h := range f.Hunks {
			line += map[bool]string{true: "x", false: "."}[h.Read]
		}
		files = append(files, line+map[bool]string{true: " read"}[f.Read])
	}
	slices.Sort(files)
	return strings.Join(files, ", ")
}

func (e *editor) lists(want string) {
	e.t.Helper()
	if got := e.listed(); got != want {
		e.t.Fatalf("the change is %q, want %q", got, want)
	}
}

func (e *editor) refuses(method string, params any, part string) {
	e.t.Helper()
	if err := e.try(method, params, nil); err == nil || !strings.Contains(err.Error(), part) {
		e.t.Errorf("%s gave %v, want an error with %q", method, err, part)
	}
}

func numbered(count int) (text string) {
	for i := range count {
		text += fmt.Sprintf("setting_%d = %d\n", i, i)
	}
	return text
}

var twoEdits = strings.NewReplacer("= 3\n", "= three\n", "= 30\n", "= [30]\n").Replace

// onBranch commits the project to main, and leaves it for a branch.
func (p project) onBranch() project {
	p.commit().git("branch", "-M", "main")
	p.git("checkout", "-qb", "topic")
	return p
}

func (p project) review() *review.Review {
	repo, err := git.Open(p.t.Context(), p.dir)
	p.must(err)
	r, err := review.Open(repo, review.Target{}, change.OptionsFrom(config.Default().Diff))
	p.must(err)
	return r
}

func TestTheChangeHasEveryKindOfFile(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.go", orders(), "gone.txt", "old words\n", "open.txt", "saved\n", "was.py", numbered(20)).commit()
	p.must(os.Remove(p.path("gone.txt")))
	p.git("mv", "was.py", "is.py")
	p.write("a.go", strings.Replace(orders(), before, after, 1))
	p.write("fresh.md", "# A title\n")
	e := p.edit(nil)
	e.openWith("open.txt", "not saved\n")
	e.lists("a.go modified ., fresh.md added ., gone.txt deleted ., is.py renamed , open.txt modified .")
	wantParts(t, e.raw("kindred/change", nil), `"oldUri":"`, `"untracked":true`, `"unsaved":true`, `"problems":[]`)
	wantParts(t, e.raw("kindred/diff", e.about("gone.txt", nil)), `"class":"removed"`, `"baseText":"old words\n"`)
	e.refuses("kindred/diff", e.about("never.txt", nil), "never.txt")
}

func TestOpeningABinaryFileDoesNotChangeIt(t *testing.T) {
	t.Parallel()
	p := newProject(t, "same.bin", "\x00\xff").commit()
	p.write("new.bin", "\x00\xfe")
	e := p.edit(nil)
	e.openWith("same.bin", "?")
	e.openWith("new.bin", "?")
	e.openWith("unwritten.txt", "text\n")
	e.lists("new.bin added , unwritten.txt added .")
}

func TestAFolderWithoutGitHasAChangeAndNoMarks(t *testing.T) {
	t.Parallel()
	e := newProject(t, "a.go", orders()).edit(nil)
	e.open("a.go")
	e.settle()
	e.replace("a.go", before, after)
	e.lists("a.go modified .")
	e.refuses("kindred/mark", object{"uri": e.uri("a.go")}, "need a git repository")
}

func TestFindingsAndTheChangeFollowTheBase(t *testing.T) {
	p := twinProject(t).onBranch()
	p.write("a.go", strings.Replace(orders(), before, after, 1))
	p.commit().git("checkout", "-q", "main")
	p.write("later.txt", "later\n")
	p.commit().git("checkout", "-q", "topic")
	e := p.edit(nil)
	e.open("a.go")
	e.sees("a.go", "similar 3")
	for _, base := range []string{"main...", "main...HEAD", "...", "HEAD~1..", "main...topic", "HEAD^!"} {
		e.call("kindred/base", object{"base": base}, nil)
		e.lists("a.go modified .")
		e.sees("a.go", "similar 3", "drift 12")
	}
	e.call("kindred/base", object{"base": "main"}, nil)
	e.refuses("kindred/base", object{"base": "nowhere..."}, "nowhere")
	e.refuses("kindred/base", object{"base": "topic...main"}, "check that out first")
	e.lists("a.go modified ., later.txt deleted .")
	e.call("kindred/base", object{"base": ""}, nil)
	e.lists("")
	e.sees("a.go", "similar 3")
}

func TestAWarningInClosedFilesComesAndGoes(t *testing.T) {
	e := twinProject(t).commit().edit(nil)
	e.settle()
	e.write("a.go", strings.Replace(orders(), before, after, 1))
	e.sees("a.go", "drift 12: This edit may have missed")
	e.sees("sub/b.go", "drift 12: An edit may have missed")
	e.open("a.go")
	e.sees("a.go", "similar 3", "drift 12")
	e.close("a.go")
	e.sees("a.go", "drift 12")
	e.write("a.go", orders())
	e.sees("a.go")
	e.sees("sub/b.go")
}

func TestOnlyACopyThatTheChangeAddedIsAProblem(t *testing.T) {
	t.Parallel()
	e := newProject(t, "a.go", orders()).commit().edit(object{"capabilities": object{}})
	e.open("a.go")
	e.openWith("b.go", refunds())
	e.sees("a.go", "similar 3")
	e.sees("b.go", "similar 3")
	e.mu.Lock()
	defer e.mu.Unlock()
	old, added := e.diagnostics[e.uri("a.go")][0], e.diagnostics[e.uri("b.go")][0]
	if old.Severity != 4 || added.Severity != 3 || added.RelatedInformation != nil {
		t.Errorf("got %+v and %+v", old, added)
	}
}

func TestHintsThatAreCutAreCounted(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.go", orders())
	for _, name := range strings.Fields("Invoice Refund Quote Ticket Parcel Coupon Receipt") {
		p.write(name+".go", strings.NewReplacer("Order", name, "order", strings.ToLower(name)).Replace(orders()))
	}
	e := p.commit().edit(nil)
	e.open("a.go")
	e.replace("a.go", before, after)
	e.sees("a.go", "similar 3", "drift 12")
	wantParts(t, e.shown("a.go"), "lists 4 more hints for this file")
}

func TestMarksAreThoseOfTheReview(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.py", numbered(40)).onBranch()
	p.write("a.py", twoEdits(numbered(40)))
	p.commit().write("new.txt", "new\n")
	e := p.edit(object{
		"capabilities":          object{"experimental": object{"kindredChange": true}},
		"initializationOptions": object{"diff": object{"base": "..."}},
	})
	e.call("kindred/mark", object{"uri": e.uri("a.py"), "range": lines(30, 30)}, nil)
	e.lists("a.py modified .x, new.txt added .")
	e.refuses("kindred/mark", object{"uri": e.uri("a.py"), "range": lines(12, 12)}, "nothing changed at a.py:13")
	e.call("kindred/mark", object{"uri": e.uri("a.py")}, nil)
	e.call("kindred/mark", object{"uri": e.uri("new.txt")}, nil)
	if got := fmt.Sprint(p.review().Read()); got != "[a.py new.txt]" {
		t.Errorf("the terminal has read %s", got)
	}
	e.call("kindred/mark", object{"uri": e.uri("a.py"), "range": lines(3, 3), "undo": true}, nil)
	e.lists("a.py modified .x, new.txt added x read")

	e.open("a.py")
	e.replace("a.py", "[30]", "30")
	e.lists("a.py modified .., new.txt added x read") // An edit that was read and undone is to be read again.
	e.call("kindred/mark", object{"uri": e.uri("a.py"), "range": lines(30, 30)}, nil)
	e.lists("a.py modified ., new.txt added x read")

	notices := func() string {
		e.mu.Lock()
		defer e.mu.Unlock()
		return fmt.Sprint(len(slices.DeleteFunc(slices.Clone(e.heard), func(m message) bool { return m.method != "kindred/changeChanged" })))
	}
	for _, write := range []func(){
		func() { p.write("picture.png", "\x00") },
		func() {
			_, err := p.review().UnmarkPaths(func(string) bool { return true })
			p.must(err)
		},
	} {
		e.settle()
		heard := notices()
		write()
		e.eventually(notices, func(got string) bool { return got != heard })
	}
	e.lists("a.py modified ., new.txt added ., picture.png added ")
}

func TestAPlainClientReviewsThroughActions(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.py", numbered(40)).onBranch()
	p.write("a.py", twoEdits(numbered(40)))
	e := p.edit(nil)
	e.open("a.py")
	run := func(line uint32, title string) {
		e.settle()
		e.call("workspace/executeCommand", e.action("a.py", lines(line, line), title).Command, nil)
	}
	run(3, "Mark this hunk as read")
	e.lists("a.py modified x.")
	run(30, "Go to the next unread")
	wantParts(t, e.last("window/showDocument"), `"start":{"line":30`)
	run(30, "Stage this hunk")
	p.git("checkout-index", "--prefix=.git/staged-", "a.py")
	if got := p.read(".git/staged-a.py"); got != strings.Replace(numbered(40), "= 30\n", "= [30]\n", 1) {
		t.Errorf("the index has:\n%s", got)
	}

	e.call("kindred/note", e.noteAt("a.py", 30, "Why a list?"), nil)
	e.replace("a.py", "setting_0", "# Settings\nsetting_0")
	e.sees("a.py", "note 32: Why a list?")
	e.refuses("kindred/stage", object{"uri": e.uri("a.py")}, "save a.py first")
	if notes, err := p.review().Notes(false); err != nil || len(notes) != 1 || notes[0].Place() != "a.py:31" {
		t.Errorf("the terminal has %+v, %v", notes, err)
	}
	run(31, "Resolve this note")
	e.sees("a.py")
	e.refuses("kindred/resolve", object{"id": "none"}, `no note "none"`)
	e.refuses("kindred/note", e.noteAt("a.py", 3, " "), "empty")
}

func (e *editor) noteAt(name string, line uint32, text string) object {
	return object{"uri": e.uri(name), "range": lines(line, line), "text": text}
}

func TestTheSweepIsFinishedFromAPlaceLeft(t *testing.T) {
	t.Parallel()
	caller := func(i int, call string) string {
		return fmt.Sprintf("from shop import queue\n\ndef job_%d(order):\n    order.step(%d)\n    return %s\n", i, i, call)
	}
	p := newProject(t, "queue.py", "def enqueue_order(order):\n    return order\n")
	for i := range 6 {
		p.write(fmt.Sprintf("f%d.py", i), caller(i, "queue.enqueue_order(order)"))
	}
	twice := caller(7, `"é😀", queue.enqueue_order(order), queue.enqueue_order(order)`)
	twice = strings.TrimSuffix(strings.ReplaceAll(twice, "\n", "\r\n"), "\r\n")
	p.write("twice.py", twice)
	p.write("late.py", "from shop import queue\nhooks = [queue.enqueue_order]\n")
	p.commit().write("queue.py", "def submit_order(order):\n    return order\n")
	for i := range 5 {
		p.write(fmt.Sprintf("f%d.py", i), caller(i, "queue.submit_order(order)"))
	}
	e := p.edit(nil)
	e.sees("f5.py", "drift 5", "left 5: Not changed here, but at 6 other places")
	e.sees("late.py", "left 2: enqueue_order is gone")
	e.open("f5.py")
	e.replace("f5.py", "from", "\nfrom")
	e.sees("f5.py", "drift 6", "left 6")

	all := e.action("f5.py", lines(5, 5), "Make the same edit at all 3 places left")
	d := document.New([]byte(twice), document.UTF16)
	for _, edit := range slices.Backward(all.Edit.DocumentChanges[1].Edits) {
		d = d.Replace(edit.Range, edit.NewText)
	}
	if got := string(d.Text()); got != strings.ReplaceAll(twice, "enqueue", "submit") {
		t.Errorf("got %q", got)
	}
	e.apply(e.action("f5.py", lines(5, 5), "Make the same edit here"))
	if got := e.texts["f5.py"]; got != "\n"+caller(5, "queue.submit_order(order)") {
		t.Errorf("got %q", got)
	}
	e.sees("f5.py")

	repeat := e.whole().Repeats[0]
	e.open("f0.py")
	e.settle()
	e.call("workspace/executeCommand", e.action("f0.py", lines(4, 4), "Mark this repeat as read").Command, nil)
	if now := e.whole().Repeats[0]; repeat.Read || !now.Read || len(now.Left) != 2 {
		t.Errorf("got %+v, and then %+v", repeat, now)
	}
}

func TestARuleIsNotMadeWhereItMayNotSuit(t *testing.T) {
	t.Parallel()
	p := newProject(t, "left.py", "send_mail(a)\nsend_mail(b)\nsend_mail(c,)\ndef send_mail(to): pass\n")
	write := func(format string) {
		for i := range 8 {
			p.write(fmt.Sprintf("f%d.py", i), fmt.Sprintf(format, i, i))
		}
	}
	write("step(%d)\nsend_mail(user%d)\n")
	p.commit()
	write("step(%d)\nsend_mail(user%d, ctx=ctx)\n")
	e := p.edit(nil)
	e.open("left.py")
	e.settle()
	for _, line := range []uint32{2, 3} {
		if got := fmt.Sprintf("%+v", e.actions("left.py", lines(line, line), nil)); strings.Contains(got, "same edit here") {
			t.Errorf("line %d has %s", line, got)
		}
	}
	e.apply(e.action("left.py", lines(0, 0), "Make the same edit at 2 of the 4 places left"))
	if got := e.texts["left.py"]; got != "send_mail(a, ctx=ctx)\nsend_mail(b, ctx=ctx)\nsend_mail(c,)\ndef send_mail(to): pass\n" {
		t.Errorf("got %q", got)
	}
}

func TestARevertTakesBothHalvesOfItsBrackets(t *testing.T) {
	t.Parallel()
	const head, body = "function f(a) {\n  setup(a);\n", "  one(a, 1);\n  two(a, '}');\n  three(a, 3);\n  four(a);\n"
	e := newProject(t, "a.js", head+body+"  done();\n}\n").commit().edit(nil)
	e.openWith("a.js", head+"  if (a) {\n"+body+"  }\n  done();\n}\n")
	e.apply(e.action("a.js", lines(2, 2), "Revert this hunk, and the other half of its brackets"))
	if got := e.texts["a.js"]; got != head+body+"  done();\n}\n" {
		t.Errorf("got:\n%s", got)
	}
}

func TestNoRevertLosesCodeThatIsTooShortForAMove(t *testing.T) {
	t.Parallel()
	const function = "def half(x):\n    return x / 2\n"
	e := newProject(t, "a.py", "import os\n\n"+function, "b.py", "import sys\n").commit().edit(nil)
	e.openWith("a.py", "import os\n")
	e.openWith("b.py", "import sys\n\n"+function)
	for name, line := range map[string]uint32{"a.py": 0, "b.py": 2} {
		if got := e.actions(name, lines(line, line), object{"only": []string{"refactor"}}); len(got) > 0 {
			t.Errorf("%s has %+v", name, got)
		}
	}
}

func TestARevertLeavesAnEditThatMerelyHasItsWords(t *testing.T) {
	t.Parallel()
	const call, between = "conn.flush_pending_writes()\n", "one()\ntwo()\nthree()\n"
	check := func(seconds string) string { return "ok = conn.flush_pending_writes() and wait(" + seconds + ")\n" }
	e := newProject(t, "a.py", between+check("5")).commit().edit(nil)
	e.openWith("a.py", call+between+check("60"))
	e.apply(e.action("a.py", lines(0, 0), "Revert this hunk"))
	if got := e.texts["a.py"]; got != between+check("60") {
		t.Errorf("got:\n%s", got)
	}
}

func TestNoRevertLosesMovedCode(t *testing.T) {
	t.Parallel()
	head, function, _ := strings.Cut(orders(), "\n\n")
	head += "\n\n"
	rest := strings.ReplaceAll(numbered(30), "setting", "var setting") + "\n"
	e := newProject(t, "a.go", head+function+rest, "b.go", head+"const limit = 10\n\n").commit().edit(nil)
	e.openWith("a.go", head+rest+function)
	e.apply(e.action("a.go", lines(40, 40), "Revert this hunk, and move its code back"))
	if got := e.texts["a.go"]; got != head+function+rest {
		t.Errorf("got:\n%s", got)
	}

	e.replace("a.go", function, "")
	e.openWith("b.go", head+"const limit = 10\n\n"+function)
	for name, line := range map[string]uint32{"a.go": 2, "b.go": 8} {
		if got := e.actions(name, lines(line, line), object{"only": []string{"refactor"}}); len(got) > 0 {
			t.Errorf("%s has %+v", name, got)
		}
	}
	e.settle()
	wantParts(t, e.raw("kindred/diff", e.about("b.go", nil)), `"class":"moved"`, `a.go","line":2}`, `"moves":[]`)
	if moves := e.whole().Moves; len(moves) != 1 || moves[0].From.URI == moves[0].To.URI {
		t.Errorf("got the moves %+v", moves)
	}
}

func TestLargeUntrackedFilesAreLeftOutAndCounted(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.go", orders()).commit()
	p.write("data.csv", strings.Repeat("1,2\n", 1<<19))
	p.write("small.txt", "small\n")
	e := p.edit(nil)
	e.lists("small.txt added .")
	wantParts(t, fmt.Sprint(e.whole().Problems), "1 untracked file", "data.csv")
}

// shownFile returns the name of the file that the editor was last asked to open.
func (e *editor) shownFile() string {
	return client.LookUp(parse(e.t, e.last("window/showDocument")), "uri").(string)
}

func TestAPlainClientGetsTheListAndWritesANoteInAFile(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.py", numbered(40)).onBranch()
	p.write("a.py", twoEdits(numbered(40)))
	e := p.commit().edit(nil)
	for _, command := range []string{baseCommand, changeCommand} {
		e.call("workspace/executeCommand", object{"command": command}, nil)
	}
	list, err := os.ReadFile(uri.URI(e.shownFile()).FsPath())
	p.must(err)
	wantParts(t, string(list), "1 file changed since the fork point\n[ ] a.py:4 modified\n")

	for _, line := range []string{"3", "30", "3"} {
		e.call("workspace/executeCommand", object{"command": nextCommand}, nil)
		wantParts(t, e.last("window/showDocument"), `"start":{"line":`+line+",")
	}

	e.open("a.py")
	e.settle()
	e.call("workspace/executeCommand", e.action("a.py", lines(30, 30), "Write a note").Command, nil)
	note := uri.URI(e.shownFile()).FsPath() // The editor does not tell the server of it.
	e.replace("a.py", "setting_0", "# Settings\nsetting_0")
	p.must(os.WriteFile(note, []byte("Why?\n"), 0o600))
	e.sees("a.py", "note 32: Why?")
	p.must(os.WriteFile(note, []byte("Why a list?\n"), 0o600))
	e.sees("a.py", "note 32: Why a list?")
}

func TestRepeatsOnNeighbouringLinesAreMarkedOneByOne(t *testing.T) {
	t.Parallel()
	var lock string
	const vite, postcss = "  vite: 7.3.2\n", "  postcss: 8.5.9\n"
	for i, needs := range []string{vite, vite, vite, vite, vite + postcss, postcss, postcss, postcss, postcss} {
		lock += fmt.Sprintf("package_%d:\n%s  size: %d\n\n", i, needs, i)
	}
	p := newProject(t, "lock.yaml", lock).onBranch()
	p.write("lock.yaml", strings.NewReplacer("7.3.2", "7.4.0", "8.5.9", "9.0.1").Replace(lock)+"other: 1\n")
	e := p.edit(nil)
	repeats := e.whole().Repeats
	for _, r := range repeats {
		e.call("kindred/mark", object{"repeat": r.ID}, nil)
	}
	now := e.whole()
	if len(repeats) != 2 || !now.Repeats[0].Read || !now.Repeats[1].Read || now.Files[0].Read {
		t.Errorf("got %+v", now)
	}
}

func TestTheChangeFollowsGitsAttributes(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.py", numbered(40), "b.svg", "<a/>\n", "c.svg", "<a/>\n", "d.py", "x = 1\n").commit()
	p.write("a.py", twoEdits(numbered(40)))
	p.write("b.svg", "<b/>\n")
	p.write("d.py", "x = 2\n")
	e := p.edit(nil)
	e.openWith("c.svg", "<c/>\n")
	files := func() (all string) {
		for _, f := range e.whole().Files {
			all += fmt.Sprintf("%s:%d ", f.Path, len(f.Hunks))
		}
		return all
	}
	for _, step := range []struct{ attributes, want string }{
		{"", "a.py:2 b.svg:1 c.svg:1 d.py:1 "},
		{"*.svg -diff\n", "a.py:2 b.svg:0 c.svg:0 d.py:1 "},
		{"d.py binary\n", "a.py:2 b.svg:1 c.svg:1 d.py:0 "},
		{"a.py linguist-generated\n", "b.svg:1 c.svg:1 d.py:1 a.py:2 "},
	} {
		p.write(".git/info/attributes", step.attributes)
		e.eventually(files, func(got string) bool { return got == step.want })
	}
}

// A repeat stands amid a hunk, and in a line with another edit. A function moves, and a file is renamed and edited.
func TestEachMarkIsSeenAndAReviewEnds(t *testing.T) {
	t.Parallel()
	head, function, _ := strings.Cut(orders(), "\n\n")
	var calls string
	for i := range 6 {
		calls += fmt.Sprintf("a%d = queue.push_task(job%[1]d, retries)\nspare%[1]d = %[1]d\nx%[1]d = 0\ny%[1]d = 0\n", i)
	}
	p := newProject(t, "a.go", head+"\n\n"+function+"\nvar a = 1\n", "b.go", head+"\n\nvar b = 2\n")
	p.write("calls.py", calls)
	p.write("was.py", numbered(40))
	p.onBranch().git("mv", "was.py", "is.py")
	p.write("is.py", twoEdits(numbered(40)))
	p.write("a.go", head+"\n\nvar a = 1\n")
	p.write("b.go", head+"\n\nvar b = 2\n\n"+function)
	p.write("calls.py", strings.NewReplacer(
		"push_task", "enqueue", "a1 =", "prepare(1)\na1 =", "spare1 = 1", "spare1 = [1]", "spare2 = 2\n", "",
		"job4, retries", "job4, 0").Replace(calls))
	e := p.edit(nil)
	e.call("kindred/mark", object{"repeat": e.whole().Repeats[0].ID}, nil)
	marked := e.whole()
	if !marked.Repeats[0].Read {
		t.Errorf("the repeat is unread: %+v", marked)
	}
	for i, f := range marked.Files {
		for k, h := range f.Hunks {
			line := uint32(h.New.Line)
			e.call("kindred/mark", object{"uri": f.URI, "range": lines(line, line)}, nil)
			if h.Read || !e.whole().Files[i].Hunks[k].Read {
				t.Errorf("%s has %+v, and then %s", f.Path, h, e.listed())
			}
		}
	}
	if left := p.review().Left; len(left) > 0 {
		t.Errorf("%s is left: %s", left[0].Name(), e.listed())
	}
}

func TestLinksSubmodulesAndUnreadableFilesAreOnlyDescribed(t *testing.T) {
	t.Parallel()
	p := newProject(t, "a.txt", "a\n", "big.txt", "1\n", ".kindred.toml", "[diff]\nmax-file-size = \"1KiB\"\n", "sub/s", "")
	inner := project{t, p.path("sub")}.commit()
	p.onBranch().write("a.txt", "b\n")
	p.write("big.txt", numbered(200))
	p.must(os.Symlink("a.txt", p.path("link")))
	inner.commit()
	e := p.edit(nil)
	e.lists("a.txt modified ., big.txt unreadable , link added , sub modified ")
	for _, f := range e.whole().Files[1:] {
		if !f.Special || len(f.Remarks) != 1 {
			t.Errorf("got %+v", f)
		}
	}
	for _, name := range []string{"link", "sub"} {
		e.call("kindred/mark", object{"uri": e.uri(name)}, nil)
	}
	e.lists("a.txt modified ., big.txt unreadable , link added  read, sub modified  read")
	if got := fmt.Sprint(p.review().Read()); got != "[link sub]" {
		t.Errorf("the terminal has read %s", got)
	}
}
