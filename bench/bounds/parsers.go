package main

import (
	"bytes"
	_ "embed" // For the scripts.
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	gotoken "go/token"
	"os"
	"os/exec"
	"slices"
	"strings"
)

var (
	//go:embed functions.py
	pythonScript string
	//go:embed functions.cjs
	typescriptScript string
)

func parse(extension, command string, paths []string) ([]function, error) {
	switch {
	case command != "":
		return run[function](paths, command)
	case extension == ".go":
		return parseGo(paths), nil
	case extension == ".py":
		return run[function](paths, "python3", "-W", "ignore", "-c", pythonScript)
	case slices.Contains([]string{".ts", ".tsx", ".js", ".jsx"}, extension):
		return run[function](paths, "node", "-e", typescriptScript)
	}
	return parseWithCtags(paths)
}

// run hands a program the paths, and reads a JSON object from each line that it prints.
func run[T any](paths []string, program string, args ...string) ([]T, error) {
	cmd := exec.Command(program, args...)
	cmd.Stdin = strings.NewReader(strings.Join(paths, "\n") + "\n")
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", program, err)
	}
	var all []T
	for line := range bytes.Lines(out) {
		var one T
		if err := json.Unmarshal(line, &one); err != nil {
			return nil, fmt.Errorf("%s: %w", program, err)
		}
		all = append(all, one)
	}
	return all, nil
}

func parseGo(paths []string) []function {
	var functions []function
	for _, path := range paths {
		positions := gotoken.NewFileSet()
		file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
		if err != nil {
			continue
		}
		lineOf := func(p gotoken.Pos) int { return positions.PositionFor(p, false).Line }
		for _, declaration := range file.Decls {
			if f, ok := declaration.(*ast.FuncDecl); ok && f.Body != nil {
				top, line, end := lineOf(f.Pos()), lineOf(f.Name.Pos()), lineOf(f.End())
				functions = append(functions, function{path, f.Name.Name, top, line, end})
			}
		}
	}
	return functions
}

// Ctags gives only the line of the name, so a function may begin this many lines above it.
const linesAboveName = 3

func parseWithCtags(paths []string) ([]function, error) {
	type tag struct {
		function
		Kind string `json:"kind"`
	}
	tags, err := run[tag](paths, "ctags", "--output-format=json", "--fields=+ne", "--sort=no", "-f", "-", "-L", "-")
	var functions []function
	for _, t := range tags {
		isFunction := slices.Contains([]string{"function", "method", "singletonMethod"}, t.Kind)
		last := len(functions) - 1
		isNested := last >= 0 && functions[last].Path == t.Path && t.Line <= functions[last].End
		if isFunction && !isNested {
			t.Top = t.Line - linesAboveName
			functions = append(functions, t.function)
		}
	}
	return functions, err
}
