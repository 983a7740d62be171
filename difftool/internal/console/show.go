package console

import (
	"errors"
	"io"
	"syscall"
)

// Show pages what write writes. A reader that quits is no error. Print any messages only afterwards, as the pager
// would draw over them.
func (c *Console) Show(write func(io.Writer) error) error {
	out := c.Page()
	err := write(out)
	if errors.Is(err, syscall.EPIPE) {
		err = nil
	}
	return errors.Join(err, out.Close())
}
