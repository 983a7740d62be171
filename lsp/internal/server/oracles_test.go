package server

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/asttest"
)

// An oracle knows a language as its own tools do.
type oracle struct {
	extension, comment string
	commonName         string // A variable that most files have.
	indent, other      string // The usual step of indentation, and another.
	library            []string
	// trees returns the syntax tree of each top-level declaration, and nil for a text that does not parse. It leaves
	// out imports, which a fix may have to add or remove.
	trees func(src string) []string
}

func filesBelow(t *testing.T, root *exec.Cmd, patterns ...string) (paths []string) {
	folder, err := root.Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, pattern := range patterns {
		found, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(folder)), pattern))
		paths = append(paths, found...)
	}
	return paths
}

func goOracle(t *testing.T) oracle {
	library := filesBelow(t, exec.Command("go", "env", "GOROOT"), "src/[a-n]*/*.go", "src/encoding/*/*.go", "src/go/*/*.go", "src/net/*/*.go")
	return oracle{extension: ".go", comment: "//", commonName: "err", indent: "\t", other: "  ", library: library, trees: goTrees}
}

func goTrees(src string) (trees []string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", src, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	trees = append(trees, file.Name.Name)
	for _, declaration := range file.Decls {
		if d, ok := declaration.(*ast.GenDecl); ok && d.Tok == token.IMPORT {
			continue
		}
		trees = append(trees, asttest.Dump(declaration))
	}
	return trees
}

func pythonOracle(t *testing.T) oracle {
	python := asttest.StartPython(t, "../../testdata/trees.py")
	trees := func(src string) (trees []string) {
		if err := python.Ask(src, &trees); err != nil {
			t.Error(err)
		}
		return trees
	}
	root := exec.Command("python3", "-c", "import sysconfig; print(sysconfig.get_path('stdlib'))")
	library := filesBelow(t, root, "*.py", "asyncio/*.py", "email/*.py", "multiprocessing/*.py")
	return oracle{extension: ".py", comment: "#", commonName: "self", indent: "    ", other: "\t", library: library, trees: trees}
}
