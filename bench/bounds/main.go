// Bounds tells how many of a project's functions package token cuts and names as a real parser does.
//
//	go run -C bench ./bounds [-misses] EXTENSION FOLDER...
//
// Go is read by go/parser, Python by its ast module, TypeScript and JavaScript by the typescript package, which
// NODE_PATH must lead to, and anything else by Universal Ctags. Only outermost functions with a name count.
package main

import (
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
)

// A function is as a parser sees it. Lines count from 1.
type function struct {
	Path string `json:"path"`
	Name string `json:"name"`
	Top  int    `json:"top"`  // Of its first annotation.
	Line int    `json:"line"` // Of its name.
	End  int    `json:"end"`
}

func main() {
	log.SetFlags(0)
	least := flag.Int("lines", 15, "count functions of `N` lines or more")
	misses := flag.Bool("misses", false, "list the functions that were cut or named otherwise")
	command := flag.String("parser", "", "a `PROGRAM` that reads paths, and prints a JSON object for each function")
	flag.Parse()
	if flag.NArg() < 2 {
		log.Fatal("usage: bounds [flags] EXTENSION FOLDER...")
	}
	paths, err := list(flag.Arg(0), flag.Args()[1:])
	if err != nil {
		log.Fatal(err)
	}
	functions, err := parse(flag.Arg(0), *command, paths)
	if err != nil {
		log.Fatal(err)
	}
	functions = slices.DeleteFunc(functions, func(f function) bool { return f.End-f.Line+1 < *least })
	if len(functions) == 0 {
		log.Fatal("the parser found no function that long")
	}
	right := 0
	units := map[string][]function{}
	for _, want := range functions {
		if units[want.Path] == nil {
			units[want.Path] = cut(want.Path)
		}
		got := unitAt(units[want.Path], want.Line)
		if got.Name == want.Name && got.End == want.End && got.Top >= want.Top {
			right++
		} else if *misses {
			const miss = "%s:%d-%d %s, but got %d-%d %s\n"
			fmt.Printf(miss, want.Path, want.Line, want.End, want.Name, got.Top, got.End, got.Name)
		}
	}
	percent := 100 * float64(right) / float64(len(functions))
	fmt.Printf("%s: %d of %d right, %.1f%%\n", flag.Arg(0), right, len(functions), percent)
}

func list(extension string, folders []string) (paths []string, err error) {
	for _, folder := range folders {
		err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case entry.IsDir() && slices.Contains([]string{".git", "node_modules", "vendor", "testdata"}, entry.Name()):
				return fs.SkipDir
			case entry.Type().IsRegular() && strings.HasSuffix(path, extension):
				paths = append(paths, path)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// cut returns the units of a file.
func cut(path string) []function {
	src, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	language := token.ForFile(path, src)
	tokens := language.Tokens(nil, src)
	units := []function{}
	for _, u := range language.Units(tokens, src) {
		last := tokens[u.End-1]
		breaks := strings.Count(string(src[last.Start:last.End]), "\n")
		unit := function{Top: int(tokens[u.First].Line) + 1, End: int(last.Line) + 1 + breaks}
		if u.Name >= 0 {
			unit.Name = string(src[tokens[u.Name].Start:tokens[u.Name].End])
		}
		units = append(units, unit)
	}
	return units
}

// unitAt returns the unit on a line that reaches furthest.
func unitAt(units []function, line int) (found function) {
	for _, u := range units {
		if u.Top <= line && line <= u.End && (u.End > found.End || u.Name != "") {
			found = u
		}
	}
	return found
}
