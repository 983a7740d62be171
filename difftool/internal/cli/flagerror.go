package cli

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// plainFlagError says what a flag takes, where pflag would name the Go function that could not read it.
func plainFlagError(_ *cobra.Command, err error) error {
	var invalid *pflag.InvalidValueError
	var cause *strconv.NumError
	if !errors.As(err, &invalid) || !errors.As(err, &cause) {
		return err
	}
	wanted := "a whole number"
	switch {
	case errors.Is(cause, strconv.ErrRange):
		wanted = "a smaller number"
	case cause.Func == "ParseFloat":
		wanted = "a plain number"
	case cause.Func == "ParseBool":
		wanted = "true or false"
	}
	return fmt.Errorf("--%s takes %s, not %q", invalid.GetFlag().Name, wanted, invalid.GetValue())
}
