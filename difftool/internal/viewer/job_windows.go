package viewer

import (
	"errors"
	"os"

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

// A job hears no signals here.
type job struct {
	signals chan os.Signal
}

func (*job) catch()                {}
func (*job) letGo()                {}
func (*session) heedJob(os.Signal) {}

// There is no guard on Windows, where the runtime's standard error cannot be handed to one.
type guard struct{}

func startGuard() *guard { return nil }
func (*guard) dismiss()  {}

// Guard reports that the process was not started as a viewer's guard.
func Guard() bool { return false }
