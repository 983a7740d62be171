// Kindred shows what changed between two files, folders or commits, and what else should have changed.
package main

import (
	"os"

	"github.com/kindred-diff/kindred/difftool/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:]))
}
