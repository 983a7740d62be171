package view_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/asttest"
)

// effort multiplies the number of planted edits, and changes their seed.
var effort = func() int {
	n, _ := strconv.Atoi(os.Getenv("KINDRED_EFFORT"))
	return cmp.Or(n, 1)
}()

// The numbers of edits that keep each language within a few seconds.
const (
	manyEdits = 2500
	fewEdits  = 200 // For an oracle that starts a process, or a compiler, for each.
)

func oracleFor(t *testing.T, extension string) oracle {
	script := func(name string) string { return filepath.Join("testdata", "oracles", name) }
	o := oracle{extension: extension, edits: manyEdits}
	serve := func(request func(src string) any, command ...string) {
		server := asttest.Start(t, command...)
		o.tree = func(src string) (tree string) {
			if err := server.Ask(request(src), &tree); err != nil {
				t.Fatal(err)
			}
			return tree
		}
	}
	named := func(src string) any { return []string{extension, src} }
	run := func(tidy func(output string) string, command ...string) func(src string) string {
		asttest.Need(t, command[0], "--version")
		o.edits = fewEdits
		return func(src string) string {
			cmd := exec.Command(command[0], command[1:]...)
			cmd.Stdin, cmd.Env = strings.NewReader(src), append(os.Environ(), "RUSTC_BOOTSTRAP=1")
			output, err := cmd.CombinedOutput()
			if err != nil {
				return ""
			}
			return tidy(string(output))
		}
	}
	switch extension {
	case ".go":
		o.tree = goTree
	case ".json":
		o.tree = compactJSON
	case ".py":
		o.tree = pythonOracle(t).tree
	case ".rb", ".yml":
		serve(named, "ruby", script("oracle.rb"))
	case ".php":
		serve(named, "php", script("oracle.php"))
	case ".java":
		asttest.Need(t, "javac", "-version")
		o.edits = 3 * fewEdits
		java := []string{"java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", script("Oracle.java")}
		serve(func(src string) any { return []byte(src) }, java...)
	case ".c", ".cpp":
		asttest.Need(t, "clang", "--version")
		o.trees = func(sources []string) []string { return lexWithClang(t, sources) }
		o.tree = func(src string) string { return o.trees([]string{src})[0] }
		o.edits = 3 * fewEdits
	case ".rs":
		o.tree = run(rustTree, "rustc", "-Zunpretty=ast-tree", "--edition=2021", "-Awarnings", "-")
		o.format = run(strings.TrimSpace, "rustfmt", "--edition=2021")
	case ".sh":
		o.tree = run(withoutBlankLines, "bash", "--pretty-print", "/dev/stdin") // It runs nothing.
		o.edits = manyEdits
	default:
		module := cmp.Or(map[string]string{".css": "css-tree", ".md": "markdown-it"}[extension], "typescript")
		const path = "NODE_PATH=../../editors/vscode/node_modules:/usr/share/nodejs"
		asttest.Need(t, "env", path, "node", "-e", "require.resolve('"+module+"')")
		serve(named, "env", path, "node", script("oracle.js"))
	}
	o.tree, o.format = remembering(o.tree), remembering(o.format)
	return o
}

// remembering spares a tool the texts that it has seen: many planted edits come out alike.
func remembering(ask func(src string) string) func(src string) string {
	if ask == nil {
		return nil
	}
	answers := map[string]string{}
	return func(src string) string {
		if _, ok := answers[src]; !ok {
			answers[src] = ask(src)
		}
		return answers[src]
	}
}

// lexWithClang starts it once for all sources, since it takes far longer to start than to lex.
func lexWithClang(t *testing.T, sources []string) (trees []string) {
	const boundary = "start_of_a_source"
	cmd := exec.Command("clang", "-cc1", "-dump-raw-tokens", "-x", "c++", "-std=c++20")
	cmd.Dir = t.TempDir()
	files := map[string]string{"boundary": boundary}
	for i, src := range sources {
		files[strconv.Itoa(i)] = src
		cmd.Args = append(cmd.Args, "boundary", strconv.Itoa(i))
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	output, err := cmd.CombinedOutput()
	dumps := regexp.MustCompile(`\w+ '`+boundary+`'.*\n`).Split(string(output), -1)[1:]
	if err != nil || len(dumps) != len(sources) {
		t.Fatalf("clang lexed %d of %d sources: %v", len(dumps), len(sources), err)
	}
	for _, dump := range dumps {
		trees = append(trees, clangTokens(dump))
	}
	return trees
}

func compactJSON(src string) string {
	var compact bytes.Buffer
	if json.Compact(&compact, []byte(src)) != nil {
		return ""
	}
	return compact.String()
}

func withoutBlankLines(output string) string {
	return strings.Trim(regexp.MustCompile(`\n\n+(\S)`).ReplaceAllString(output, "\n$1"), "\n")
}

var clangToken = regexp.MustCompile(`(?s)(\w+) '(.*?)'\t((?: \[.*?\])*)\tLoc=<[^>]*>\n`)

// clangTokens keeps the tokens but for a list's last comma. In a directive it keeps its end and where it has space.
func clangTokens(output string) string {
	var kept []string
	isInDirective, startsLine, hasSpace := false, true, false
	for _, token := range clangToken.FindAllStringSubmatch(output, -1) {
		kind, text := token[1], token[2]
		if kind == "comment" || strings.TrimSpace(text) == "" {
			hasSpace = true
			if kind != "comment" && strings.Contains(text, "\n") {
				if isInDirective {
					kept = append(kept, "end of directive")
				}
				isInDirective, startsLine = false, true
			}
			continue
		}
		last := len(kept) - 1
		switch {
		case isInDirective && hasSpace && kept[last] != "#":
			kept = append(kept, " ")
		case !isInDirective && text == "}" && last >= 0 && kept[last] == ",":
			kept = kept[:last]
		}
		kept = append(kept, text)
		isInDirective, startsLine, hasSpace = isInDirective || startsLine && text == "#", false, false
	}
	return strings.Join(kept, "\x00")
}

// rustNoise is what a tree has of places, and of the spacing within macros.
var rustNoise = regexp.MustCompile(`<anon>:\d+:\d+: \d+:\d+ \(#\d+\)|\b(Alone|Joint|JointHidden)\b|AttrId\(\d+\)`)

func rustTree(output string) string {
	return rustNoise.ReplaceAllString(output, "")
}
