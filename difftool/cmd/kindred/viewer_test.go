//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/kindred-diff/kindred/difftool/internal/viewer"
)

func init() {
	programs["failing-viewer"] = failingViewer
}

// failingViewer is a program whose feed fails once a file named "fail" exists.
func failingViewer() {
	if viewer.Guard() {
		return
	}
	err := viewer.Run(viewer.Options{Title: "Failing"}, new(viewer.Content), func(context.Context, func(*viewer.Content)) error {
		for {
			how, _ := os.ReadFile("fail")
			switch string(how) {
			case "panic":
				panic("the feed broke")
			case "stray":
				go panic("a goroutine broke")
			case "memory":
				hoard = make([]byte, 1<<46)
			case "error":
				return errors.New("the feed broke")
			}
			time.Sleep(20 * time.Millisecond)
		}
	})
	fmt.Fprintln(os.Stderr, err)
}

var hoard []byte

// A pane is a shell in tmux, in a repository that has the change of the examples.
type pane struct {
	t           *testing.T
	dir, socket string
	env         []string
	checks      int
}

func needTmux(t *testing.T) {
	if _, err := exec.LookPath("tmux"); err != nil && os.Getenv("CI") == "" {
		t.Skip("tmux is not installed")
	}
}

func openPane(t *testing.T) *pane {
	needTmux(t)
	t.Parallel()
	home, err := os.MkdirTemp("/tmp", "pane") // The path of a socket must be short.
	examples, absErr := filepath.Abs("../../../examples")
	if err = errors.Join(err, absErr); err != nil {
		t.Fatal(err)
	}
	p := &pane{t: t, dir: t.TempDir(), socket: filepath.Join(home, "socket")}
	p.env = []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + home, "LANG=C.UTF-8", "SHELL=/bin/sh", "PS1=ready>", "examples=" + examples, "GIT_CONFIG_NOSYSTEM=1",
		"GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.com", "GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.com",
	}
	t.Cleanup(func() {
		_ = exec.Command("tmux", "-S", p.socket, "kill-server").Run()
		_ = os.RemoveAll(home)
	})
	p.shell(`git init -q && cp "$examples"/before/*.py "$examples"/copies/*.py . && git add . && git commit -qm Start &&
		cp "$examples"/after/*.py . && sed 's/newline=""/&, encoding="utf-8"/' "$examples/copies/invoices.py" >invoices.py`)
	// Without its own line editor, the shell leaves the terminal's modes as a program left them.
	p.tmux("-f", "/dev/null", "new-session", "-d", "-x", "120", "-y", "30", "env PS1='ready>' bash --norc --noediting")
	p.awaitText("ready>")
	p.enter(`stty -g >"$HOME/modes" && echo "modes are" saved`)
	// A line that is typed before the prompt is echoed above it, and the command's output then starts behind the prompt.
	p.awaitText("modes are saved ready>")
	return p
}

func (p *pane) run(name string, args ...string) string {
	p.t.Helper()
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env = p.dir, p.env
	out, err := cmd.CombinedOutput()
	if err != nil {
		p.t.Fatalf("%s %q: %v\n%s", name, args, err, out)
	}
	return string(out)
}

func (p *pane) shell(script string) {
	p.t.Helper()
	p.run("sh", "-c", script)
}

func (p *pane) tmux(args ...string) string {
	p.t.Helper()
	return p.run("tmux", append([]string{"-u", "-S", p.socket}, args...)...)
}

func (p *pane) press(keys ...string) {
	p.t.Helper()
	p.tmux(append([]string{"send-keys"}, keys...)...)
}

func (p *pane) enter(line string) {
	p.t.Helper()
	p.press("-l", line+"\n")
}

func (p *pane) await(what string, holds func() bool) {
	p.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatalf("waited in vain for %s:\n%s", what, p.tmux("capture-pane", "-p"))
		}
	}
}

func (p *pane) shows(text string) bool {
	return strings.Contains(strings.Join(strings.Fields(p.tmux("capture-pane", "-p", "-J")), " "), text)
}

func (p *pane) awaitText(text string) {
	p.t.Helper()
	p.await(text, func() bool { return p.shows(text) })
}

// awaitShell waits for a prompt below some text, and checks that the terminal is as it was.
func (p *pane) awaitShell(text string) {
	p.t.Helper()
	p.await("the main screen", func() bool {
		return p.tmux("display", "-p", "#{alternate_on}#{cursor_flag}#{wrap_flag}#{mouse_any_flag}") == "0110\n"
	})
	p.awaitText(text)
	p.await("a prompt", func() bool { return strings.HasSuffix(strings.TrimSpace(p.tmux("capture-pane", "-p")), "ready>") })
	p.checks++
	p.enter(fmt.Sprintf(`stty -g | cmp - "$HOME/modes" && printf '\033[H\033[2Jsame modes %%d\n' %d`, p.checks))
	p.awaitText(fmt.Sprint("same modes ", p.checks, " ready>"))
}

// start runs a command in a script of its own, since an interactive shell mends the modes after a job that a signal ended.
func (p *pane) start(command, firstText string) {
	p.t.Helper()
	script := command + "\nstatus=$?\nstty -g | cmp - \"$HOME/modes\" && echo \"ended with $status\"\n"
	if err := os.WriteFile(filepath.Join(p.dir, ".git", "script"), []byte(script), 0o644); err != nil {
		p.t.Fatal(err)
	}
	p.enter("sh .git/script")
	p.awaitText(firstText)
}

const watchWithPID = `sh -c 'echo $$ >.git/pid; exec kindred watch'`

func TestViewerWaysOut(t *testing.T) {
	p := openPane(t)
	for _, key := range []string{"q", "C-c"} {
		p.start("kindred watch", "3 files differ")
		p.press(key)
		p.awaitShell("ended with 0")
	}
	for _, signal := range []string{"TERM", "HUP", "INT", "QUIT"} {
		p.start(watchWithPID, "3 files differ")
		p.shell("kill -" + signal + " $(cat .git/pid)")
		p.awaitShell("ended with 0")
	}
	for _, how := range []string{"error", "panic"} {
		p.start("rm -f fail; failing-viewer 2>.git/said; head -n 1 .git/said", "Failing")
		p.shell("printf " + how + " >fail")
		p.awaitShell("the feed broke ended with 0")
	}
}

func TestViewerGivesTheTerminalBackWhenItDies(t *testing.T) {
	p := openPane(t)
	for how, said := range map[string]string{"stray": "panic: a goroutine broke", "memory": "out of memory"} {
		p.start("rm -f fail; (ulimit -v 4000000; failing-viewer)", "Failing")
		p.shell("printf " + how + " >fail")
		p.awaitText("ended with 2")
		if history := p.tmux("capture-pane", "-p", "-S", "-"); !strings.Contains(history, said) {
			t.Errorf("%q is not on the screen:\n%s", said, history)
		}
		p.enter("") // The end of the report may follow the prompt.
		p.awaitShell("ended with 2")
	}
	p.shell("rm fail")
	for _, signal := range []string{"ABRT", "KILL"} {
		p.enter(watchWithPID)
		p.awaitText("3 files differ")
		p.shell("kill -" + signal + " $(cat .git/pid); while kill -0 $(cat .git/pid); do sleep 0.05; done")
		p.await("the main screen", func() bool { return p.tmux("display", "-p", "#{alternate_on}") == "0\n" })
		p.enter(`echo "it is" gone`)
		p.awaitShell("it is gone")
	}
}

func TestViewerStopsAndGoesOnAtSignals(t *testing.T) {
	p := openPane(t)
	goesOn := func(i int) {
		p.awaitText("3 files differ")
		p.press("/", fmt.Sprint("absent", i), "Enter")
		p.awaitText(fmt.Sprint("Not found: absent", i))
	}
	p.enter(watchWithPID)
	p.awaitText("3 files differ")
	for i, signal := range []string{"TSTP", "TTIN", "TTOU"} {
		p.shell("kill -" + signal + " $(cat .git/pid)")
		p.awaitShell("Stopped")
		p.shell("kill -CONT $(cat .git/pid)") // In the background it must leave the terminal alone.
		p.enter("fg")
		goesOn(i)
	}
	p.press("q")
	p.awaitShell("")

	// Below a script, no shell takes the terminal while the viewer is stopped.
	p.start(watchWithPID, "3 files differ")
	p.shell("kill -TSTP $(cat .git/pid)")
	p.await("a stop", func() bool { return strings.HasPrefix(p.run("sh", "-c", "ps -o stat= -p $(cat .git/pid)"), "T") })
	if p.shows("3 files differ") {
		t.Error("the viewer has stopped on its own screen")
	}
	p.shell("kill -CONT $(cat .git/pid)")
	goesOn(0)
	p.press("q")
	p.awaitShell("ended with 0")

	p.enter(watchWithPID)
	p.awaitText("3 files differ")
	p.shell("kill -STOP $(cat .git/pid)")
	p.awaitText("Stopped")
	p.enter("fg")
	p.await("a new screen", func() bool { return !p.shows("Stopped") })
	goesOn(0)
	p.press("q")
	p.awaitShell("")
}

func TestViewerSuspendsResizesAndFollowsTheDisk(t *testing.T) {
	p := openPane(t)
	p.enter("kindred watch")
	p.awaitText("3 files differ, 1 possible twin")
	p.press("/", "item.count for", "Enter")
	p.awaitText("▌ 9 + subtotal")

	p.shell(`{ echo "# A first line."; cat "$examples/after/cart.py"; } >.git/next && mv .git/next cart.py`)
	p.awaitText("▌ 10 + subtotal")
	p.tmux("resize-window", "-x", "180", "-y", "20")
	p.awaitText("│ 10 + subtotal")

	p.press("C-z")
	p.awaitShell("Stopped")
	p.enter("fg")
	p.awaitText("│ 10 + subtotal")
	p.press("g")
	p.awaitText("▌An edit may have missed its twin")
	p.press("-l", "\x1b[<65;90;9M") // A notch of the wheel.
	p.await("the wheel", func() bool { return !p.shows("An edit may have missed its twin") && p.shows("but not") })

	p.press("C-z")
	p.awaitShell("Stopped")
	p.enter(`kill %1; while kill -0 %1 2>/dev/null; do jobs >/dev/null; sleep 0.1; done; echo "it is" gone`)
	p.awaitShell("it is gone")
}

func TestViewerLendsTheTerminalToTheEditor(t *testing.T) {
	p := openPane(t)
	p.shell(`printf '%s\n' 'printf "<%s>" "$1" "$2" "${3##*/}"' 'read -r line' 'echo "$line" >>"$3"' >.git/vim && chmod +x .git/vim && echo one >'-a $(b).txt'`)
	p.start(`EDITOR="sh .git/vim -n" kindred watch`, "4 files differ")
	p.press("}", "e")
	p.awaitText("<-n><+1><-a $(b).txt>")
	p.enter("typed in the editor")
	p.awaitText("2 + typed in the editor")
	p.press("q")
	p.awaitShell("ended with 0")
}

func TestWatchInTheBackgroundLeavesTheScreenToTheShell(t *testing.T) {
	p := openPane(t)
	p.enter("mkdir empty; kindred watch empty &")
	p.awaitText("no changes")
	p.enter("")
	p.awaitShell("no changes")
	p.enter(`kill %1; wait; echo "it is" gone`)
	p.awaitShell("it is gone")
}

func TestCtrlCEndsADifftoolThatGoesFileByFile(t *testing.T) {
	p := openPane(t)
	p.shell("kindred setup git --browse")
	p.start("trap : INT; git difftool -y", "git difftool (1 of 3)")
	p.press("q")
	p.awaitText("git difftool (2 of 3)")
	p.press("C-c")
	p.awaitShell("ended with 130")
}

func TestBrowse(t *testing.T) {
	p := openPane(t)
	for _, c := range []struct{ command, first, keys, then, status string }{
		{`kindred --browse "$examples/before" "$examples/after"`, "2 files differ", "/ moved_ Enter", "Not found: moved_", "1"},
		{"kindred git --browse", "3 files differ, 1 possible twin", "t", "▌An edit may have missed its twin", "1"},
		{"git diff --color | kindred pager --browse", "Standard input: 3 files differ", "} e", "A patch is no file on disk", "0"},
		{"kindred setup git --browse && git difftool -d", "git difftool: 3 files differ", "} }", "▌━━ shipping.py", "0"},
		{`git commit -qam "Fix the encoding" && kindred audit --browse`, "Audit: 1 possible twin", "j", "quotes.py:4", "1"},
	} {
		p.start(c.command, c.first)
		p.press(strings.Fields(c.keys)...)
		p.awaitText(c.then)
		p.press("q")
		p.awaitShell("ended with " + c.status)
	}
}
