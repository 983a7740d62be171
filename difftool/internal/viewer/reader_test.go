package viewer

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/view"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/kindred-diff/kindred/internal/change"
)

// A reader drives the model by keys, and looks at its screen.
type reader struct {
	*model
	t      *testing.T
	edited [][]string // The commands of the editors that were started.
}

func read(t *testing.T, options Options, width, height int, content *Content) *reader {
	r := &reader{model: newModel(options, content), t: t}
	r.lend = func(borrower tea.ExecCommand, _ tea.ExecCallback) tea.Cmd {
		r.edited = append(r.edited, borrower.(*editor).Args)
		return nil
	}
	r.Update(tea.WindowSizeMsg{Width: width, Height: height})
	return r
}

// keys presses each word that names a key, and types any other.
func (r *reader) keys(words string) *reader {
	named := map[string]tea.KeyPressMsg{
		"Enter": {Code: tea.KeyEnter}, "Tab": {Code: tea.KeyTab}, "Esc": {Code: tea.KeyEscape}, "Space": {Code: tea.KeySpace, Text: " "},
		"Left": {Code: tea.KeyLeft},
		"Down": {Code: tea.KeyDown}, "PageUp": {Code: tea.KeyPgUp}, "Backspace": {Code: tea.KeyBackspace}, "^E": {Code: 'e', Mod: tea.ModCtrl},
	}
	for word := range strings.FieldsSeq(words) {
		if key, ok := named[word]; ok {
			r.Update(key)
			continue
		}
		for _, c := range word {
			r.Update(tea.KeyPressMsg{Code: c, Text: string(c)})
		}
	}
	return r
}

func (r *reader) rows() []string {
	return strings.Split(ansi.Strip(r.screen()), "\n")
}

// cursorRow returns the number and the text of the last row that has the cursor's sign where the text begins.
func (r *reader) cursorRow() (number int, text string) {
	r.t.Helper()
	for i, row := range r.rows() {
		if text, ok := strings.CutPrefix(ansi.TruncateLeft(row, r.listWidth(), ""), cursorSign); ok {
			return i, strings.Join(strings.Fields(text), " ")
		}
	}
	r.t.Fatalf("no cursor on\n%s", ansi.Strip(r.screen()))
	return 0, ""
}

func (r *reader) isOn(want string) *reader {
	r.t.Helper()
	if _, got := r.cursorRow(); !strings.Contains(got, want) {
		r.t.Fatalf("the cursor is on %q, want %q:\n%s", got, want, ansi.Strip(r.screen()))
	}
	return r
}

func (r *reader) shows(text string) bool {
	return strings.Contains(strings.Join(strings.Fields(ansi.Strip(r.screen())), " "), text)
}

func (r *reader) sees(text string) *reader {
	r.t.Helper()
	if !r.shows(text) {
		r.t.Fatalf("no %q on\n%s", text, ansi.Strip(r.screen()))
	}
	return r
}

func (r *reader) lacks(text string) *reader {
	r.t.Helper()
	if r.shows(text) {
		r.t.Fatalf("%q is on\n%s", text, ansi.Strip(r.screen()))
	}
	return r
}

func pair(name, before, after string) change.Pair {
	return change.Pair{Old: change.Side{Name: name, Data: []byte(before)}, New: change.Side{Name: name, Data: []byte(after)}}
}

func contentOf(pairs ...change.Pair) *Content {
	return &Content{Parts: []Part{{View: view.Build(pairs, change.Options{Context: 3}, view.Policy{})}}, TabWidth: 4}
}

// numbered returns lines such as "step_7(alpha)", of which the edited ones end otherwise.
func numbered(word string, count int, edited ...int) string {
	lines := make([]string, count)
	for i := range lines {
		lines[i] = fmt.Sprintf("%s_%d(alpha)\n", word, i+1)
	}
	for _, number := range edited {
		lines[number-1] = fmt.Sprintf("%s_%d(alpha, beta)\n", word, number)
	}
	return strings.Join(lines, "")
}

func edited(name string, count int, lines ...int) change.Pair {
	word := strings.TrimSuffix(name, ".py")
	return pair(name, numbered(word, count), numbered(word, count, lines...))
}
