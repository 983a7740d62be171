package exit

import (
	"fmt"
	"os"
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
)

// Report prints a problem on standard error, a line for each that it joins.
func Report(problem error) {
	if several, ok := problem.(interface{ Unwrap() []error }); ok {
		for _, one := range several.Unwrap() {
			Report(one)
		}
		return
	}
	fmt.Fprintln(os.Stderr, "kindred:", text.Visible(strings.TrimSpace(problem.Error())))
}

// Conclude reports the problems that did not stop a command, and returns the error that stands for its status.
func Conclude(found bool, problems []error) error {
	for _, problem := range problems {
		Report(problem)
	}
	switch {
	case len(problems) > 0:
		return ErrReported
	case found:
		return ErrFound
	}
	return nil
}
