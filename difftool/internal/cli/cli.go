// Package cli assembles the commands of kindred.
package cli

import (
	"errors"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/diffcmd"
	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/findcmd"
	"github.com/kindred-diff/kindred/difftool/internal/heap"
	"github.com/kindred-diff/kindred/difftool/internal/seqcmd"
	"github.com/kindred-diff/kindred/difftool/internal/setupcmd"
	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/difftool/internal/watchcmd"
	"github.com/kindred-diff/kindred/internal/version"
)

// Main runs the command that args name, and returns its exit status.
func Main(args []string) int {
	if viewer.Guard() {
		return 0
	}
	heap.FitAddressSpace()
	// A reader that quits then shows as an error, not as a signal, which git would report as a crash.
	signal.Ignore(syscall.SIGPIPE)
	handled, err := diffcmd.External(args)
	if !handled {
		handled, err = diffcmd.Plain(args)
	}
	if !handled {
		root := Root()
		root.SetArgs(append([]string{}, args...))
		err = root.Execute()
	}
	status, unreported := exit.Status(err)
	if unreported {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			exit.Report(errors.New(line))
		}
	}
	return status
}

// Root returns the tree of commands.
func Root() *cobra.Command {
	root := &cobra.Command{
		Use:   "kindred [flags] OLD NEW",
		Short: "Show what changed, and what else should have changed",
		Example: `  kindred old.go new.go    two files or folders
  kindred git              the work tree, as git diff would cover it
  kindred review           what is left to read of this branch
  kindred setup git        register as git's difftool`,
		Version: version.String(), SilenceErrors: true, SilenceUsage: true,
	}
	root.SetFlagErrorFunc(plainFlagError)
	diffcmd.Attach(root)
	root.AddCommand(diffcmd.Diff(), diffcmd.Git(), diffcmd.Review(), diffcmd.Pager(), setupcmd.Command())
	root.AddCommand(findcmd.Scan(), findcmd.Drift(), findcmd.Audit(), findcmd.Link(), findcmd.Find(), findcmd.Common())
	root.AddCommand(watchcmd.Command())
	root.AddCommand(seqcmd.Command())
	return root
}
