package snippet

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/kindred-diff/kindred/engine/token"
)

// TestAPasteComesFirst cuts lines out of real files anywhere, also in the middle of comments and strings. Each file has
// a rival, earlier by name, that differs only in white space.
func TestAPasteComesFirst(t *testing.T) {
	var paths []string
	for _, pattern := range []string{
		"../internal/lang/*.go", "../../editors/vscode/src/*.ts", "../../editors/nvim/lua/kindred/*.lua", "../../docs/*.md", "../../bench/*/*.py",
		"../../bench/*/*.c", "../../editors/vscode/package.json", "../../editors/*/*.el", "../../.ci/steps/*", "../../editors/vscode/media/*.css",
	} {
		found, _ := filepath.Glob(pattern)
		paths = append(paths, found...)
	}
	r, trials := rand.New(rand.NewPCG(2, 2)), 0
	for _, path := range slices.Repeat(paths, 4) {
		src, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		lines := slices.Collect(bytes.Lines(src))
		first := r.IntN(len(lines))
		paste := slices.Concat(lines[first:min(first+1+r.IntN(12), len(lines))]...)
		query, err := NewQuery(token.ForFile(path, src), paste, 0.65, nil)
		if err != nil { // It is too short.
			continue
		}
		trials++
		name := filepath.Base(path)
		matches := slices.Concat(query.Search("a/"+name, bytes.ReplaceAll(src, []byte(" "), []byte("  "))), query.Search("b/"+name, src))
		Rank(matches)
		if len(matches) == 0 || matches[0].Similarity != 1 {
			t.Errorf("%s:%d: got %v", path, first+1, matches)
			continue
		}
		best := matches[0]
		found := bytes.TrimSpace(slices.Concat(lines[best.Line : best.Line+best.Count]...))
		if !bytes.Equal(found, bytes.TrimSpace(paste)) || best.Path != "b/"+name && bytes.Contains(found, []byte(" ")) {
			t.Errorf("%s:%d: the first match is %v", path, first+1, best)
		}
	}
	if trials < 200 {
		t.Errorf("only %d trials", trials)
	}
}
