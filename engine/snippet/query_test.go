package snippet

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/probe"
	"github.com/kindred-diff/kindred/engine/token"
)

// drawSnippet returns 20 lines of a function with its local names changed and a line dropped, or -1 for the line.
func drawSnippet(r *rand.Rand, src []byte) (snippet string, line int) {
	language := token.ForFile("a.go", nil)
	tokens := language.Tokens(nil, src)
	units := slices.DeleteFunc(language.Units(tokens, src), func(u token.Unit) bool { return tokens[u.End-1].Line-tokens[u.First].Line < 22 })
	if len(units) == 0 {
		return "", -1
	}
	u := units[r.IntN(len(units))]
	line = int(tokens[u.First].Line) + r.IntN(int(tokens[u.End-1].Line-tokens[u.First].Line)-19)
	var renamed strings.Builder
	done, code := int32(0), 0
	for _, t := range tokens[u.First:u.End] {
		if t.Kind == token.Local {
			renamed.WriteString(string(src[done:t.End]) + "Other")
			done = t.End
		}
		if t.Kind != token.Comment && int(t.Line) >= line && int(t.Line) < line+20 {
			code++
		}
	}
	if code < 30 { // It is nearly all comment or string.
		return "", -1
	}
	lines := strings.SplitAfter(renamed.String()+string(src[done:]), "\n")[line : line+20]
	dropped := 1 + r.IntN(18)
	return strings.Join(slices.Delete(lines, dropped, dropped+1), ""), line
}

// TestFindsARenamedPiece searches part of the Go installation, or with KINDRED_WHOLE_TREE=1 all of it.
func TestFindsARenamedPiece(t *testing.T) {
	goroot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	root := filepath.Join(strings.TrimSpace(string(goroot)), "src")
	if os.Getenv("KINDRED_WHOLE_TREE") == "" {
		root = filepath.Join(root, "net")
	}
	var texts [][]byte
	var summaries []*Summary
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.HasSuffix(path, ".go") {
			var src []byte
			src, err = os.ReadFile(path)
			texts, summaries = append(texts, src), append(summaries, probe.Summarize(path, token.ForFile(path, nil), src))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	r, found := rand.New(rand.NewPCG(1, 1)), 0
	for trials := 0; trials < 100; {
		i := r.IntN(len(texts))
		snippet, line := drawSnippet(r, texts[i])
		if line < 0 {
			continue
		}
		trials++
		var matches []Match
		if query, err := NewQuery(token.Named("go"), []byte(snippet), 0.65, nil); err == nil {
			for k, summary := range summaries {
				if query.MayMatch(summary) {
					matches = append(matches, query.Search(probe.PathOf(summary), texts[k])...)
				}
			}
		}
		Rank(matches)
		near := func(a, b int) bool { return max(a-b, b-a) <= 2 }
		if slices.ContainsFunc(matches, func(m Match) bool {
			return m.Similarity == matches[0].Similarity && m.Path == probe.PathOf(summaries[i]) && near(m.Line, line) && near(m.Line+m.Count, line+20)
		}) {
			found++
		} else {
			t.Logf("missed %s:%d; the best are %v", probe.PathOf(summaries[i]), line+1, matches[:min(len(matches), 2)])
		}
	}
	if t.Logf("%d of 100 came first", found); found < 95 {
		t.Error("want 95")
	}
}
