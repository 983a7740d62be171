package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const changedFiles = 1000

// change measures the server in a repository with one changed file, and then with a thousand.
func (b *bench) change() error {
	folder, repo := b.path("change"), b.path("changed")
	before, after := filepath.Join(folder, "a"), filepath.Join(folder, "b")
	for _, to := range []string{before, after} {
		for _, name := range []string{"net", "go", "runtime"} {
			err := os.CopyFS(filepath.Join(to, name), os.DirFS(filepath.Join(b.tree, name)))
			if err != nil && !errors.Is(err, os.ErrNotExist) {
				return err
			}
		}
	}
	if _, err := b.writeBranch(repo, before, after); err != nil {
		return err
	}
	file := filepath.Join(repo, typedFile)
	one, err := b.typeIn(repo, file, b.kindredLSP)
	if err != nil {
		return err
	}
	listed, err := b.output("git", "-C", repo, "ls-files", "*.go")
	names := slices.DeleteFunc(strings.Split(listed, "\n"), func(name string) bool { return name == typedFile })
	for _, name := range names[:min(len(names), changedFiles)] {
		err = errors.Join(err, appendLine(filepath.Join(repo, name), "// "+name))
	}
	if err != nil {
		return err
	}
	many, err := b.typeIn(repo, file, b.kindredLSP)
	if err != nil {
		return err
	}
	b.time("keystroke p95, 1,000 changed files", many.keystroke, "with one", one.keystroke, 1)
	return b.save(repo, filepath.Join(repo, names[0]))
}

// save times a write to a file until the server says that the whole change is up to date.
func (b *bench) save(repo, file string) error {
	c, err := startClient(b.command(repo, b.kindredLSP))
	if err != nil {
		return err
	}
	defer c.stop()
	capabilities := object{"experimental": object{"kindredChange": true}}
	c.call("initialize", object{"rootUri": fileURI(repo), "capabilities": capabilities})
	c.notify("initialized", object{})
	saveOnce := func() (cost, error) {
		c.call("kindred/stats", object{"wait": true})
		began := time.Now()
		if err := appendLine(file, "// Saved."); err != nil {
			return cost{}, err
		}
		c.await(func(m message) bool { return m.Method == "kindred/changeChanged" })
		took := time.Since(began)
		c.call("kindred/stats", object{"wait": true}) // The peer must have the machine to itself.
		return cost{wall: took}, c.err
	}
	costs, err := b.contest(b.runs, saveOnce, b.process(repo, b.kindred, "git"))
	if err == nil {
		b.time("the whole change after a save, 1,000 changed files", costs[0].wall, "kindred git", costs[1].wall, 10)
	}
	return err
}

func appendLine(path, line string) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(content, line+"\n"...), 0o600)
}
