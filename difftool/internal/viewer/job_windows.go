package viewer

import (
	"errors"

	"golang.org/x/sys/windows"
)

const keyboardPath = "CONIN$"

func isInBackground() bool {
	return false
}

// interruptJob does what Ctrl-C does on a console that is not raw.
func interruptJob() error {
	return windows.GenerateConsoleCtrlEvent(windows.CTRL_C_EVENT, 0)
}

// Run has no job control to ask.
func (suspension) Run() error {
	return errors.New("a program cannot be suspended on Windows")
}
