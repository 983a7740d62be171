package console

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableEscapes reports whether the console now understands escape sequences.
func enableEscapes() bool {
	var mode uint32
	handle := windows.Handle(os.Stdout.Fd())
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

func askBackground() string {
	return ""
}
