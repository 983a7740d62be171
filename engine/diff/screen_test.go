package diff

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func linesOf(count int, line func(i int) string) []string {
	lines := make([]string, count)
	for i := range lines {
		lines[i] = line(i) + "\n"
	}
	return lines
}

func TestWhichStageDecides(t *testing.T) {
	code := func(name string) []string {
		return linesOf(120, func(i int) string {
			return []string{fmt.Sprintf("%s%d := %sOf%d(%sKey%d)", name, i, name, i, name, i), "}", ""}[i%3]
		})
	}
	ours, theirs := code("price"), code("route")
	reversed := slices.Clone(ours)
	slices.Reverse(reversed)
	spaced := linesOf(120, func(i int) string { return "\t" + strings.TrimSpace(ours[i]) })
	edited := linesOf(120, func(i int) string { return strings.TrimSpace(ours[i]) + " // old" })
	// A few kinds of line, of which the long text has many rounds.
	few := slices.Concat(linesOf(60, func(i int) string { return fmt.Sprint("lonely", i) }), []string{"on\n", "off\n", "on\n"})
	for name, c := range map[string]struct {
		other     []string
		own       []string
		stage     string
		rewritten bool
	}{
		"an addition":             {slices.Concat(ours, theirs), ours, "samples", false},
		"a short file":            {theirs[:30], ours, "size", false},
		"unrelated":               {theirs, ours, "histogram", true},
		"a quarter, in disorder":  {slices.Concat(reversed[:30], theirs[:90]), ours, "kernel", true},
		"re-indented":             {spaced, ours, "kernel", false},
		"every line edited":       {edited, ours, "words", false},
		"in the opposite order":   {reversed, ours, "order", false},
		"long, with a few shared": {slices.Repeat([]string{"on\n", "off\n"}, 500), slices.Concat(few, slices.Repeat([]string{"on\n"}, 9)), "kernel", false},
	} {
		f := CompareForReader([]byte(strings.Join(c.own, "")), []byte(strings.Join(c.other, "")), Options{})
		check(t, f, Options{})
		if s := f.Screening; s.Stage != c.stage || s.Rewritten != c.rewritten || s.Sketched > 0 != strings.HasPrefix(name, "long") {
			t.Errorf("%s: %+v, want the stage %q", name, s, c.stage)
		}
		Explain([]*File{f})
		hasPartner := func(l Line) bool { return l.Change != Whole }
		if c.rewritten && (len(f.Edits) != 1 || f.Edits[0].Old.Count != 120 || slices.ContainsFunc(f.Edits[0].Deleted, hasPartner)) {
			t.Errorf("%s: some lines were matched, in %d edits", name, len(f.Edits))
		}
	}
}

func TestCompareForReaderGivesATrueDiff(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 4000 {
		check(t, CompareForReader(drawText(r), drawText(r), Options{}), Options{})
	}
}

func TestAShiftedBlockIsNotCutUpByChance(t *testing.T) {
	const before = "if a {\n\tif b {\n\t\tone()\n\t}\n\ttwo()\n}\n"
	const after = "for {\n\tif a {\n\t\tif b {\n\t\t\tone()\n\t\t}\n\t\ttwo()\n\t}\n}\n"
	f := CompareForReader([]byte(before), []byte(after), Options{})
	Explain([]*File{f})
	for _, edit := range f.Edits {
		for k, line := range edit.Deleted {
			if line.Change != Reindented || line.Displaced || line.Partner.Line != edit.Old.Line+k+1 {
				t.Errorf("%q is %+v", line.Text, line)
			}
		}
	}
}

func TestTheRowsOfALockFilePairInOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	lock := func(version string, rows int) []byte {
		return []byte(strings.Join(linesOf(rows, func(i int) string {
			return fmt.Sprintf("/%02x/%02x/tool-%s-py%d-os%d.zip sum=%016x%016x size=%d", r.IntN(256), r.IntN(256), version, i/9, i%9, r.Uint64(), r.Uint64(), r.IntN(60))
		}), ""))
	}
	f := CompareForReader(lock("1.9.0", 90), lock("1.10.2", 126), Options{})
	Explain([]*File{f})
	for i, line := range f.Edits[0].Deleted {
		if line.Change != Edited || line.Partner.Line != i {
			t.Fatalf("row %d is paired with row %d", i, line.Partner.Line)
		}
	}
}

func TestALoneLineMovesOnlyIfItIsNoChance(t *testing.T) {
	kept := strings.Join(linesOf(6, func(i int) string { return fmt.Sprint("configure(option", i, ")") }), "")
	const lone = "} catch (error) {\n"
	for _, c := range []struct {
		before, after string
		moves         bool
	}{
		{lone + kept, kept + lone, true},
		{"drain(queue)\n" + lone + "queue.fail()\n" + kept, kept + "paint theme\n" + lone + "warn\n", false},
	} {
		_, files := movesOf(c.before, c.after)
		isLone := func(l Line) bool { return string(l.Text)+"\n" == lone }
		line := files[0].Edits[0].Deleted[slices.IndexFunc(files[0].Edits[0].Deleted, isLone)]
		if line.Displaced != c.moves || line.Change == Same != c.moves {
			t.Errorf("to %q: %+v", c.after, line)
		}
	}
}
