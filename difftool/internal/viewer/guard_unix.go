//go:build unix

package viewer

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// A guard is a second process, which gives the terminal back if the viewer dies. The viewer cannot: a fatal error of
// the runtime, or a panic in a goroutine that recovers nothing, runs no more of its code.
//
// The guard stands in for standard error, through a socket with next to no buffer. So it hears of a crash at the first
// line of the report, and the rest of the report holds the viewer back until the terminal is fit for it, and for the
// shell.
type guard struct {
	process *exec.Cmd
	stderr  *os.File // The real one.
}

const (
	guardVariable = "KINDRED_GUARDS_TERMINAL"
	// What the guard says once it has the terminal's modes, and what it is told when the viewer has put them back.
	onGuard, dismissed = "!", "\x00"

	// leaveScreen undoes all that Bubble Tea turns on.
	leaveScreen = ansi.ResetModeSynchronizedOutput + ansi.ResetModifyOtherKeys + "\x1b[<u" + ansi.ResetStyle +
		ansi.ResetModeAltScreenSaveCursor + ansi.ShowCursor + ansi.SetModeAutoWrap + ansi.ResetModeBracketedPaste +
		ansi.ResetModeMouseButtonEvent + ansi.ResetModeMouseExtSgr + ansi.ResetModeUnicodeCore
)

// startGuard must be called while the terminal is as the shell left it. It returns nil if there can be no guard, which
// is no reason to show nothing.
func startGuard() *guard {
	self, err := os.Executable()
	if err != nil {
		return nil
	}
	ours, theirs, stderr, err := guardFiles()
	if err != nil {
		return nil
	}
	defer func() { _ = ours.Close() }()
	g := &guard{process: exec.Command(self), stderr: stderr}
	g.process.Args[0] = os.Args[0]
	g.process.Env = append(os.Environ(), guardVariable+"=1")
	g.process.Stdin, g.process.Stdout, g.process.Stderr = theirs, os.Stdout, stderr
	g.process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // What is meant for the job must not reach it.
	err = g.process.Start()
	_ = theirs.Close()
	if err != nil {
		_ = stderr.Close()
		return nil
	}
	if _, err := io.ReadFull(ours, make([]byte, len(onGuard))); err == nil {
		_ = unix.Dup2(int(ours.Fd()), unix.Stderr) // If not, the guard hears the end of its input, and ends.
	}
	return g
}

// guardFiles returns the two ends of the socket, and a copy of standard error.
func guardFiles() (ours, theirs, stderr *os.File, err error) {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	ends, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM, 0)
	if err != nil {
		return nil, nil, nil, err
	}
	const buffer = 64 // Linux rounds it up to a few writes.
	for _, end := range ends {
		unix.CloseOnExec(end)
		_ = unix.SetsockoptInt(end, unix.SOL_SOCKET, unix.SO_SNDBUF, buffer)
		_ = unix.SetsockoptInt(end, unix.SOL_SOCKET, unix.SO_RCVBUF, buffer)
	}
	copied, err := unix.FcntlInt(uintptr(unix.Stderr), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		_, _ = unix.Close(ends[0]), unix.Close(ends[1])
		return nil, nil, nil, err
	}
	file := func(descriptor int) *os.File { return os.NewFile(uintptr(descriptor), "guard") }
	return file(ends[0]), file(ends[1]), file(copied), nil
}

// dismiss ends the guard once it has passed on all that was written.
func (g *guard) dismiss() {
	if g == nil {
		return
	}
	_, _ = unix.SendmsgN(unix.Stderr, []byte(dismissed), nil, nil, 0) // It fails if the guard has gone.
	_ = unix.Shutdown(unix.Stderr, unix.SHUT_WR)                      // A child may hold the socket too.
	_ = unix.Dup2(int(g.stderr.Fd()), unix.Stderr)
	_, _ = g.process.Wait(), g.stderr.Close()
}

// Guard does the work of a viewer's guard if the process was started as one, and reports whether it was. A program that
// calls [Run] must call this first of all.
func Guard() bool {
	if os.Getenv(guardVariable) == "" {
		return false
	}
	signal.Ignore(unix.SIGTTOU, unix.SIGHUP, unix.SIGTERM, unix.SIGINT, unix.SIGQUIT) // It ends with the viewer.
	screen := int(os.Stdout.Fd())
	modes, err := term.GetState(screen)
	if err != nil {
		return true
	}
	_, _ = os.Stdin.WriteString(onGuard)
	for said := bufio.NewReaderSize(os.Stdin, 16); ; {
		line, err := said.ReadString('\n')
		line, isDismissed := strings.CutSuffix(line, dismissed)
		isOver := !isDismissed && (err != nil || startsCrashReport(line))
		if isOver {
			_, _ = os.Stdout.WriteString(leaveScreen)
			if isRaw() { // After a kill, the shell may have been quicker.
				_ = term.Restore(screen, modes)
			}
		}
		_, _ = os.Stderr.WriteString(line)
		if isOver || isDismissed {
			_, _ = said.WriteTo(os.Stderr)
			return true
		}
	}
}

func startsCrashReport(line string) bool {
	starts := []string{"panic: ", "fatal error: ", "runtime: ", "SIG", "unexpected "}
	return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(line, start) })
}
