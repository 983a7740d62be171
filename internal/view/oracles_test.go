package view_test

import (
	"go/format"
	"go/parser"
	"go/scanner"
	"go/token"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/internal/asttest"
)

// An oracle knows a language as its own tools do.
type oracle struct {
	extension string
	library   string                  // A folder of real code that comes with the language.
	tree      func(src string) string // Equal for equal syntax trees, and "" if there is none.
	// trees, if any, is quicker than tree for many sources.
	trees func(sources []string) []string
	// restyle returns two versions of a file between which only a formatter ran.
	restyle func(src string) (before, after string)
	edits   int // How many to plant.
	// format, if any, is for two trees that differ in what the language's own formatter adds and drops.
	format func(src string) string
}

func (o *oracle) treesOf(sources []string) (trees []string) {
	if o.trees != nil && len(sources) > 0 {
		return o.trees(sources)
	}
	for _, src := range sources {
		trees = append(trees, o.tree(src))
	}
	return trees
}

func (o *oracle) areFormattedAlike(a, b string) bool {
	return o.format != nil && o.tree(o.format(a)) != "" && o.tree(o.format(a)) == o.tree(o.format(b))
}

func goOracle(t *testing.T) oracle {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	restyle := func(src string) (string, string) {
		before := untidyGo(src)
		after, _ := format.Source([]byte(before))
		return before, string(after)
	}
	library := filepath.Join(strings.TrimSpace(string(root)), "src", "go")
	return oracle{extension: ".go", library: library, tree: goTree, restyle: restyle}
}

func goTree(src string) string {
	file, err := parser.ParseFile(token.NewFileSet(), "", src, parser.SkipObjectResolution)
	if err != nil {
		return ""
	}
	return asttest.Dump(file)
}

// untidyGo indents with two spaces, lines nothing up, and changes the spaces around commas and comparisons.
func untidyGo(src string) string {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(src))
	s.Init(file, []byte(src), nil, scanner.ScanComments)
	var out strings.Builder
	end, last := 0, token.ILLEGAL
	for {
		position, kind, text := s.Scan()
		if kind == token.EOF {
			return out.String() + src[end:]
		}
		if kind == token.SEMICOLON && text != ";" {
			continue
		}
		start := file.Offset(position)
		gap := src[end:start]
		switch {
		case strings.Contains(gap, "\n"):
			gap = strings.ReplaceAll(gap, "\t", "  ")
		case last == token.COMMA && kind != token.COMMENT || kind == token.NEQ || kind == token.EQL:
			gap = ""
		case gap != "":
			gap = " "
		}
		if text == "" {
			text = kind.String()
		}
		out.WriteString(gap + text)
		end, last = start+len(text), kind
	}
}

// startPython returns a function that asks oracle.py.
func startPython(t *testing.T) func(request, src string) string {
	python := asttest.StartPython(t, filepath.Join("testdata", "oracles", "oracle.py"))
	return func(request, src string) (answer string) {
		if err := python.Ask([]string{request, src}, &answer); err != nil {
			t.Fatal(err)
		}
		return answer
	}
}

func pythonOracle(t *testing.T) oracle {
	ask := startPython(t)
	return oracle{
		extension: ".py",
		library:   filepath.Join(ask("library", ""), "email"),
		tree:      func(src string) string { return ask("tree", src) },
		restyle:   func(src string) (string, string) { return src, ask("restyle", src) },
	}
}

// corpus names folders of real code for a larger run, in place of the languages' own libraries.
var corpus = filepath.SplitList(os.Getenv("KINDRED_CORPUS"))

type source struct {
	path, text string
}

// sources returns a seeded choice of the files that parse.
func (o *oracle) sources(t *testing.T) []source {
	folders, most := []string{o.library}, 20
	if len(corpus) > 0 {
		folders, most = corpus, 100
	}
	var paths []string
	for _, folder := range folders {
		err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && slices.Contains([]string{".git", "vendor", "testdata"}, entry.Name()) {
				return fs.SkipDir
			}
			if err == nil && entry.Type().IsRegular() && strings.HasSuffix(path, o.extension) {
				paths = append(paths, path)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
	var all []source
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		text := string(data)
		isUsual := len(text) > 500 && len(text) < 16<<10 && utf8.Valid(data) && !strings.ContainsAny(text, "\r\f")
		if len(all) < most && isUsual && strings.HasSuffix(text, "\n") && o.tree(text) != "" {
			all = append(all, source{path, text})
		}
	}
	if len(all) < 10 {
		if len(corpus) > 0 {
			t.Skipf("the corpus has only %d %s files", len(all), o.extension)
		}
		t.Fatalf("only %d %s files in %v", len(all), o.extension, folders)
	}
	return all
}
