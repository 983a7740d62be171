package token

import (
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

const component = "<template>\n<p\n  a=\"1\">\nHi</p>\n</template>\n<script>\nlet a = `\nb`\n</script>\n<style>\np {}\n</style>\n"

func TestCommentAbove(t *testing.T) {
	const markup, inside = "<!-- x -->", ""
	for line, want := range []string{markup, markup, inside, inside, markup, markup, "// x", inside, "// x", markup, "/* x */", "/* x */", inside} {
		if got := Named("vue").CommentAbove([]byte(component), line, "x"); got != want {
			t.Errorf("line %d: got %q, want %q", line, got, want)
		}
	}
}

func TestExcerpt(t *testing.T) {
	const book = "{\"cells\": [{\"cell_type\": \"code\", \"source\": [\n\"a = 1\\n\",\n\"b = \\\"2\\\"\\n\",\n\"c\"]}]}"
	for _, c := range []struct {
		file, src      string
		first, count   int
		want, language string
	}{
		{"a.vue", component, 5, 4, "<script>\nlet a = `\nb`\n</script>\n", "javascript"},
		{"a.vue", component, 3, 1, "Hi</p>\n", "vue"},
		{"a.ipynb", book, 0, 3, "a = 1\nb = \"2\"\n", "python"},
		{"a.go", "a\nb", 1, 9, "b", "go"},
		{"a.go", "", 1, 1, "", "go"},
	} {
		got, language := ForFile(c.file, nil).Read([]byte(c.src)).Excerpt(c.first, c.count)
		if string(got) != c.want || language.Name() != c.language {
			t.Errorf("%s at %d: got %q in %s", c.file, c.first, got, language.Name())
		}
	}
}

func TestSkipLinesFindsEveryLineOfALongFile(t *testing.T) {
	var src []byte
	var starts []int
	for i := range 700 {
		starts = append(starts, len(src))
		src = append(append(src, make([]byte, i*i%97)...), '\n')
	}
	for line, want := range append(starts, len(src), len(src)) {
		if got := lang.SkipLines(src, 0, line); got != want {
			t.Fatalf("line %d starts at %d, not at %d", line, want, got)
		}
	}
}
