package watchcmd

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/signal"
	"syscall"

	"github.com/kindred-diff/kindred/difftool/internal/console"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
)

// An output appends each frame that differs from the last.
type output struct {
	flags   *flags
	title   string
	palette style.Palette
	width   int
	last    []byte
}

func newOutput(f *flags, title string) *output {
	o := &output{flags: f, title: text.Visible(title)}
	if f.format != formatJSON {
		screen := console.Open(f.Flags)
		o.palette, o.width = screen.Palette(), screen.Width
	}
	return o
}

// show runs until a signal ends it. The frames are made beside this goroutine, which is then free to heed that at once.
func (o *output) show(ctx context.Context, follow follower) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	frames := make(chan *frame)
	go follow(ctx, func(next *frame) {
		select {
		case frames <- next:
		case <-ctx.Done():
		}
	})
	for {
		var current *frame
		select {
		case <-ctx.Done():
		case current = <-frames:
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
	if bytes.Equal(data, o.last) {
		return nil
	}
	o.last = data
	_, err := os.Stdout.Write(data)
	return err
}

// text puts the findings above the diff.
func (o *output) text(page *bytes.Buffer, f *frame) error {
	page.Write(o.palette.Append(nil, o.palette.Bold, "Watching "+o.title+": "+f.content().Status()))
	page.WriteString("\n")
	for _, problem := range f.problems {
		page.Write(o.palette.Append(nil, o.palette.Warning, text.Visible(problem)))
		page.WriteString("\n")
	}
	look := report.Look{Palette: o.palette, Width: o.width, TabWidth: f.tabWidth, Root: f.root}
	errs := []error{f.shownBehind().WriteText(page, look)}
	page.WriteString("\n")
	for _, findings := range [...]report.Findings{f.drifts, f.families} {
		start := page.Len()
		errs = append(errs, report.Write(page, findings, report.Text, look))
		if page.Len() > start {
			page.WriteString("\n")
		}
	}
	draw := terminal.Inline
	if o.flags.format == formatSide || o.flags.format == formatAuto && o.width >= terminal.SideWidth {
		draw = terminal.Side
	}
	if len(f.view.Changed) > 0 {
		options := terminal.Options{Palette: o.palette, Width: o.width, TabWidth: f.tabWidth}
		errs = append(errs, draw(page, f.view, options))
		page.WriteString("\n")
	}
	return errors.Join(errs...)
}

func jsonLine(page *bytes.Buffer, f *frame) error {
	found := f.drifts.Keys()
	line := struct {
		jsonout.Set
		report.BehindJSON
		Hints     int                `json:"hints"`
		Dismissed int                `json:"dismissed"`
		Families  json.RawMessage    `json:"families"`
		Drifts    []report.DriftJSON `json:"drifts"`
		Problems  []string           `json:"problems"`
	}{
		Set: f.behind.WithLeft(jsonout.SetOf(f.view)), BehindJSON: f.behind.Keys(),
		Hints: found.Hints, Dismissed: found.Dismissed, Drifts: found.Drifts, Problems: f.problems,
	}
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
