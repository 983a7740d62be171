// Package cli assembles the commands of kindred.
package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/seqcmd"
	"github.com/kindred-diff/kindred/internal/version"
)

// Main runs the command that args name, and returns its exit status.
func Main(args []string) int {
	root := Root()
	root.SetArgs(args)
	err := root.Execute()
	status, unreported := exit.Status(err)
	if unreported {
		fmt.Fprintln(os.Stderr, "kindred:", err)
	}
	return status
}

// Root returns the tree of commands.
func Root() *cobra.Command {
	root := &cobra.Command{Use: "kindred", Version: version.String(), SilenceErrors: true, SilenceUsage: true}
	root.AddCommand(seqcmd.Command())
	return root
}
