package viewer

import "errors"

const keyboardPath = "CONIN$"

func isInBackground() bool {
	return false
}

// Run has no job control to ask.
func (suspension) Run() error {
	return errors.New("a program cannot be suspended on Windows")
}
