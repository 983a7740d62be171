package terminal_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

type drawing func(io.Writer, *view.View, terminal.Options) error

func render(t *testing.T, draw drawing, name, before, after string, options terminal.Options) string {
	t.Helper()
	pair := change.Pair{Old: change.Side{Name: name, Data: []byte(before)}, New: change.Side{Name: name, Data: []byte(after)}}
	var out bytes.Buffer
	options.TabWidth = 4
	if err := draw(&out, view.Build([]change.Pair{pair}, change.Options{Context: 3}, view.Policy{}), options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestColumnsStayStraight(t *testing.T) {
	colors := regexp.MustCompile("\x1b\\[[0-9;]*m")
	pieces := []string{"\t", " ", "word", "日本語", "e\u0301", "👩‍👩‍👧", "🇫🇷", "❤️", "\x1b", "\u202e", "(", `"`, "// ", "\n", "\n"}
	r := rand.New(rand.NewPCG(1, 1))
	text := func(n int) (s string) {
		for range n {
			s += pieces[r.IntN(len(pieces))]
		}
		return s
	}
	for round := range 500 {
		shared := text(40)
		before, after, name := text(9)+shared+"a", text(9)+shared+text(9)+"b", text(r.IntN(20))+".go"
		options := terminal.Options{Width: 24 + r.IntN(80), Summary: true}
		if round%2 == 0 {
			options.Palette = style.New(false, true, nil)
		}
		for _, draw := range []drawing{terminal.Inline, terminal.Side} {
			for line := range strings.Lines(colors.ReplaceAllString(render(t, draw, name, before, after, options), "")) {
				left, _, divided := strings.Cut(line, "│")
				if ansi.StringWidth(line) > options.Width || divided && ansi.StringWidth(left) != (options.Width-1)/2 ||
					strings.ContainsAny(line, "\t\x1b\u202e") {
					t.Fatalf("at width %d: %q", options.Width, line)
				}
			}
		}
	}
}

func TestWrappingLosesNothing(t *testing.T) {
	line := strings.Repeat("日本語 word(e\u0301, 👩‍👩‍👧) unbrokenunbrokenunbroken ", 9) + "."
	for width := 20; width < 60; width++ {
		_, out, _ := strings.Cut(render(t, terminal.Inline, "f", "", line+"\n", terminal.Options{Width: width}), "1 +")
		squeeze := strings.NewReplacer(" ", "", "\n", "", "↪", "")
		if squeeze.Replace(out) != squeeze.Replace(line) {
			t.Fatalf("at width %d:\n%s", width, out)
		}
	}
}

func TestMinifiedLineIsCutToItsChanges(t *testing.T) {
	var line strings.Builder
	for i := 0; line.Len() < 5<<20; i++ {
		fmt.Fprintf(&line, "function f%d(a){return a+%d};", i, i%97)
	}
	after := strings.NewReplacer("f1000(", "renamed(", "f90000(a){return a", "f90000(a){return other").Replace(line.String())
	out := render(t, terminal.Inline, "app.min.js", line.String(), after, terminal.Options{})
	if len(out) > 3000 || !strings.Contains(out, "function renamed(a)") || !strings.Contains(out, "return other") || !strings.Contains(out, " bytes⟩") {
		t.Fatalf("%d bytes: %.3000s", len(out), out)
	}
}

func TestLargeInputsTakeLinearMemory(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	lines := func(count int, line func(i int) string) string {
		var text strings.Builder
		for i := range count {
			text.WriteString(line(i) + "\n")
		}
		return text.String()
	}
	for name, c := range map[string]struct {
		count int
		line  func(i int) string
	}{
		"lock file": {100_000, func(i int) string {
			return [...]string{fmt.Sprintf(`"package-%d": {`, i), fmt.Sprintf(`"version": "1.%d",`, r.IntN(50)/49), `"dev": true`, "},"}[i%4]
		}},
		"unrelated": {50_000, func(int) string { return fmt.Sprint("value", r.Int(), " = ", r.Int()) }},
		"shuffled":  {50_000, func(int) string { return fmt.Sprint("line ", r.IntN(50_000), " of a table") }},
		"two kinds": {1_000_000, func(int) string { return "ab"[r.IntN(2):][:1] }},
	} {
		before, after := lines(c.count, c.line), lines(c.count, c.line)
		var start, end runtime.MemStats
		runtime.ReadMemStats(&start)
		out := render(t, terminal.Inline, name, before, after, terminal.Options{})
		runtime.ReadMemStats(&end)
		const mostPerLine = 2500
		if perLine := int(end.TotalAlloc-start.TotalAlloc) / (2 * c.count); perLine > mostPerLine || !strings.Contains(out, " + ") {
			t.Errorf("%s: allocated %d bytes a line, and printed %d in all", name, perLine, len(out))
		}
	}
}
