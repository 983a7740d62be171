package main

import (
	"bufio"
	"path/filepath"
	"time"
)

const fewFiles, manyFiles = 10, 1900

// watch measures a save among few changed files, and then among many.
func (b *bench) watch() error {
	repo, names, err := b.writeGoRepo("watch", "net", "go", "runtime", "crypto")
	if err != nil {
		return err
	}
	var costs [2][]cost
	for i, count := range [...]int{fewFiles, manyFiles} {
		if err := editFiles(repo, names, count); err != nil {
			return err
		}
		if costs[i], err = b.saveInWatch(repo, filepath.Join(repo, names[0])); err != nil {
			return err
		}
	}
	few, many := costs[0], costs[1]
	b.time("a save in watch, 1,900 changed files", many[0].wall, "kindred git", many[1].wall, 10)
	b.time("a save in watch, 1,900 changed files", many[0].wall, "with ten", few[0].wall, 1)
	return nil
}

// saveInWatch times a write until watch has printed its line of JSON, and then a whole kindred git.
func (b *bench) saveInWatch(repo, file string) ([]cost, error) {
	cmd := b.command(repo, b.kindred, "watch", "--format", "json")
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	watchdog := time.AfterFunc(sessionLimit, func() { _ = cmd.Process.Kill() })
	defer func() {
		watchdog.Reset(0)
		_ = cmd.Wait() // It was killed.
	}()
	lines := bufio.NewReader(out)
	if _, err := lines.ReadBytes('\n'); err != nil {
		return nil, err
	}
	saveOnce := func() (cost, error) {
		time.Sleep(time.Second) // Saves that follow each other closely are taken for a build, and wait.
		began := time.Now()
		err := appendLine(file, "// Saved.")
		if err == nil {
			_, err = lines.ReadBytes('\n')
		}
		return cost{wall: time.Since(began)}, err
	}
	return b.contest(b.runs, saveOnce, b.process(repo, b.kindred, "git"))
}
