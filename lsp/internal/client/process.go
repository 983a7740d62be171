package client

import (
	"context"
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"
)

// AfterExit calls exit when the editor's process ends, in case something else keeps the input open.
func (p *Introduction) AfterExit(ctx context.Context, exit func()) {
	if p.ProcessID <= 0 {
		return
	}
	editor, err := os.FindProcess(p.ProcessID)
	if err != nil {
		return
	}
	hasEnded := func() bool { return errors.Is(editor.Signal(syscall.Signal(0)), os.ErrProcessDone) }
	if hasEnded() { // The editor runs on another machine, or outside this container.
		return
	}
	go func() {
		if runtime.GOOS == "windows" { // It has no such signal, but lets any process wait for another.
			if _, err := editor.Wait(); err == nil {
				exit()
			}
			return
		}
		for !hasEnded() && ctx.Err() == nil {
			time.Sleep(time.Second)
		}
		exit()
	}()
}
