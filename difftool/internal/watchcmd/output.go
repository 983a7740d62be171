package watchcmd

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/kindred-diff/kindred/difftool/internal/console"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
)

// The second screen leaves the user's own as it was. It hides the cursor, and cuts long lines instead of wrapping them.
const (
	enterScreen = "\x1b[?1049h\x1b[?25l\x1b[?7l"
	leaveScreen = "\x1b[?7h\x1b[?25h\x1b[?1049l"
	home        = "\x1b[H"
	clearLine   = "\x1b[2K"
	clearBelow  = "\x1b[J"
)

// resizeInterval is how often the terminal's size is looked at, which works where there is no signal for it.
const resizeInterval = 200 * time.Millisecond

// An output redraws a terminal, and elsewhere appends each frame that differs from the last.
type output struct {
	flags   *flags
	title   string
	palette style.Palette
	width   int
	height  int // 0 unless it redraws.
	last    []byte
}

func newOutput(f *flags, operands []string) *output {
	o := &output{flags: f, title: text.Visible(strings.Join(operands, " → "))}
	if f.format == formatJSON {
		return o
	}
	screen := console.Open(f.Flags)
	o.palette, o.width = screen.Palette(), screen.Width
	if screen.Terminal && os.Getenv("TERM") != "dumb" {
		o.height = 24 // Should the terminal not say.
		o.resize()
		fmt.Print(enterScreen, home, "Reading ", o.title, "…")
	}
	return o
}

func (o *output) close() {
	if o.height > 0 {
		fmt.Print(leaveScreen)
	}
}

func (o *output) resize() (changed bool) {
	_, height, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || height == 0 {
		return false
	}
	width := console.Open(o.flags.Flags).Width
	changed = width != o.width || height != o.height
	o.width, o.height = width, height
	return changed
}

func (o *output) show(ctx context.Context, frames <-chan *frame) error {
	var ticks <-chan time.Time
	if o.height > 0 {
		ticks = time.Tick(resizeInterval)
	}
	var current *frame
	for {
		select {
		case <-ctx.Done():
			return nil
		case current = <-frames:
		case <-ticks:
			if !o.resize() || current == nil {
				continue
			}
			o.last = nil
		}
		if ctx.Err() != nil { // The frame may have been cut short.
			return nil
		}
		if err := o.write(current); err != nil {
			return err
		}
	}
}

func (o *output) write(f *frame) error {
	render := o.text
	if o.flags.format == formatJSON {
		render = jsonLine
	}
	var page bytes.Buffer
	if err := render(&page, f); err != nil {
		return err
	}
	data := page.Bytes()
	if o.height > 0 {
		data = o.fit(data)
	}
	if bytes.Equal(data, o.last) {
		return nil
	}
	o.last = data
	_, err := os.Stdout.Write(data)
	return err
}

// text puts the findings above the diff, which is what a short terminal then cuts off.
func (o *output) text(page *bytes.Buffer, f *frame) error {
	status := []string{"no changes"}
	if files := len(f.set.Files); files > 0 {
		status[0] = text.Count(files, "file differs", "files differ")
	}
	if f.drifts.Warnings() > 0 {
		status = append(status, text.Count(f.drifts.Warnings(), "missed twin", "missed twins"))
	}
	if f.families.Len() > 0 {
		status = append(status, text.Count(f.families.Len(), "new copy", "new copies"))
	}
	page.Write(o.palette.Append(nil, o.palette.Bold, "Watching "+o.title+": "+strings.Join(status, ", ")))
	page.WriteString("\n")
	for _, problem := range f.problems {
		page.Write(o.palette.Append(nil, o.palette.Warning, text.Visible(problem)))
		page.WriteString("\n")
	}
	page.WriteString("\n")
	var errs []error
	for _, findings := range [...]report.Findings{f.drifts, f.families} {
		start := page.Len()
		errs = append(errs, report.Write(page, findings, report.Text, report.Look{Palette: o.palette, Width: o.width, TabWidth: f.tabWidth, Root: f.root}))
		if page.Len() > start {
			page.WriteString("\n")
		}
	}
	draw := terminal.Inline
	if o.flags.format == formatSide || o.flags.format == formatAuto && o.width >= terminal.SideWidth {
		draw = terminal.Side
	}
	if len(f.set.Files) > 0 {
		errs = append(errs, draw(page, f.set, terminal.Options{Palette: o.palette, Width: o.width, TabWidth: f.tabWidth}))
		page.WriteString("\n")
	}
	return errors.Join(errs...)
}

// fit draws a page over the last one, line by line: clearing the screen first would flicker.
func (o *output) fit(page []byte) []byte {
	lines := bytes.Split(bytes.TrimRight(page, "\n"), []byte("\n"))
	if len(lines) > o.height {
		kept := o.height - 1
		lines = append(lines[:kept], o.palette.Append(nil, o.palette.Faint, "… "+text.Count(len(lines)-kept, "more line", "more lines")))
	}
	screen := append([]byte(home+clearLine), bytes.Join(lines, []byte("\r\n"+clearLine))...)
	if len(lines) < o.height {
		screen = append(screen, "\r\n"+clearBelow...)
	}
	return screen
}

func jsonLine(page *bytes.Buffer, f *frame) error {
	found := f.drifts.Keys()
	line := struct {
		jsonout.Set
		Hints     int                `json:"hints"`
		Dismissed int                `json:"dismissed"`
		Families  json.RawMessage    `json:"families"`
		Drifts    []report.DriftJSON `json:"drifts"`
		Problems  []string           `json:"problems"`
	}{Set: jsonout.SetOf(f.set), Hints: found.Hints, Dismissed: found.Dismissed, Drifts: found.Drifts, Problems: f.problems}
	// The families come in an object, whose list goes into the line under its own key.
	data, err := json.Marshal(f.families.JSON())
	if err == nil {
		err = json.Unmarshal(data, &line)
	}
	if err != nil {
		return err
	}
	return jsonout.Write(page, line)
}
