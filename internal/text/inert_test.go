package text_test

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/text"
)

func TestNoTextPassesForARunnersCommand(t *testing.T) {
	command := regexp.MustCompile(`(?i)(^|[\r\n])\s*::|##(vso)?\[`)
	pieces := []string{"#", "##", "vso", "VSO", "[", ":", "::", " ", "\t", "\n", "\r", "a"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		var in, out strings.Builder
		w := text.Inert(&out, text.InView)
		for range random.IntN(24) {
			piece := pieces[random.IntN(len(pieces))]
			in.WriteString(piece)
			if _, err := w.Write([]byte(piece)); err != nil {
				t.Fatal(err)
			}
		}
		isHarmless := !command.MatchString(in.String())
		if command.MatchString(out.String()) || isHarmless && out.String() != in.String() {
			t.Fatalf("%q is written as %q", in.String(), out.String())
		}
		var atOnce strings.Builder
		if _, err := text.Inert(&atOnce, text.InView).Write([]byte(in.String())); err != nil {
			t.Fatal(err)
		}
		if atOnce.String() != out.String() {
			t.Fatalf("%q is written as %q at once, and as %q in pieces", in.String(), atOnce.String(), out.String())
		}
		if name := text.Visible(in.String()); command.MatchString(name) {
			t.Fatalf("%q is shown as %q", in.String(), name)
		}
	}
}
