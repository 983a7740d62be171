// Bench builds Kindred as a release does, runs it beside its peers, and prints the ratios with their targets.
//
//	go run -C bench . [flags]
//
// It exits with 1 if a measurement failed. A missed target is only marked, since timings depend on the machine.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

var parts = map[string]func(*bench) error{
	"patch": (*bench).patch, "inline": (*bench).inline, "repeats": (*bench).repeats,
	"lines": (*bench).lines, "small": (*bench).small,
	"scan": (*bench).scan, "kernel": (*bench).kernel, "drift": (*bench).drift, "server": (*bench).server,
	"audit": (*bench).audit, "worst": (*bench).worst, "scale": (*bench).scale,
	"git": (*bench).git, "pager": (*bench).pager, "review": (*bench).review, "change": (*bench).change,
	"page": (*bench).page, "watch": (*bench).watch,
}

const usualParts = "patch,inline,repeats,lines,small,git,review,page,pager,scan,kernel,drift,audit,server,change,watch,worst"

// A bench is one run.
type bench struct {
	table
	ctx context.Context

	pairs   []string // Folders with an a and a b in them.
	repo    string
	tree    string
	runs    int
	factors []int

	scratch, kindred, kindredLSP string
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	launchIfAsked()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, args []string, out io.Writer) (err error) {
	b := &bench{ctx: ctx}
	chosen, err := b.parse(args)
	if err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "kindred-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()

	log.Print("building")
	build := []string{"go", "run", "-C", "..", "-tags", "release", "./difftool/release", "-programs", "-out", b.scratch}
	if _, err := b.output(build...); err != nil {
		return err
	}
	b.kindred, b.kindredLSP = b.program("kindred"), b.program("kindred-lsp")
	version, err := b.output(b.kindred, "--version")
	if err != nil {
		return err
	}
	var failures []error
	for _, name := range chosen {
		if ctx.Err() != nil {
			break
		}
		log.Print(name)
		if err := parts[name](b); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", name, err))
		}
	}
	_, err = fmt.Fprintf(out, "%s, %s, %s/%s, %d cores\n\n%s",
		version, runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.markdown())
	return errors.Join(append(failures, err, ctx.Err())...)
}

// parse reads the flags, and returns the parts to run.
func (b *bench) parse(args []string) ([]string, error) {
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	only := flags.String("only", usualParts, "the `parts` to run; there is also scale")
	factors := flags.String("factors", "1,2,5,10", "the `sizes` for scale, in multiples of the tree")
	const usage = "a `folder` with the old files in a and the new ones in b; may be repeated"
	flags.Func("pairs", usage+" (default: made from the tree)", func(folder string) error {
		b.pairs = append(b.pairs, folder)
		return errors.Join(exists(filepath.Join(folder, "a")), exists(filepath.Join(folder, "b")))
	})
	flags.StringVar(&b.repo, "repo", "", "the git `repository` for git, pager, drift and audit, with a work tree")
	flags.StringVar(&b.tree, "tree", "", "a `folder` of Go code with a net/udpsock.go (default: Go's own source)")
	flags.IntVar(&b.runs, "runs", 5, "take the best of `N` runs, or of fewer where they are slow")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	if flags.NArg() > 0 || b.runs < 1 {
		return nil, errors.New("it takes flags only, and at least one run; see -help")
	}
	chosen := strings.Split(*only, ",")
	for _, name := range chosen {
		if parts[name] == nil {
			return nil, fmt.Errorf("no part %q; there are %s,scale", name, usualParts)
		}
	}
	for word := range strings.SplitSeq(*factors, ",") {
		factor, err := strconv.Atoi(word)
		if err != nil || factor < 1 {
			return nil, fmt.Errorf("-factors: %q is not a whole number above 0", word)
		}
		b.factors = append(b.factors, factor)
	}
	slices.Sort(b.factors)
	return chosen, b.findTree()
}

func (b *bench) findTree() (err error) {
	if b.tree == "" {
		root, err := b.output("go", "env", "GOROOT")
		if err != nil {
			return err
		}
		b.tree = filepath.Join(root, "src")
	}
	if b.tree, err = filepath.Abs(b.tree); err == nil {
		b.tree, err = filepath.EvalSymlinks(b.tree)
	}
	return err
}

func exists(path string) error {
	_, err := os.Stat(path)
	return err
}

func (b *bench) path(names ...string) string {
	return filepath.Join(b.scratch, filepath.Join(names...))
}

func (b *bench) program(name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return b.path(name)
}
