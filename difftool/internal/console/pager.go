package console

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"

	"github.com/kindred-diff/kindred/internal/git"
)

// A Pager is standard output. On a terminal it holds output back until it is more than a screen, and only then starts
// the user's pager.
type Pager struct {
	target io.Writer // Nil while output is held back.
	held   []byte
	room   int // Lines left on the screen.
	cmd    *exec.Cmd
	pipe   io.Closer
	ended  chan struct{} // Closed once the pager's process has ended.
	status error         // Of that process.

	landmark string
	history  string // A temporary file for less.
}

// Page returns the writer for all output. It must be closed.
func (c *Console) Page() *Pager {
	if !c.Terminal || c.NoPager || isDumb() {
		return &Pager{target: os.Stdout}
	}
	return &Pager{room: c.height - 1, landmark: c.Landmark}
}

// Write fails with EPIPE once the user has quit the pager.
func (p *Pager) Write(data []byte) (int, error) {
	if p.target == nil {
		p.room -= bytes.Count(data, []byte{'\n'})
		if p.room > 0 {
			p.held = append(p.held, data...)
			return len(data), nil
		}
		if err := p.Start(); err != nil {
			return 0, err
		}
	}
	n, err := p.target.Write(data)
	if err != nil && p.cmd != nil {
		err = syscall.EPIPE // Windows has other names for it.
	}
	return n, err
}

// Start stops holding output back, for output that comes slowly. If there is no pager, it goes to the terminal.
func (p *Pager) Start() error {
	if p.target != nil {
		return nil
	}
	p.target = os.Stdout
	if cmd := pagerCommand(); cmd != nil {
		if p.landmark != "" && strings.Contains(strings.Join(cmd.Args, " "), "less") {
			p.history = writeLessHistory(p.landmark)
		}
		if p.history != "" {
			cmd.Env = append(cmd.Env, "LESSHISTFILE="+p.history)
		}
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		pipe, err := cmd.StdinPipe()
		if err == nil {
			err = cmd.Start()
		}
		if err == nil {
			signal.Ignore(os.Interrupt) // The key is the pager's now, and the shell must not come back under it.
			p.cmd = cmd
			p.pipe = pipe
			p.target = pipe
			p.ended = make(chan struct{})
			go p.reap()
		}
	}
	_, err := p.Write(p.held)
	return err
}

func (p *Pager) reap() {
	p.status = p.cmd.Wait()
	close(p.ended)
}

// Await returns the error of some slow work, or EPIPE as soon as the user quits the pager. The work is then left
// running, for the program's end to stop.
func (p *Pager) Await(work func() error) error {
	ended := p.ended
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ended:
		return syscall.EPIPE
	}
}

// Flush shows what is held back, before a wait. What follows has a screen of its own before the pager starts.
func (p *Pager) Flush() error {
	if p.target != nil {
		return nil
	}
	_, err := os.Stdout.Write(p.held)
	p.room += bytes.Count(p.held, []byte{'\n'})
	p.held = nil
	return err
}

// Close writes what was held back, or waits for the user to quit the pager.
func (p *Pager) Close() error {
	if p.history != "" {
		defer func() { _ = os.Remove(p.history) }()
	}
	if p.target == nil {
		_, err := os.Stdout.Write(p.held)
		return err
	}
	if p.cmd == nil {
		return nil
	}
	_ = p.pipe.Close()
	<-p.ended
	const notFound = 127
	if exited, ok := errors.AsType[*exec.ExitError](p.status); ok && exited.ExitCode() == notFound {
		return errors.New("the pager could not be run; set PAGER, or pass --no-pager")
	}
	return nil
}

// pagerCommand returns nil for no pager.
func pagerCommand() *exec.Cmd {
	line := pagerLine()
	if line == "" || line == "cat" {
		return nil
	}
	cmd := exec.Command("sh", "-c", line)
	if words := strings.Fields(line); len(words) > 0 && !strings.ContainsAny(line, "|&;<>()$`\\\"'*?[#~=%") {
		cmd = exec.Command(words[0], words[1:]...)
		if words[0] == "less" {
			cmd.Args = append(cmd.Args, "-R") // Whatever LESS says, colours must get through.
		}
	}
	// The user's own values come later, and so win.
	cmd.Env = append([]string{"LESS=FRX", "LV=-c"}, os.Environ()...)
	return cmd
}

// pagerLine follows git's order. It passes over Kindred itself, which may well be git's pager.
func pagerLine() string {
	usable := func(line string) bool { return !strings.Contains(line, "kindred") || !strings.Contains(line, " pager") }
	for _, source := range [...]string{"KINDRED_PAGER", "GIT_PAGER", "core.pager", "PAGER"} {
		line, ok := os.LookupEnv(source)
		if source == "core.pager" {
			config, _ := git.At(context.Background(), ".").Config(`^core\.pager$`) // Without git, there is none.
			line, ok = config[source]
		}
		// Git difftool empties the variable to keep git diff from paging, whatever the user chose.
		isGitsOwn := source == "GIT_PAGER" && line == "" && os.Getenv("GIT_DIFFTOOL_TRUST_EXIT_CODE") != ""
		if ok && !isGitsOwn && usable(line) {
			return strings.TrimSpace(line)
		}
	}
	return "less"
}
