// Kindred-lsp is Kindred's language server: it tells an editor of copies, missed twins and the live diff.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/kindred-diff/kindred/internal/version"
	"github.com/kindred-diff/kindred/internal/watch"
	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/server"
)

const usage = `Usage: kindred-lsp [--stdio] [--version]

Kindred's language server. An editor starts it, and talks to it on standard input and output.
Set KINDRED_POLL to an interval, such as 2s, to poll the disk instead of watching it.
`

func main() {
	os.Exit(run(os.Args[1:]))
}

func run(args []string) int {
	logger := log.New(os.Stderr, "kindred-lsp: ", 0)
	for _, arg := range args {
		switch name, _, _ := strings.Cut(arg, "="); name {
		case "--stdio", "--clientProcessId": // Clients add these unasked; the request to initialize names the process too.
		case "--version":
			fmt.Println("kindred-lsp version", version.String())
			return 0
		case "--help", "-h":
			fmt.Print(usage)
			return 0
		default:
			logger.Printf("unknown argument %q\n\n%s", arg, usage)
			return 2
		}
	}
	poll, err := watch.ForcedPoll()
	if err != nil {
		logger.Print(err)
		return 2
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()
	return server.Run(ctx, os.Stdin, os.Stdout, logger, workspace.Options{Poll: poll, Cache: true})
}
