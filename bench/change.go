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
	repo, names, err := b.writeGoRepo("change", "net", "go", "runtime")
	if err != nil {
		return err
	}
	file := filepath.Join(repo, typedFile)
	one, err := b.typeIn(repo, file, b.kindredLSP)
	if err != nil {
		return err
	}
	if err := editFiles(repo, names, changedFiles); err != nil {
		return err
	}
	many, err := b.typeIn(repo, file, b.kindredLSP)
	if err != nil {
		return err
	}
	b.time("keystroke p95, 1,000 changed files", many.keystroke, "with one", one.keystroke, 1)
	return b.save(repo, filepath.Join(repo, names[0]))
}

// writeGoRepo commits some folders of the tree, and returns their Go files but for the one that is typed in.
func (b *bench) writeGoRepo(name string, folders ...string) (repo string, names []string, err error) {
	copied, repo := b.path(name+"-files"), b.path(name)
	for _, folder := range folders {
		err := os.CopyFS(filepath.Join(copied, folder), os.DirFS(filepath.Join(b.tree, folder)))
		if err != nil && !errors.Is(err, os.ErrNotExist) {
			return "", nil, err
		}
	}
	if _, err := b.writeBranch(repo, copied, copied); err != nil {
		return "", nil, err
	}
	listed, err := b.output("git", "-C", repo, "ls-files", "*.go")
	return repo, slices.DeleteFunc(strings.Split(listed, "\n"), func(name string) bool { return name == typedFile }), err
}

// editFiles adds a line to each of the first files.
func editFiles(repo string, names []string, count int) (err error) {
	for _, name := range names[:min(len(names), count)] {
		err = errors.Join(err, appendLine(filepath.Join(repo, name), "// "+name))
	}
	return err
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
