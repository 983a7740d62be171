package viewer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"sync/atomic"
	"syscall"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"golang.org/x/term"
)

// A Feed sends new content as it has some, until its context is done. Its error ends the viewer. With nil, it
// says that the host has some.
type Feed func(ctx context.Context, send func(*Content)) error

func canDraw() bool {
	return term.IsTerminal(int(os.Stdout.Fd())) && os.Getenv("TERM") != "dumb"
}

// HasScreen reports whether standard output is a terminal that the viewer can draw on, and that no other job is using.
func HasScreen() bool {
	return canDraw() && !isInBackground()
}

// CheckTerminal returns the error for --browse if there is no terminal to draw on, or none to read keys from.
func CheckTerminal() error {
	if os.Getenv("TERM") == "dumb" && term.IsTerminal(int(os.Stdout.Fd())) {
		return errors.New("--browse needs a terminal that can be redrawn, and TERM is dumb")
	}
	if !canDraw() {
		return errors.New("--browse needs a terminal, and standard output is none")
	}
	keyboard, err := openKeyboard()
	if err != nil {
		return fmt.Errorf("--browse needs a terminal to read keys from: %w", err)
	}
	closeKeyboard(keyboard)
	return nil
}

// openKeyboard returns the terminal, also when standard input is a patch or a file.
func openKeyboard() (*os.File, error) {
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return os.Stdin, nil
	}
	return os.OpenFile(keyboardPath, os.O_RDWR, 0)
}

func closeKeyboard(keyboard *os.File) {
	if keyboard != os.Stdin {
		_ = keyboard.Close()
	}
}

// A session is one run of the viewer on the terminal.
type session struct {
	program     *tea.Program
	job         job
	guard       *guard // Nil while the terminal is lent.
	hasKeyboard bool
	isEditing   atomic.Bool
	isSuspended atomic.Bool
	ending      context.Context // Done once a signal or the feed has asked for the end.
	done        chan error
}

// Run shows content until the reader quits or a signal comes, neither of which is an error. The feed may be nil.
func Run(options Options, content *Content, feed Feed) error {
	var input io.Reader // Without keys, watch still has something to show.
	keyboard, err := openKeyboard()
	if err == nil {
		defer closeKeyboard(keyboard)
		input = keyboard
	}
	ctx, end := context.WithCancelCause(context.Background())
	defer end(nil)
	s := &session{ending: ctx, done: make(chan error, 2), hasKeyboard: input != nil}
	m := newModel(options, content)
	m.lend, m.suspend = s.lend, suspension{session: s, stops: theJob}
	m.lacksInput = input == nil
	m.width, m.height = sizeOr(m.width, m.height)
	// The palette has already chosen the colours, or none.
	anyColour := tea.WithColorProfile(colorprofile.TrueColor)
	s.program = tea.NewProgram(m, tea.WithInput(input), tea.WithoutSignalHandler(), anyColour)

	signals := make(chan os.Signal, 4)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	defer signal.Stop(signals)
	s.job.signals = make(chan os.Signal, 4)
	s.job.catch()
	defer signal.Stop(s.job.signals)
	s.guard = startGuard()
	go s.heed(signals, end)
	if feed != nil {
		go s.follow(feed, end)
	}
	go func() {
		_, err := s.program.Run()
		s.guard.dismiss()
		if options.Host != nil && err == nil {
			options.Host.Leave(m.bookmark())
		}
		s.done <- err
	}()
	err = <-s.done
	if ctx.Err() != nil { // After a hang-up, the terminal's errors are of no interest.
		err = context.Cause(ctx)
	}
	if errors.Is(err, context.Canceled) {
		return nil
	}
	if err == nil && m.isInterrupted && options.HasNext {
		return interruptJob()
	}
	return err
}

func sizeOr(usualWidth, usualHeight int) (width, height int) {
	width, height, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 || height == 0 {
		return usualWidth, usualHeight
	}
	return width, height
}

// heed ends the program when it is asked to. While an editor runs, Ctrl-C and Ctrl-\ are meant for that.
func (s *session) heed(signals <-chan os.Signal, end context.CancelCauseFunc) {
	for s.ending.Err() == nil {
		select {
		case received := <-signals:
			if !s.isEditing.Load() || received == syscall.SIGTERM || received == syscall.SIGHUP {
				end(nil)
			}
		case received := <-s.job.signals:
			s.heedJob(received)
		case <-s.ending.Done():
		}
	}
	s.program.Send(tea.Quit())
}

// follow runs the feed. Its panic becomes an error, so that the terminal is restored before anything is printed.
func (s *session) follow(feed Feed, end context.CancelCauseFunc) {
	defer func() {
		if cause := recover(); cause != nil {
			end(fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
		}
	}()
	if err := feed(s.ending, func(content *Content) { s.program.Send(content) }); err != nil {
		end(err)
	}
}

func (s *session) lend(borrower tea.ExecCommand, then tea.ExecCallback) tea.Cmd {
	isLent := &s.isEditing
	if _, isEditor := borrower.(*editor); !isEditor {
		isLent = &s.isSuspended
		s.job.letGo()
	}
	isLent.Store(true)
	return tea.Exec(unguarded{borrower, s}, func(err error) tea.Msg {
		isLent.Store(false)
		s.job.catch()
		return then(err)
	})
}

// suspendBy is what Ctrl-Z does, for a signal.
func (s *session) suspendBy(how suspension) {
	go s.program.Send(s.lend(how, noticeOf)())
}

// unguarded runs a borrower, who is to have the real standard error and may do as it likes with the terminal.
type unguarded struct {
	tea.ExecCommand
	session *session
}

func (u unguarded) Run() error {
	u.session.guard.dismiss()
	defer func() { u.session.guard = startGuard() }()
	return u.ExecCommand.Run()
}

// A suspension stops the process while the terminal is as the shell left it. It implements tea.ExecCommand, as Bubble
// Tea's own waits for ever where no shell can stop it, and takes the terminal again when it is killed in the
// background.
type suspension struct {
	*session
	stops extent
}

// An extent is what a suspension stops.
type extent int

const (
	nothing extent = iota // It only takes the terminal anew.
	theProcess
	theJob
)

func (suspension) SetStdin(io.Reader)  {}
func (suspension) SetStdout(io.Writer) {}
func (suspension) SetStderr(io.Writer) {}
