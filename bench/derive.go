package main

import (
	"errors"
	"go/scanner"
	"go/token"
	"go/types"
	"hash/fnv"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	usualPairs = 1500 // About the files of a large release.

	// A replica has this share of its statements dropped, and as many replaced. That leaves some functions near-copies
	// of those in other replicas, and others not.
	replicaDamage = 0.2
)

func hash(text string) uint64 {
	h := fnv.New64a()
	h.Write([]byte(text))
	return h.Sum64()
}

func seeded(seed int, name string) *rand.Rand {
	return rand.New(rand.NewPCG(uint64(seed), hash(name)))
}

func writeFile(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text), 0o644)
}

// eachGoFile visits at most so many of the tree's Go files, evenly spread.
func (b *bench) eachGoFile(most int, visit func(name, text string) error) error {
	var names []string
	err := fs.WalkDir(os.DirFS(b.tree), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() && strings.HasSuffix(name, ".go") {
			names = append(names, name)
		}
		return err
	})
	count := min(most, len(names))
	for i := 0; i < count && err == nil; i++ {
		name := names[i*len(names)/count]
		var text []byte
		if text, err = os.ReadFile(filepath.Join(b.tree, name)); err == nil {
			err = errors.Join(visit(name, string(text)), b.ctx.Err())
		}
	}
	return err
}

// writePairs fills folder/a and folder/b. Each seed gives other names and other edits.
func (b *bench) writePairs(folder string, seed int, under ...string) error {
	return b.eachGoFile(usualPairs, func(name, text string) error {
		if seed > 0 {
			text = replica(seed, name, text)
		}
		path := filepath.Join(append(under, name)...)
		return errors.Join(writeFile(filepath.Join(folder, "a", path), text),
			writeFile(filepath.Join(folder, "b", path), edited(seeded(seed, "edit "+name), text)))
	})
}

// edited makes a few changes of the kinds that a commit has.
func edited(r *rand.Rand, text string) string {
	lines := slices.Collect(strings.Lines(text))
	for range 1 + r.IntN(4) {
		from := r.IntN(len(lines) + 1)
		to := min(from+1+r.IntN(8), len(lines))
		block := slices.Clone(lines[from:to])
		lines = slices.Delete(lines, from, to)
		switch r.IntN(4) {
		case 0: // Deleted.
		case 1: // Moved.
			lines = slices.Insert(lines, r.IntN(len(lines)+1), block...)
		case 2: // New lines follow.
			lines = slices.Insert(lines, from, strings.Join(block, ""), renamed(r.Int(), 1, strings.Join(block, "")))
		default: // Some words change.
			lines = slices.Insert(lines, from, renamed(r.Int(), 0.3, strings.Join(block, "")))
		}
	}
	return strings.Join(lines, "")
}

// replica returns a file as another project might have it. One seed renames alike in all files.
func replica(seed int, name, text string) string {
	return renamed(seed, 0.9, damaged(seeded(seed, name), replicaDamage, text))
}

// damaged drops a share of the statements, and replaces as many with others of the same text.
func damaged(r *rand.Rand, share float64, text string) string {
	var out strings.Builder
	var statements []string
	for line := range strings.Lines(text) {
		if isStatement(line) {
			statements = append(statements, line)
			if dice := r.Float64(); dice < share {
				continue
			} else if dice < 2*share {
				line = statements[r.IntN(len(statements))]
			}
		}
		out.WriteString(line)
	}
	return out.String()
}

// isStatement reports whether a line looks like a whole statement, which can go without upsetting the brackets.
func isStatement(line string) bool {
	line = strings.TrimRight(line, "\r\n")
	return strings.HasPrefix(line, "\t") && strings.ContainsAny(line, "=(") && !strings.ContainsAny(line, "{}`/") &&
		strings.Count(line, "(") == strings.Count(line, ")") && !strings.ContainsAny(line[len(line)-1:], ",:.+-|&")
}

// renamed gives a share of the names a suffix that depends on the name and the seed. Go's own names stay.
func renamed(seed int, share float64, text string) string {
	file := token.NewFileSet().AddFile("", -1, len(text))
	var s scanner.Scanner
	s.Init(file, []byte(text), nil, 0)
	var out strings.Builder
	for done := 0; ; {
		position, kind, name := s.Scan()
		if kind == token.EOF {
			return out.String() + text[done:]
		}
		if kind != token.IDENT || name == "_" || types.Universe.Lookup(name) != nil {
			continue
		}
		var source rand.PCG
		source.Seed(uint64(seed), hash(name))
		if dice := source.Uint64(); float64(dice>>32) < share*(1<<32) {
			end := file.Offset(position) + len(name)
			out.WriteString(text[done:end])
			out.Write([]byte{'A' + byte(dice%26), 'a' + byte(dice/26%26)})
			done = end
		}
	}
}
