package viewer

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/view"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/change"
)

func twoFiles() *Content {
	return contentOf(edited("a.py", 300, 10, 200), edited("b.py", 50, 25))
}

func TestScrollingByKeysAndMouse(t *testing.T) {
	r := read(t, Options{}, 80, 12, contentOf(pair("a.py", "", numbered("a", 100))))
	r.isOn("━━ a.py").keys("j Down").isOn("+ a_2(").keys("k").isOn("+ a_1(")
	r.keys("Space").isOn("a_10(").lacks("a_8(").keys("d").isOn("a_15(").keys("u PageUp").isOn("a_1(").sees("━━ a.py")
	r.keys("G").sees("a_92(").sees("a_100(").keys("Space Space ^E").sees("a_92(").keys("g").isOn("━━ a.py")
	r.Update(tea.MouseWheelMsg{X: 5, Y: 5, Button: tea.MouseWheelDown})
	r.isOn("a_3(").lacks("a_2(")
	r.Update(tea.MouseClickMsg{X: 5, Y: 4, Button: tea.MouseLeft})
	r.isOn("a_6(").sees("a.py:6")
}

func TestNextChangeAndFile(t *testing.T) {
	r := read(t, Options{}, 80, 12, twoFiles())
	r.keys("]").isOn("- a_10(").keys("]").isOn("- a_200(").keys("n").isOn("- b_25(").keys("]").sees("No change below")
	r.keys("[").isOn("- a_200(").keys("}").isOn("━━ b.py").keys("{").isOn("━━ a.py").keys("'").isOn("━━ b.py")
}

func TestTheList(t *testing.T) {
	wide := read(t, Options{}, 120, 12, twoFiles()).sees("M a.py ~2│").sees("M b.py ~1│")
	wide.Update(tea.MouseClickMsg{X: 3, Y: 2, Button: tea.MouseLeft})
	wide.isOn("━━ b.py").keys("l").lacks("M b.py").isOn("━━ b.py")
	read(t, Options{}, 40, 12, twoFiles()).lacks("M b.py").keys("Tab").sees("M b.py ~1").keys("j Enter").isOn("━━ b.py")
}

func TestTheListHasARowForEachFolder(t *testing.T) {
	content := contentOf(edited("a.py", 9, 5), edited("some/deep/folder/whole_name.py", 9, 5), edited("some/deep/folder/y.py", 9, 5), edited("z.py", 9, 5))
	r := read(t, Options{}, 40, 12, content).keys("Tab").sees("▌M a.py ~1 some/deep/folder/ M whole_name.py ~1 M y.py ~1 ./ M z.py ~1")
	r.keys("j").sees("▌M whole_name.py").keys("jj").sees("▌M z.py").sees("4/4")
	r.Update(tea.MouseClickMsg{X: 3, Y: 2, Button: tea.MouseLeft})
	r.isOn("whole_name.py")
}

func TestAFileOfSeveralCommitsCountsOnce(t *testing.T) {
	history := twoFiles()
	history.Parts = append(history.Parts, twoFiles().Parts...)
	read(t, Options{}, 80, 12, history).sees("2 files differ")
}

func TestOpeningContext(t *testing.T) {
	r := read(t, Options{}, 80, 60, twoFiles()).lacks("a_14(")
	r.keys("] jjjjjj").isOn("⋯ 183 lines").keys("Enter").isOn("14 14 a_14(").sees("a_33(alpha) ┈┈┈┈ ⋯ 143 lines").sees("177 177 a_177(")
	r.keys("z").isOn("a_14(").sees("a_50(").keys("z").isOn("⋯ 183 lines")
}

func TestAGapWithIgnoredChangesIsNotShownAsUnchanged(t *testing.T) {
	options := change.Options{Context: 1}
	options.IgnoreBlankLines = true
	set := view.Build([]change.Pair{pair("a.py", numbered("a", 30), strings.Replace(numbered("a", 30, 25), "a_5(", "\n\na_5(", 1))}, options, view.Policy{})
	r := read(t, Options{}, 80, 60, &Content{Parts: []Part{{View: set}}, TabWidth: 4})
	r.keys("j").isOn("25 lines, among changes that are left out").keys("Enter").sees("6 7 a_5(alpha) 8 a_6(").sees("24 26 a_24(")
}

func TestMovesAcrossFiles(t *testing.T) {
	block := numbered("carried", 30)
	r := read(t, Options{}, 80, 14, contentOf(pair("a.py", block+numbered("a", 40), numbered("a", 40)), pair("b.py", numbered("b", 40), numbered("b", 40)+block)))
	read(t, Options{}, 80, 14, twoFiles()).keys("m").sees("No moved code below")
	r.keys("m").isOn("moved to b.py:41").keys("m").isOn("moved from a.py:1").keys("j m").isOn("moved to b.py:41")
	r.lacks("carried_4(").keys("Enter").sees("4 » carried_4(").keys("Enter").lacks("carried_4(")
	r.keys("m jjjj").isOn("24 more lines moved").keys("Enter").isOn("4 44 » carried_4(")
	read(t, Options{}, 80, 14, r.content).keys("/carried_17 Enter").isOn("17 57 » carried_17(")
}

func TestSearch(t *testing.T) {
	r := read(t, Options{}, 80, 12, twoFiles())
	r.keys("/betx Backspace a").sees("/beta").keys("Enter").isOn("+ a_10(").keys("nn").isOn("+ b_25(").keys("n").isOn("+ a_10(").sees("went round")
	if !strings.Contains(r.screen(), reverse+"b"+unreverse) {
		t.Errorf("the match is not marked in %q", r.screen())
	}
	r.keys("N").isOn("+ b_25(").keys("/Beta Enter").sees("Not found: Beta").isOn("+ b_25(").keys("/q Esc Esc N").isOn("- b_25(")
}

func TestANewLayoutKeepsThePlace(t *testing.T) {
	r := read(t, Options{}, 80, 12, twoFiles()).keys("]] jjj").isOn("201 201 a_201(")
	row, _ := r.cursorRow()
	r.keys("s").isOn("201 a_201(alpha) │201 a_201(alpha)").keys("s")
	r.Update(tea.WindowSizeMsg{Width: 200, Height: 30})
	if now, _ := r.isOn("201 201 a_201(").cursorRow(); now != row {
		t.Errorf("the cursor went from row %d to %d", row, now)
	}
	read(t, Options{}, 160, 12, twoFiles()).keys("]").isOn("- a_10(alpha) │ 10 + a_10(")
}

func TestAnUpdateKeepsThePlace(t *testing.T) {
	same := strings.Repeat("again()\n", 3)
	r := read(t, Options{Live: true}, 80, 12, contentOf(pair("b.py", "", numbered("b", 40)+same), edited("c.py", 9, 5)))
	r.keys("/again Enter n").isOn("42 + again")
	row, _ := r.cursorRow()
	r.Update(contentOf(edited("a.py", 9, 5), pair("b.py", "", same+numbered("above", 50)+numbered("b", 40)+same), edited("c.py", 9, 5)))
	if now, _ := r.isOn("95 + again").cursorRow(); now != row {
		t.Errorf("the cursor went from row %d to %d", row, now)
	}
	r.Update(contentOf(edited("a.py", 9, 5), edited("c.py", 9, 5)))
	r.isOn("━━ c.py").keys("j Enter").isOn("c_1(")
	r.Update(contentOf(edited("c.py", 9, 5, 9)))
	r.isOn("c_1(")
	r.Update(contentOf())
	r.sees("no changes")
}

func withFinding(content *Content) *Content {
	edit := drift.Edit{
		Changed: drift.Place{Path: "a.py", Line: 199, Count: 1}, Twin: drift.Place{Path: "twin.py", Line: 4, Count: 1},
		Before: []byte("a_200(alpha)\n"), After: []byte("a_200(alpha, beta)\n"),
	}
	finding := drift.Finding{Level: drift.Warning, Reasons: []string{"they were alike"}, Edits: []drift.Edit{edit}}
	finding.Edit = edit
	finding.Fixes = []drift.Fix{{Line: 4, Count: 1, Text: []byte("twin_5(alpha, beta)\n")}}
	content.Drifts = report.NewDrifts([]report.Drift{{Finding: finding, ID: "1"}}, report.DriftOptions{Read: func(string) []byte { return []byte(numbered("twin", 9)) }})
	return content
}

func TestFindingsThatArriveLate(t *testing.T) {
	r := read(t, Options{}, 120, 24, twoFiles()).keys("t").sees("No findings")
	r.Update(withFinding(twoFiles()))
	r.isOn("━━ a.py").sees("1 possible twin").sees("! twin.py:5 twin")
	r.keys("t").isOn("An edit may have missed its twin").sees("why: they were alike").sees("+ twin_5(alpha, beta)")
	r.keys("Enter").sees("twin.py is not in the diff").keys("j Enter").isOn("+ a_200(")

	live := read(t, Options{Live: true}, 80, 24, twoFiles())
	live.Update(withFinding(twoFiles()))
	live.isOn("An edit may have missed its twin")
}

func TestWhatWasLeftBehindIsAmongTheFindings(t *testing.T) {
	site := behind.Site{Path: "api.md", Line: 2, Count: 1, Text: []byte("Call old_name.\n")}
	content := twoFiles()
	content.Behind = new(report.Behind)
	content.Behind.Stale = []behind.Stale{{Name: "old_name", Removed: site, Left: []behind.Site{site}}}
	r := read(t, Options{}, 120, 24, twoFiles())
	r.Update(content)
	r.isOn("━━ a.py").sees("1 stale name").sees("api.md:3 stale")
	r.keys("t").isOn("old_name is gone").sees("Call old_name.")
}

func TestTheTitleTellsOfProblems(t *testing.T) {
	r := read(t, Options{}, 80, 24, twoFiles())
	failed := twoFiles()
	failed.Problems = []string{"the search failed"}
	r.Update(failed)
	r.isOn("━━ a.py").sees("2 files differ, 1 problem")
	r.Update(&Content{Problems: []string{"the folder is gone"}, Parts: []Part{{View: new(view.View)}}})
	r.sees("the folder is gone").lacks("no changes")
}

func TestHelp(t *testing.T) {
	read(t, Options{}, 40, 10, twoFiles()).keys("?").sees("a line down, up").lacks("quit").keys("Space Space Space").sees("q ^C quit").keys("q").isOn("━━ a.py")
}

func TestOnlyWhatIsInSightIsLaidOut(t *testing.T) {
	var pairs []change.Pair
	for i := range 300 {
		pairs = append(pairs, edited(fmt.Sprintf("f%03d.py", i), 9, 5))
	}
	r := read(t, Options{}, 120, 24, contentOf(pairs...)).keys("Space G").sees("300 files changed").keys("Tab PageUp Enter").isOn("━━ f278.py")
	laidOut := slices.DeleteFunc(slices.Clone(r.sections), func(s *section) bool { return s.sheet == nil })
	if len(laidOut) > 15 {
		t.Errorf("%d files were laid out", len(laidOut))
	}
}

// Whatever the reader does, the screen fits, the cursor is on it, and nothing of the files steers the terminal.
func TestAnyKeysOnAnyText(t *testing.T) {
	pieces := []string{"\t", " ", "word", "日本語", "e\u0301", "👩‍👩‍👧", "\x1b]0;x\a", "\x1b[2J", "\u202e", "\xff", "(", "\n", "\n", numbered("block", 20)}
	keys := strings.Fields("j k Space b d u g G ] [ } { t T m ' Enter Enter z s Tab l n N Esc ^E ?x")
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		text := func(n int) (s string) {
			for range n {
				s += pieces[random.IntN(len(pieces))]
			}
			return s
		}
		kept := text(40)
		content := func() *Content {
			c := withFinding(contentOf(pair("日本\x1b[2J\n.py", text(9)+kept, kept+text(9)), pair("a.py", text(20), text(20))))
			c.Problems = []string{text(3)}
			c.Parts = append(c.Parts, Prose(text(5)))
			return c
		}
		options := Options{Title: text(2), Live: seed%3 == 0}
		if seed%2 == 0 {
			options.Palette = style.New(seed%4 == 0, true, nil)
		}
		r := read(t, options, 40, 12, content()).keys("/本 Enter")
		for range 80 {
			switch random.IntN(20) {
			case 0:
				r.Update(content())
			case 1:
				r.Update(tea.WindowSizeMsg{Width: 1 + random.IntN(170), Height: 1 + random.IntN(30)})
			case 2:
				r.Update(tea.MouseClickMsg{X: random.IntN(r.width), Y: random.IntN(r.height), Button: tea.MouseLeft})
			default:
				r.keys(keys[random.IntN(len(keys))])
			}
			r.checkScreen(seed)
		}
	}
}

func (r *reader) checkScreen(seed uint64) {
	screen := r.screen()
	rows := strings.Split(ansi.Strip(screen), "\n")
	isTooWide := func(row string) bool { return ansi.StringWidth(row) > r.width }
	steers := strings.Contains(screen, "\x1b[2J") || strings.Contains(screen, "\x1b]") || strings.ContainsAny(screen, "\a\t\u202e")
	if len(rows) != r.height || slices.ContainsFunc(rows, isTooWide) || steers || !slices.Contains(r.inSight(), r.cursor) {
		r.t.Fatalf("seed %d, %d by %d, top %v, cursor %v:\n%q", seed, r.width, r.height, r.top, r.cursor, rows)
	}
}
